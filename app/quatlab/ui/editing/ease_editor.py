"""The timing curve of the selected segments, with its two handles."""

import math

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from quatlab.document.curves import eases
from quatlab.document.editing import shaping
from quatlab.state import Editor
from quatlab.ui.editing.shape_commands import has_segment

_REACH_PIXELS = 12
_MARGIN = 9
# The progress on show, unless a handle lies beyond it.
_USUAL_RANGE = (-0.6, 1.6)
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Down: (0, -1),
    Qt.Key.Key_Up: (0, 1),
}
_TIP = (
    "Time runs across, and progress along the path runs up. Drag a handle below the band to "
    "anticipate, or above it to overshoot. From the keyboard, the arrows move the first handle, "
    "and with Shift the second."
)


class EaseEditor(QWidget):
    """A drag is one step of undo."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self._grabbed: int | None = None
        self._moved = False
        self._range = _USUAL_RANGE
        self.setFixedHeight(190)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName("Timing curve")
        self.setToolTip(f"<p>{_TIP}</p>")
        editor.settled.connect(self._sync)
        editor.connect(lambda: None if self._grabbed is None else self._sync())
        self._sync()

    @property
    def points(self) -> list[tuple[float, float]]:
        """The two handles, as time and progress. There are none for a hold or for mixed eases."""
        row = shaping.ease_of(self._editor.keys)
        if row is None or eases.name_of(row) == "hold":
            return []
        x1, y1, x2, y2 = map(float, np.where(np.isnan(row), np.array([1, 1, 2, 2]) / 3, row))
        return [(x1, y1), (x2, y2)]

    def place(self, time: float, progress: float) -> QPointF:
        (low, high), area = self._range, self._area
        height = (progress - low) / (high - low) * area.height()
        return QPointF(area.left() + time * area.width(), area.bottom() - height)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._grabbed, self._moved = self._handle_at(event.position()), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at, area, (low, high) = event.position(), self._area, self._range
        if self._grabbed is None:
            over = self._handle_at(at) is not None
            self.setCursor(Qt.CursorShape.SizeAllCursor if over else Qt.CursorShape.ArrowCursor)
            return
        progress = low + (area.bottom() - at.y()) / area.height() * (high - low)
        self._move(self._grabbed, (at.x() - area.left()) / area.width(), progress)
        self._moved = True

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        grabbed, self._grabbed = self._grabbed, None
        if grabbed is not None:
            self._editor.commit()

    def event(self, event: QEvent) -> bool:
        asking = event.type() == QEvent.Type.ShortcutOverride
        if asking and isinstance(event, QKeyEvent) and event.key() in _ARROWS:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        way = _ARROWS.get(Qt.Key(event.key()))
        if way and self.points:
            handle = int(bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
            self._move(handle, *(self.points[handle] + 0.05 * np.array(way)))
            self._editor.commit()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, start, end = self.palette(), self.place(0, 0), self.place(1, 1)
        quiet, accent = palette.placeholderText().color(), palette.highlight().color()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(accent) if self.hasFocus() else QPen(Qt.PenStyle.NoPen))
            painter.setBrush(palette.base())
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
            painter.setPen(quiet)
            if shaping.ease_of(self._editor.keys) is None:
                mixed = has_segment(self._editor)
                words = "These segments' eases differ" if mixed else "Select a segment's first key"
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self._area, flags, words)
                return
            self._draw_band(painter, QRectF(start, end).normalized())
            tips, curve = [self.place(*point) for point in self.points], QPainterPath(start)
            if tips:
                painter.drawLines([QLineF(start, tips[0]), QLineF(end, tips[1])])
                curve.cubicTo(tips[0], tips[1], end)
            else:
                curve.lineTo(self.place(1, 0))
                curve.lineTo(end)
            painter.strokePath(curve, QPen(palette.text().color(), 2))
            painter.setPen(palette.base().color())
            painter.setBrush(accent)
            for tip in tips:
                painter.drawEllipse(tip, 5.5, 5.5)

    @property
    def _area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)

    def _draw_band(self, painter: QPainter, band: QRectF) -> None:
        """From this key's pose to the next one's."""
        shade, font = self.palette().placeholderText().color(), self.font()
        shade.setAlpha(36)
        painter.fillRect(band, shade)
        font.setPixelSize(11)
        painter.setFont(font)
        labels, align = band.adjusted(0, -16, 0, 16), Qt.AlignmentFlag
        painter.drawText(labels, align.AlignTop | align.AlignRight, "next key")
        painter.drawText(labels, align.AlignBottom | align.AlignLeft, "this key")

    def _handle_at(self, at: QPointF) -> int | None:
        tips = [self.place(*point) - at for point in self.points]
        gaps = [math.hypot(tip.x(), tip.y()) for tip in tips]
        return gaps.index(min(gaps)) if gaps and min(gaps) <= _REACH_PIXELS else None

    def _move(self, handle: int, time: float, progress: float) -> None:
        row = np.array(self.points)
        if len(row):
            row[handle] = round(time, 2), round(progress, 2)
            keys = shaping.set_ease(self._editor.keys, eases.limited(row.ravel()))
            self._editor.preview("Ease", keys)

    def _sync(self) -> None:
        if self._moved and not self._editor.dragging.value:  # Escape has cancelled the drag.
            self._grabbed, self._moved = None, False
        if self._grabbed is None:
            heights = [*_USUAL_RANGE, *(progress for _, progress in self.points)]
            self._range = min(heights), max(heights)
        self.update()
