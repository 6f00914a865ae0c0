"""The unit quaternions: as an axis and a half angle, and as a sphere in four dimensions."""

from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

import quatcore as qc
from quatlab.arrays import IDENTITY
from quatlab.document import Track
from quatlab.document.mesh import unit
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit
from quatlab.lessons.knobs import Choice, Knob, Slider, Vector
from quatlab.lessons.plane import Plane, degrees_of, on_circle
from quatlab.render import (
    Camera,
    Pane,
    Rect,
    Strokes,
)
from quatlab.render.shapes import circle
from quatlab.views import Shot, Stage

_SPHERES = {"circle": 2, "sphere": 3, "sphere in four dimensions": 4}
_AROUND = np.linspace(0, 2 * np.pi, 97)
# Near the pole the image runs off to infinity.
_FARTHEST = 50.0


class HalfAngle(Exhibit):
    """A turn about any axis, beside the circle that its quaternion is on."""

    knobs: ClassVar[dict[str, Knob]] = {
        "angle": Slider("Angle θ", 120, 0, 360, 5, "°"),
        "n": Vector("Axis", (0.3, -0.3, 1), 9, directed=True),
    }

    def motion(self) -> Track:
        self._n = unit(np.array(self.values["n"], float))
        self._q = qc.from_axis_angle(self._n, np.radians(self.values["angle"]))
        return Track(np.zeros(1), self._q[None])

    def numbers(self, shot: Shot) -> dict[str, str]:
        return {
            "n": formula.vector(self._n),
            "q": formula.quaternion(self._q),
            "angle": formula.degrees(self.values["angle"]),
            "half": formula.degrees(self.values["angle"] / 2, 1),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        ink, half, (left, right) = (
            shot.theme.methods,
            self.values["angle"] / 2,
            drawing.columns(area, 1, 1),
        )
        pane = drawing.stage(
            shot, left, "The turn", ink["slerp"], "the ghost is at rest", reach=1.3
        )
        Stage.of(shot).add_model(pane, shot.model, self._q, ink["slerp"], scale=0.85)
        drawing.ghost(pane, shot, IDENTITY, shot.theme.quiet, 0.84)
        drawing.arrow(pane, self._n, ink["euler"], "n")
        self.add_grip(pane, shot, "n", self._n)
        plane = Plane(
            shot, right, "Its quaternion", "w across, and the part along n up", ("w", "n")
        )
        z = on_circle(half)
        plane.arc(0, half, 1, ink["slerp"], 4)
        plane.line([0, z], ink["slerp"], 1.5)
        plane.dashes(z.real, z, shot.theme.quiet)
        plane.name(r"\theta / 2" * (half > 20), 0.35 * on_circle(half / 2), shot.theme.text)
        plane.point(z, ink["slerp"], "q")
        plane.add_grip(self, "angle", z, lambda to: {"angle": 2 * abs(degrees_of(to))})
        return [*drawing.with_compasses(shot, [pane]), plane.pane]


def _from_image(image: ArrayLike) -> dict[str, float]:
    """The knobs for the unit quaternion that is projected to `image`."""
    image = np.asarray(image, float)
    square = image @ image
    return dict(zip("wxyz", np.append(1 - square, 2 * image) / (1 + square), strict=False))


class Stereographic(Exhibit):
    """A circle laid flat on a line, a sphere on a plane, and the unit quaternions in space."""

    knobs: ClassVar[dict[str, Knob]] = {
        name: Slider(name, value, -1, 1, 0.01)
        for name, value in zip("wxyz", (0.6, 0.8, 0, 0), strict=True)
    } | {"show": Choice("Show", tuple(_SPHERES))}
    camera = Camera(25, 20)

    @classmethod
    def settled(cls, values: Mapping[str, Any], turned: Mapping[str, Any]) -> Mapping[str, Any]:
        """The parts that were not turned give way, so that the length stays 1."""
        turned = dict(turned)
        free = [name for name in "wxyz"[: _SPHERES[values["show"]]] if name not in turned]
        if free and "show" not in turned:
            room = np.sqrt(max(1 - sum(turned.get(name, 0) ** 2 for name in "wxyz"), 0))
            rest = np.array([values[name] for name in free], float)
            way = unit(rest) if rest.any() else np.eye(len(free))[0]
            turned |= dict(zip(free, (room * way).tolist(), strict=True))
        return turned

    def motion(self) -> Track:
        self._count = _SPHERES[self.values["show"]]
        q = np.array([self.values[name] for name in "wxyz"], float) * (np.arange(4) < self._count)
        self._q = qc.normalize(q) if q.any() else IDENTITY
        self._lost = 1 + self._q[0] < 1 / _FARTHEST**2
        self._image = np.array([_FARTHEST, 0, 0]) if self._lost else self._q[1:] / (1 + self._q[0])
        return Track(np.zeros(1), self._q[None])

    def numbers(self, shot: Shot) -> dict[str, str]:
        return {
            "q": formula.vector(self._q[: self._count]),
            "image": "none" if self._lost else formula.vector(self._image[: self._count - 1]),
            "angle": formula.degrees(2 * np.degrees(np.arccos(self._q[0]))),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        return (self._circle, self._sphere, self._space)[self._count - 2](shot, area)

    def _circle(self, shot: Shot, area: Rect) -> list[Pane]:
        theme, ink = shot.theme, shot.theme.methods
        plane = Plane(shot, area, "A circle and a line", "", ("x", "w"), 1.35)
        z, image = complex(self._q[1], self._q[0]), self._image[0]
        plane.line([-9, 9], ink["euler"], 2, 0.6)
        plane.line([z, -1j, image], theme.quiet, 1.5)
        plane.point(-1j, theme.text, r"\text{pole}")
        plane.point(z, ink["slerp"], "q")
        plane.dots(image, ink["euler"])
        plane.name("p", image, ink["euler"], -20)
        plane.add_grip(
            self,
            "w",
            z,
            lambda to: dict(zip("wx", unit(np.array([to.imag, to.real])), strict=True)),
        )
        return [plane.pane]

    def _sphere(self, shot: Shot, area: Rect) -> list[Pane]:
        theme, ink, (left, right) = shot.theme, shot.theme.methods, drawing.columns(area, 1, 1)
        pane = drawing.stage(shot, left, "The sphere", ink["slerp"], "w points up", "", 1.35, 0.001)
        q, pole = self._q[[1, 2, 0]], np.array([0, 0, -1.0])
        pane.add(Strokes(drawing.graticule(theme.quiet), depth_cue=0.6))
        drawing.line(pane, circle((0, 0, 1), _AROUND), ink["squad"], 3)
        drawing.line(pane, [q, pole, self._image.clip(-4, 4)], theme.text, 1.5)
        q_lift = 20 if q[2] >= 0 else -20  # Each name is on the side away from the other point.
        marks = (q, ink["slerp"], "q", q_lift), (self._image, ink["euler"], "p", -q_lift)
        for point, colour, name, lift in (*marks, (pole, theme.text, r"\text{pole}", -20)):
            if np.linalg.norm(point) < 4:
                drawing.dots(pane, [point], colour, 14)
                drawing.name(pane, name, point, colour, lift)
        plane = Plane(shot, right, "The plane", "where w = 0, from above", ("x", "y"), 2)
        plane.arc(0, 360, 1, ink["squad"], 3)
        plane.point(image := complex(*self._image[:2]), ink["euler"], "p")
        plane.add_grip(self, "w", image, lambda to: _from_image([to.real, to.imag]))
        return [pane, plane.pane]

    def _space(self, shot: Shot, area: Rect) -> list[Pane]:
        theme, ink, (left, right) = shot.theme, shot.theme.methods, drawing.columns(area, 3, 2)
        note = "the sphere is where w = 0"
        pane = drawing.stage(shot, left, "The space", ink["euler"], note, reach=1.6, floor=None)
        pane.add(Strokes(drawing.graticule(ink["squad"]), depth_cue=0.6))
        for name, tip, colour in zip("ijk", np.eye(3), theme.axes, strict=True):
            drawing.line(pane, [-1.4 * tip, 1.4 * tip], colour, 1.5)
            drawing.dots(pane, [tip], colour, 9)
            drawing.name_tip(pane, name, 0 * tip, 1.4 * tip, colour)
        drawing.dots(pane, [(0, 0, 0)], theme.text, 9)
        drawing.name(pane, "1", (0, 0, 0), theme.text, -18)
        drawing.line(pane, np.outer((0, 1), self._image), ink["euler"])
        if np.linalg.norm(self._image) < 4:
            drawing.dots(pane, [self._image], ink["euler"], 16)
            drawing.name_tip(pane, "p", (0, 0, 0), self._image, ink["euler"])
            self.add_grip(pane, shot, "w", self._image, _from_image)
        turned = drawing.stage(shot, right, "Turned by q", ink["slerp"], reach=1.1)
        Stage.of(shot).add_model(turned, shot.model, self._q, ink["slerp"])
        return [pane, *drawing.with_compasses(shot, [turned])]
