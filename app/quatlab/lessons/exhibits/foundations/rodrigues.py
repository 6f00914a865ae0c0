"""Rodrigues' construction of a turn about an axis."""

import math
from typing import ClassVar

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import Track
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit, direction, share, turning
from quatlab.lessons.knobs import Choice, Knob, Slider
from quatlab.render import Camera, Pane, Rect
from quatlab.views import Shot

_SECONDS = 9.0
_POINT = np.array([0.45, -0.6, 0.6])
_SHOWN = ("the circle", "the two parts", "the whole sum")


def _aimed(way: FloatArray) -> dict[str, float]:
    x, y, z = way
    return {
        "tilt": np.degrees(np.arctan2(np.hypot(x, y), z)),
        "heading": np.degrees(np.arctan2(y, x)),
    }


class Rodrigues(Exhibit):
    """A vector's parts along and across the axis, as it turns."""

    knobs: ClassVar[dict[str, Knob]] = {
        "tilt": Slider("Tilt of the axis", 15, 0, 180, 1, "°"),
        "heading": Slider("Heading of the axis", 20, -180, 180, 1, "°"),
        "offset": Slider("Offset", 0, 0, 0.6, 0.01),
        "show": Choice("Show", _SHOWN),
    }
    camera = Camera(-20, 24)

    def motion(self) -> Track:
        heading, tilt = self.values["heading"], self.values["tilt"]
        self._k = direction(heading, 90 - tilt)
        self._pivot = self.values["offset"] * direction(heading - 90, 0)
        self._along = self._k * (self._k @ (_POINT - self._pivot))
        self._across = _POINT - self._pivot - self._along
        self._cross = np.cross(self._k, self._across)
        return turning(self._k, 360, _SECONDS)

    def numbers(self, shot: Shot) -> dict[str, str]:
        angle = 2 * np.pi * share(shot, _SECONDS)
        turned = self._pivot + qc.rotate(qc.from_axis_angle(self._k, angle), _POINT - self._pivot)
        vectors = {"k": self._k, "v": _POINT, "c": self._pivot, "turned": turned}
        vectors |= {"parallel": self._along, "perpendicular": self._across, "cross": self._cross}
        return {name: formula.vector(v) for name, v in vectors.items()} | {
            "angle": formula.degrees(np.degrees(angle)),
            "cos": formula.fixed(np.cos(angle)),
            "sin": formula.fixed(np.sin(angle)),
            "radius": formula.fixed(np.linalg.norm(self._across)),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        theme, ink, detail = shot.theme, shot.theme.methods, _SHOWN.index(self.values["show"])
        angle, k, c = 360 * share(shot, _SECONDS), self._k, self._pivot
        pane = drawing.stage(
            shot, area, "A turn about an axis", theme.text, "", formula.degrees(angle), 1.0, None
        )
        pane.projection = pane.projection.copy()
        pane.projection[1, 2] = 0.38 * math.hypot(*pane.view[:2, 2])  # All that matters is above 0.
        hub, swept = c + self._along, c + drawing.orbit(k, _POINT - c, angle)
        drawing.frame(pane, shot, IDENTITY, opacity=0.3)
        drawing.line(pane, c + drawing.orbit(k, _POINT - c, 360), theme.quiet, 1.2, 0.7)
        drawing.line(pane, swept, ink["slerp"], 3)
        drawing.dashes(pane, c - 0.6 * k, c + 1.2 * k, theme.quiet)
        drawing.arrow(pane, k, theme.text, "k", c)
        self.add_grip(pane, shot, "tilt", c + k, lambda to: _aimed(to - c))
        drawing.arrow(pane, _POINT, ink["euler"], "v")
        drawing.arrow(pane, swept[-1], ink["slerp"], "v'" if 12 < angle < 348 else "")
        if c.any():
            drawing.dots(pane, [c], theme.text, 9)
            drawing.name(pane, "c", c, theme.text, -16)
        if detail:
            drawing.arrow(pane, self._along, ink["lerp"], start=c + 0.004 * pane.view[2, :3])
            drawing.name(
                pane, r"v_\parallel", c + self._along / 2 + 0.1 * pane.view[0, :3], ink["lerp"]
            )
            drawing.arrow(pane, self._across, ink["squad"], start=hub)
            drawing.name(pane, r"v_\perp", hub + self._across / 2, ink["squad"], 15)
            drawing.dashes(pane, hub, swept[-1], ink["slerp"])
        if detail > 1:
            corner = hub + np.cos(np.radians(angle)) * self._across
            drawing.arrow(pane, self._cross, ink["spline"], r"k \times v", hub)
            drawing.line(pane, [hub, corner], ink["squad"], 8, 0.45)
            drawing.line(pane, [corner, swept[-1]], ink["spline"], 8, 0.45)
        return drawing.with_compasses(shot, [pane])
