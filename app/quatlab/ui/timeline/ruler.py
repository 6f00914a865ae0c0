"""The ruler: times, keys and the playhead."""

import math
from operator import is_

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QMenu, QWidget

from quatlab.analysis.diagnosis import Finding
from quatlab.document import sampling
from quatlab.render import scales
from quatlab.state import Findings, Layout, Poser, ViewOptions, follow
from quatlab.state.layout import FINDINGS
from quatlab.ui.timeline.axis import TimeAxis
from quatlab.ui.timeline.gestures import Gestures, bracket_at, brackets
from quatlab.ui.widgets.charts import LEFT, RIGHT
from quatlab.ui.widgets.controls import plain_tip
from quatlab.ui.widgets.icons import diamond
from quatlab.ui.widgets.ticker import follow_playhead

HEIGHT = 53
KEY_ROW = 33
_LANE = (22, 44)
_LABEL_SPACING = 80
_KEY_RADIUS = 6
_SCALE_TIP = "Drag to scrub, or with Shift to set the loop range. The wheel zooms."
_LANE_TIP = (
    "Click, Shift-click or box the keys, and drag them. A square is a stop, and a small diamond "
    "a breakdown."
)


class Ruler(QWidget):
    """All but the playhead is drawn once, and kept until something changes."""

    def __init__(
        self, findings: Findings, poser: Poser, options: ViewOptions, layout: Layout, menu: QMenu
    ) -> None:
        super().__init__()
        times = poser.times
        self._editor, self._findings, self._playback = times.editor, findings, times.playback
        self._times, self._poser, self._options, self._layout = times, poser, options, layout
        self._key_menu = menu
        self._backdrop: QPixmap | None = None
        self._scale_drawn: tuple[object, QPixmap] | None = None
        self._playhead_x = 0
        self.gestures = Gestures(times)
        self.setFixedHeight(HEIGHT)
        self.setMouseTracking(True)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName("Timeline")
        self._drawn_from: tuple[object, ...] = ()
        times.editor.connect(self._edited)
        follow(self._invalidate, times.visible, options.theme, times.in_frames, findings)
        follow_playhead(self, times.playback, self._move_playhead)
        poser.held.connect(self._move_playhead)

    @property
    def axis(self) -> TimeAxis:
        return TimeAxis(*self._times.visible.value, self.width())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._invalidate()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        x, y = event.position().x(), event.position().y()
        finding = self._finding_at(event.position())
        if event.button() == Qt.MouseButton.RightButton:
            self.gestures.select_for_menu(self.axis, x)
            self._key_menu.popup(event.globalPosition().toPoint())
        elif finding and event.button() == Qt.MouseButton.LeftButton:
            self._times.go_to_finding(finding)
            self._layout.show(FINDINGS)
        else:
            self.gestures.press(self.axis, event, in_lane=y >= _LANE[0])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.gestures.move(self.axis, event):
            self.update()
            return
        place, finding = event.position(), self._finding_at(event.position())
        in_lane = _LANE[0] <= place.y() < _LANE[1]
        scaling = in_lane and bracket_at(self._editor.keys, self.axis, place.x()) is not None
        self.setCursor(Qt.CursorShape.SizeHorCursor if scaling else Qt.CursorShape.ArrowCursor)
        self.setToolTip(
            plain_tip(finding.message if finding else _LANE_TIP if in_lane else _SCALE_TIP)
        )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.gestures.release()
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.gestures.wheel(self.axis, event)

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        if self._backdrop is None or self._backdrop.devicePixelRatio() != ratio:
            self._backdrop = self._scale(ratio).copy()
            with QPainter(self._backdrop) as painter:
                painter.setFont(self._small_font)
                self._draw_findings(painter)
                self._draw_keys(painter)
        x = self._playhead_place()
        self._playhead_x = round(x)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._backdrop)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            colour = QColor(self._options.theme.value.text)
            painter.setPen(QPen(colour, 2))
            painter.setBrush(colour)
            painter.drawLine(QLineF(x, 18, x, HEIGHT))
            painter.drawPolygon([QPointF(x - 4, 16), QPointF(x + 4, 16), QPointF(x, 21)])
            theme = self._options.theme.value
            if self._poser.held.value:
                painter.setPen(QPen(QColor(theme.warning), 1.5))
                painter.setBrush(QColor(theme.pane))
                _diamond(painter, x)
            if self.gestures.box:
                left, right = map(self.axis.x, self.gestures.box)
                painter.fillRect(_band(left, right, *_LANE), _faint(theme.accent))

    def _finding_at(self, place: QPointF) -> Finding | None:
        found, axis = self._findings.found, self.axis
        if place.y() < _LANE[1]:
            return None
        under = (f for f in found if axis.x(f.start) - 4 <= place.x() <= axis.x(f.end) + 4)
        return min(under, key=lambda finding: finding.end - finding.start, default=None)

    def _edited(self) -> None:
        """Dragging a tangent or an angle changes nothing that is drawn here."""
        scene, (track, selected, _) = self._editor.scene.value, self._editor.keys
        keys = track.times, track.stops, track.breakdowns, track.long_way, selected
        before, self._drawn_from = self._drawn_from, (*keys, scene.loop_range, scene.fps)
        if not (before and self._editor.dragging.value and all(map(is_, before, self._drawn_from))):
            self._invalidate()

    def _invalidate(self) -> None:
        self._backdrop = None
        self.update()

    def _playhead_place(self) -> float:
        """Never far outside the widget, since Qt's pixels are 32-bit."""
        return min(max(self.axis.x(self._playback.time.value), -20), self.width() + 20)

    def _move_playhead(self) -> None:
        x = self._playhead_place()
        if self._playback.playing.value and round(x) == self._playhead_x:
            return
        for centre in (self._playhead_x, round(x)):
            self.update(centre - 8, 0, 17, HEIGHT)

    @property
    def _small_font(self) -> QFont:
        font = self.font()
        font.setPixelSize(11)
        return font

    def _scale(self, ratio: float) -> QPixmap:
        """It outlasts the dragging of keys."""
        scene, theme = self._editor.scene.value, self._options.theme.value
        about = self.axis, ratio, theme, scene.loop_range, scene.fps, self._times.in_frames.value
        if self._scale_drawn is None or self._scale_drawn[0] != about:
            self._scale_drawn = about, (drawn := QPixmap(self.size() * ratio))
            drawn.setDevicePixelRatio(ratio)
            drawn.fill(QColor(theme.window))
            with QPainter(drawn) as painter:
                self._draw_scale(painter)
        return self._scale_drawn[1]

    def _draw_scale(self, painter: QPainter) -> None:
        axis, theme = self.axis, self._options.theme.value
        painter.fillRect(QRectF(LEFT, 22, self.width() - LEFT - RIGHT, 22), QColor(theme.pane))
        painter.setFont(self._small_font)
        scene = self._editor.scene.value
        if scene.loop_range:
            left, right = map(axis.x, scene.loop_range)
            painter.fillRect(_band(left, right, 0, _LANE[0]), _faint(theme.accent))
        per_second, unit = (scene.fps, "") if self._times.in_frames.value else (1, " s")
        least = _LABEL_SPACING / axis.pixels_per_second * per_second
        step = scales.round_step(least if unit else max(least, 1))
        shown = axis.start * per_second, axis.end * per_second
        painter.setPen(QColor(theme.line))
        for tick in scales.multiples(step / 5 if unit else max(step // 5, 1), *shown):
            x = axis.x(tick / per_second)
            painter.drawLine(QLineF(x, 19, x, 22))
        painter.setPen(QColor(theme.quiet))
        decimals = max(0, -math.floor(math.log10(step) + 1e-9))
        for tick in scales.multiples(step, *shown):
            x = axis.x(tick / per_second)
            painter.drawLine(QLineF(x, 16, x, 22))
            box = QRectF(x - 50, 0, 100, 15)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, f"{tick:z.{decimals}f}{unit}")
        gutter = QRectF(0, 22, LEFT - 18, 22)
        painter.drawText(
            gutter, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, "keys"
        )

    def _draw_findings(self, painter: QPainter) -> None:
        axis = self.axis
        painter.setClipRect(LEFT - 15, 0, self.width(), HEIGHT)
        for finding in self._findings.found:
            left, right = axis.x(finding.start) + 1, axis.x(finding.end) - 1
            spare = max(6 - (right - left), 0) / 2
            band = _band(left - spare, right + spare, _LANE[1] + 2, _LANE[1] + 6)
            painter.fillRect(band, QColor(self._options.theme.value.warning))

    def _draw_keys(self, painter: QPainter) -> None:
        """Diamonds, or a tick in each pixel column that has a key where there are too many."""
        axis, theme, keys = self.axis, self._options.theme.value, self._editor.keys
        track = keys.track
        shown = sampling.keys_between(track, axis.time(LEFT - 10), axis.time(self.width()))
        times, selected = track.times[shown], keys.selected[shown]
        painter.setPen(QPen(QColor(theme.accent), 2))
        for x, inward in zip(brackets(keys, axis), (4, -4), strict=False):
            if -10 < x < self.width() + 10:
                corners = (x + inward, 25), (x, 25), (x, 41), (x + inward, 41)
                painter.drawPolyline([QPointF(*corner) for corner in corners])
        if len(times) > self.width() / _KEY_RADIUS:
            edges = axis.start + (np.arange(self.width() + 1) - LEFT) / axis.pixels_per_second
            for some, colour in ((times, theme.quiet), (times[selected], theme.accent)):
                filled = np.diff(np.searchsorted(some, edges)) > 0
                runs = np.flatnonzero(np.diff(filled, prepend=False, append=False)).reshape(-1, 2)
                for left, right in runs.tolist():
                    painter.fillRect(left, KEY_ROW - 5, right - left, 11, QColor(colour))
            return
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for key in range(max(shown.start - 1, 0), shown.stop):
            x = max(axis.x(track.times[key]), -20)
            if track.long_way is not None and track.long_way[key] and key + 1 < len(track):
                painter.setPen(QColor(theme.quiet))
                band = _band(x, min(axis.x(track.times[key + 1]), self.width()), *_LANE)
                words = "↺ long way" if band.width() > 84 else "↺"
                painter.drawText(band, Qt.AlignmentFlag.AlignCenter, words)
            painter.setPen(QColor(theme.pane))
            painter.setBrush(QColor(theme.accent if keys.selected[key] else theme.text))
            if track.stops is not None and track.stops[key]:
                painter.drawRect(QRectF(x - 5, KEY_ROW - 5, 10, 10))
            else:
                breakdown = track.breakdowns is not None and track.breakdowns[key]
                _diamond(painter, x, 4.5 if breakdown else _KEY_RADIUS)


def _diamond(painter: QPainter, x: float, radius: float = _KEY_RADIUS) -> None:
    painter.drawPolygon(diamond(radius).translated(x, KEY_ROW))


def _band(left: float, right: float, top: float, bottom: float) -> QRectF:
    left, right = (min(max(x, -100), 30_000) for x in (left, right))
    return QRectF(left, top, right - left, bottom - top).normalized()


def _faint(colour: str) -> QColor:
    return QColor(f"#50{colour[1:]}")
