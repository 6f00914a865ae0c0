"""The plot under the ruler, on the same time axis."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QMouseEvent, QWheelEvent

from quatlab.state import OnShow, Poser, Signal, TimeView, Value, ViewOptions, follow
from quatlab.ui.timeline.axis import TimeAxis
from quatlab.ui.timeline.gestures import Gestures
from quatlab.ui.widgets.charts import ChartWidget
from quatlab.ui.widgets.ticker import Throttle, follow_playhead
from quatlab.views import PLOTS, Line

_SKETCH_MILLISECONDS = 100


class TimePlot(ChartWidget):
    """The chosen plot, over the times on show. The Euler angles are left to the graph editor."""

    def __init__(
        self, times: TimeView, poser: Poser, options: ViewOptions, on_show: OnShow
    ) -> None:
        super().__init__()
        self._editor, self._times = times.editor, times
        self._options, self._on_show = options, on_show
        self.gestures = Gestures(times)
        self._inputs: object = None
        self.shown: Sequence[Line] = []
        self.redrawn = Signal()
        self.hovered: Value[float | None] = Value(None)
        self.playhead = self.add_cursor()
        sources = times.editor, times.visible, options.theme, options.compare, options.plot
        self._sketches = Throttle(self, _SKETCH_MILLISECONDS, lambda: self._rebuild(sketch=True))
        self._rest = QTimer(self, singleShot=True, interval=2 * _SKETCH_MILLISECONDS)
        self._rest.timeout.connect(self._rebuild)
        follow(self._changed, *sources, poser.method, poser.euler)
        follow_playhead(
            self, times.playback, lambda: self.playhead.setValue(times.playback.time.value)
        )

    @property
    def axis(self) -> TimeAxis:
        return TimeAxis(*self._times.visible.value, self.width())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        self.gestures.press(self.axis, event, in_lane=False)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.hovered.set(self.axis.time(event.position().x()))
        self.gestures.move(self.axis, event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.gestures.release()

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.set(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.gestures.wheel(self.axis, event)

    def _changed(self) -> None:
        """Under the hand it is sketched now and then, and drawn in full once the hand rests."""
        if self._editor.dragging.value:
            self._sketches.call()
            self._rest.start()
        else:
            self._rebuild()

    def _rebuild(self, sketch: bool = False) -> None:
        if self._options.plot.value == "euler":
            return
        shot, span = self._on_show.shot, self._times.visible.value
        plot = PLOTS[self._options.plot.value]
        sketch &= self._editor.dragging.value
        inputs = plot.inputs(shot), span, self._editor.dragging.value, sketch
        if inputs != self._inputs:
            self._inputs, chart = inputs, plot.chart(shot, span, sketch)
            self.shown = chart.lines
            self.show_lines(chart, smooth=not sketch)
            if not self._editor.dragging.value:  # The scale holds still under the hand.
                self.frame(chart, shot.theme, *chart.limits)
                self.playhead.setPen(shot.theme.text, width=2)
            self.redrawn.emit()
