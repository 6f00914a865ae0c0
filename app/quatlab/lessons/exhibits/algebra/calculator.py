"""Composing rotations, with the working shown."""

import re
from itertools import accumulate
from typing import ClassVar

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import Track
from quatlab.errors import InputError
from quatlab.formats.clipboard import pasting
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit, resting
from quatlab.lessons.knobs import Knob, Lines, entries
from quatlab.render import Formula, Pane, Rect
from quatlab.render.maths.setting import typeset
from quatlab.views import Shot, Stage
from quatlab.views.parts.stage import MARGIN

_SECONDS = 2.0
_EXAMPLES = {
    "Two turns": "50 about 1 2 4\n37 about 2 -1 2",
    "The same, swapped": "37 about 2 -1 2\n50 about 1 2 4",
    "Three quarter turns": "90 about x\n90 about y\n90 about z",
}


def rotations(typed: str) -> FloatArray:
    """A line is "50 about 1 2 4", "90 about x", or a quaternion."""
    found = []
    for number, line in entries(typed, 2, 5, "rotations"):
        try:
            found.append(_rotation(line))
        except (InputError, ValueError) as error:
            raise InputError(f"Line {number}: {error} Write, say, 50 about 1 2 4.") from None
    return np.array(found)


def _rotation(line: str) -> FloatArray:
    angle, about, axis = (part.strip() for part in line.lower().partition("about"))
    if not about:
        return qc.normalize(pasting.parse(line, [4]).values)
    turn = pasting.parse(angle, [1])
    named = re.fullmatch(r"([-+]?)([xyz])", axis)
    way = (
        np.eye(3)["xyz".index(named[2])] * int(named[1] + "1")
        if named
        else pasting.parse(axis, [3]).values
    )
    return qc.from_axis_angle(way, turn.values[0] * (1 if turn.unit == "rad" else np.pi / 180))


class Calculator(Exhibit):
    """The product of the rotations that the learner types."""

    knobs: ClassVar[dict[str, Knob]] = {
        "turns": Lines(
            "Rotations, in the order they happen", _EXAMPLES["Two turns"], rotations, _EXAMPLES
        )
    }

    def motion(self) -> Track:
        self._turns = rotations(self.values["turns"])
        self._totals = list(
            accumulate(self._turns, lambda total, q: qc.multiply(q, total), initial=IDENTITY)
        )
        thirds = np.arange(1, 4) / 3
        quats = [
            qc.multiply(qc.power(q, thirds), before)
            for q, before in zip(self._turns, self._totals, strict=False)
        ]
        return resting(np.arange(3 * len(quats) + 1) / 3 * _SECONDS, np.vstack([IDENTITY, *quats]))

    def numbers(self, shot: Shot) -> dict[str, str]:
        axis, angle = qc.to_axis_angle(self._totals[-1])
        return {
            "q": formula.quaternion(self._totals[-1], 3),
            "axis": formula.vector(axis, 3),
            "angle": formula.degrees(np.degrees(angle), 2),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        ink, (left, right) = shot.theme.methods, drawing.columns(area, 2, 3)
        turn = min(max(int(shot.time / _SECONDS), 0), len(self._turns))
        done = turn == len(self._turns)
        title = "The result" if done else f"Turn {turn + 1}"
        pane = drawing.stage(shot, left, title, ink["slerp"], "with its axis", reach=1.3)
        Stage.of(shot).add_model(
            pane, shot.model, self.track.curve("slerp")(shot.time), ink["slerp"]
        )
        drawing.axis_line(
            pane, (self._totals[-1] if done else self._turns[turn])[1:], shot.theme.text
        )

        working = drawing.board(shot, right, "The working")
        written = self._working(min(max(turn, 1), len(self._turns) - 1))
        lines = [typeset(formula.latex(line)) for line in written]
        pitch = min((right.height - 50) / len(lines), 40)
        widest = max(line.width for line in lines)
        size = max(int(min(22, pitch / 1.25, (right.width - 2 * MARGIN) / widest)), 1)
        for row, line in enumerate(lines):
            x, y = right.x + MARGIN, right.y + 44 + row * pitch
            working.add(Formula(line, x, y, shot.theme.text, size))
        return [*drawing.with_compasses(shot, [pane]), working]

    def _working(self, turn: int) -> list[str]:
        """Every factor, and then how factor `turn` joins those before it."""
        p, q = self._turns[turn], self._totals[turn]
        names = [f"q_{{{i + 1}}}" for i in range(len(self._turns))]
        scalar, dot = formula.fixed(p[0] * q[0], 3), formula.fixed(p[1:] @ q[1:], 3)
        parts = p[0] * q[1:], q[0] * p[1:], np.cross(p[1:], q[1:])
        turns, total = zip(names, self._turns, strict=True), self._totals[turn + 1]
        terms = zip(("a v", "b u", "u × v"), parts, strict=True)
        return [
            *(f"{name} = {formula.quaternion(q, 3)}" for name, q in turns),
            f"(a, u) = {names[turn]},   (b, v) = {' '.join(names[turn - 1 :: -1])}",
            f"a b − u · v = {scalar} − ({dot}) = {formula.fixed(total[0], 3)}",
            *(f"{name} = {formula.vector(v, 3)}" for name, v in terms),
            f'"their sum" = {formula.vector(sum(parts), 3)}',
            f"{' '.join(names[turn::-1])} = {formula.quaternion(total, 3)}",
        ]
