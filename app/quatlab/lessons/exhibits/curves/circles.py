"""Turns about Z alone, whose quaternions `w + z k` lie on one circle and can be drawn flat."""

from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

import quatcore as qc
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import Track
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit, share, turning
from quatlab.lessons.knobs import Choice, Knob, Slider
from quatlab.lessons.plane import Plane
from quatlab.render import Colour, Pane, Rect, Text
from quatlab.views import Chart, ChartPane, Line, Shot, Stage

_Z = (0, 0, 1)
_ALONG = np.linspace(0, 1, 121)


def _about_z(degrees: ArrayLike) -> FloatArray:
    return qc.from_axis_angle(_Z, np.radians(degrees))


def _dial(shot: Shot, rect: Rect, upper: bool = False) -> Plane:
    note = "w + z k, on the unit circle"
    return Plane(shot, rect, "The quaternion", note, ("w", "z"), 1.2 if upper else 1.3, upper)


def _flat(q: ArrayLike) -> Any:
    """Where turns about Z lie on the dial."""
    return np.asarray(q) @ (1, 0, 0, 1j)


def _model(
    shot: Shot, rect: Rect, title: str, q: FloatArray, colour: Colour, degrees: float
) -> Pane:
    pane = drawing.stage(shot, rect, title, colour, reading=formula.degrees(degrees), reach=1.1)
    Stage.of(shot).add_model(pane, shot.model, q, colour)
    return pane


