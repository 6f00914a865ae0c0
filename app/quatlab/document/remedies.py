"""Finding the segments where typed angles mislead, and mending them."""

from dataclasses import replace

import numpy as np

import quatcore as qc
from quatlab.arrays import BoolArray, FloatArray
from quatlab.document.euler import EulerOrder
from quatlab.document.track import Track
from quatlab.errors import InputError

# A step of over half a turn is a wrap if the short way is no more than this: between angles from
# -180 to 180, and between angles from 0 to 360. Otherwise it is taken as meant.
_SIGNED_WRAP, _UNSIGNED_WRAP = 120, 45
_ROUNDING = 1e-3
_ADDED_KEY_DEGREES = 120
_MOST_ADDED_KEYS = 100_000


def wrapped(degrees: FloatArray) -> FloatArray:
    return degrees - 360 * np.round(degrees / 360)


def wraps(track: Track) -> BoolArray:
    """`(segments, 3)`: the angles that jump from one end of their range to the other."""
    a, b = track.degrees[:-1], track.degrees[1:]
    short, low, high = np.abs(wrapped(b - a)), np.minimum(a, b), np.maximum(a, b)
    signed = (np.maximum(-low, high) <= 180 + _ROUNDING) & (short <= _SIGNED_WRAP)
    unsigned = (low >= 0) & (high <= 360) & (short > _ROUNDING) & (short <= _UNSIGNED_WRAP)
    return np.asarray((high - low > 180 + _ROUNDING) & (signed | unsigned))


def flips(track: Track) -> BoolArray:
    """The segments in which the angles jump to the other set that gives the same rotation."""
    a, b = track.degrees[:-1], track.degrees[1:]
    direct, other = (
        np.linalg.norm(wrapped(end - a), axis=1) for end in (b, track.euler.mirrored(b))
    )
    return np.asarray(other < direct / 3)


def lost_turns(track: Track) -> BoolArray:
    """`(segments, 3)`: the typed turns that the quaternion methods cut short."""
    steps = np.abs(np.diff(track.degrees, axis=0))
    limit = np.where(track.column("long_way")[:-1, None], 360, 180) + _ROUNDING
    return np.asarray((steps > limit) & ~wraps(track) & ~flips(track)[:, None])


def euler_filter(track: Track, segments: BoolArray) -> Track:
    """Make the angles continuous across `segments`. Every pose and every other turn stays."""
    flip = flips(track) & segments
    mend = (wraps(track) & segments[:, None]) | flip[:, None]
    other = np.append(False, np.logical_xor.accumulate(flip))[:, None]
    angles = np.where(other, track.euler.mirrored(track.degrees), track.degrees)
    turns = np.cumsum(np.round(np.diff(angles, axis=0) / 360) * mend, axis=0)
    angles[1:] -= 360 * turns
    return replace(track, typed=angles)


def add_keys(track: Track, segments: BoolArray) -> Track:
    """Divide `segments` along the Euler path, so finely that the short way is the typed way."""
    steps = np.diff(track.degrees, axis=0)
    parts = np.where(segments, np.ceil(np.abs(steps).sum(axis=1) / _ADDED_KEY_DEGREES), 1)
    if parts.sum() - len(parts) > _MOST_ADDED_KEYS:
        raise InputError(f"Keeping these turns would take over {_MOST_ADDED_KEYS:,} keys.")
    counts = np.append(np.maximum(parts, 1), 1).astype(int)
    first = np.repeat(np.arange(len(track)), counts)
    share = (np.arange(len(first)) - np.repeat(np.cumsum(counts) - counts, counts)) / counts[first]
    new, after = share > 0, np.minimum(first + 1, len(track) - 1)
    kept = track.take(first)
    angles = track.degrees[first] + share[:, None] * (track.degrees[after] - track.degrees[first])
    divided = replace(
        kept,
        times=kept.times + share * (track.times[after] - kept.times),
        quats=np.where(new[:, None], track.euler.rotation(angles), kept.quats),
        typed=angles,
        stops=kept.column("stops") & ~new,
        long_way=kept.column("long_way") & (counts[first] == 1),
    )
    if (np.diff(divided.times) <= 0).any():
        raise InputError("These keys are too close in time for more to fit between them.")
    return divided.with_aligned_signs()


def add_stops(track: Track, segments: BoolArray) -> Track:
    ends = np.append(segments, False) | np.append(False, segments)
    return replace(track, stops=track.column("stops") | ends)


def in_order(track: Track, euler: EulerOrder) -> Track:
    """The same poses in another Euler order. Typed turns that it would lose get keys first."""
    if euler == track.euler:
        return track
    if track.typed is not None and euler == EulerOrder(
        track.euler.order[::-1], not track.euler.intrinsic
    ):
        return replace(track, euler=euler, typed=track.typed[:, ::-1])
    lost = np.any(lost_turns(track), axis=1)
    track = add_keys(track, lost) if lost.any() else track
    return replace(track, euler=euler, typed=None).with_aligned_signs()


def holds(track: Track) -> BoolArray:
    """The segments that are meant to stay still."""
    still = qc.angle_between(track.quats[:-1], track.quats[1:]) < np.radians(0.01)
    return np.asarray(still & ~lost_turns(track).any(axis=1) & ~track.column("long_way")[:-1])
