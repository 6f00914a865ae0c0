"""The quantities that can be plotted against time."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.document import gimbal, sampling
from quatlab.document.methods import METHODS
from quatlab.render.rings import ring_colour
from quatlab.render.shot import Shot
from quatlab.render.theme import Colour

# At lock the rings' speeds are unbounded, so the plot is cut off at this many times the model's.
_RING_SPEED_CEILING = 8


@dataclass(frozen=True)
class Line:
    name: str
    colour: Colour
    times: FloatArray
    values: FloatArray


@dataclass(frozen=True)
class Plot:
    title: str
    unit: str
    lines: Callable[[Shot, FloatArray], list[Line]]
    of_one_method: bool = False
    """Whether it shows the shot's chosen method, and not all those in the panes."""
    levels: dict[str, float] = field(default_factory=dict)


def _per_method(
    measure: Callable[[Shot, str, FloatArray], FloatArray],
) -> Callable[[Shot, FloatArray], list[Line]]:
    def lines(shot: Shot, times: FloatArray) -> list[Line]:
        return [
            Line(
                METHODS[method].title,
                shot.theme.methods[method],
                times,
                measure(shot, method, times),
            )
            for method in dict.fromkeys(shot.compare.methods)
        ]

    return lines


def _ring_speeds(shot: Shot, times: FloatArray) -> list[Line]:
    track = shot.scene.track
    euler, curve = shot.euler or track.euler, track.curve(shot.method)
    own_order = euler == track.euler
    degrees = np.degrees(curve.euler_angles(times)) if own_order else euler.degrees(curve(times))
    velocity = np.degrees(curve.angular_velocity(times))
    if own_order and METHODS[shot.method].uses_angles:
        # These angles are defined at lock too, and so are their rates.
        rates = sampling.slope(lambda t: np.degrees(curve.euler_angles(t)), track, times)
    else:
        degrees[euler.lock_degrees(curve(times)) < 1e-6, 1] += 1e-5
        rates = qc.to_euler_rates(
            np.radians(degrees), velocity, euler.order, intrinsic=euler.intrinsic
        )
        ceiling = _RING_SPEED_CEILING * np.linalg.norm(velocity, axis=1).max(initial=0)
        rates = rates.clip(-ceiling, ceiling)
    return [
        Line(
            ring.name.capitalize(),
            ring_colour(ring, euler, shot.theme),
            times,
            np.abs(rates[:, ring.angle]),
        )
        for ring in gimbal.rings(euler, shot.scene.axes)
    ]


PLOTS = {
    "speed": Plot(
        "Angular speed", "°/s", _per_method(lambda shot, m, t: shot.scene.track.speed(m, t))
    ),
    "rings": Plot("Ring speeds", "°/s", _ring_speeds, of_one_method=True),
}