class DoubleCover(Exhibit):
    """A model beside its quaternion, which goes round half as fast."""

    knobs: ClassVar[dict[str, Knob]] = {
        "angle": Slider("Turn by", 720, 0, 720, 5, "°"),
        "show": Choice("Show", ("both poses", "q's pose alone")),
    }

    def motion(self) -> Track:
        self._seconds = 1 + self.values["angle"] / 80
        return turning(_Z, self.values["angle"], self._seconds)

    def numbers(self, shot: Shot) -> dict[str, str]:
        angle = self.values["angle"] * share(shot, self._seconds)
        return {
            "angle": formula.degrees(angle),
            "half": formula.degrees(angle / 2),
            "q": formula.quaternion(_about_z(angle), short=True),
            "minus_q": formula.quaternion(-_about_z(angle), short=True),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        ink, (left, right) = shot.theme.methods, drawing.columns(area, 3, 2)
        angle = self.values["angle"] * share(shot, self._seconds)
        q, dial, (top, bottom) = _about_z(angle), _dial(shot, left), drawing.rows(right, 1, 1)
        dial.arc(0, angle / 2, 1, ink["slerp"], 4)
        dial.line(_flat([q, -q]), shot.theme.quiet, 1)
        dial.point(_flat(q), ink["slerp"], "q")
        dial.point(_flat(-q), ink["lerp"], "-q")
        return [
            dial.pane,
            _model(shot, top, "Turned by q", q, ink["slerp"], angle),
            _model(shot, bottom, "Turned by −q", -q, ink["lerp"], angle - 360)
            if self.values["show"] == "both poses"
            else drawing.stage(shot, bottom, "Turned by −q", ink["lerp"], reading="?", reach=1.1),
        ]


class TwoWays(Exhibit):
    """The short and the long way between two poses."""

    knobs: ClassVar[dict[str, Knob]] = {
        "angle": Slider("The keys are apart by", 80, 5, 180, 5, "°")
    }
    _SECONDS = 4.0

    def motion(self) -> Track:
        return turning(_Z, self.values["angle"], self._SECONDS)

    def numbers(self, shot: Shot) -> dict[str, str]:
        angle = self.values["angle"]
        dot = qc.dot(IDENTITY, _about_z(angle))
        return {
            "short": formula.degrees(angle),
            "long": formula.degrees(360 - angle),
            "dot": formula.fixed(dot),
            "minus_dot": formula.fixed(-dot),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        ink, (left, right) = shot.theme.methods, drawing.columns(area, 3, 2)
        dial, u, angle = _dial(shot, left), share(shot, self._SECONDS), self.values["angle"]
        ways = ("To q", 1, ink["slerp"], angle), ("To −q", -1, ink["lerp"], angle - 360)
        panes = [dial.pane]
        for rect, (title, sign, colour, total) in zip(drawing.rows(right, 1, 1), ways, strict=True):
            arc = qc.slerp(IDENTITY, sign * _about_z(angle), np.append(_ALONG, u), shortest=False)
            dial.line(_flat(arc[:-1]), colour, 4, 0.6)
            dial.point(_flat(arc[-2]), shot.theme.text, title[3:])
            dial.point(_flat(arc[-1]), colour)
            heading = f"{title}: {formula.degrees(total)} in all"
            panes.append(_model(shot, rect, heading, arc[-1], colour, u * total))
        dial.dots(1, shot.theme.text)
        dial.name("p", 1 - 24 / dial.unit, shot.theme.text, 12)
        return panes


class Chord(Exhibit):
    """Lerp along the chord, and slerp along the arc."""

    knobs: ClassVar[dict[str, Knob]] = {
        "angle": Slider("The keys are apart by", 180, 10, 340, 5, "°"),
        "steps": Slider("Equal time steps", 8, 2, 24),
    }
    _SECONDS = 5.0

    def motion(self) -> Track:
        self._ends = _about_z(180 + np.array([-0.5, 0.5]) * self.values["angle"])
        return turning(_Z, self.values["angle"], self._SECONDS)

    def numbers(self, shot: Shot) -> dict[str, str]:
        u = share(shot, self._SECONDS)
        gap = np.abs(self._turned("lerp", _ALONG) - self._turned("slerp", _ALONG)).max()
        first, middle = np.diff(self._turned("lerp", np.array([0, 1e-6, 0.5, 0.5 + 1e-6])))[::2]
        return {name: formula.degrees(self._turned(name, u), 1) for name in ("lerp", "slerp")} | {
            "t": formula.fixed(u),
            "omega": formula.degrees(self.values["angle"] / 2, 1),
            "gap": formula.degrees(gap, 2),
            "ratio": formula.fixed(middle / first),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        theme, (top, bottom), (p, q) = shot.theme, drawing.rows(area, 2, 1), self._ends
        dial, u, ink = _dial(shot, top, upper=True), share(shot, self._SECONDS), shot.theme.methods
        ticks = np.linspace(0, 1, round(self.values["steps"]) + 1)
        dial.line(_flat(self._blend("slerp", _ALONG)), ink["slerp"], 3)
        dial.line(_flat([p, q]), ink["lerp"], 3)
        # Spokes and dots, so that the two sets of steps can be told apart on the one circle.
        dial.line(np.outer(_flat(self._blend("lerp", ticks)), (0, 1.07)), ink["lerp"], 1.5, 0.7)
        dial.dots(_flat(p + np.outer(ticks, q - p)), ink["lerp"], 7)
        dial.dots(_flat(self._blend("slerp", ticks)), ink["slerp"], 9)
        dial.line([0, _flat(self._blend("lerp", u))], ink["lerp"], 3)
        dial.dots(_flat(self._blend("lerp", u)), ink["lerp"], 21)
        dial.dots(_flat(self._blend("slerp", u)), ink["slerp"], 15)
        for end, symbol in ((p, "p"), (q, "q")):
            dial.name(symbol, 1.14 * _flat(end), theme.text, 10)
        for row, (words, method) in enumerate(
            (("Slerp: the dots on the arc", "slerp"), ("Lerp: the spokes", "lerp"))
        ):
            dial.pane.add(
                Text(words, top.right - 12, top.y + 12 + 20 * row, ink[method], 14, True, (1, 0))
            )
        lines = [
            Line(m.capitalize(), ink[m], _ALONG, self._turned(m, _ALONG)) for m in ("slerp", "lerp")
        ]
        chart = Chart("Angle turned, °", lines, (0, 1), across="t = {:g}")
        plot = self.memo.get((bottom, theme), ChartPane, chart, bottom, theme)
        self.grips.append(plot.grip(per_unit=self._SECONDS))
        return [dial.pane, plot.at(u)]

    def _blend(self, method: str, u: ArrayLike) -> FloatArray:
        blend = qc.lerp if method == "lerp" else qc.slerp
        return blend(self._ends[0], self._ends[1], u, shortest=False)

    def _turned(self, method: str, u: ArrayLike) -> FloatArray:
        turn = qc.multiply(self._blend(method, u), qc.conjugate(self._ends[0]))
        return np.asarray(np.degrees(2 * qc.log(turn)[..., 3]))
