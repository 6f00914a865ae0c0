"""Recovering a rotation from the shape of a cloud whose points are not matched."""

from itertools import product
from typing import ClassVar

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import Track
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit
from quatlab.lessons.knobs import Choice, Knob, Slider
from quatlab.render import Camera, Pane, Rect, Strokes, Text, polylines
from quatlab.views import Shot
from quatlab.views.parts.stage import MARGIN, label

_TRUE = qc.from_euler(np.radians([70, -30, 25]))


def _block(*sides: tuple[float, float]) -> FloatArray:
    spans = (np.linspace(low, high, round((high - low) / 0.15) + 1) for low, high in sides)
    return np.array(list(product(*spans)))


_SHAPES = {
    "a bracket": np.vstack(
        [_block((-0.75, 0.75), (0, 0.15), (0, 0.15)), _block((0.45, 0.75), (0.3, 0.9), (0, 0.15))]
    ),
    "a brick": _block((-0.75, 0.75), (-0.3, 0.3), (0, 0.15)),
    "a square rod": _block((-0.75, 0.75), (-0.15, 0.15), (-0.15, 0.15)),
}
_REFUSALS = {
    "a brick": "A half turn about any of its axes leaves a brick as it was: four poses fit.",
    "a square rod": "It spreads equally every way across, so its moments give no second axis.",
}


def axis_tips(points: FloatArray) -> FloatArray:
    """A row for each axis, longest first. Two point to their lopsided ends; the third follows."""
    spreads, axes = np.linalg.eigh(np.cov(points.T))
    along = axes.T[:0:-1] @ (points - points.mean(axis=0)).T
    two = axes.T[:0:-1] * np.where((along**3).sum(axis=1, keepdims=True) < 0, -1, 1)
    return np.asarray((0.3 + 1.5 * np.sqrt(spreads[::-1, None])) * [*two, np.cross(*two)])


class Moments(Exhibit):
    """A cloud at rest and a measured one, each with its own axes."""

    knobs: ClassVar[dict[str, Knob]] = {
        "shape": Choice("Shape", tuple(_SHAPES)),
        "noise": Slider("Noise", 0.02, 0, 0.15, 0.005),
        "seed": Slider("Another draw", 1, 1, 50),
    }

    camera = Camera(-40, 30)

    def motion(self) -> Track:
        random, points = (
            np.random.default_rng(round(self.values["seed"])),
            _SHAPES[self.values["shape"]],
        )
        self._a = points - points.mean(axis=0)
        noise = self.values["noise"] * random.normal(size=points.shape)
        self._b = random.permutation(qc.rotate(_TRUE, self._a) + noise)
        self._fit: FloatArray | None
        try:
            self._fit = qc.fit_rotation_by_moments(self._a, self._b)
        except ValueError:
            self._fit = None
        return Track(np.zeros(1), (IDENTITY if self._fit is None else self._fit)[None])

    def numbers(self, shot: Shot) -> dict[str, str]:
        if self._fit is None:
            return dict.fromkeys(("q", "error"), "undefined")
        error = formula.degrees(np.degrees(qc.angle_between(self._fit, _TRUE)), 2)
        return {"q": formula.quaternion(self._fit), "error": error}

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        theme, shape, panes = shot.theme, self.values["shape"], []
        clouds = ("The model", self._a, "slerp"), ("Measured", self._b, "euler")
        for rect, (title, points, method) in zip(drawing.columns(area, 1, 1), clouds, strict=True):
            pane = drawing.stage(
                shot, rect, title, theme.methods[method], "with its own axes", reach=1.2
            )
            pane.add(Strokes(polylines.dots(points, theme.methods[method], 7), depth_cue=0.5))
            for rank, tip in enumerate(axis_tips(points)[: 1 if shape == "a square rod" else 3], 1):
                drawing.line(pane, [-tip, tip], theme.text, 2)
                label(pane, str(rank), 1.12 * tip, theme.text, 15)
            panes.append(pane)
        if self._fit is None and not shot.asking:
            rect = panes[1].rect
            x, room = rect.x + MARGIN, max(rect.width - 2 * MARGIN, 40)
            panes[1].add(
                Text(_REFUSALS[shape], x, rect.bottom - 8, theme.warning, 16, False, (0, 1), room)
            )
        return [panes[1], *drawing.with_compasses(shot, panes[:1])]
