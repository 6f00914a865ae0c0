"""The plot under the ruler, on the same time axis."""

import numpy as np
from PySide6.QtGui import QMouseEvent

from quatlab.document import sampling
from quatlab.document.observe import Signal, follow
from quatlab.render.curves import PLOTS, Line
from quatlab.ui.charts import Chart
from quatlab.ui.timeline.axis import TimeAxis
from quatlab.ui.timeline.scrub import Scrubber
from quatlab.ui.workbench import Workbench

_SAMPLES = 900


class TimePlot(Chart):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self._scrubber = Scrubber(bench.playback)
        self._inputs: object = None
        self.shown: list[Line] = []
        self.redrawn = Signal()
        self.playhead = self.add_cursor()
        poser = bench.poser
        follow(
            self._rebuild,
            bench.scene,
            bench.visible_times,
            bench.theme,
            bench.compare,
            bench.plot,
            poser.method,
            poser.euler,
        )
        follow(lambda: self.playhead.setValue(bench.playback.time.value), bench.playback.time)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._scrubber.hold(self._time_at(event))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._scrubber.drag(self._time_at(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._scrubber.release()

    def _time_at(self, event: QMouseEvent) -> float:
        return TimeAxis(*self._bench.visible_times.value, self.width()).time(event.position().x())

    def _rebuild(self) -> None:
        shot, span, plot = (
            self._bench.shot,
            self._bench.visible_times.value,
            PLOTS[self._bench.plot.value],
        )
        whose = (shot.method, shot.euler) if plot.of_one_method else shot.compare.methods
        inputs = shot.scene.track, shot.scene.axes, shot.theme, span, plot.title, whose
        if inputs == self._inputs:
            return
        self._inputs = inputs
        self.shown = plot.lines(shot, sampling.plot_times(shot.scene.track, *span, _SAMPLES))
        self.dress(shot.theme)
        self.playhead.setPen(shot.theme.text, width=2)
        self.show_lines(self.shown)
        self.set_levels(plot.levels, shot.theme)
        values = np.concatenate([[0, 1], *(line.values for line in self.shown)])
        self.frame(span, values.min(), values.max())
        self.redrawn.emit()
