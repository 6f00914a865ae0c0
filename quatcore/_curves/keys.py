"""The checked keys that every curve is built from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from quatcore._algebra import angle_between
from quatcore._arrays import BoolArray, FloatArray, finite, inner, refuse, rotations
from quatcore._euler import Convention
from quatcore._euler_path import MISMATCH, continued

# Keys half a turn apart have a dot product of zero up to rounding, which must not pick the way.
_HALF_TURN = 1e-15


@dataclass(frozen=True)
class Keys:
    """At least two keys in time order, each with the sign nearest the previous key's."""

    times: FloatArray
    quats: FloatArray
    stops: BoolArray
    closed: bool
    convention: Convention
    given_angles: FloatArray | None

    @cached_property
    def angles(self) -> FloatArray:
        """Each key's Euler angles, in gimbal order."""
        return continued(self.quats, self.convention, self.given_angles)


def checked(times: ArrayLike, quats: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """Copies of the times and the unit quaternions, or an error that names the faulty key."""
    times = finite(times, "time").copy()
    if times.ndim != 1:
        raise ValueError(f"times must have shape (n,), not {times.shape}")
    if len(times) == 0:
        raise ValueError("a curve needs at least one key, but times is empty")
    quats = rotations(quats)
    if quats.shape != (len(times), 4):
        raise ValueError(
            f"quats must have shape ({len(times)}, 4), one for each time, not {quats.shape}"
        )
    refuse(
        np.concatenate([[False], np.diff(times) <= 0]),
        "time",
        "is out of order: times must be strictly increasing",
    )
    return times, quats


def checked_stops(stops: ArrayLike | None, count: int, closed: bool) -> BoolArray:
    """A flag for each key. On a closed curve the first and last keys are one, and share theirs."""
    flags = np.zeros(count, bool) if stops is None else finite(stops, "stops") != 0
    if np.shape(flags) != (count,):
        raise ValueError(f"stops must have shape ({count},), one per key, not {np.shape(flags)}")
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


def aligned(quats: FloatArray) -> FloatArray:
    """`quats` with the signs that make each step the short way round."""
    flips = np.logical_xor.accumulate(inner(quats[:-1], quats[1:]) < -_HALF_TURN)
    return np.where(np.concatenate([[False], flips])[:, None], -quats, quats)
