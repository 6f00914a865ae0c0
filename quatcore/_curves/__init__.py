"""Curves through timed keys."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from quatcore._algebra import signed
from quatcore._base.arrays import finite, seconds, temporal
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
    """A curve through timed keys. The keys are checked once, here.

    Args:
        method: "euler", "lerp", "slerp", "squad", "step", "euler-cubic", "bezier" or "spline".
        times: Increasing times `(n,)`. They may be timedelta64, or datetime64 if the curve is
            sampled at dates too; both count in seconds.
        quats: Rotations `(n, 4)`, of any signs. With `angles` for every key, they may be left out.
        closed: Whether the last key repeats the first. Smooth methods are then smooth there.
        stops: Flags `(n,)` for the keys at which the curve eases to rest.
        order, intrinsic, angles: For the Euler methods, as in `key_angles`.
        long_way: Flags `(n - 1,)` for the segments that go the long way round.
        tension: From -1 to 1. It tightens "bezier" at its keys.
        velocities: World radians per unit of time `(n, 3)`, or `(n, 2, 3)` for arriving and
            leaving, at which "squad", "bezier" and "spline" pass the keys. A row of NaN is
            automatic, and a stop overrides it.
        slopes: The same for "euler-cubic", as the rates of its angles. Each may be NaN on its own.
        clamped: Whether automatic tangents are shortened so that the curve does not swing past its
            keys, as "euler-cubic" always does.

    Returns:
        A `Curve`.

    >>> import numpy as np, quatcore as qc
    >>> keys = qc.from_axis_angle([0, 0, 1], np.radians([0, 10, 50, 60]))
    >>> curve = qc.interpolate("squad", [0, 1, 5, 6], keys)
    >>> np.degrees(qc.to_rotvec(curve(2))).round(9)
    array([ 0.,  0., 20.])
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
