"""Many small turns, accumulated in float32 in three ways."""

from collections import Counter
from collections.abc import Callable
from functools import cache, lru_cache
from itertools import combinations, product
from typing import Any, ClassVar

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import Mesh, Track
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit, share, turning
from quatlab.lessons.knobs import Choice, Knob, Slider
from quatlab.render import Pane, Rect, Solid, Strokes, Theme, polylines
from quatlab.render.models import built_in
from quatlab.views import Chart, ChartPane, Line, Shot

STEPS = 2000
_SECONDS = 16.0
_AXIS = np.array([6, 6, 7]) / 11
_REPAIRS = {"never": 0, "every 100 steps": 100, "every 10 steps": 10}
_MAGNIFIED = {"true size": 1, "× 2,000": 2000, "× 20,000": 20_000}
_KINDS = (("Small-angle matrix", "euler"), ("Matrix", "lerp"), ("Quaternion", "slerp"))
_FLOOR = 1e-8
_DRAWN_STRETCH = (0.2, 2.0)


@lru_cache(maxsize=4)
def accumulate(step_degrees: float, repair_every: int, usual: bool = False) -> FloatArray:
    """`(3, STEPS + 1, 3, 3)`: what each of the three does to a vector, after every step.

    The `usual` matrix of a quaternion has 1 − 2 (y² + z²) and so on, which takes its length for 1.
    """
    angle = np.radians(step_degrees)
    turn = qc.from_axis_angle(_AXIS, angle)
    small = np.eye(3) + np.cross(np.eye(3), angle * _AXIS)
    steps = np.array([small, qc.to_matrix(turn)], np.float32)
    left = qc.to_real_matrix(turn).astype(np.float32)
    matrices = np.empty((STEPS + 1, 2, 3, 3), np.float32)
    quats = np.empty((STEPS + 1, 4), np.float32)
    matrices[0], quats[0] = np.eye(3), IDENTITY
    for n in range(1, STEPS + 1):
        matrices[n], quats[n] = steps @ matrices[n - 1], left @ quats[n - 1]
        if repair_every and n % repair_every == 0:
            matrices[n] = qc.to_matrix(qc.from_matrix(matrices[n]))
            quats[n] = qc.normalize(quats[n])
    squares = qc.dot(quats, quats)[:, None, None]
    sandwiches = qc.to_matrix(quats) * squares + usual * (1 - squares) * np.eye(3)
    return np.concatenate([matrices.swapaxes(0, 1), sandwiches[None]])


def _edges(cube: Mesh) -> FloatArray:
    corners = np.array(list(product((-1, 1), repeat=3))) * 0.96 * np.abs(cube.positions).max()
    return np.array([pair for pair in combinations(corners, 2) if (pair[0] != pair[1]).sum() == 1])


def errors(matrices: FloatArray) -> FloatArray:
    """How far each is from orthogonal."""
    return np.asarray(np.abs(matrices.swapaxes(-1, -2) @ matrices - np.eye(3)).max(axis=(-2, -1)))


@cache
def operations() -> dict[str, int]:
    """Counted by running each product on numbers that keep a tally."""
    tally = Counter[str]()

    def counting(kind: str) -> Callable[..., Any]:
        def operate(number: object, *_: object) -> object:
            tally[f"{running}_{kind}"] += 1
            return number

        return operate

    class Counted:
        """A number that counts the arithmetic done with it."""

        __mul__, __neg__ = counting("products"), counting("negations")
        __add__ = __sub__ = counting("sums")

    running, q = "quaternion", np.full(4, Counted())
    qc.multiply(q, q)
    running, m = "matrix", np.full((3, 3), Counted())
    np.matmul(m, m)
    return dict(tally)


class Drift(Exhibit):
    """The three results, over a chart of their errors."""

    knobs: ClassVar[dict[str, Knob]] = {
        "step": Slider("Each step", 1.2, 0.2, 1.5, 0.1, "°"),
        "repair": Choice("Repair", tuple(_REPAIRS)),
        "magnify": Choice("Draw rounding errors at", tuple(_MAGNIFIED)),
        "form": Choice("Quaternion acts by", ("q v q*", "its usual matrix")),
    }

    def motion(self) -> Track:
        usual = self.values["form"] != "q v q*"
        self._matrices = accumulate(self.values["step"], _REPAIRS[self.values["repair"]], usual)
        self._errors = errors(self._matrices)
        return turning(_AXIS, STEPS * self.values["step"], _SECONDS)

    def numbers(self, shot: Shot) -> dict[str, str]:
        n = round(STEPS * share(shot, _SECONDS))
        found = zip(("small", "matrix", "quaternion"), self._errors[:, n], strict=True)
        return (
            {f"{name}_error": formula.scientific(error) for name, error in found}
            | {name: str(count) for name, count in operations().items()}
            | {"n": f"{n:,}", "step": formula.degrees(self.values["step"], 1)}
        )

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        (top, bottom), n = drawing.rows(area, 5, 3), round(STEPS * share(shot, _SECONDS))
        mesh, panes = built_in("cube", shot.scene.axes).mesh, []
        for i, rect in enumerate(drawing.columns(top, 1, 1, 1)):
            (title, ink), m = _KINDS[i], self._matrices[i, n]
            factor = _MAGNIFIED[self.values["magnify"]] if i else 1
            (left, stretches, right) = np.linalg.svd(m)
            note = f"error drawn × {factor:,}" if factor > 1 else "at true size"
            panes.append(drawing.stage(shot, rect, title, shot.theme.methods[ink], note, reach=1.5))
            matrix = np.eye(4)
            matrix[:3, :3] = left * (stretches**factor).clip(*_DRAWN_STRETCH) @ right
            panes[-1].add(Solid(mesh, matrix, shot.theme.methods[ink]))
            true = polylines.segments(_edges(mesh) @ (left @ right).T, shot.theme.text, 1.2, 0.7)
            panes[-1].add(Strokes(true, depth_cue=0.8, on_top=True))
        chart = self.memo.get((bottom, shot.theme), self._chart, bottom, shot.theme)
        self.grips.append(chart.grip(per_unit=_SECONDS / STEPS))
        return [*panes, chart.at(n)]

    def _chart(self, rect: Rect, theme: Theme) -> ChartPane:
        steps, powers = np.arange(STEPS + 1.0), np.log10(np.maximum(self._errors, _FLOOR))
        kinds = zip(_KINDS, powers, strict=True)
        lines = [Line(title, theme.methods[ink], steps, power) for (title, ink), power in kinds]
        chart = Chart("Error by step", lines, (0, STEPS), across="{:g}", powers=True)
        return ChartPane(chart, rect, theme)
