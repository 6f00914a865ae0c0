"""Quaternions as numbers: why three parts are too few, and the rules for four."""

from functools import partial
from itertools import product
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.document import Track
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit, still
from quatlab.lessons.knobs import Choice, Knob, Slider, Vector
from quatlab.render import Box, Camera, Formula, Pane, Rect, Text
from quatlab.render.maths.setting import inks, typeset
from quatlab.views import Shot
from quatlab.views.grips import Grip
from quatlab.views.parts.stage import MARGIN

_UNITS = dict(zip("1ijk", np.eye(4), strict=True))
_INKS = ("", "red", "green", "blue")


def signed_unit(q: FloatArray) -> str:
    """Such as −k."""
    index = int(np.abs(q).argmax())
    return "−" * bool(q[index] < 0) + "1ijk"[index]


def _triplet(v: ArrayLike) -> str:
    return formula.quaternion([*np.asarray(v), 0]).rsplit(" ", 2)[0]


def _height(knob: str, zero: float, tall: float, pixel: FloatArray) -> dict[str, float]:
    return {knob: (zero - pixel[1]) / tall}


def _picked(left: str, right: str, _: FloatArray) -> dict[str, str]:
    return {"left": left, "right": right}


class Triplets(Exhibit):
    """Any guess at i j among numbers with three parts contradicts i² = −1."""

    knobs: ClassVar[dict[str, Knob]] = {"guess": Vector("Your i j: a, b, c", (0.2, 0.6, 0.8), 1)}
    camera = Camera(30, 16)

    def motion(self) -> Track:
        a, b, c = self._guess = np.array(self.values["guess"], float)
        self._again = np.array([-b, a, 0]) + c * self._guess
        return still()

    def numbers(self, shot: Shot) -> dict[str, str]:
        return {"guess": _triplet(self._guess), "again": _triplet(self._again)}

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        theme, ink, note = shot.theme, shot.theme.methods, "the grid is where the j part is 0"
        pane = drawing.stage(
            shot, area, "Numbers with three parts", theme.text, note, "", 1.4, 0.001
        )
        for name, tip in zip("1ij", np.eye(3), strict=True):
            drawing.line(pane, [0 * tip, 1.2 * tip], theme.quiet, 1.5)
            drawing.name_tip(pane, name, 0 * tip, 1.2 * tip, theme.quiet)
        drawing.arrow(pane, (0, 0, -1), ink["squad"], "-j")
        for v, colour, name in (
            (self._guess, ink["euler"], "i j"),
            (self._again, ink["lerp"], "i (i j)"),
        ):
            drawing.dashes(pane, v * (1, 1, 0), v, colour)
            drawing.arrow(pane, v, colour, name)
        self.add_grip(pane, shot, "guess", self._guess)
        return [pane]


class ProductTable(Exhibit):
    """The products of 1, i, j and k. A click chooses one."""

    knobs: ClassVar[dict[str, Knob]] = {
        "left": Choice("Left factor", ("i", "j", "k", "1")),
        "right": Choice("Right factor", ("j", "i", "k", "1")),
    }

    def motion(self) -> Track:
        return still()

    def numbers(self, shot: Shot) -> dict[str, str]:
        p, q = (_UNITS[self.values[side]] for side in ("left", "right"))
        found = {"left": p, "right": q, "product": qc.multiply(p, q), "reversed": qc.multiply(q, p)}
        return {name: signed_unit(value) for name, value in found.items()}

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        theme, chosen = shot.theme, (self.values["left"], self.values["right"])
        note = "the left factor picks the row, and the right one the column"
        pane = drawing.board(shot, area, "Hamilton's table", note)
        side = max(min(area.width, area.height - 50) / 5.6, 1)
        for (row, left), (place, right) in product(enumerate(["", *_UNITS]), repeat=2):
            x, y = area.centre[0] + (place - 2.5) * side, area.centre[1] + 20 + (row - 2.5) * side
            cell, words, colour = Rect(x + 2, y + 2, side - 4, side - 4), left + right, theme.quiet
            if left and right:
                words, colour = signed_unit(qc.multiply(_UNITS[left], _UNITS[right])), theme.text
                lit = {chosen[::-1]: "lerp", chosen: "slerp"}.get((left, right))
                pane.add(Box(cell, theme.methods[lit or "step"], 0.45 if lit else 0.1, 6))
                if not self.fixed:
                    self.grips.append(Grip((left, right), cell, partial(_picked, left, right)))
            pane.add(Formula(typeset(words), *cell.centre, colour, 0.45 * side, anchor=(0.5, 0.5)))
        return [pane]


