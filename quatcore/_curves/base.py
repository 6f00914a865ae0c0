"""What all curves share: finding the segment for a time, and the frame of a velocity."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property, partial
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from quatcore._algebra import CONJUGATE, hamilton, rotate
from quatcore._arcs import Moving
from quatcore._base.arrays import FloatArray, IndexArray, blocks, refuse, seconds, shaped
from quatcore._curves.keys import CheckedKeys
from quatcore._euler.angles import decompose, nearest
from quatcore._euler.gimbal import is_body

_MANY = 1000
# For differences. Its own error and that of rounding are then both about 1e-11.
_STEP = 1e-4
# A table with this many cells for each key has few cells with two. It pays for up to so many keys.
_CELLS_PER_KEY, _MOST_TABLED = 8, 30_000


class Curve(ABC):
    """A rotation as a function of time. Get one from `interpolate`."""

    @abstractmethod
    def __call__(self, t: ArrayLike) -> FloatArray:
        """The rotation at any time.

        Args:
            t: Times `(...)`, which are clamped to the keys' range.

        Returns:
            Unit quaternions `(..., 4)`.

        >>> import quatcore as qc
        >>> curve = qc.interpolate("slerp", [0, 2], qc.from_axis_angle([0, 0, 1], [0, 1]))
        >>> qc.to_rotvec(curve([1, 9]))[:, 2].round(9)
        array([0.5, 1. ])
        """

    @abstractmethod
    def angular_velocity(self, t: ArrayLike, frame: str = "world") -> FloatArray:
        """The axis and speed of the turning.

        Where it jumps at a key, this is the velocity that leaves the key; at the last, the one that
        arrives.

        Args:
            t: Times `(...)`, which are clamped to the keys' range.
            frame: "world" or "body": whose axes the turning is about.

        Returns:
            Radians per unit of time `(..., 3)`.

        >>> import quatcore as qc
        >>> curve = qc.interpolate("slerp", [0, 2], qc.from_axis_angle([0, 0, 1], [0, 1]))
        >>> curve.angular_velocity(1).round(9)
        array([0. , 0. , 0.5])
        """

    def angular_acceleration(self, t: ArrayLike, frame: str = "world") -> FloatArray:
        """The rate of change of the angular velocity, within a segment.

        A jump of the velocity at a key is not in it. It is found by differences, to about nine
        digits.

        Args:
            t: Times `(...)`, which are clamped to the keys' range.
            frame: "world" or "body": whose axes the turning is about.

        Returns:
            Radians per unit of time squared `(..., 3)`.

        >>> import quatcore as qc
        >>> keys = qc.from_axis_angle([0, 0, 1], [0, 1])
        >>> curve = qc.interpolate("slerp", [0, 1], keys, stops=[True, True])
        >>> curve.angular_acceleration([0, 1])[:, 2].round(6)
        array([ 6., -6.])
        """
        t = shaped(t, "t")
        change = self.angular_velocity(t + _STEP, frame) - self.angular_velocity(t - _STEP, frame)
        return change / (2 * _STEP)

    @abstractmethod
    def euler_angles(self, t: ArrayLike) -> FloatArray:
        """Euler angles in the curve's `order`, which at each key are that key's.

        For an Euler method these are the angles that it interpolates. For any other they are the
        equivalent angles nearest to a straight line between the keys' angles.

        Args:
            t: Times `(...)`, which are clamped to the keys' range.

        Returns:
            Radians `(..., 3)`.

        >>> import quatcore as qc
        >>> curve = qc.interpolate("slerp", [0, 2], qc.from_axis_angle([0, 0, 1], [0, 1]))
        >>> curve.euler_angles(1).round(9) + 0
        array([0.5, 0. , 0. ])
        """

    def control_points(self) -> FloatArray:
        """The control points of "squad" or "bezier". A segment of the long way counts as two.

        Returns:
            Unit quaternions `(segments, 2, 4)`, or `(0, 2, 4)` for any other method.

        >>> import quatcore as qc
        >>> qc.interpolate("squad", [0, 1, 2], qc.random(3, rng=0)).control_points().shape
        (2, 2, 4)
        """
        return np.empty((0, 2, 4))


class KeyedCurve(Curve):
    """A curve that is worked out segment by segment."""

    _BY_SEGMENT: ClassVar[dict[str, int]] = {}
    """For stacking: what `_point` reads besides the keys, each with the axis of its segments."""
    _BY_ANGLES: ClassVar[bool] = False

    def __init__(self, keys: CheckedKeys) -> None:
        self._keys = keys
        self._times = keys.times
        self._durations = np.diff(keys.times)
        self._handles = keys.quats[:0], keys.quats[:0]

    def __call__(self, t: ArrayLike) -> FloatArray:
        return self._sample(t, self._point, 4)

    def angular_velocity(self, t: ArrayLike, frame: str = "world") -> FloatArray:
        in_body = is_body(frame)

        def velocity(segment: IndexArray, u: FloatArray) -> FloatArray:
            body = self._spin(segment, u) / self._durations[segment, None]
            return body if in_body else rotate(self._point(segment, u), body)

        return self._sample(t, velocity, 3)

    def angular_acceleration(self, t: ArrayLike, frame: str = "world") -> FloatArray:
        in_body = is_body(frame)

        def acceleration(segment: IndexArray, u: FloatArray) -> FloatArray:
            # A segment's formula holds beyond its ends, so the differences never cross a key.
            near, far = (
                self._spin(segment, u + step) - self._spin(segment, u - step)
                for step in (_STEP, 2 * _STEP)
            )
            body = (8 * near - far) / (12 * _STEP) / self._durations[segment, None] ** 2
            return body if in_body else rotate(self._point(segment, u), body)

        return self._sample(t, acceleration, 3)

    def euler_angles(self, t: ArrayLike) -> FloatArray:
        return self._keys.convention.reorder(self._sample(t, self._angles, 3))

    def control_points(self) -> FloatArray:
        return np.stack(self._handles, axis=1)

    def _angles(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        """The Euler angles a fraction `u` through each segment, in gimbal order."""
        convention = self._keys.convention
        found = decompose(self._point(segment, u), convention)
        return nearest(*found, self._straight_angles(segment, u), convention)

    def _straight_angles(self, segment: IndexArray, s: FloatArray) -> FloatArray:
        start, end = self._keys.angles[segment], self._keys.angles[segment + 1]
        return start + s[:, None] * (end - start)

    @abstractmethod
    def _point(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        """The rotation a fraction `u` through each segment."""

    @abstractmethod
    def _spin(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        """The angular velocity there, in the body frame, per unit of `u`."""

    def _sample(
        self, t: ArrayLike, evaluate: Callable[[IndexArray, FloatArray], FloatArray], width: int
    ) -> FloatArray:
        t = shaped(seconds(t, "t", self._keys.epoch), "t")
        refuse(np.isnan(t), "t", "is NaN")
        flat = t.reshape(-1)
        samples = np.empty((len(flat), width))
        for block in blocks(len(flat)):
            times = flat[block].clip(self._times[0], self._times[-1])
            segment = self._segments(times)
            u = (times - self._times.take(segment)) / self._durations.take(segment)
            samples[block] = evaluate(segment, u)
        return samples.reshape(*t.shape, width)

    def _segments(self, times: FloatArray) -> IndexArray:
        inner_keys = self._times[1:-1]
        if len(times) > _MANY and (times[1:] >= times[:-1]).all():
            first, last = inner_keys.searchsorted(times[[0, -1]], "right")
            if last - first < len(times):
                # Finding a few keys among ordered times beats finding each time among the keys.
                edges = times.searchsorted(inner_keys[first:last])
                return np.arange(first, last + 1).repeat(
                    np.diff(edges, prepend=0, append=len(times))
                )
        if len(times) > _MANY and len(inner_keys) < _MOST_TABLED and self._table:
            cell, before, ends = self._table
            segment = before.take(cell(times))
            segment += times >= ends.take(segment)
            crowded = np.flatnonzero(times >= ends.take(segment))
            segment[crowded] = inner_keys.searchsorted(times[crowded], "right")
            return segment
        return inner_keys.searchsorted(times, "right")

    @cached_property
    def _table(self) -> tuple[Callable[[FloatArray], IndexArray], IndexArray, FloatArray] | None:
        """A time's cell, the inner keys before each cell, and where each segment ends."""
        start, inner_keys, count = (
            self._times[0],
            self._times[1:-1],
            _CELLS_PER_KEY * len(self._times),
        )
        if not 1e-290 < (span := float(self._times[-1]) - float(start)) < 1e290:
            return None
        cell = partial(_cell, start, count / span)
        return (
            cell,
            cell(inner_keys).searchsorted(np.arange(count + 1)),
            np.append(inner_keys, np.inf),
        )


