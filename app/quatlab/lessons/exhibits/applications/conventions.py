"""One turn, as different programs write it."""

from typing import ClassVar

import numpy as np

import quatcore as qc
from quatlab.document import Track
from quatlab.document.axes import Z_UP
from quatlab.document.programs import PROGRAMS, Program
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit
from quatlab.lessons.knobs import Choice, Knob, Slider
from quatlab.render import Camera, Pane, Rect, Text
from quatlab.views import Shot, Stage
from quatlab.views.parts.stage import label

_TURNS = {
    "nose left": (0, 0, 1),
    "nose up": (0, -1, 0),
    "right wing down": (1, 0, 0),
    "a mixture": (2, -3, 6),
}
_SHOWN = {
    "four programs": ("blender", "unity", "threejs", "aerospace"),
    "two hands": ("threejs", "unity"),
    "the list": (),
    "w first or last": (),
}


class Conventions(Exhibit):
    """The same model in the same pose, with each program's own axes and numbers."""

    knobs: ClassVar[dict[str, Knob]] = {
        "angle": Slider("Angle", 40, 0, 180, 5, "°"),
        "turn": Choice("Turn", tuple(_TURNS)),
        "show": Choice("Show", tuple(_SHOWN)),
    }
    camera = Camera(-38, 32)

    def motion(self) -> Track:
        self._q = qc.from_axis_angle(_TURNS[self.values["turn"]], np.radians(self.values["angle"]))
        return Track(np.zeros(1), self._q[None])

    def numbers(self, shot: Shot) -> dict[str, str]:
        listed = {
            name: PROGRAMS[name].quaternion(self._q, Z_UP) for name in _SHOWN["four programs"]
        }
        listed |= {"wxyz": self._q, "xyzw": qc.to_xyzw(self._q)}
        apart = np.degrees(qc.angle_between(self._q, listed["xyzw"]))
        return {name: formula.vector(q) for name, q in listed.items()} | {
            "apart": formula.degrees(apart)
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        names, ink = _SHOWN[self.values["show"]], shot.theme.methods
        halves = drawing.rows(area, 1, 1) if len(names) > 2 else [area]
        rects = [rect for half in halves for rect in drawing.columns(half, 1, 1)]
        if names:
            return [self._program(shot, r, PROGRAMS[n]) for r, n in zip(rects, names, strict=True)]
        readings = (
            ("Read as x, y, z, w", self._q, "slerp"),
            ("Misread as w, x, y, z", qc.to_xyzw(self._q), "lerp"),
        )
        panes, rects = [], [area] if self.values["show"] == "the list" else rects
        for rect, (title, q, method) in zip(rects, readings, strict=False):
            panes.append(
                drawing.stage(shot, rect, title, ink[method], formula.vector(qc.to_xyzw(self._q)))
            )
            Stage.of(shot).add_model(panes[-1], shot.model, q, ink[method])
        return drawing.with_compasses(shot, panes)

    def _program(self, shot: Shot, rect: Rect, program: Program) -> Pane:
        theme, hand = shot.theme, "left" if program.left_handed else "right"
        pane = drawing.stage(
            shot, rect, program.title, theme.text, f"{hand}-handed", "", 1.45, None
        )
        Stage.of(shot).add_model(pane, shot.model, self._q, theme.methods["slerp"], scale=0.8)
        # In a mirror, an axis of rotation points against the direction that it is drawn in.
        ways = program.change(Z_UP) * (-1 if program.left_handed else 1)
        for letter, way, colour in zip("XYZ", ways, theme.axes, strict=True):
            drawing.arrow(pane, 1.15 * way, colour)
            label(pane, letter, 1.32 * way, colour, 15)
        listed = formula.vector(program.quaternion(self._q, Z_UP))
        words = f"{program.components} {listed}"
        pane.add(Text(words, rect.centre[0], rect.bottom - 6, theme.text, 15, anchor=(0.5, 1)))
        return pane
