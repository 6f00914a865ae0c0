"""Each method's angular speed, on the ruler's time axis."""

from PySide6.QtGui import QColor, QMouseEvent
from PySide6.QtWidgets import QGraphicsItem

# isort: split
# pyqtgraph prefers PyQt6 unless PySide6 is already imported.
import numpy as np
import pyqtgraph as pg

from quatlab.document import sampling
from quatlab.document.observe import follow
from quatlab.ui.timeline.axis import LEFT, RIGHT, TimeAxis
from quatlab.ui.timeline.scrub import Scrubber
from quatlab.ui.workbench import Workbench

_SAMPLES = 900
# Qt is slow to stroke a wide, jagged line, and a dense recording gives one.
_WIDE_PEN_KEYS = 150
_CACHED = QGraphicsItem.CacheMode.DeviceCoordinateCache


class SpeedPlot(pg.PlotWidget):  # type: ignore[misc]
    """Curves and axis are cached as images, so moving the playhead costs almost nothing."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__(enableMenu=False)
        self._bench = bench
        self._scrubber = Scrubber(bench.playback)
        self._shown: object = None
        self.lines: dict[str, pg.PlotCurveItem] = {}
        self.setMinimumHeight(56)
        self.setAccessibleName("Angular speed of each method")
        plot = self.getPlotItem()
        plot.layout.setContentsMargins(0, 0, RIGHT, 2)
        plot.hideAxis("bottom")
        plot.hideButtons()
        plot.setMouseEnabled(False, False)
        plot.disableAutoRange()
        self._scale = plot.getAxis("left")
        self._scale.setWidth(LEFT)
        self._scale.setStyle(maxTickLevel=0, hideOverlappingLabels=False)
        self._scale.setGrid(110)
        self._scale.setZValue(-1)
        self._scale.setCacheMode(_CACHED)
        self.playhead = pg.InfiniteLine()
        self.playhead.setZValue(10)
        plot.addItem(self.playhead, ignoreBounds=True)
        follow(self._rebuild, bench.scene, bench.visible_times, bench.theme, bench.compare)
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
        bench = self._bench
        track, theme, span = bench.scene.value.track, bench.theme.value, bench.visible_times.value
        methods = bench.compare.value.methods
        if self._shown == (track, theme, span, methods):
            return
        self._shown = track, theme, span, methods
        self.setBackground(theme.window)
        self._scale.setPen(theme.line)
        self._scale.setTextPen(theme.quiet)
        font = self.font()
        font.setPixelSize(11)
        self._scale.setTickFont(font)
        self.playhead.setPen(pg.mkPen(theme.text, width=2))
        for line in self.lines.values():
            self.removeItem(line)
        self.lines.clear()

        times, top = sampling.plot_times(track, *span, _SAMPLES), 1.0
        wide = len(track) <= _WIDE_PEN_KEYS
        for layer, method in enumerate(methods):
            speeds = track.speed(method, times)
            # Earlier methods are drawn wider, so they still show where later ones agree.
            width = 2 + 0.4 * (len(methods) - 1 - layer) if wide else 1
            pen = pg.mkPen(QColor(theme.methods[method]), width=width)
            self.lines[method] = line = pg.PlotCurveItem(times, speeds, pen=pen, antialias=True)
            line.setCacheMode(_CACHED)
            self.addItem(line)
            top = max(top, float(np.max(speeds, initial=0)))
        ticks = sampling.multiples(sampling.round_step(top / 3.5), 0, top * 1.08)
        self._scale.setTicks([[(tick, f"{tick:g}") for tick in ticks]])
        self.setRange(xRange=span, yRange=(-0.1 * top, 1.14 * top), padding=0)
