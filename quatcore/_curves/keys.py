"""The checked keys that every curve is built from."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from quatcore._algebra import angle_between
from quatcore._arcs import Arcs
from quatcore._base.arrays import BoolArray, FloatArray, IndexArray, finite, refuse, rotations
from quatcore._euler.angles import Convention
from quatcore._euler.path import MISMATCH, continued


@dataclass(frozen=True)
class CheckedKeys:
    """At least two keys in time order, each signed for the way that leads to it."""

    times: FloatArray
    quats: FloatArray
    stops: BoolArray
    closed: bool
    convention: Convention
    given_angles: FloatArray | None
    long_way: BoolArray
    tension: float
    epoch: np.datetime64 | None = None
    """If the times were dates: the first, from which `times` are seconds."""
    velocities: FloatArray | None = None
    """Arriving and leaving, `(n, 2, 3)`, in the world frame. NaN where they are automatic."""
    slopes: FloatArray | None = None
    """The same for the Euler angles, in gimbal order."""
    clamped: bool = False

    @cached_property
    def angles(self) -> FloatArray:
        """Each key's Euler angles, in gimbal order."""
        return continued(self.quats, self.convention, self.given_angles)

    def halved(self, segments: BoolArray | None = None) -> "CheckedKeys":
        """These keys with another midway through `segments`, by default those of the long way.

        The constructions of the smooth methods hold only for turns of up to half a circle.
        """
        split = np.flatnonzero(self.long_way if segments is None else segments)
        middles = (self.times[split] + self.times[split + 1]) / 2
        room = (self.times[split] < middles) & (middles < self.times[split + 1])
        split, middles = split[room], middles[room]
        if not len(split):
            return self
        halfway = Arcs.between(self.quats[split], self.quats[split + 1]).at(np.array(0.5))
        finer = self.with_more(split + 1, middles, halfway)
        return replace(finer, long_way=np.zeros_like(finer.long_way))

    def with_more(self, places: IndexArray, times: FloatArray, quats: FloatArray) -> "CheckedKeys":
        """With plain keys before those at `places`."""
        given = self.velocities
        return replace(
            self,
            times=np.insert(self.times, places, times),
            quats=np.insert(self.quats, places, quats, axis=0),
            stops=np.insert(self.stops, places, False),
            given_angles=np.insert(self.convention.reorder(self.angles), places, np.nan, axis=0),
            long_way=np.insert(self.long_way, places, False),
            velocities=None if given is None else np.insert(given, places, np.nan, axis=0),
        )


def checked(times: ArrayLike, quats: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """Copies of the times and the unit quaternions, or an error that names the faulty key."""
    times, quats = checked_times(times), rotations(quats)
    if quats.shape != (len(times), 4):
        raise ValueError(
            f"quats must have shape ({len(times)}, 4), one for each time, not {quats.shape}"
        )
    return times, quats


def checked_times(times: ArrayLike) -> FloatArray:
    times = finite(times, "time").copy()
    if times.ndim != 1:
        raise ValueError(f"times must have shape (n,), not {times.shape}")
    if len(times) == 0:
        raise ValueError("a curve needs at least one key, but times is empty")
    refuse(
        np.concatenate([[False], np.diff(times) <= 0]),
        "time",
        "is out of order: times must be strictly increasing, with none repeated",
    )
    return times


def checked_flags(flags: ArrayLike | None, name: str, count: int, each: str) -> BoolArray:
    """`flags` as `count` booleans."""
    array = np.zeros(count, bool) if flags is None else finite(flags, name) != 0
    if np.shape(array) != (count,):
        raise ValueError(
            f"{name} must have shape ({count},), one per {each}, not {np.shape(array)}"
        )
    return array


def checked_stops(stops: ArrayLike | None, count: int, closed: bool) -> BoolArray:
    """A flag for each key. On a closed curve the first and last keys are one, and share theirs."""
    flags = checked_flags(stops, "stops", count, "key")
    if closed:
        flags[[0, -1]] = flags[0] or flags[-1]
    return flags


def check_seam(quats: FloatArray) -> None:
    """Refuse keys that do not end where they start."""
    gap = angle_between(quats[0], quats[-1])
    if gap > MISMATCH:
        raise ValueError(
            f"a closed curve's last key must repeat its first, but the key at index "
            f"{len(quats) - 1} is {np.degrees(gap):.3g} degrees from it"
        )
