"""Tangents, which must follow every edit of their keys: a glTF cubic's, and those set by hand.

They are rates, in the curve's own time: `Track.eased_times`.
"""

from dataclasses import replace

import numpy as np

from quatlab.arrays import BoolArray, FloatArray, IndexArray
from quatlab.document.curves import slopes
from quatlab.document.track import Track


def automatic(track: Track, keys: BoolArray) -> Track:
    """With tangents at `keys` that follow the neighbours, so that the motion runs through."""
    if not track.is_cubic or len(track) < 2:
        return track
    tangents = track.column("tangents")
    tangents[keys] = np.gradient(track.quats, track.eased_times, axis=0)[keys, None]
    return replace(track, tangents=tangents, lengths=np.where(keys, 1, track.column("lengths")))


def retimed(before: Track, after: Track, order: IndexArray) -> Track:
    """`after`, whose keys are `before`'s in that `order`, with its tangents stretched alike."""
    if len(after) < 2 or all(c is None for c in (after.tangents, after.slopes, after.velocities)):
        return after
    old = np.diff(before.eased_times[order])
    ratio = np.where(np.diff(order) == 1, old / np.diff(after.eased_times), 1)[:, None]
    # A hand-set tangent that is stretched unevenly stays as it is, or it would break in two.
    first, last = (ratio[-1], ratio[0]) if after.closed else (ratio[0], ratio[-1])
    arriving, leaving = np.vstack([first, ratio]), np.vstack([ratio, last])
    even = np.where(np.isclose(arriving, leaving, 1e-6, 0), (arriving + leaving) / 2, 1)[..., None]
    after = replace(
        after,
        slopes=None if after.slopes is None else after.slopes * even,
        velocities=None if after.velocities is None else after.velocities * even,
    )
    if not after.is_cubic:
        return after
    tangents = after.column("tangents")
    tangents[:-1, 1] *= ratio
    tangents[1:, 0] *= ratio
    return replace(after, tangents=tangents)


def with_handles(track: Track, chosen: BoolArray, kind: int, rates: FloatArray) -> Track:
    """With that kind of handle on the `chosen` `(n, 3)` angles, and `rates` if it stores any."""
    if not chosen.any():
        return track
    handles, stored, (keys, angles) = (
        track.column("handles"),
        track.column("slopes"),
        chosen.nonzero(),
    )
    handles[keys, angles] = kind
    stored[keys, :, angles] = rates[keys, :, angles] if slopes.by_hand(np.array(kind)) else np.nan
    return replace(track, handles=handles, slopes=stored)
