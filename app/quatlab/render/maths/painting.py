"""Painting a set formula with Qt, which is imported late."""

import unicodedata
from contextlib import suppress
from functools import cache, lru_cache
from importlib import resources
from typing import TYPE_CHECKING

from quatlab.render import text
from quatlab.render.maths.setting import Setting

if TYPE_CHECKING:
    from PySide6.QtGui import QFont, QPainter, QPainterPath, QRawFont

_EM = 100


def paint(
    painter: "QPainter", setting: Setting, ink: str, size: float, as_text: bool = False
) -> None:
    """The marks of one `ink`, in the pen's colour, at the origin. A PDF holds them `as_text`."""
    from PySide6.QtCore import QRectF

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
            elif as_text and (letter := _letter(mark.glyph, mark.letter)):
                painter.setFont(_text_font())
                painter.drawText(0, 0, letter)
            else:
                painter.fillPath(_outline(mark.glyph), colour)
        painter.setWorldTransform(home)


@lru_cache(maxsize=1024)
def _letter(glyph: int, plain: str) -> str:
    """The character that has this glyph. Large and small variants have none."""
    name = unicodedata.name(plain, "").replace(" LETTER", "").partition(" ")[2]
    letters = [plain, "\N{PLANCK CONSTANT}"]
    with suppress(KeyError):
        letters.append(unicodedata.lookup(f"MATHEMATICAL ITALIC {name}"))
    found = (c for c in letters if _font().glyphIndexesForString(c) == [glyph])
    return next(found, plain if plain in "0123456789" else "")


def _file() -> str:
    return str(resources.files("ziamath.fonts").joinpath("STIXTwoMath-Regular.ttf"))


@cache
def _font() -> "QRawFont":
    from PySide6.QtGui import QFont, QRawFont

    return QRawFont(_file(), _EM, QFont.HintingPreference.PreferNoHinting)


@cache
def _text_font() -> "QFont":
    from PySide6.QtGui import QFont, QFontDatabase

    font = QFont(QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFont(_file())))
    font.setPixelSize(_EM)
    return font


@lru_cache(maxsize=1024)
def _outline(glyph: int) -> "QPainterPath":
    return _font().pathForGlyph(glyph)
