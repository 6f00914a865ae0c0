"""The sandwich `q v q*` for any vector and any axis, with the real part on show."""

from itertools import pairwise
from typing import ClassVar

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY
from quatlab.document import Track
from quatlab.document.mesh import unit
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit
from quatlab.lessons.knobs import Choice, Knob, Slider, Vector
from quatlab.render import Box, Camera, Pane, Rect, Text
from quatlab.views import Shot

_SHOWN = ("q v", "q v q*", "Rodrigues' sum")


class AnyVector(Exhibit):
    """The vector parts in space, beside a bar for each real part."""

    knobs: ClassVar[dict[str, Knob]] = {
        "v": Vector("v", (0.2, -0.8, 0.6), 9),
        "n": Vector("Axis", (0, 0, 1), 9, directed=True),
        "angle": Slider("Angle θ", 120, -360, 360, 5, "°"),
        "show": Choice("Show", _SHOWN),
    }
    camera = Camera(150, 24)

    def motion(self) -> Track:
        self._n, self._v = (
            unit(np.array(self.values["n"], float)),
            np.array(self.values["v"], float),
        )
        self._q = qc.from_axis_angle(self._n, np.radians(self.values["angle"]))
        self._left = qc.multiply(self._q, [0, *self._v])
        self._both = qc.multiply(self._left, qc.conjugate(self._q))
        return Track(np.zeros(1), self._q[None])

    def numbers(self, shot: Shot) -> dict[str, str]:
        named = {"q": self._q, "q_v": self._left, "point": self._both}
        return {name: formula.quaternion(q) for name, q in named.items()} | {
            "n": formula.vector(self._n),
            "v": formula.vector(self._v),
            "dot": formula.fixed(self._n @ self._v),
            "real": formula.fixed(self._left[0]),
            "turned": formula.vector(self._both[1:]),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        theme, ink, detail = shot.theme, shot.theme.methods, _SHOWN.index(self.values["show"])
        (left, right), n, size = (
            drawing.columns(area, 7, 3),
            self._n,
            max(float(np.linalg.norm(self._v)), 1),
        )
        v, turned = self._v / size, self._both[1:] / size
        note = f"drawn {size:.1f} times smaller" * (size > 1.05)
        pane = drawing.stage(
            shot, left, "The vector parts", theme.text, note, reach=1.25, floor=None
        )
        drawing.frame(pane, shot, IDENTITY, opacity=0.3)
        drawing.line(pane, drawing.orbit(n, v, 360), theme.quiet, 1.2, 0.7)
        drawing.arrow(pane, n, theme.text, "n")
        drawing.arrow(pane, v, ink["euler"], "v")
        if detail < 2:
            drawing.arrow(pane, self._left[1:] / size, ink["lerp"], "q v")
        else:
            hub = n * (n @ v)
            corner = hub + np.cos(np.radians(self.values["angle"])) * (v - hub)
            terms = pairwise([0 * n, hub, corner, turned])
            for ends, method in zip(terms, ("lerp", "squad", "spline"), strict=True):
                drawing.line(pane, ends, ink[method], 10, 0.6)
        if detail:
            drawing.line(pane, drawing.orbit(n, v, self.values["angle"]), ink["slerp"], 3)
            drawing.arrow(pane, turned, ink["slerp"], "q v q^*")
        self.add_grip(pane, shot, "n", n)
        self.add_grip(pane, shot, "v", v, lambda to: {"v": to * size if size > 1.5 else to})
        reals = [
            ("v", 0.0, "euler"),
            ("q v", self._left[0], "lerp"),
            ("q v q^*", self._both[0], "slerp"),
        ]
        bars = _bars(shot, right, reals[: 3 if detail else 2], size)
        return [*drawing.with_compasses(shot, [pane]), bars]


def _bars(shot: Shot, rect: Rect, reals: list[tuple[str, float, str]], size: float) -> Pane:
    pane, zero = drawing.board(shot, rect, "The real parts"), rect.centre[1]
    for i, (name, value, method) in enumerate(reals):
        x, colour = rect.x + (i + 0.5) * rect.width / len(reals), shot.theme.methods[method]
        end = zero - value / size * max(rect.height / 2 - 70, 0)
        pane.add(Box(Rect(x - 20, min(zero, end) - 1, 40, abs(end - zero) + 2), colour))
        pane.add(Text(formula.fixed(value), x, min(zero, end) - 4, colour, 15, anchor=(0.5, 1)))
        drawing.name(pane, name, (x, rect.bottom - 26), colour)
    return pane
