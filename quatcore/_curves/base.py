"""What all curves share: finding the segment for a time, and the frame of a velocity."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from quatcore._algebra import CONJUGATE, hamilton, rotate
from quatcore._arcs import Moving
from quatcore._arrays import FloatArray, IndexArray, blocks, refuse, seconds, shaped
from quatcore._curves.keys import CheckedKeys
from quatcore._euler.angles import decompose, nearest
from quatcore._euler.gimbal import is_body

_MANY = 1000


class Curve(ABC):
    """A rotation as a function of time. Get one from `interpolate`."""

    @abstractmethod
    def __call__(self, t: ArrayLike) -> FloatArray:
        """Unit quaternions `(..., 4)` at times `t`, which are clamped to the keys' range."""

    @abstractmethod
    def angular_velocity(self, t: ArrayLike, frame: str = "world") -> FloatArray:
        """Radians per unit of time `(..., 3)`, about the "world" or the "body" axes.

        Times are clamped to the keys' range. Where the velocity jumps at a key, this is the
        velocity that leaves it; at the last key, the one that arrives.
        """

    @abstractmethod
    def euler_angles(self, t: ArrayLike) -> FloatArray:
        """Euler angles `(..., 3)` in the curve's `order`, which at each key are that key's.

        For an Euler method these are the angles it interpolates. For any other they are the
        equivalent angles nearest to a straight line between the keys' angles.
        """

    def control_points(self) -> FloatArray:
        """The two control points `(segments, 2, 4)` of "squad" or "bezier"; otherwise none.

        A segment that goes the long way counts as two.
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
        return inner_keys.searchsorted(times, "right")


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


def body_spin(moving: Moving) -> FloatArray:
    """The body-frame angular velocity `2 q* q'` of a moving unit quaternion."""
    q, rate = moving
    return 2 * hamilton(q * CONJUGATE, rate)[..., 1:]
