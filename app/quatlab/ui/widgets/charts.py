"""Line charts, through pyqtgraph."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGraphicsItem

from quatlab.render import scales
from quatlab.views import Chart, Line
from quatlab.views.chart import DASH_PIXELS

# isort: split
# pyqtgraph prefers PyQt6 unless PySide6 is already imported.
import html
from collections.abc import Mapping, Sequence

import numpy as np
import pyqtgraph as pg

from quatlab.render import Theme

LEFT = 58
RIGHT = 18
_CACHED = QGraphicsItem.CacheMode.DeviceCoordinateCache


class ChartWidget(pg.PlotWidget):  # type: ignore[misc]
    """Lines and scale are cached as images, so moving something over them costs almost nothing."""

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.lines: dict[str, pg.PlotCurveItem] = {}
        self._levels: list[pg.InfiniteLine] = []
        self.setMinimumHeight(56)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAcceptDrops(False)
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

    def frame(self, chart: Chart, theme: Theme, low: float, high: float) -> None:
        """Set up all but the lines, for the values from `low` to `high` and a margin."""
        self.setBackground(theme.window)
        self._scale.setPen(theme.line)
        self._scale.setTextPen(theme.quiet)
        font = self.font()
        font.setPixelSize(11)
        self._scale.setTickFont(font)
        self._set_levels(chart.levels, theme)
        margin = 0.11 * (high - low)
        ticks = scales.scale_ticks(low, high + margin / 3, 3.6)
        self._scale.setTicks([[(tick, f"{tick:z.5g}") for tick in ticks]])
        self.setRange(xRange=chart.span, yRange=(low - margin, high + margin), padding=0)

    def show_lines(self, chart: Chart, smooth: bool = True) -> None:
        names = [line.name for line in chart.lines]
        if names != list(self.lines):
            for item in self.lines.values():
                self.removeItem(item)
            self.lines = {name: pg.PlotCurveItem() for name in names}
            for item in self.lines.values():
                item.setCacheMode(_CACHED)
                self.addItem(item)
        for layer, line in enumerate(chart.lines):
            pen = pg.mkPen(line.colour, width=chart.width(layer))
            if chart.dashed(layer):
                pen = pg.mkPen(line.colour, width=chart.width(0))
                pen.setCapStyle(Qt.PenCapStyle.FlatCap)
                pen.setDashPattern([DASH_PIXELS / chart.width(0)] * 2)
            self.lines[line.name].setData(line.times, line.values, pen=pen, antialias=smooth)

    def add_cursor(self) -> pg.InfiniteLine:
        """An upright line over everything else."""
        cursor = pg.InfiniteLine()
        cursor.setZValue(10)
        self.addItem(cursor, ignoreBounds=True)
        return cursor

    def _set_levels(self, levels: Mapping[str, float], theme: Theme) -> None:
        """Named, dashed lines across the chart."""
        for level in self._levels:
            self.removeItem(level)
        pen = pg.mkPen(theme.quiet, style=Qt.PenStyle.DashLine)
        label = {"color": theme.quiet, "position": 0.0, "anchors": [(0, 0.9)] * 2}
        self._levels = [
            pg.InfiniteLine(value, 0, pen, label=name, labelOpts=label)
            for name, value in levels.items()
        ]
        for level in self._levels:
            self.addItem(level, ignoreBounds=True)


def legend_html(title: str, lines: Sequence[Line], theme: Theme, time: float | None = None) -> str:
    """The lines' names in their colours, each with its value at `time` if that is given."""
    parts = [f"<span style='color: {theme.quiet}'>{html.escape(title)}</span>"]
    for line in lines:
        parts.append(f"<b style='color: {line.colour}'>{html.escape(line.name)}</b>")
        if time is not None and len(line.times):
            value = float(np.interp(time, line.times, line.values))
            parts[-1] += f" {value:z.{3 if abs(value) < 2 else 1 if abs(value) < 1000 else 0}f}"
    return "&nbsp;&nbsp; ".join([*parts, ""])
