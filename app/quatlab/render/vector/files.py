"""SVG and PDF files. A `QGuiApplication` must exist."""

import html
import re
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QFontInfo, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from quatlab.render import text
from quatlab.render.picture import Picture
from quatlab.render.vector.painting import paint

if TYPE_CHECKING:
    from quatlab.render.gpu.renderer import Renderer

_PIXELS_PER_INCH, _POINTS_PER_PIXEL = 96, 0.75


def write_pdf(
    pages: Iterable[Picture],
    size: tuple[float, float],
    out: Path,
    renderer: "Renderer | None" = None,
) -> None:
    """Each picture fills a page of `size` pixels, at 96 to the inch."""
    buffer = QBuffer()  # Qt does not report a failure to write a file.
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setCreator("Quatlab")
    writer.setResolution(_PIXELS_PER_INCH)
    points, exact = QSizeF(*size) * _POINTS_PER_PIXEL, QPageSize.SizeMatchPolicy.ExactMatch
    writer.setPageSize(QPageSize(points, QPageSize.Unit.Point, "", exact))
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        for number, picture in enumerate(pages):
            if number:
                writer.newPage()
            painter.resetTransform()
            painter.scale(size[0] / picture.width, size[1] / picture.height)
            paint(painter, picture, renderer, formulas_as_text=True)
    out.write_bytes(buffer.data().data())


def write_svg(picture: Picture, size: tuple[int, int], out: Path, renderer: "Renderer") -> None:
    buffer, generator = QBuffer(), QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    generator.setOutputDevice(buffer)
    generator.setResolution(_PIXELS_PER_INCH)
    generator.setTitle("")
    generator.setDescription("")
    generator.setSize(QSize(*size))
    generator.setViewBox(QRectF(0, 0, picture.width, picture.height))
    with QPainter(generator) as painter:
        paint(painter, picture, renderer, formulas_as_text=False)
    # Qt names its own alias for the font, and writes a group for every change of state.
    family = html.escape(QFontInfo(text.font(12, False)).family())
    svg = bytes(buffer.data().data()).decode()
    svg = re.sub(r"<g [^<>]*>\s*</g>\s*", "", svg)
    svg = re.sub(r"<(g|text) [^<>]*>", lambda tag: _with_family(tag[0], family), svg)
    out.write_text(svg, "utf-8")


def _with_family(tag: str, family: str) -> str:
    return re.sub(r'font-family="[^"]*"', lambda _: f'font-family="{family}, sans-serif"', tag)
