"""An inertial platform in three rings, and in four."""

from functools import cache, lru_cache
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

import quatcore as qc
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import EulerOrder, Mesh, Track
from quatlab.document.axes import AEROSPACE
from quatlab.document.mesh import merge
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit, resting, share
from quatlab.lessons.knobs import Choice, Knob, Slider
from quatlab.render import (
    Colour,
    Pane,
    Rect,
    Solid,
    Theme,
)
from quatlab.render.shapes import ACCENT, arrow, circle, rod, tube
from quatlab.views import Chart, ChartPane, Line, Shot, Stage

_SECONDS, _STEPS, _SWEEP_DEGREES = 10.0, 500, 150
# The motors' top speeds, in degrees a second. The fourth carries all the others, and is slower.
MOTOR, FOURTH_MOTOR = 45, 40
_X, _Y, _Z = np.eye(3)
_FLIGHTS = {"nose over the top": (_Y, _Z), "wing over the top": (_X, _Z)}
_AXES = (_Y, _X, _Y, _Z)
_RADII = (1.12, 0.97, 0.82, 0.67)


def attitude(flight: str, miss_degrees: float, shares: ArrayLike) -> FloatArray:
    """A steady turn about a level axis that is tipped by the miss."""
    axis, up = _FLIGHTS[flight]
    tipped = qc.rotate(qc.from_axis_angle(np.cross(axis, up), np.radians(miss_degrees)), axis)
    lean = qc.from_two_vectors(axis, tipped)
    return qc.multiply(
        lean, qc.from_axis_angle(axis, np.radians(_SWEEP_DEGREES) * np.asarray(shares))
    )


@lru_cache(maxsize=4)
def follow(flight: str, miss_degrees: float, driven: bool) -> FloatArray:
    """`(steps + 1, 4)` degrees: the fourth ring, then yaw, pitch and roll, as the motors manage."""
    turns, tick = attitude(flight, miss_degrees, np.linspace(0, 1, _STEPS + 1)), _SECONDS / _STEPS
    fourth = np.zeros(_STEPS + 1)
    if driven:  # It seeks the nearest angle at which the pitch ring is at 0.
        wanted = EulerOrder("ZXY").degrees(turns)[:, 2]
        fourth[0] = wanted[0]
        for i in range(1, _STEPS + 1):
            gap = (wanted[i] - fourth[i - 1] + 90) % 180 - 90
            fourth[i] = fourth[i - 1] + np.clip(gap, -FOURTH_MOTOR * tick, FOURTH_MOTOR * tick)
    inner = qc.multiply(turns, qc.from_axis_angle(_Y, -np.radians(fourth)))
    exact = np.degrees(qc.key_angles(inner))
    angles = exact.copy()
    for i in range(1, _STEPS + 1):
        angles[i] = angles[i - 1] + (exact[i] - angles[i - 1]).clip(-MOTOR * tick, MOTOR * tick)
    return np.column_stack([fourth, angles])


@cache
def _ring(place: int) -> Mesh:
    """It turns on pins along its own axis, and holds the next ring at right angles to them."""
    own, held, radius = _AXES[place], (*_AXES, _X)[place + 1], _RADII[place]
    normal = np.cross(own, held)
    hoop = tube(radius * circle(normal, np.linspace(0, 2 * np.pi, 49)), 0.03, normal, ACCENT)
    pins = (rod(sign * own, radius, radius + 0.19, 0.03, ACCENT) for sign in (1, -1))
    return merge(hoop, *pins)


@cache
def _table() -> Mesh:
    grey = "#aeb6c2"
    parts = rod(_Z, -0.02, 0.02, 0.42, grey), rod(_X, -_RADII[3], _RADII[3], 0.015, grey)
    return merge(*parts, arrow(_X, 0.55, 0.03, ACCENT).moved(shift=-0.07 * _Z))


class Platform(Exhibit):
    """The platform must stay still while the airplane turns round it."""

    knobs: ClassVar[dict[str, Knob]] = {
        "miss": Slider("Miss the vertical by", 2, 1, 30, 1, "°"),
        "rings": Choice("Rings", ("three", "four")),
        "flight": Choice("Flight", tuple(_FLIGHTS)),
    }
    axes = AEROSPACE

    def motion(self) -> Track:
        flight, miss, self._driven = (
            self.values["flight"],
            self.values["miss"],
            self.values["rings"] == "four",
        )
        self._angles, self._times = (
            follow(flight, miss, self._driven),
            np.linspace(0, _SECONDS, _STEPS + 1),
        )
        self._turns = attitude(flight, miss, self._times / _SECONDS)
        self._frames = [self._turns]
        for axis, degrees in zip(_AXES, self._angles[:, [0, 3, 2, 1]].T, strict=True):
            self._frames.append(
                qc.multiply(self._frames[-1], qc.from_axis_angle(axis, -np.radians(degrees)))
            )
        self._dragged = np.degrees(qc.angle_between(self._frames[-1], IDENTITY))
        self._room = 90 - np.abs(self._angles[:, 2])
        return resting(self._times[::50], self._turns[::50])

    def numbers(self, shot: Shot) -> dict[str, str]:
        step = round(_STEPS * share(shot, _SECONDS))
        return {
            "dragged": formula.degrees(self._dragged[step]),
            "most_dragged": formula.degrees(self._dragged.max()),
            "nearest_lock": formula.degrees(np.abs(self._room).min()),
            "fourth": formula.degrees(self._angles[step, 0]),
            "pitch": formula.degrees(self._angles[step, 2]),
            "miss": formula.degrees(self.values["miss"]),
            "motor": f"{MOTOR}°/s",
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        theme, step = shot.theme, round(_STEPS * share(shot, _SECONDS))
        top, bottom = drawing.rows(area, 7, 3)
        left, right = drawing.columns(top, 2, 1)
        title = f"A platform in {self.values['rings']} rings"
        pane = drawing.stage(
            shot, left, title, theme.text, "its arrow should stay on the dashes", "", 1.25, None
        )
        for place, (_, colour) in list(enumerate(_ring_names(theme)))[not self._driven :]:
            pane.add(Solid(_ring(place), qc.gl.model_matrix(self._frames[place + 1][step]), colour))
        pane.add(Solid(_table(), qc.gl.model_matrix(self._frames[-1][step]), theme.warning))
        drawing.dashes(pane, -0.07 * _Z, 1.5 * _X - 0.07 * _Z, theme.warning)
        flying = drawing.stage(
            shot, right, "The airplane", theme.text, "it holds the outer pins", reach=1.1
        )
        Stage.of(shot).add_model(flying, shot.model, self._turns[step], theme.methods["slerp"])
        chart = self.memo.get((bottom, theme), self._chart, bottom, theme)
        self.grips.append(chart.grip())
        return [*drawing.with_compasses(shot, [pane, flying]), chart.at(shot.time)]

    def _chart(self, rect: Rect, theme: Theme) -> ChartPane:
        rings = zip(_ring_names(theme), self._angles[:, [0, 3, 2, 1]].T, strict=True)
        lines = [Line(name, ink, self._times, angles) for (name, ink), angles in rings]
        lines = [
            Line("Platform's error", theme.warning, self._times, self._dragged),
            *lines[not self._driven :],
        ]
        return ChartPane(Chart("Angles, °", lines, (0, _SECONDS)), rect, theme)


def _ring_names(theme: Theme) -> list[tuple[str, Colour]]:
    """From the outside in."""
    return [
        ("Fourth", theme.methods["lerp"]),
        *zip(("Roll", "Pitch", "Yaw"), theme.axes, strict=True),
    ]
