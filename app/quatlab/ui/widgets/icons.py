"""Small line icons, drawn in the theme's colour, and the mark of a key."""

from functools import cache, lru_cache
from importlib import resources

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap, QPolygonF
from PySide6.QtSvg import QSvgRenderer

from quatlab.render import Colour

# SVG paths in a 24-unit square: what is outlined, and what is filled too.
_SHAPES = {
    "play": ("", "M8 5 19 12 8 19Z"),
    "pause": ("", "M7 6h2.5v12H7Z M14.5 6H17v12h-2.5Z"),
    "start": ("M6 6v12", "M18 7 10 12 18 17Z"),
    "end": ("M18 6v12", "M6 7 14 12 6 17Z"),
    "back": ("M14.5 7 9.5 12 14.5 17", ""),
    "forward": ("M9.5 7 14.5 12 9.5 17", ""),
    "arrow-left": ("M20 12H4 M11 5 4 12 11 19", ""),
    "arrow-right": ("M4 12h16 M13 5 20 12 13 19", ""),
    "arrow-up": ("M12 20V4 M5 11 12 4 19 11", ""),
    "previous-key": ("M8 8 4 12 8 16", "M16 8.5 19.5 12 16 15.5 12.5 12Z"),
    "next-key": ("M16 8 20 12 16 16", "M8 8.5 11.5 12 8 15.5 4.5 12Z"),
    "loop": ("M5 12v-1a3 3 0 0 1 3-3h10 M15 5l3 3-3 3 M19 12v1a3 3 0 0 1-3 3H6 M9 13l-3 3 3 3", ""),
    "ping-pong": ("M3.5 7v10 M20.5 7v10 M7 12h10 M10 9l-3 3 3 3 M14 9l3 3-3 3", ""),
}


@lru_cache(maxsize=32)
def icon(name: str, colour: Colour) -> QIcon:
    outlined, filled = _SHAPES[name]
    return _from_svg(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" stroke="{colour}" '
        f'stroke-width="2" stroke-linecap="round" stroke-linejoin="round">'
        + (f'<path fill="none" d="{outlined}"/>' if outlined else "")
        + (f'<path fill="{colour}" d="{filled}"/>' if filled else "")
        + "</svg>",
        (20, 40, 60),
    )


def application_icon() -> QIcon:
    svg = resources.files("quatlab.assets").joinpath("icon.svg").read_text("utf-8")
    return _from_svg(svg, (32, 128))


def _from_svg(svg: str, sides: tuple[int, ...]) -> QIcon:
    renderer, drawn = QSvgRenderer(svg.encode()), QIcon()
    for side in sides:
        pixmap = QPixmap(side, side)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer.render(painter)
        drawn.addPixmap(pixmap)
    return drawn


@cache
def diamond(radius: float) -> QPolygonF:
    """A key's mark, about the origin."""
    return QPolygonF([QPointF(*way) * radius for way in ((-1, 0), (0, -1), (1, 0), (0, 1))])
