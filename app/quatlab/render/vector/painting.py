"""A `Picture`, given to a `QPainter`."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from quatlab.arrays import FloatArray
from quatlab.render import text
from quatlab.render.maths import painting
from quatlab.render.picture import Box, Formula, Picture, Text
from quatlab.render.vector.strokes import Run, runs

if TYPE_CHECKING:
    from quatlab.render.gpu.renderer import Renderer

# Solids are drawn with this many pixels along the picture's longer side.
_BITMAP_SIDE = 2560
# Qt writes a line of fewer pixels than this into a PDF as a path with no points.
_SPECK = 1e-3
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")


def paint(
    painter: QPainter, picture: Picture, renderer: "Renderer | None", formulas_as_text: bool
) -> None:
    """Only a picture with solids or backdrops needs a `renderer`."""
    hints = QPainter.RenderHint
    painter.setRenderHints(hints.Antialiasing | hints.LosslessImageRendering)
    painter.fillRect(QRectF(0, 0, picture.width, picture.height), QColor(picture.background))
    for pane in picture.panes:
        if pane.background:
            painter.fillRect(QRectF(*pane.rect), QColor(pane.background))
    depths, ratio = None, _BITMAP_SIDE / max(picture.width, picture.height)
    if renderer and any(pane.solids or pane.backdrop for pane in picture.panes):
        depths = _paint_solids(painter, picture, renderer, ratio)
    for pane in picture.panes:
        painter.setClipRect(QRectF(*pane.rect))
        for strokes in pane.strokes:
            for run in runs(pane, strokes, depths, ratio):
                _paint_run(painter, run)
    for pane in picture.panes:
        painter.setClipRect(QRectF(*pane.rect))
        for item in pane.flat:
            _paint_flat(painter, item, formulas_as_text)
    painter.setClipping(False)


def _paint_solids(
    painter: QPainter, picture: Picture, renderer: "Renderer", ratio: float
) -> FloatArray:
    size = max(round(picture.width * ratio), 1), max(round(picture.height * ratio), 1)
    panes = [replace(pane, strokes=[], flat=[]) for pane in picture.panes]
    bare = Picture(picture.width, picture.height, picture.background, panes)
    empty = replace(bare, panes=[replace(pane, solids=[], backdrop=None) for pane in panes])
    pixels = renderer.pixels(bare, size)
    covered = (pixels != renderer.pixels(empty, size)).any(axis=-1)
    for pane in (pane for pane in panes if pane.solids or pane.backdrop):
        left, top, width, height = (max(round(length * ratio), 0) for length in pane.rect)
        inside = covered[top : top + height, left : left + width]
        if inside.any():
            ys, xs = top + np.flatnonzero(inside.any(1)), left + np.flatnonzero(inside.any(0))
            part = np.ascontiguousarray(pixels[ys[0] : ys[-1] + 1, xs[0] : xs[-1] + 1])
            height, width = part.shape[:2]
            image = QImage(part.data, width, height, 3 * width, QImage.Format.Format_RGB888)
            place = np.array([xs[0], ys[0], width, height]) / ratio
            painter.drawImage(QRectF(*place.tolist()), image.copy())
            inside[:] = False
    return renderer.depths(bare, size)


def _paint_run(painter: QPainter, run: Run) -> None:
    colour, points = QColor.fromRgbF(*run.rgba), [QPointF(*point) for point in run.points.tolist()]
    if len(points) == 1:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawEllipse(points[0], run.width / 2, run.width / 2)
    elif np.ptp(run.points, axis=0).max() > _SPECK:
        style = Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin
        painter.setPen(QPen(colour, run.width, *style))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawPolyline(points)


def _paint_flat(painter: QPainter, item: Text | Formula | Box, formulas_as_text: bool) -> None:
    colour = QColor(item.colour)
    if isinstance(item, Box):
        colour.setAlphaF(item.opacity)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawRoundedRect(QRectF(*item.rect), item.radius, item.radius)
        return
    (width, height), home = item.extent, painter.worldTransform()
    painter.setPen(colour)
    painter.translate(item.x - item.anchor[0] * width, item.y - item.anchor[1] * height)
    if isinstance(item, Formula):
        painting.paint(painter, item.setting, item.ink, item.size, formulas_as_text)
    elif item.text:
        text.paint(painter, _CONTROLS.sub(" ", item.text), item.size, item.bold, item.wrap)
    painter.setWorldTransform(home)
