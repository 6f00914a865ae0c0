"""Arrows, arcs and captioned panes, which several exhibits use."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

import quatcore as qc
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import Mesh
from quatlab.document.mesh import unit
from quatlab.lessons.exhibit import direction
from quatlab.render import GAP, Colour, Formula, Pane, Rect, Solid, Strokes, Text, polylines
from quatlab.render.maths.setting import typeset
from quatlab.render.shapes import ACCENT, across, ball, lathe
from quatlab.render.theme import mix
from quatlab.views import Shot, Stage
from quatlab.views.parts.stage import MARGIN, add_backed, label, sheet

_HEAD = 0.11
_SYMBOL_SIZE = 22


def columns(area: Rect, *shares: float) -> list[Rect]:
    edges = area.x + np.cumsum([0, *shares]) / sum(shares) * (area.width + GAP)
    return [
        Rect(float(x), area.y, max(float(width) - GAP, 1), area.height)
        for x, width in zip(edges, np.diff(edges), strict=False)
    ]


def rows(area: Rect, *shares: float) -> list[Rect]:
    turned = columns(Rect(area.y, area.x, area.height, area.width), *shares)
    return [Rect(rect.y, rect.x, rect.height, rect.width) for rect in turned]


def stage(
    shot: Shot,
    rect: Rect,
    title: str,
    colour: Colour,
    note: str = "",
    reading: str = "",
    reach: float = 1.2,
    floor: float | None = 1.1,
) -> Pane:
    """A 3D pane with a heading."""
    pane = Stage.of(shot).pane(rect, reach, floor)
    Stage.of(shot).add_heading(pane, title, colour, reading, note)
    return pane


def board(shot: Shot, rect: Rect, title: str, note: str = "") -> Pane:
    """A flat pane with a heading."""
    pane = sheet(rect, shot.theme.pane)
    Stage.of(shot).add_heading(pane, title, shot.theme.text, note=note)
    return pane


def with_compasses(shot: Shot, panes: Sequence[Pane]) -> list[Pane]:
    return [*panes, *map(Stage.of(shot).add_compass, panes)]


def line(
    pane: Pane, points: ArrayLike, colour: Colour, width: float = 2, opacity: float = 1
) -> None:
    pane.add(Strokes(polylines.polyline(_spatial(points), colour, width, opacity)))


def dashes(
    pane: Pane, start: ArrayLike, end: ArrayLike, colour: Colour, width: float = 1.5
) -> None:
    pairs = np.linspace(_spatial(start), _spatial(end), 20).reshape(-1, 2, 3)
    pane.add(Strokes(polylines.segments(pairs, colour, width)))


def dots(pane: Pane, points: ArrayLike, colour: Colour, width: float = 11) -> None:
    pane.add(Strokes(polylines.dots(_spatial(points), colour, width)))


def name(pane: Pane, latex: str, point: ArrayLike, colour: Colour, lift: float = 0) -> None:
    """A symbol, centred `lift` pixels above a point."""
    x, y = pane.project(_spatial(point))
    if latex:
        pane.add(Formula(typeset(latex), x, y - lift, colour, _SYMBOL_SIZE, anchor=(0.5, 0.5)))


def name_tip(pane: Pane, latex: str, tail: ArrayLike, tip: ArrayLike, colour: Colour) -> None:
    """A symbol just beyond the tip of an arrow."""
    if latex:
        setting, (start, end) = (
            typeset(latex),
            pane.project(np.array([_spatial(tail), _spatial(tip)])),
        )
        x, y = end + unit(end - start + (0, -4)) * (14 + setting.width * _SYMBOL_SIZE / 2, 22)
        pane.add(Formula(setting, x, y, colour, _SYMBOL_SIZE, anchor=(0.5, 0.5)))


def legend(pane: Pane, *entries: tuple[str, Colour]) -> None:
    """In the bottom right corner."""
    for row, (words, colour) in enumerate(reversed(entries)):
        x, y = pane.rect.right - MARGIN, pane.rect.bottom - 8 - 19 * row
        add_backed(pane, Text(words, x, y, colour, 14, True, (1, 1)))


def ghost(pane: Pane, shot: Shot, q: ArrayLike, colour: Colour, scale: float = 0.99) -> None:
    matrix = qc.gl.model_matrix(q, scale=scale)
    pane.add(Solid(shot.model.mesh, matrix, colour, 1, opacity=0.25))


def ball_pane(
    shot: Shot, rect: Rect, title: str, colour: Colour, note: str, reach: float = 1.05
) -> Pane:
    """The unit sphere, on which quaternions with no k part can be drawn exactly."""
    pane, theme = stage(shot, rect, title, colour, note, reach=reach, floor=None), shot.theme
    pane.add(
        Solid(sphere(), qc.gl.model_matrix(IDENTITY), mix(theme.pane, theme.line, 0.1), glow=0.8)
    )
    pane.add(Strokes(graticule(theme.quiet)))
    return pane


def arrow(
    pane: Pane, way: ArrayLike, colour: Colour, symbol: str = "", start: ArrayLike = (0, 0, 0)
) -> None:
    way, start = np.asarray(way, float), np.asarray(start, float)
    size = float(np.linalg.norm(way))
    if size < 1e-3:
        return
    along, head = way / size, min(_HEAD, size)
    neck = start + way - head * along
    turn = qc.from_matrix(np.column_stack([*across(along), along]))
    line(pane, [start, neck], colour, 3.5)
    pane.add(Solid(_cone(), qc.gl.model_matrix(turn, neck, head), colour, glow=0.4))
    name_tip(pane, symbol, start, start + way, colour)


def axis_line(pane: Pane, axis: ArrayLike, colour: Colour) -> None:
    axis = 1.2 * unit(np.asarray(axis, float))
    line(pane, [-axis, axis], colour, 2.5)


def frame(pane: Pane, shot: Shot, q: ArrayLike, suffix: str = "", opacity: float = 1) -> None:
    """The three axes, turned by `q`."""
    for letter, tip, colour in zip("XYZ", qc.to_matrix(q).T, shot.theme.axes, strict=True):
        line(pane, [0 * tip, 1.1 * tip], colour, 2, opacity)
        if opacity == 1:
            label(pane, letter + suffix, 1.19 * tip, colour, 14)


def orbit(axis: ArrayLike, v: ArrayLike, degrees: float, start: float = 0) -> FloatArray:
    """The path of `v` as it turns."""
    return qc.rotate(qc.from_axis_angle(axis, np.radians(np.linspace(start, degrees, 97))), v)


@cache
def sphere() -> Mesh:
    """A little under unit size, so that lines on the unit sphere are not buried in it."""
    return ball(0.985, ACCENT, 56)


@cache
def graticule(colour: Colour) -> polylines.Polylines:
    """Meridians and parallels, 30° apart."""
    around, up = np.meshgrid(np.linspace(0, 360, 73), np.linspace(-90, 90, 37))
    grid = direction(around, up)
    return polylines.polyline(grid[::6], colour, 1, 0.4) + polylines.polyline(
        grid[:, ::6].swapaxes(0, 1), colour, 1, 0.4
    )


def _spatial(points: ArrayLike) -> FloatArray:
    """Points on a flat pane have two coordinates, or are complex numbers."""
    points = np.asarray(points)
    if points.dtype.kind == "c":
        points = np.stack([points.real, points.imag], axis=-1)
    if points.shape[-1] == 2:
        points = np.concatenate([points, 0 * points[..., :1]], axis=-1)
    return points.astype(float)


@cache
def _cone() -> Mesh:
    return lathe([(0, 0), (0, 0.36), (0, 0.36), (1, 0)], (0, 0, 1), ACCENT)
