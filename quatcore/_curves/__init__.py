"""Curves through timed keys."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from quatcore._algebra import signed
from quatcore._arrays import finite, seconds, temporal
from quatcore._curves.base import Curve
from quatcore._curves.bezier import BezierCurve
from quatcore._curves.euler import EulerCurve
from quatcore._curves.euler_cubic import EulerCubicCurve
from quatcore._curves.given import both_sides
from quatcore._curves.keys import CheckedKeys, check_seam, checked, checked_flags, checked_stops
from quatcore._curves.linear import LerpCurve, SlerpCurve
from quatcore._curves.spline import SplineCurve
from quatcore._curves.squad import SquadCurve
from quatcore._curves.step import StepCurve
from quatcore._euler.angles import Convention, from_euler
from quatcore._euler.path import given_rows

__all__ = ["Curve", "interpolate"]

_METHODS: dict[str, Callable[[CheckedKeys], Curve]] = {
    "euler": EulerCurve,
    "lerp": LerpCurve,
    "slerp": SlerpCurve,
    "squad": SquadCurve,
    "step": StepCurve,
    "euler-cubic": EulerCubicCurve,
    "bezier": BezierCurve,
    "spline": SplineCurve,
}


def interpolate(
    method: str,
    times: ArrayLike,
    quats: ArrayLike | None = None,
    *,
    closed: bool = False,
    stops: ArrayLike | None = None,
    order: str = "ZYX",
    intrinsic: bool = True,
    angles: ArrayLike | None = None,
    long_way: ArrayLike | None = None,
    tension: float = 0.0,
    velocities: ArrayLike | None = None,
    slopes: ArrayLike | None = None,
    clamped: bool = False,
) -> Curve:
    """The curve by `method` through the keys `quats` `(n, 4)` at increasing `times` `(n,)`.

    `method` is "euler", "lerp", "slerp", "squad", "step", "euler-cubic", "bezier" or "spline".
    The quaternion methods take the short way between keys, whatever their signs, except where
    `long_way` `(n - 1,)` flags a segment.

    `times` may be `timedelta64`, or `datetime64` if the curve is then sampled at dates too.
    Velocities are then per second.

    `closed` says that the last key repeats the first, and makes smooth methods smooth there.
    `stops` has a flag per key: the curve eases to rest at those.
    `order`, `intrinsic` and `angles` `(n, 3)` serve the Euler methods as in `key_angles`.
    With `angles` for every key, `quats` may be left out.
    `tension`, from -1 to 1, tightens "bezier" at its keys.

    `velocities` `(n, 3)`, or `(n, 2, 3)` for arriving and leaving, are the world angular velocities
    at which "squad", "bezier" and "spline" pass the keys. A row of NaN is automatic. `slopes` are
    the same for "euler-cubic", as the angles' rates, each of which may be NaN. A stop overrides
    both. `clamped` shortens automatic tangents so that the curve does not swing past its keys, as
    "euler-cubic" always does.
    """
    if not isinstance(method, str) or method not in _METHODS:
        raise ValueError(f"unknown method {method!r}: choose from {', '.join(_METHODS)}")
    convention = Convention.parse(order, intrinsic)
    if quats is None:
        if angles is None:
            raise ValueError("the keys are missing: give quats or angles")
        quats = from_euler(angles, order, intrinsic=intrinsic)
    dates = temporal(times)
    dated = dates is not None and dates.dtype.kind == "M" and dates.size
    epoch = dates.flat[0] + np.timedelta64(0, "D") if dates is not None and dated else None
    times, quats = checked(seconds(times, "times", epoch), quats)
    flags, rows = checked_stops(stops, len(times), closed), given_rows(angles, len(times))
    long = checked_flags(long_way, "long_way", len(times) - 1, "segment")
    tightness = finite(tension, "tension")
    if tightness.ndim or abs(tightness) > 1:
        raise ValueError(f"tension must be a number from -1 to 1, not {tension}")
    spins = both_sides(velocities, "velocities", len(times), closed)
    rates = both_sides(slopes, "slopes", len(times), closed)
    rates = None if rates is None else convention.reorder(rates)
    if closed:
        check_seam(quats)
    if len(times) == 1:
        # A lone key is a segment that goes nowhere. Its times then make no difference.
        times, quats, flags = np.array([0.0, 1.0]), quats[[0, 0]], flags[[0, 0]]
        rows, long = None if rows is None else rows[[0, 0]], np.zeros(1, bool)
        spins = rates = None
    quats = signed(quats, long)
    keys = CheckedKeys(
        times, quats, flags, bool(closed), convention, rows, long, float(tightness), epoch
    )
    return _METHODS[method](replace(keys, velocities=spins, slopes=rates, clamped=bool(clamped)))
