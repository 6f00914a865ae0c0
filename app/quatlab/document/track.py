"""A rotation's keys, and the curves through them."""

from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY, BoolArray, FloatArray, IndexArray
from quatlab.document.euler import EulerOrder
from quatlab.document.methods import METHODS, SOURCE
from quatlab.document.motion import ComponentCubic, Eased, Motion
from quatlab.document.nearby import Nearby

SAME_TIME = 1e-6
"""Seconds within which an edit takes two keys to be at one time."""
LATEST = 1e12
"""Seconds, either side of 0, beyond which no key may lie."""
SHORTEST_STEP = 1e-12
"""Any closer, and the angular speed between two keys would overflow what a plot can show."""

MOST_KEYS = 10_000_000

# With more keys than this, a curve is built only where it is needed.
_LONG = 5000

# Two keys this close, in radians, are one pose.
_SAME_POSE = 1e-6
# Keys half a turn apart have a dot product of zero up to rounding, which is no change of sign.
_HALF_TURN = 1e-9
# Each optional column, with what it holds for a key that says nothing.
_BLANKS: dict[str, Any] = {
    "typed": np.full(3, np.nan),
    "stops": np.False_,
    "long_way": np.False_,
    "tangents": np.zeros((2, 4)),
}


@dataclass(frozen=True, eq=False)
class Track:
    """Keys in time order. A track never changes, so each of its curves is built only once."""

    times: FloatArray
    quats: FloatArray
    """Unit quaternions, with their signs as given."""
    typed: FloatArray | None = None
    """Euler angles in degrees as typed or imported, with a row of NaN for a key that has none."""
    euler: EulerOrder = field(default_factory=EulerOrder)
    closed: bool = False
    stops: BoolArray | None = None
    long_way: BoolArray | None = None
    """For each key, whether the segment that leaves it goes the long way round."""
    easing: str = "none"
    tension: float = 0.0
    source: str | None = None
    """The interpolation that the track's file specifies: "step", "slerp" or "cubic"."""
    tangents: FloatArray | None = None
    """For "cubic": each key's arriving and leaving tangents, `(n, 2, 4)`."""
    _curves: dict[str, Motion] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def empty(cls) -> "Track":
        return cls(np.empty(0), np.empty((0, 4)))

    def __len__(self) -> int:
        return len(self.times)

    @property
    def span(self) -> tuple[float, float]:
        """The times of the first and last keys."""
        return (float(self.times[0]), float(self.times[-1])) if len(self) else (0.0, 0.0)

    @cached_property
    def degrees(self) -> FloatArray:
        """Every key's Euler angles: as typed, or else those nearest the previous key's."""
        typed: FloatArray = self.column("typed")
        if self.has_angles.all():
            return typed
        order, intrinsic = self.euler.order, self.euler.intrinsic
        found = qc.key_angles(self.quats, order, intrinsic=intrinsic, angles=np.radians(typed))
        return np.where(np.isnan(typed), np.degrees(found), typed)

    @property
    def has_angles(self) -> BoolArray:
        """Which keys have typed angles."""
        return np.zeros(len(self), bool) if self.typed is None else ~np.isnan(self.typed[:, 0])

    @property
    def sign_flips(self) -> BoolArray:
        """The segments whose two keys have opposed signs."""
        return np.asarray(np.einsum("ni,ni->n", self.quats[:-1], self.quats[1:]) < -_HALF_TURN)

    @property
    def sign_faults(self) -> BoolArray:
        """The flips that are the user's. Between keys typed as angles, the signs are ours."""
        return self.sign_flips & ~(self.has_angles[:-1] & self.has_angles[1:])

    @cached_property
    def briskness(self) -> FloatArray:
        """For each segment, a number that grows with its mean angular speed."""
        cosines = np.einsum("ni,ni->n", self.quats[:-1], self.quats[1:])
        return np.asarray(np.abs(1 - cosines * cosines) / np.diff(self.times) ** 2)

    @property
    def ends_meet(self) -> bool:
        return len(self) > 1 and bool(qc.angle_between(self.quats[0], self.quats[-1]) < _SAME_POSE)

    def column(self, name: str) -> Any:
        """A copy of a per-key array, which is blank where the track has none."""
        values = getattr(self, name)
        return np.array([_BLANKS[name]]).repeat(len(self), 0) if values is None else values.copy()

    def take(self, keys: IndexArray | BoolArray | slice) -> "Track":
        """The track of only these keys, in this order."""
        return replace(self, **{name: getattr(self, name)[keys] for name in self._columns})

    def followed_by(self, other: "Track") -> "Track":
        """These keys and then the others, with this track's settings. Nothing is sorted."""
        joined: dict[str, Any] = {
            name: np.concatenate([self.column(name), other.column(name)])
            for name in self._columns | other._columns
        }
        return replace(self, **joined)

    def with_aligned_signs(self) -> "Track":
        flips = self.sign_flips
        if not flips.any():
            return self
        signs = np.where(np.append(False, np.logical_xor.accumulate(flips)), -1.0, 1.0)[:, None]
        tangents = None if self.tangents is None else self.tangents * signs[:, None]
        return replace(self, quats=self.quats * signs, tangents=tangents)

    def curve(self, method: str) -> Motion:
        curve = self._curves.get(method)
        if curve is None:
            curve = self._interpolate(method)
            if self.easing != "none" and len(self) > 1:
                curve = Eased(curve, self.times, self.easing)
            self._curves[method] = curve
        return curve

    def forget_curves(self) -> None:
        """Free their memory. They are built again if they are needed."""
        self._curves.clear()

    def jumps(self, method: str) -> bool:
        """Whether `method` holds each key and then jumps."""
        return (self.source if method == SOURCE else method) == "step"

    def speed(self, method: str, times: FloatArray | float) -> FloatArray:
        """Angular speed in degrees per second."""
        velocity = self.curve(method).angular_velocity(times, "body")
        speed: FloatArray = np.degrees(np.sqrt((velocity * velocity).sum(axis=-1)))
        return speed

    @property
    def _columns(self) -> set[str]:
        return {"times", "quats"} | {name for name in _BLANKS if getattr(self, name) is not None}

    def _interpolate(self, method: str) -> Motion:
        if method == SOURCE:
            plain = self._interpolate("step" if self.source == "step" else "slerp")
            if self.source != "cubic" or len(self) < 2:
                return plain
            return ComponentCubic(
                self.times, self.quats, self.column("tangents"), plain, self.euler
            )
        if not len(self):
            return qc.interpolate(method, [0], [IDENTITY])
        if (
            len(self) > _LONG
            and method != "spline"
            and not self.closed
            and not self.column("long_way").any()
        ):
            return Nearby(self.times, partial(_through, method, self._unflipped))
        return self._whole_curve(method)

    @cached_property
    def _unflipped(self) -> "Track":
        """With all that depends on distant keys settled: the signs and the angles."""
        return replace(self, typed=self.degrees).with_aligned_signs()

    def _whole_curve(self, method: str) -> Motion:
        return qc.interpolate(
            method,
            self.times,
            self.quats,
            closed=self.closed,
            stops=self.stops,
            order=self.euler.order,
            intrinsic=self.euler.intrinsic,
            angles=None if self.typed is None else np.radians(self.typed),
            long_way=None if self.long_way is None else self.long_way[:-1],
            tension=self.tension,
        )


def _through(method: str, track: Track, keys: IndexArray) -> tuple[Motion, FloatArray]:
    given = track.take(keys)
    part = given.with_aligned_signs()
    signs = np.sign(np.einsum("ni,ni->n", part.quats, given.quats))
    return part._whole_curve(method), np.ones(len(keys)) if METHODS[method].uses_angles else signs
