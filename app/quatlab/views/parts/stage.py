"""What every 3D pane shares: the camera's framing, the ground, the world's axes and a heading."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

import quatcore as qc
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import Axes
from quatlab.render import (
    Box,
    Camera,
    Colour,
    Pane,
    Rect,
    Solid,
    Strokes,
    Text,
    Theme,
    polylines,
    text,
)
from quatlab.render.camera import DISTANCE
from quatlab.render.layout import HEADING_HEIGHT
from quatlab.render.models import Model
from quatlab.views.parts.ground import ground
from quatlab.views.shot import Shot

MARGIN = 12
_COMPASS_ARM = 20
_FLOOR = 1.1
# A reading is given at least this much room, so that it stays put as its digits change.
_USUAL_READING = "888°/s"
# Every heading is given the same room, so that models side by side are the same size.
_HEADING_WIDTH = 270
# A model stays in the middle of its pane if it can keep this share of its size there.
_CENTRED_SHARE = 0.95
_HINT_WIDTH = 380
_WORKING = "Working"


@dataclass(frozen=True)
class Stage:
    """Makes panes that share a camera, axes and theme."""

    theme: Theme
    camera: Camera
    axes: Axes

    @classmethod
    def of(cls, shot: Shot) -> "Stage":
        return cls(shot.theme, shot.camera, shot.scene.axes)

    def pane(
        self,
        rect: Rect,
        reach: float = 1.08,
        floor: float | None = _FLOOR,
        heading: float = HEADING_HEIGHT,
    ) -> Pane:
        """An empty pane that fits a ball of radius `reach`, with the ground `floor` below."""
        # A wide pane has room for its heading beside the model; a narrow one needs it above.
        clearance = min(max(rect.height + 260 - rect.width, 8), 1.4 * heading)
        scale = min(rect.width, rect.height - clearance) / 2 / reach
        projection = self.camera.projection(rect.width, rect.height, scale)
        pane = Pane(rect, self.theme.pane, self.camera.view(self.axes), projection)
        if floor is not None:
            pane.add(Strokes(ground(self.axes, self.theme, floor)))
        return pane

    def headed_pane(self, rect: Rect, reach: float, floor: float | None = _FLOOR) -> Pane:
        """A pane whose ball of radius `reach` is as large as it can be, clear of the heading."""
        projection = _below_heading(self.camera, rect.width, rect.height, reach)
        pane = Pane(rect, self.theme.pane, self.camera.view(self.axes), projection)
        if floor is not None:
            pane.add(Strokes(ground(self.axes, self.theme, floor)))
        return pane

    def add_model(
        self,
        pane: Pane,
        model: Model,
        q: FloatArray,
        accent: Colour,
        tint: float = 0,
        scale: float = 1,
    ) -> None:
        self.add_placed(pane, model, qc.gl.model_matrix(q, scale=scale), accent, tint)

    def add_placed(
        self, pane: Pane, model: Model, matrix: FloatArray, accent: Colour, tint: float
    ) -> None:
        pane.add(Solid(model.mesh, matrix, accent, tint))
        if model.axis_tips is not None:
            tips = model.axis_tips @ matrix[:3, :3].T
            for letter, tip, colour in zip("xyz", tips, self.theme.axes, strict=True):
                label(pane, letter, tip, colour, 15)

    def add_compass(self, pane: Pane) -> Pane:
        """The world's axes, labelled, as a small pane over the bottom left corner of `pane`."""
        return _compass(pane.rect, tuple(pane.view[:3, :3].flat), self.theme)

    def add_heading(
        self,
        pane: Pane,
        title: str,
        colour: Colour,
        reading: str = "",
        note: str = "",
        working: bool = False,
    ) -> None:
        """A title with a live `reading` opposite it, and a `note` underneath.

        In a narrow pane the reading takes the note's place. The `working` method says so there.
        """
        rect, theme = pane.rect, self.theme
        left, room = rect.x + MARGIN, rect.width - 2 * MARGIN
        size = text.fitting_size([title], 18, room, least=14)
        pane.add(Box(Rect(rect.x, rect.y, rect.width, 3), colour))
        fitted = text.elided(title, size, room, True)
        add_backed(pane, Text(fitted, left, rect.y + 10, colour, size, True))
        reading_width = max(text.measure(words, 17)[0] for words in (reading, _USUAL_READING))
        if reading and text.measure(title, 18, True)[0] + reading_width + 8 > room:
            pane.add(Text(reading, left, rect.y + 33, theme.text, 14))
            return
        pane.add(Text(reading, left + room, rect.y + 11, theme.text, 17, anchor=(1, 0)))
        if rect.height > 150 and room > 170:
            taken = self.add_working_tag(pane, left, rect.y + 41, colour) + 6 if working else 0
            note = text.elided(note, 12, room - taken)
            add_backed(pane, Text(note, left + taken, rect.y + 33, theme.quiet, 12))

    def add_working_tag(self, pane: Pane, x: float, y: float, colour: Colour) -> float:
        """The mark of the working method, centred on `y`. Gives its width."""
        width = text.measure(_WORKING, 11, True)[0] + 12
        rect = Rect(x, y - 8, width, 16)
        pane.flat += [
            Box(rect, colour, radius=8),
            Text(_WORKING, *rect.centre, self.theme.pane, 11, True, (0.5, 0.5)),
        ]
        return width


