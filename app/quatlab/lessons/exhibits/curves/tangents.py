"""The exponential and the logarithm, and the curves that are made of them."""

from typing import ClassVar

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import Track
from quatlab.document.mesh import unit
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit, direction, resting, share, still
from quatlab.lessons.knobs import Choice, Knob, Slider, Vector
from quatlab.lessons.plane import Plane, degrees_of, on_circle
from quatlab.render import Camera, Pane, Rect
from quatlab.views import Shot, Stage

_SECONDS = 4.0
_ALONG = np.linspace(0, 1, 41)


def _dragged_angle(to: complex) -> dict[str, float]:
    """On the far side, q waits at the end of its range and does not leap to the other."""
    return {"angle": 2 * degrees_of(to)} if abs(degrees_of(to)) < 120 else {}


class ExpLog(Exhibit):
    """An arc of the unit circle, unrolled onto the tangent line at 1."""

    knobs: ClassVar[dict[str, Knob]] = {
        "angle": Slider("Turn θ", 140, -200, 200, 5, "°"),
        "t": Slider("Power t", 1, -1, 2, 0.05),
    }

    def motion(self) -> Track:
        self._q = qc.from_axis_angle((0, 0, 1), np.radians(self.values["angle"]))
        self._power = qc.power(self._q, self.values["t"])
        return Track(np.zeros(1), self._power[None])

    def numbers(self, shot: Shot) -> dict[str, str]:
        named = {"q": self._q, "log": qc.log(self._q), "power": self._power}
        return {name: formula.quaternion(q, short=True) for name, q in named.items()} | {
            "half": formula.degrees(self.values["angle"] / 2, 1),
            "t": formula.fixed(self.values["t"]),
            "turned": formula.degrees(self.values["angle"] * self.values["t"]),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        ink, (left, right) = shot.theme.methods, drawing.columns(area, 7, 4)
        half, t = self.values["angle"] / 2, self.values["t"]
        plane = Plane(shot, left, "Turns about Z", "w + z k, on the unit circle", ("w", "z"), 1.85)
        plane.line([1 - 4j, 1 + 4j], shot.theme.quiet, 1.5)
        plane.name(
            r"\text{tangent line}",
            1 - 66 / plane.unit - 1.5j * (np.sign(half) or 1),
            shot.theme.quiet,
        )
        marks = [(1, "slerp", "q", r"\log q", 4), (t, "euler", "q^t", r"t \log q", 7)]
        for power, method, name, unrolled, width in reversed(marks[: 1 + (t != 1)]):
            z, flat = on_circle(power * half), 1 + 1j * np.radians(power * half)
            plane.arc(0, power * half, 1, ink[method], width)
            plane.line([1, flat], ink[method], width)
            plane.dashes(z, flat, ink[method])
            plane.dots([z, flat], ink[method])
            plane.name(name, z * (1 - 24 / plane.unit), ink[method])
            plane.name(unrolled, flat + 42 / plane.unit, ink[method])
        plane.dots(1, shot.theme.text, 10)
        plane.name("1", 1 + (16 - 14j) / plane.unit, shot.theme.text)
        plane.add_grip(self, "angle", on_circle(half), _dragged_angle)
        colour, turned = ink["slerp" if t == 1 else "euler"], formula.degrees(2 * half * t)
        pane = drawing.stage(shot, right, "Turned by", colour, "the ghost is at rest", turned, 1.1)
        Stage.of(shot).add_model(pane, shot.model, self._power, colour)
        drawing.ghost(pane, shot, IDENTITY, shot.theme.quiet)
        return [plane.pane, *drawing.with_compasses(shot, [pane])]


class SlerpRate(Exhibit):
    """Slerp with its derivative on the sphere, beside the model with its angular velocity."""

    knobs: ClassVar[dict[str, Knob]] = {
        "height": Slider("Height of q", 30, -50, 50, 1, "°"),
        "show": Choice("Show", ("the path", "the derivative", "the angular velocity")),
    }
    camera = Camera(0, 8)

    def motion(self) -> Track:
        self._ends = np.pad(direction([-35, 30], [-15, self.values["height"]]), ((0, 0), (0, 1)))
        self._between = qc.multiply(qc.conjugate(self._ends[0]), self._ends[1])
        return resting([0, _SECONDS], self._ends)

    def numbers(self, shot: Shot) -> dict[str, str]:
        t, q, rate, omega = self._state(shot)
        named = {"q": q, "between": self._between, "log": qc.log(self._between), "rate": rate}
        return {name: formula.quaternion(value, short=True) for name, value in named.items()} | {
            "t": formula.fixed(t),
            "omega": formula.vector(omega),
            "speed": formula.fixed(np.linalg.norm(omega)),
            "pace": formula.fixed(qc.norm(rate)),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        theme, ink, (left, right) = shot.theme, shot.theme.methods, drawing.columns(area, 3, 2)
        (_, q, rate, omega), show = self._state(shot), self.values["show"]
        ball = drawing.ball_pane(
            shot, left, "Slerp", ink["slerp"], "unit quaternions with no k part", 1.2
        )
        drawing.line(ball, qc.slerp(self._ends[0], self._ends[1], _ALONG)[:, :3], ink["slerp"], 4)
        for end, name in zip(self._ends, "pq", strict=True):
            drawing.dots(ball, [end[:3]], theme.text)
            drawing.name(ball, name, end[:3], theme.text, -20)
        drawing.dots(ball, [1.01 * q[:3]], ink["slerp"], 17)
        drawing.name(ball, "s", q[:3], ink["slerp"], 22)
        self.add_grip(
            ball,
            shot,
            "height",
            self._ends[1, :3],
            lambda to: {"height": np.degrees(np.arctan2(to[2], np.hypot(*to[:2])))},
        )
        pane = drawing.stage(shot, right, "Turned by s", ink["slerp"], reach=1.3)
        Stage.of(shot).add_model(pane, shot.model, q, ink["slerp"], scale=0.85)
        if show != "the path":
            drawing.arrow(ball, rate[:3] / 3, ink["lerp"], start=1.01 * q[:3])
            drawing.name(ball, r"\dot s", q[:3] + rate[:3] / 4, ink["lerp"], 24)
        if show == "the angular velocity":
            drawing.arrow(pane, 1.1 * unit(omega), ink["euler"], r"\omega")
        return [ball, *drawing.with_compasses(shot, [pane])]

    def _state(self, shot: Shot) -> tuple[float, FloatArray, FloatArray, FloatArray]:
        t = share(shot, _SECONDS)
        q = qc.multiply(self._ends[0], qc.power(self._between, t))
        rate = qc.multiply(q, qc.log(self._between))
        return t, q, rate, 2 * qc.multiply(rate, qc.conjugate(q))[1:]


class Controls(Exhibit):
    """Squad's control point, worked out in the tangent space of its key."""

    knobs: ClassVar[dict[str, Knob]] = {
        "before": Vector("Key before", (-0.7, -0.6), 0.9),
        "after": Vector("Key after", (0.8, -0.4), 0.9),
        "show": Choice("Show", ("the velocity", "the control point")),
    }
    camera = Camera(0, 0)

    def motion(self) -> Track:
        self._before, self._after = (complex(*self.values[name]) for name in ("before", "after"))
        self._velocity = (self._after - self._before) / 2
        self._offset = -(self._after + self._before) / 4
        keys = qc.exp([[0, z.real, z.imag, 0] for z in (self._before, 0j, self._after)])
        self._curve = qc.interpolate("squad", [0, 1, 2], keys)
        return still()

    def numbers(self, shot: Shot) -> dict[str, str]:
        named = {
            "before": self._before,
            "after": self._after,
            "velocity": self._velocity,
            "offset": self._offset,
        }
        found = {
            name: formula.quaternion([0, z.real, z.imag, 0], short=True)
            for name, z in named.items()
        }
        return found | {
            "control": formula.quaternion(self._curve.control_points()[1, 0], short=True)
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        theme, ink, (left, right) = shot.theme, shot.theme.methods, drawing.columns(area, 1, 1)
        plane = Plane(
            shot, left, "The tangent space", "logarithms, with the key at 0", ("i", "j"), 1.2
        )
        ball = drawing.ball_pane(
            shot, right, "Squad", ink["squad"], "unit quaternions with no k part"
        )
        path, keys = self._curve(2 * _ALONG), self._curve([0, 1, 2])
        plane.line(qc.log(path)[:, 1:3] @ (1, 1j), ink["squad"], 3, 0.8)
        drawing.line(ball, path[:, :3], ink["squad"], 4)
        for key, name in zip(keys, ("q_-", "q", "q_+"), strict=True):
            drawing.dots(ball, [1.005 * key[:3]], theme.text)
            drawing.name(ball, name.replace("_-", "_{-}"), key[:3], theme.text, -22)
        for name, z, sign in (("before", self._before, "-"), ("after", self._after, "+")):
            plane.arrow(z, ink["slerp"], f"L_{{{sign}}}")
            plane.add_grip(self, name, z)
        plane.arrow(self._velocity, ink["euler"], "m")
        if self.values["show"] == "the control point":
            control = self._curve.control_points()[1, 0, :3]
            plane.arrow(self._offset, ink["lerp"], "C")
            drawing.dots(ball, [1.005 * control], ink["lerp"])
            drawing.name(ball, "a", control, ink["lerp"], 20)
        return [plane.pane, ball]