class PathCurve(KeyedCurve):
    """A curve that crosses each segment along a fixed path, easing only at stops."""

    def __init__(self, keys: CheckedKeys) -> None:
        super().__init__(keys)
        self._stops = keys.stops if keys.stops.any() else None

    @abstractmethod
    def _path(self, segment: IndexArray, s: FloatArray) -> FloatArray:
        """The rotation a fraction `s` along each segment's path."""

    @abstractmethod
    def _path_spin(self, segment: IndexArray, s: FloatArray) -> FloatArray:
        """The angular velocity there, in the body frame, per unit of `s`."""

    def _point(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        return self._path(segment, self._eased(segment, u)[0])

    def _spin(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        s, rate = self._eased(segment, u)
        return self._path_spin(segment, s) * rate[..., None]

    def _eased(self, segment: IndexArray, u: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The cubic from 0 to 1 with slope 0 at a stop and 1 at any other key, and its slope."""
        if self._stops is None:
            return u, np.ones(())
        leave, arrive, v = self._stops[segment], self._stops[segment + 1], 1 - u
        s = u + u * v * (arrive * u - leave * v)
        return s, 1 + arrive * u * (2 * v - u) - leave * v * (v - 2 * u)


def _cell(start: float, scale: float, times: FloatArray) -> IndexArray:
    return ((times - start) * scale).astype(np.intp)


def body_spin(moving: Moving) -> FloatArray:
    """The body-frame angular velocity `2 q* q'` of a moving unit quaternion."""
    q, rate = moving
    return 2 * hamilton(q * CONJUGATE, rate)[..., 1:]
