"""The ruler: times, keys and the playhead."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPixmap, QResizeEvent
from PySide6.QtWidgets import QWidget

from quatlab.document import sampling
from quatlab.document.observe import follow
from quatlab.ui.charts import LEFT, RIGHT
from quatlab.ui.timeline.axis import TimeAxis
from quatlab.ui.timeline.scrub import Scrubber
from quatlab.ui.workbench import Workbench

HEIGHT = 46
KEY_ROW = 33
_LABEL_SPACING = 80
_KEY_RADIUS = 6
# A press this near a key goes exactly to it.
_SNAP = 6


class Ruler(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self._scrubber = Scrubber(bench.playback)
        self._backdrop: QPixmap | None = None
        self._playhead_x = 0
        self.setFixedHeight(HEIGHT)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setToolTip("Drag to scrub. The diamonds are the keys.")
        follow(self._invalidate, bench.scene, bench.visible_times, bench.theme)
        bench.playback.time.connect(self._move_playhead)

    @property
    def axis(self) -> TimeAxis:
        return TimeAxis(*self._bench.visible_times.value, self.width())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._invalidate()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        time, times = self.axis.time(event.position().x()), self._bench.scene.value.track.times
        if len(times) and event.position().y() > KEY_ROW - 2 * _KEY_RADIUS:
            nearest = float(times[np.argmin(np.abs(times - time))])
            if abs(nearest - time) * self.axis.pixels_per_second <= _SNAP:
                time = nearest
        self._scrubber.hold(time)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._scrubber.drag(self.axis.time(event.position().x()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._scrubber.release()

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        if self._backdrop is None or self._backdrop.devicePixelRatio() != ratio:
            self._backdrop = QPixmap(self.size() * ratio)
            self._backdrop.setDevicePixelRatio(ratio)
            self._backdrop.fill(QColor(self._bench.theme.value.window))
            with QPainter(self._backdrop) as painter:
                self._draw_scale(painter)
                self._draw_keys(painter)
        x = self.axis.x(self._bench.playback.time.value)
        self._playhead_x = round(x)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._backdrop)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            colour = QColor(self._bench.theme.value.text)
            painter.setPen(QPen(colour, 2))
            painter.setBrush(colour)
            painter.drawLine(QLineF(x, 18, x, HEIGHT))
            painter.drawPolygon([QPointF(x - 4, 16), QPointF(x + 4, 16), QPointF(x, 21)])

    def _invalidate(self) -> None:
        self._backdrop = None
        self.update()

    def _move_playhead(self) -> None:
        x = min(max(self.axis.x(self._bench.playback.time.value), -20), self.width() + 20)
        for centre in (self._playhead_x, round(x)):
            self.update(centre - 8, 0, 17, HEIGHT)

    def _draw_scale(self, painter: QPainter) -> None:
        axis, theme = self.axis, self._bench.theme.value
        painter.fillRect(QRectF(LEFT, 22, self.width() - LEFT - RIGHT, 22), QColor(theme.pane))
        font = self.font()
        font.setPixelSize(11)
        painter.setFont(font)
        step = sampling.round_step(_LABEL_SPACING / axis.pixels_per_second)
        painter.setPen(QColor(theme.line))
        for time in sampling.multiples(step / 5, axis.start, axis.end):
            painter.drawLine(QLineF(axis.x(time), 19, axis.x(time), 22))
        painter.setPen(QColor(theme.quiet))
        decimals = max(0, -math.floor(math.log10(step) + 1e-9))
        for time in sampling.multiples(step, axis.start, axis.end):
            x = axis.x(time)
            painter.drawLine(QLineF(x, 16, x, 22))
            box = QRectF(x - 50, 0, 100, 15)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, f"{time + 0.0:.{decimals}f} s")
        gutter = QRectF(0, 22, LEFT - 12, 22)
        painter.drawText(
            gutter, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, "keys"
        )

    def _draw_keys(self, painter: QPainter) -> None:
        """Diamonds, or a tick in each pixel column that has a key where there are too many."""
        axis, theme, track = self.axis, self._bench.theme.value, self._bench.scene.value.track
        times = track.times[sampling.keys_between(track, axis.start, axis.end)]
        if len(times) > self.width() / _KEY_RADIUS:
            edges = axis.start + (np.arange(self.width() + 1) - LEFT) / axis.pixels_per_second
            painter.setPen(QColor(theme.quiet))
            for x in np.flatnonzero(np.diff(np.searchsorted(times, edges))).tolist():
                painter.drawLine(x, KEY_ROW - 5, x, KEY_ROW + 5)
            return
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QColor(theme.pane))
        painter.setBrush(QColor(theme.text))
        corners = [QPointF(*d) * _KEY_RADIUS for d in ((-1, 0), (0, -1), (1, 0), (0, 1))]
        for time in times.tolist():
            painter.drawPolygon([QPointF(axis.x(time), KEY_ROW) + corner for corner in corners])
