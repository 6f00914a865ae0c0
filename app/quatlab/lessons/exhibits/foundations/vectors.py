"""The dot and cross products, and turns of the plane."""

from typing import ClassVar

import numpy as np

from quatlab.document import Track
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit, share, still, turning
from quatlab.lessons.knobs import Choice, Knob, Slider, Vector
from quatlab.lessons.plane import Plane, degrees_of, on_circle
from quatlab.render import Camera, Pane, Rect
from quatlab.views import Shot

_SECONDS = 4.0


def _pair(z: complex) -> str:
    return formula.vector([z.real, z.imag])


class DotProduct(Exhibit):
    """One vector's shadow on another."""

    knobs: ClassVar[dict[str, Knob]] = {
        "a": Vector("a", (1, 0), 1.2, directed=True),
        "b": Vector("b", (0.6, 0.9), 1.2, directed=True),
    }

    def motion(self) -> Track:
        self._a, self._b = (complex(*self.values[name]) for name in "ab")
        self._dot, self._angle = (self._a.conjugate() * self._b).real, degrees_of(self._b / self._a)
        return still()

    def numbers(self, shot: Shot) -> dict[str, str]:
        return {
            "a": _pair(self._a),
            "b": _pair(self._b),
            "dot": formula.fixed(self._dot),
            "length_a": formula.fixed(abs(self._a)),
            "length_b": formula.fixed(abs(self._b)),
            "angle": formula.degrees(abs(self._angle)),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        ink, a, b = shot.theme.methods, self._a, self._b
        plane = Plane(shot, area, "The dot product", "the circle has radius 1")
        shadow, start = a * self._dot / abs(a) ** 2, degrees_of(a)
        plane.line([0, shadow], ink["squad"], 12, 0.6)
        plane.dashes(b, shadow, shot.theme.quiet)
        plane.arc(start, start + self._angle, 0.22, shot.theme.text, 1.5)
        plane.name(r"\theta", 0.33 * on_circle(start + self._angle / 2), shot.theme.text)
        for name, z, colour in (("a", a, ink["euler"]), ("b", b, ink["slerp"])):
            plane.arrow(z, colour, name)
            plane.add_grip(self, name, z)
        drawing.legend(plane.pane, ("the shadow of b on a", ink["squad"]))
        return [plane.pane]


class CrossProduct(Exhibit):
    """Two vectors, the area between them, and the vector at right angles to both."""

    knobs: ClassVar[dict[str, Knob]] = {
        "a": Vector("a", (1, 0, 0), 1),
        "b": Vector("b", (0.3, 0.9, 0), 1),
    }
    camera = Camera(25, 24)

    def motion(self) -> Track:
        self._a, self._b = (np.array(self.values[name], float) for name in "ab")
        self._cross = np.cross(self._a, self._b)
        return still()

    def numbers(self, shot: Shot) -> dict[str, str]:
        vectors = {"a": self._a, "b": self._b, "cross": self._cross}
        area = formula.fixed(np.linalg.norm(self._cross))
        return {name: formula.vector(v) for name, v in vectors.items()} | {"area": area}

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        ink, a, b = shot.theme.methods, self._a, self._b
        pane = drawing.stage(
            shot, area, "The cross product", shot.theme.text, reach=1.3, floor=0.01
        )
        shares = np.linspace(0, 1, 13)[:, None]
        drawing.line(pane, np.stack([shares * a, shares * a + b], axis=1), ink["squad"], 1.2, 0.6)
        drawing.line(pane, [b, a + b], ink["squad"], 1.2, 0.6)
        drawing.arrow(pane, self._cross, ink["squad"], r"a \times b")
        for name, v, colour in (("a", a, ink["euler"]), ("b", b, ink["slerp"])):
            drawing.arrow(pane, v, colour, name)
            self.add_grip(pane, shot, name, v)
        return drawing.with_compasses(shot, [pane])


class PlaneTurn(Exhibit):
    """A turned vector, as a sum of itself and its quarter turn."""

    knobs: ClassVar[dict[str, Knob]] = {
        "v": Vector("v", (1, 0.5), 1.2),
        "angle": Slider("Angle θ", 60, -180, 180, 5, "°"),
        "show": Choice("Show", ("the turn", "the sum")),
    }

    def motion(self) -> Track:
        self._v = complex(*self.values["v"])
        return turning((0, 0, 1), self.values["angle"], _SECONDS)

    def numbers(self, shot: Shot) -> dict[str, str]:
        angle = self.values["angle"] * share(shot, _SECONDS)
        turn = on_circle(angle)
        vectors = {"v": self._v, "u": 1j * self._v, "turned": turn * self._v}
        return {name: _pair(z) for name, z in vectors.items()} | {
            "angle": formula.degrees(angle),
            "cos": formula.fixed(turn.real),
            "sin": formula.fixed(turn.imag),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        ink, v, angle = shot.theme.methods, self._v, self.values["angle"] * share(shot, _SECONDS)
        turn, summed = on_circle(angle), self.values["show"] == "the sum"
        plane = Plane(shot, area, "A turn of the plane", "the circle has radius 1", reach=1.4)
        plane.arc(degrees_of(v), degrees_of(v) + angle, abs(v), ink["slerp"], 2)
        if summed:
            plane.line([0, turn.real * v], ink["euler"], 12, 0.45)
            plane.line([turn.real * v, turn * v], ink["lerp"], 12, 0.45)
            plane.arrow(1j * v, ink["lerp"], "u" * (abs(angle - 90) > 8))
        plane.arrow(v, ink["euler"], "v")
        if angle:
            plane.arrow(turn * v, ink["slerp"], "v'" if summed else "")
        plane.add_grip(self, "v", v)
        return [plane.pane]


class ComplexProduct(Exhibit):
    """Two complex numbers and their product, each with its angle."""

    knobs: ClassVar[dict[str, Knob]] = {
        "z": Vector("z", (0.8, 0.6), 1.1),
        "v": Vector("v", (1, 0.4), 1.1),
    }

    def motion(self) -> Track:
        z, v = (complex(*self.values[name]) for name in "zv")
        self._points = {"z": z, "v": v, "product": z * v}
        return still()

    def numbers(self, shot: Shot) -> dict[str, str]:
        found = {}
        for name, z in self._points.items():
            found[name] = formula.complex_number(z)
            found[f"{name}_angle"] = formula.degrees(degrees_of(z), 1)
            found[f"{name}_length"] = formula.fixed(abs(z))
        return found

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        ink, note = shot.theme.methods, "the circle has radius 1"
        plane = Plane(shot, area, "Complex numbers", note, ("1", "i"), 1.5)
        colours = ink["lerp"], ink["euler"], ink["slerp"]
        for i, ((name, z), colour) in enumerate(zip(self._points.items(), colours, strict=True)):
            if name == "product" and self._points["z"] == 1:
                continue  # It would hide v.
            plane.arc(0, degrees_of(z), 0.2 + 0.1 * i, colour, 2)
            plane.arrow(z, colour, name if name in self.knobs else "z v")
            if name in self.knobs:
                plane.add_grip(self, name, z)
        return [plane.pane]
