"""Measuring and painting text, with Qt's fonts. A `QGuiApplication` must exist.

Qt is imported late, so that commands which only describe views start without it.
"""

import math
import re
from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from quatlab import system

if TYPE_CHECKING:
    from PySide6.QtGui import QFont, QPainter

_FAR = 1e5
# No line ends after a number's sign, inside a short list of numbers, or between two symbols.
_BINDING_SPACE = re.compile(
    r"(?<= [−+]) (?=\d)|(?<=[\d°],) (?=[−\d][−\d., °]{0,24}\))|(?<=\b[A-Za-z]) (?=[A-Za-z]\b)"
)


@lru_cache(maxsize=4096)
def measure(text: str, size: float, bold: bool = False, wrap: float = 0) -> tuple[float, float]:
    """The width and height of `text`, with lines broken at `wrap` unless that is 0."""
    from PySide6.QtCore import QRectF
    from PySide6.QtGui import QFontMetricsF

    box = QFontMetricsF(font(size, bold)).boundingRect(
        QRectF(0, 0, wrap or _FAR, _FAR), _flags(wrap), text
    )
    return box.width(), box.height()


@lru_cache(maxsize=512)
def lines(text: str, size: float, bold: bool, wrap: float) -> tuple[str, ...]:
    """`text` cut into lines no wider than `wrap`. Joined, they give it back."""
    from PySide6.QtGui import QTextLayout

    bound = _BINDING_SPACE.sub("\u00a0", text)
    layout = QTextLayout(bound.replace("\n", "\u2028"), font(size, bold))
    units, found = text.encode("utf-16-le"), []  # Qt counts in these.
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(wrap)
        start = 2 * line.textStart()
        found.append(units[start : start + 2 * line.textLength()].decode("utf-16-le"))
    layout.endLayout()
    return tuple(found)


def fitting_size(lines: list[str], size: int, width: float, least: int = 7) -> int:
    """The largest size from `least` to `size` at which all fit, in bold."""
    while size > least and max(measure(line, size, True)[0] for line in lines) > width:
        size -= 1
    return size


def elided(text: str, size: float, width: float, bold: bool = False) -> str:
    """`text`, cut short with an ellipsis if it is wider than `width`."""
    if measure(text, size, bold)[0] <= width:
        return text
    from PySide6.QtCore import Qt
    from PySide6.QtGui import QFontMetricsF

    return QFontMetricsF(font(size, bold)).elidedText(text, Qt.TextElideMode.ElideRight, width)


def paint(painter: "QPainter", text: str, size: float, bold: bool, wrap: float) -> None:
    """With its top left corner at the origin."""
    from PySide6.QtCore import QRectF

    painter.setFont(font(size, bold))
    painter.drawText(QRectF(0, 0, wrap or _FAR, _FAR), _flags(wrap), text)


def coverage(
    draw: Callable[["QPainter"], object], extent: tuple[float, float], ratio: float
) -> NDArray[np.uint8]:
    """How much of what `draw` paints covers each device pixel, at `ratio` to a logical one."""
    from PySide6.QtGui import QImage, QPainter

    columns, rows = math.ceil(extent[0] * ratio) + 2, math.ceil(extent[1] * ratio) + 1
    image = QImage(columns, rows, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    painter = QPainter(image)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.scale(ratio, ratio)
    draw(painter)
    painter.end()
    pixels = np.frombuffer(image.constBits(), np.uint32).reshape(rows, columns)
    return (pixels >> 24).astype(np.uint8)


def _flags(wrap: float) -> int:
    from PySide6.QtCore import Qt

    return int(Qt.TextFlag.TextWordWrap) if wrap else 0


@lru_cache(maxsize=64)
def font(size: float, bold: bool) -> "QFont":
    from PySide6.QtGui import QFont

    made = QFont()
    made.setPixelSize(max(1, round(size)))
    made.setBold(bold)
    # Unhinted text has the same layout at every pixel ratio.
    made.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    made.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    made.setFeature(QFont.Tag("liga"), 0)  # A search of a PDF would not find "fi" as one glyph.
    return made


def start_fonts() -> None:
    """For text where there is no window, and no need of OpenGL."""
    from PySide6.QtGui import QGuiApplication

    if QGuiApplication.instance() is None:
        QGuiApplication(["quatlab", *(["-platform", "offscreen"] if system.LINUX else [])])
