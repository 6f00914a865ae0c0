"""Turning a picture's colours, as vectors in the RGB cube."""

from functools import cache, partial
from itertools import product
from typing import ClassVar

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY, FloatArray, Pixels
from quatlab.document import Track
from quatlab.formats.media import images
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit, share, turning
from quatlab.lessons.knobs import Choice, File, Knob, Slider
from quatlab.render import Camera, Colour, Pane, Rect, Strokes, polylines
from quatlab.render.picture import Image
from quatlab.views import Shot
from quatlab.views.parts.stage import label, sheet

_AXES = {"green": (0, 1, 0), "red": (1, 0, 0), "blue": (0, 0, 1), "grey": (1, 1, 1)}
_SECONDS = 4.0
_CORNERS = np.array(list(product((0.0, 1.0), repeat=3)))
_EDGES = np.array(
    [(a, b) for a, b in product(_CORNERS, repeat=2) if (b >= a).all() and (b - a).sum() == 1]
)


@cache
def generated() -> Pixels:
    """A blue sky with a sun, green hills, and a red house."""
    y, x = np.mgrid[0:1:600j, 0:1.5:900j]
    picture = (0, 0, 1) + (y[..., None] ** 2) * (0, 1.0, 0)
    for inside, colour in (
        (np.hypot(x - 1.15, y - 0.24) < 0.12, (1, 0.9, 0.1)),
        (y > 0.66 + 0.07 * np.sin(5 * x + 1), (0.05, 0.5, 0.15)),
        (y > 0.78 + 0.05 * np.cos(3 * x), (0.1, 0.8, 0.1)),
        ((abs(x - 0.45) < 0.17) & (abs(y - 0.72) < 0.12), (0.9, 0.08, 0.05)),
        ((y < 0.6) & (y > 0.42 + 0.85 * abs(x - 0.45)), (0.35, 0.35, 0.35)),
        ((abs(abs(x - 0.45) - 0.08) < 0.035) & (abs(y - 0.69) < 0.04), (1, 1, 1)),
    ):
        picture[inside] = colour
    return np.asarray(255 * picture.clip(0, 1), np.uint8)


def _centred(colours: FloatArray) -> FloatArray:
    return np.asarray(colours - 0.5)


def _dots(colours: FloatArray, rim: Colour, width: float) -> polylines.Polylines:
    """Each in its own colour, with a rim, since that may be the background's."""
    drawn = polylines.dots(_centred(colours), rim, width)
    drawn.ends[..., 3:6] = colours.clip(0, 1)[:, None]
    return polylines.dots(_centred(colours), rim, width + 3) + drawn


class ColourCube(Exhibit):
    """A picture beside its colours, both turned."""

    knobs: ClassVar[dict[str, Knob]] = {
        "angle": Slider("Angle", 90, -360, 360, 5, "°"),
        "axis": Choice("Axis", tuple(_AXES)),
        "picture": File(
            "Load a picture…", images.SUFFIXES, partial(images.read, longest_side=1600)
        ),
    }
    camera = Camera(-28, 16)

    def motion(self) -> Track:
        own = self.values["picture"]
        self._pixels: Pixels = generated() if own is None else own
        rows, columns = (
            np.linspace(0, side - 1, 22).astype(int) for side in self._pixels.shape[:2]
        )
        self._sample = self._pixels[np.ix_(rows, columns)].reshape(-1, 3) / 255
        return turning(_AXES[self.values["axis"]], self.values["angle"], _SECONDS)

    def numbers(self, shot: Shot) -> dict[str, str]:
        q = self.track.curve("slerp")(shot.time)
        turned = qc.rotate(q, self._sample)
        named = zip(("red", "green", "blue"), qc.rotate(q, np.eye(3)), strict=True)
        return {name: formula.vector(colour) for name, colour in named} | {
            "angle": formula.degrees(self.values["angle"] * share(shot, _SECONDS)),
            "q": formula.quaternion(q, short=True),
            "outside": f"{(np.abs(turned - 0.5) > 0.502).any(axis=1).mean():.0%}",
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        theme, q = shot.theme, self.track.curve("slerp")(shot.time)
        (left, right) = drawing.columns(area, 4, 5)
        panes, (height, width) = [], self._pixels.shape[:2]
        for rect, title, turn in zip(
            drawing.rows(left, 1, 1), ("Before", "After"), (IDENTITY, q), strict=True
        ):
            scale = max(min((rect.width - 20) / width, (rect.height - 48) / height), 0)
            x, y = rect.centre[0] - scale * width / 2, rect.centre[1] + 14 - scale * height / 2
            photo = sheet(Rect(x, y, scale * width, scale * height))
            photo.backdrop = Image(self._pixels, qc.to_matrix(turn))
            panes += [drawing.board(shot, rect, title), photo]

        note = "each dot is a colour of the picture"
        cube = drawing.stage(shot, right, "The RGB cube", theme.text, note, reach=1.3, floor=None)
        axis, turned = np.array(_AXES[self.values["axis"]], float), qc.rotate(q, self._sample)
        drawing.line(cube, _centred(_EDGES), theme.quiet, 1.3)
        drawing.line(cube, _centred(np.outer([-0.2, 1.2], axis)), theme.text, 3)
        blue_path = drawing.orbit(axis, (0, 0, 1), self.values["angle"] * share(shot, _SECONDS))
        drawing.line(cube, _centred(blue_path), theme.accent)
        cube.add(Strokes(_dots(_CORNERS, theme.quiet, 13) + _dots(turned, theme.quiet, 8)))
        for name, corner, colour, lift in zip(
            ("red", "green", "blue"), np.eye(3), theme.axes, (0, -14, 0), strict=True
        ):
            label(cube, name, 1.25 * _centred(corner), colour, 14, lift=lift)
        return [*panes, cube]