def add_backed(pane: Pane, words: Text) -> None:
    """Text on a patch of the pane's background, so that no line runs through it at any zoom."""
    if pane.background and words.text:
        width, height = text.measure(words.text, words.size, words.bold, words.wrap)
        x, y = words.x - words.anchor[0] * width, words.y - words.anchor[1] * height
        pane.add(Box(Rect(x - 3, y, width + 6, height), pane.background, radius=4))
    pane.add(words)


def add_outline(pane: Pane, colour: Colour) -> None:
    x, y, width, height = pane.rect
    sides = (x, y, 2, height), (x + width - 2, y, 2, height), (x, y + height - 2, width, 2)
    pane.flat += [Box(Rect(*side), colour) for side in sides]


def add_hint(pane: Pane, words: str, ink: Colour, left: float) -> None:
    """Along the bottom, or in the corner beside the model, from `left` pixels into the pane."""
    rect = pane.rect
    room, beside = rect.width - left - MARGIN, (rect.width - rect.height) / 2 - left
    room = min(room, beside if beside >= 200 else _HINT_WIDTH)
    if words and room >= 130 and rect.height > 150:
        x, y = rect.x + left, rect.bottom - 7
        marks, pane.flat = pane.flat, []  # It must not hide a key or a handle.
        add_backed(pane, Text(words, x, y, ink, 12, anchor=(0, 1), wrap=room))
        pane.flat += marks


def label(
    pane: Pane, words: str, point: FloatArray, colour: Colour, size: float = 13, lift: float = 0
) -> None:
    """Bold text centred `lift` pixels above a point in space, or as near as fits the pane."""
    (x, y), half = pane.project(point), text.measure(words, size, True)[0] / 2
    if pane.rect.contains(x, y):
        x = min(max(x, pane.rect.x + half), pane.rect.right - half)
    pane.add(Text(words, x, y - lift, colour, size, True, (0.5, 0.5)))


def sheet(rect: Rect, background: Colour | None = None) -> Pane:
    """A flat pane, whose X and Y are the picture's pixels."""
    return Pane(rect, background, *_sheet_matrices(rect))


def add_line(
    pane: Pane, points: ArrayLike, colour: Colour, width: float, opacity: float = 1
) -> None:
    """A line through `points` `(n, 2)` on a `sheet`."""
    flat = np.asarray(points, float)
    line = polylines.polyline(np.append(flat, 0 * flat[..., :1], axis=-1), colour, width, opacity)
    pane.add(Strokes(line, on_top=True))


def add_chip(
    pane: Pane,
    words: str,
    x: float,
    y: float,
    colour: Colour,
    ink: Colour,
    size: float,
    side: float,
) -> Rect:
    """Bold text on a pill of `colour`. `side` is the share of its width left of `x`."""
    width, height = text.measure(words, size, True)
    rect = Rect(x - side * (width + 18), y - height / 2 - 4, width + 18, height + 8)
    pane.flat += [
        Box(rect, colour, radius=rect.height / 2),
        Text(words, *rect.centre, ink, size, True, (0.5, 0.5)),
    ]
    return rect


@lru_cache(maxsize=16)
def _below_heading(camera: Camera, width: float, height: float, reach: float) -> FloatArray:
    beside, below = max(width / 2 - _HEADING_WIDTH, 0), height - HEADING_HEIGHT - 4
    radius = min(width / 2, height / 2 - 4)
    if radius > beside and below > 0:  # The largest circle past the heading's corner.
        radius = min(radius, (beside**2 + below**2) / (2 * below))
    centred = math.hypot(beside, max(height / 2 - HEADING_HEIGHT, 0))
    if _CENTRED_SHARE * radius < centred < radius:
        radius = centred
    rise = math.sqrt(max(radius**2 - beside**2, 0))
    drop = max(HEADING_HEIGHT + rise - height / 2, 0) if rise and below > 0 else 0
    projection = camera.projection(width, height, radius / reach).copy()
    projection[1] -= 2 * drop / max(height, 1) * projection[3]
    return projection


@lru_cache(maxsize=16)
def _compass(over: Rect, turn: tuple[float, ...], theme: Theme) -> Pane:
    """It turns with the view, but neither pans nor zooms."""
    side, view = 2 * _COMPASS_ARM + 26, qc.gl.model_matrix(IDENTITY, (0, 0, -DISTANCE))
    view[:3, :3] = np.reshape(turn, (3, 3))
    rect = Rect(over.x + 2, over.bottom - side - 2, side, side)
    compass = Pane(rect, None, view, Camera().projection(side, side, _COMPASS_ARM))
    if min(over.width, over.height) >= 2 * side:
        compass.add(Strokes(_world_axes(theme), on_top=True))
        for axis in np.argsort(view[2, :3]):
            label(compass, "XYZ"[axis], 1.36 * np.eye(3)[axis], theme.axes[axis], 12)
    return compass


@lru_cache(maxsize=32)
def _sheet_matrices(rect: Rect) -> tuple[FloatArray, FloatArray]:
    right, bottom = rect.x + max(rect.width, 1), rect.y + max(rect.height, 1)
    return qc.gl.model_matrix(IDENTITY), qc.gl.orthographic(rect.x, right, bottom, rect.y, -1, 1)


@lru_cache(maxsize=4)
def _world_axes(theme: Theme) -> polylines.Polylines:
    arms = zip(np.eye(3), theme.axes, strict=True)
    return sum(
        (polylines.polyline([0 * tip, tip], ink, 2) for tip, ink in arms), polylines.NO_LINES
    )
