"""Painting a set formula with Qt, which is imported late."""

from functools import cache, lru_cache
from importlib import resources
from typing import TYPE_CHECKING

from quatlab.render import text
from quatlab.render.maths.setting import Setting

if TYPE_CHECKING:
    from PySide6.QtGui import QPainter, QPainterPath, QRawFont

_EM = 100


def paint(
    painter: "QPainter", setting: Setting, ink: str, size: float, as_text: bool = False
) -> None:
    """The marks of one `ink`, in the pen's colour, at the origin. A PDF holds them `as_text`."""
    from PySide6.QtCore import QPointF, QRectF
    from PySide6.QtGui import QGlyphRun

    colour, home = painter.pen().color(), painter.worldTransform()
    for mark in setting.marks:
        if mark.ink != ink:
            continue
        painter.translate(mark.x * size, mark.y * size)
        if mark.height:
            painter.fillRect(QRectF(0, 0, mark.size * size, mark.height * size), colour)
        else:
            painter.scale(*[mark.size * size / _EM] * 2)
            if not mark.glyph:
                painter.setFont(text.font(0.9 * _EM, False))
                painter.drawText(0, 0, mark.letter)
            elif as_text:
                run = QGlyphRun()
                run.setRawFont(_font())
                run.setGlyphIndexes([mark.glyph])
                run.setPositions([QPointF()])
                painter.drawGlyphRun(QPointF(), run)
            else:
                painter.fillPath(_outline(mark.glyph), colour)
        painter.setWorldTransform(home)


@cache
def _font() -> "QRawFont":
    from PySide6.QtGui import QFont, QRawFont

    file = resources.files("ziamath.fonts").joinpath("STIXTwoMath-Regular.ttf")
    return QRawFont(str(file), _EM, QFont.HintingPreference.PreferNoHinting)


@lru_cache(maxsize=1024)
def _outline(glyph: int) -> "QPainterPath":
    return _font().pathForGlyph(glyph)
