"""Curves through very many keys, built only around the times that are asked for.

Every method but the spline needs just two keys either side of a segment, so the result is that of
the whole curve, for a small part of its time and memory.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

import quatcore as qc
from quatlab.arrays import FloatArray, IndexArray

_NEIGHBOURS = np.arange(-1, 3)
# The keys that are kept either side of the playhead: at first, and once it has moved on.
_NEEDED, _KEPT = 4, 250
_LONGEST_KEPT = 4000
_SAMPLES_AT_ONCE = 20_000

Build = Callable[[IndexArray], tuple[qc.Curve, FloatArray]]
"""Gives the curve through some keys, and the sign that turns each into the whole curve's."""


@dataclass(frozen=True)
class _Part:
    keys: IndexArray
    curve: qc.Curve
    signs: FloatArray


class WindowedCurve(qc.Curve):
    """Builds a part as it is asked for, and keeps the one around the playhead."""

    def __init__(self, times: FloatArray, build: Build) -> None:
        self._times, self._build = times, build
        self._kept: tuple[float, float, _Part] | None = None

    def __call__(self, t: ArrayLike) -> FloatArray:
        def point(part: _Part, times: FloatArray) -> FloatArray:
            key = part.keys.searchsorted(self._times[1:-1].searchsorted(times, "right"))
            return np.asarray(part.curve(times) * part.signs[key, None])

        return self._each(t, point)

    def angular_velocity(self, t: ArrayLike, frame: str = "world") -> FloatArray:
        return self._each(t, lambda part, times: part.curve.angular_velocity(times, frame))

    def euler_angles(self, t: ArrayLike) -> FloatArray:
        return self._each(t, lambda part, times: part.curve.euler_angles(times))

    def control_points(self) -> FloatArray:
        return self._build(np.arange(len(self._times)))[0].control_points()

    def near(self, time: float) -> tuple[float, float, qc.Curve]:
        """A plain curve with the same rotations between two times that lie round `time`."""
        part = self._around(np.asarray(time))
        kept = self._kept  # Another thread may have moved it on.
        return (*kept[:2], part.curve) if kept and kept[2] is part else (time, time, part.curve)

    def _each(self, t: ArrayLike, value: Callable[[_Part, FloatArray], FloatArray]) -> FloatArray:
        t = np.asarray(t, float)
        if t.size <= _SAMPLES_AT_ONCE:
            return value(self._around(t), t)
        pieces = np.array_split(t.ravel(), t.size // _SAMPLES_AT_ONCE + 1)
        values = np.concatenate([value(self._around(piece), piece) for piece in pieces])
        return values.reshape(*t.shape, -1)

    def _around(self, t: FloatArray) -> _Part:
        kept, last = self._kept, len(self._times) - 1
        if kept and ((kept[0] <= t) & (t < kept[1])).all():
            return kept[2]
        segments = self._times[1:-1].searchsorted(t.ravel() if t.size else [0.0], "right")
        # Only a playhead that moves on needs more: a track in mid-drag is soon replaced.
        spare = _KEPT if kept and not t.ndim else _NEEDED
        low, high = max(int(segments.min()) - spare, 0), min(int(segments.max()) + spare, last)
        if high - low > _LONGEST_KEPT:
            keys = np.unique((np.unique(segments)[:, None] + _NEIGHBOURS).clip(0, last))
            return _Part(keys, *self._build(keys))
        keys = np.arange(low, high + 1)
        part = _Part(keys, *self._build(keys))
        start, end = self._times[low + 1], self._times[high - 1]
        self._kept = start if low else -np.inf, end if high < last else np.inf, part
        return part
