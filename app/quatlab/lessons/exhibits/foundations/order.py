"""Two turns, taken in either order and about either set of axes."""

from typing import ClassVar

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import Track
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit, resting, share
from quatlab.lessons.knobs import Choice, Knob, Slider
from quatlab.render import Pane, Rect
from quatlab.views import Shot, Stage
from quatlab.views.parts.stage import label

_WAYS = tuple(
    f"{order}, {kind}" for kind in ("extrinsic", "intrinsic") for order in ("X then Y", "Y then X")
)
_STARTS, _SECONDS = (0.5, 3.0), 2.0


class Order(Exhibit):
    """Both orders, side by side."""

    knobs: ClassVar[dict[str, Knob]] = {
        "x": Slider("Turn about X", 90, -180, 180, 5, "°"),
        "y": Slider("Turn about Y", 90, -180, 180, 5, "°"),
        "left": Choice("Left", _WAYS),
        "right": Choice("Right", (_WAYS[1], _WAYS[0], *_WAYS[2:])),
    }

    def motion(self) -> Track:
        times = [0, *(start + end for start in _STARTS for end in (0, _SECONDS))]
        shares = (0, 0), (0, 0), (1, 0), (1, 0), (1, 1)
        return resting(times, [self._pose("left", *done) for done in shares])

    def numbers(self, shot: Shot) -> dict[str, str]:
        left, right = self._pose("left", 1, 1), self._pose("right", 1, 1)
        return {
            "x": formula.degrees(self.values["x"]),
            "y": formula.degrees(self.values["y"]),
            "left": formula.quaternion(left),
            "right": formula.quaternion(right),
            "left_matrix": formula.matrix(qc.to_matrix(left)),
            "right_matrix": formula.matrix(qc.to_matrix(right)),
            "apart": formula.degrees(np.degrees(qc.angle_between(left, right))),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        done, panes = [share(shot, _SECONDS, start) for start in _STARTS], []
        colours = shot.theme.methods["euler"], shot.theme.methods["slerp"]
        for side, rect, colour in zip(
            ("left", "right"), drawing.columns(area, 1, 1), colours, strict=True
        ):
            (order, kind), q = self.values[side].split(", "), self._pose(side, *done)
            own = kind == "intrinsic"
            note = f"about {'its own' if own else 'the fixed'} axes"
            pane = drawing.stage(shot, rect, self.values[side], colour, note, reach=1.3)
            Stage.of(shot).add_model(pane, shot.model, q, colour)
            letter = order[-1] if shot.time > _STARTS[1] - 0.3 else order[0]
            index = "XYZ".index(letter)
            axis = qc.rotate(q if own else IDENTITY, np.eye(3)[index])
            if done[1] < 1:
                drawing.axis_line(pane, axis, shot.theme.axes[index])
                words = f"{'its own' if own else 'fixed'} {letter}"
                label(pane, words, 1.3 * axis, shot.theme.axes[index], 15, lift=24)
            panes.append(pane)
        return drawing.with_compasses(shot, panes)

    def _pose(self, side: str, first: float, second: float) -> FloatArray:
        order, kind = self.values[side].split(", ")
        a, b = order[0], order[-1]
        degrees = first * self.values[a.lower()], second * self.values[b.lower()], 0
        return qc.from_euler(np.radians(degrees), f"{a}{b}Z", intrinsic=kind == "intrinsic")
