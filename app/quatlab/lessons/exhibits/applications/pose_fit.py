"""Recovering a rotation from noisy matched points."""

from functools import cached_property
from typing import ClassVar

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import Track
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit, resting
from quatlab.lessons.knobs import Knob, Slider
from quatlab.render import Pane, Rect, Strokes, Text, Theme, polylines
from quatlab.views import Chart, ChartPane, Line, Shot, Stage
from quatlab.views.parts.stage import MARGIN

_TRUE = qc.from_euler(np.radians([55, -25, 35]))
_SECONDS, _LOUDEST, _TRIALS = 3.0, 0.3, 60
_COLLINEAR = (
    "The points are collinear. Any turn about their line fits equally well, so there is no one "
    "answer."
)


def _centred(points: FloatArray) -> FloatArray:
    return np.asarray(points - points.mean(axis=-2, keepdims=True))


class PoseFit(Exhibit):
    """The points and their fit, beside a chart of its error."""

    knobs: ClassVar[dict[str, Knob]] = {
        "noise": Slider("Noise", 0.05, 0, _LOUDEST, 0.005),
        "points": Slider("Points", 10, 3, 60),
        "spread": Slider("Spread about the X axis", 1, 0, 1, 0.01),
        "seed": Slider("Another draw", 1, 1, 50),
    }

    def motion(self) -> Track:
        count, spread = round(self.values["points"]), self.values["spread"]
        turns = np.arange(count)
        spiral = np.column_stack(
            [np.linspace(-0.9, 0.9, count), np.cos(2.4 * turns), np.sin(2.4 * turns)]
        )
        self._a = _centred(spiral * (1, 0.6 * spread, 0.6 * spread))
        random = np.random.default_rng(round(self.values["seed"]))
        self._noise = random.normal(size=(_TRIALS, count, 3))
        self._b = self._measured(self.values["noise"])[0]
        self._fit: FloatArray | None
        try:
            self._fit = qc.fit_rotation(self._a, self._b)
        except ValueError:
            self._fit = None
        # On a line, the least turn that lays it along the measured one is one of many best fits.
        line = qc.from_two_vectors((1, 0, 0), self._a[:, 0] @ self._b)
        self._shown = line if self._fit is None else self._fit
        return resting([0, _SECONDS], [IDENTITY, self._shown])

    def numbers(self, shot: Shot) -> dict[str, str]:
        misses = qc.rotate(self._shown, self._a) - self._b
        residual = {"residual": formula.fixed(np.sqrt((misses**2).sum(axis=1).mean()), 3)}
        if self._fit is None:
            return residual | dict.fromkeys(("q", "error", "mean_error"), "undefined")
        return residual | {
            "q": formula.quaternion(self._fit),
            "error": formula.degrees(np.degrees(qc.angle_between(self._fit, _TRUE)), 2),
            "mean_error": formula.degrees(self._mean_error, 2),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        theme, ink, (left, right) = shot.theme, shot.theme.methods, drawing.columns(area, 3, 2)
        q = self.track.curve("slerp")(shot.time)
        pane = drawing.stage(
            shot, left, "The fit", ink["slerp"], "the ghost is the true pose", reach=1.3
        )
        Stage.of(shot).add_model(pane, shot.model, q, ink["slerp"], scale=0.8)
        drawing.ghost(pane, shot, _TRUE, ink["euler"], 0.79)
        turned = qc.rotate(q, self._a)
        drawn = polylines.segments(np.stack([turned, self._b], axis=1), theme.quiet, 1.5)
        drawn += polylines.dots(self._b, ink["euler"], 11) + polylines.dots(turned, ink["slerp"], 8)
        pane.add(Strokes(drawn, depth_cue=0.4, on_top=True))
        drawing.legend(
            pane, ("measured points b", ink["euler"]), ("turned points q a q*", ink["slerp"])
        )
        if self._fit is None:
            other = drawing.board(shot, right, "No one answer")
            x, y, room = right.x + MARGIN, right.y + 60, max(right.width - 2 * MARGIN, 40)
            other.add(Text(_COLLINEAR, x, y, theme.warning, 18, wrap=room))
        else:
            chart = self.memo.get((right, theme), self._chart, right, theme)
            other = chart.at(self.values["noise"])
        return [*drawing.with_compasses(shot, [pane]), other]

    @cached_property
    def _mean_error(self) -> float:
        fits = qc.fit_rotation(self._a, self._measured(self.values["noise"]))
        return float(np.degrees(qc.angle_between(fits, _TRUE)).mean())

    def _measured(self, noise: float) -> FloatArray:
        return _centred(qc.rotate(_TRUE, self._a) + noise * self._noise)

    def _chart(self, rect: Rect, theme: Theme) -> ChartPane:
        levels = np.linspace(0, _LOUDEST, 16)
        fits = qc.fit_rotation(self._a, [self._measured(level) for level in levels])
        misses = np.degrees(qc.angle_between(fits, _TRUE))
        lines = [
            Line(f"Mean of {_TRIALS} draws", theme.quiet, levels, misses.mean(axis=1)),
            Line("This draw", theme.methods["slerp"], levels, misses[:, 0]),
        ]
        return ChartPane(
            Chart("Error in degrees, by noise", lines, (0, _LOUDEST), across="{:g}"), rect, theme
        )