class Parts(Exhibit):
    """A quaternion's four parts, beside those of its conjugate and inverse, or as matrices."""

    knobs: ClassVar[dict[str, Knob]] = {
        name: Slider(name, value, -2, 2, 0.1)
        for name, value in zip("wxyz", (1, 0.6, -0.8, 0.4), strict=True)
    } | {"show": Choice("Show", ("q", "q, q* and the inverse", "the matrices"))}

    def motion(self) -> Track:
        self._q = np.array([self.values[name] for name in "wxyz"], float)
        self._inverse = qc.inverse(self._q) if self._q.any() else None
        return still()

    def numbers(self, shot: Shot) -> dict[str, str]:
        q = self._q
        return {
            "q": formula.quaternion(q, 1),
            "conjugate": formula.quaternion(qc.conjugate(q), 1),
            "inverse": "none" if self._inverse is None else formula.quaternion(self._inverse),
            "norm": formula.fixed(qc.norm(q)),
            "squared_norm": formula.fixed(q @ q),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        if self.values["show"] == "the matrices":
            return self._matrices(shot, area)
        shown = [("q", self._q), ("q*", qc.conjugate(self._q)), ("q⁻¹", self._inverse)]
        shown = shown[: 1 if self.values["show"] == "q" else 3]
        rects = drawing.columns(area, *[1] * len(shown))
        return [self._bars(shot, rect, *pair) for rect, pair in zip(rects, shown, strict=True)]

    def _bars(self, shot: Shot, rect: Rect, title: str, q: FloatArray | None) -> Pane:
        theme, zero = shot.theme, rect.centre[1] + 8
        pane = drawing.board(shot, rect, title, "0 has no inverse" * (q is None))
        pitch, tall = min(rect.width / 4.4, 110), max(rect.height / 2 - 75, 1) / 2
        drawing.line(pane, [(rect.x + MARGIN, zero), (rect.right - MARGIN, zero)], theme.line)
        for i, value in enumerate(() if q is None else q.tolist()):
            x, colour = rect.centre[0] + (i - 1.5) * pitch, (theme.text, *theme.axes)[i]
            end = zero - tall * min(max(value, -2), 2)
            pane.add(
                Box(Rect(x - pitch / 3, min(zero, end), pitch / 1.5, abs(end - zero)), colour, 0.8)
            )
            above = (0.5, 0.5 + 1.4 * (1 if value >= 0 else -1))
            pane.add(Text(formula.fixed(value), x, end, theme.text, 14, anchor=above))
            drawing.name(pane, "1ijk"[i], (x, rect.bottom - 20), colour)
            if title == "q":
                turns = partial(_height, "wxyz"[i], zero, tall)
                self.add_grip(pane, shot, "wxyz"[i], np.array([x, end, 0]), turns)
        return pane

    def _matrices(self, shot: Shot, area: Rect) -> list[Pane]:
        def entry(part: float, before: str = "", after: str = "") -> str:
            """`part` is a signed place in q, from 1."""
            index = int(abs(part)) - 1
            words = f"{np.sign(part) * self._q[index]:{before}z.1f}{after}"
            return rf"\textcolor{{{_INKS[index] or 'black'}}}{{{words}}}"

        pairs = qc.to_complex_matrix([1, 2, 3, 4])
        forms = {
            "As 2×2 complex numbers": [
                [entry(z.real) + entry(z.imag, "+", "i") for z in row] for row in pairs
            ],
            "As 4×4 real numbers": [
                list(map(entry, row)) for row in qc.to_real_matrix([1, 2, 3, 4])
            ],
        }
        panes = []
        for rect, (title, rows) in zip(drawing.rows(area, 2, 3), forms.items(), strict=True):
            cells = r" \\ ".join(map(r" & \quad ".join, rows))
            setting = typeset(rf"\begin{{bmatrix}} {cells} \end{{bmatrix}}")
            size = max(min(area.width / 22, area.height / 17), 1)
            panes.append(drawing.board(shot, rect, title))
            for ink in setting.inks:
                colour, (x, y) = inks(shot.theme).get(ink, shot.theme.text), rect.centre
                panes[-1].add(Formula(setting, x, y + 14, colour, size, ink, (0.5, 0.5)))
        return panes
