"""Tangents that the caller gives, and room for those too long for one segment."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from quatcore._algebra import CONJUGATE, hamilton, rotate
from quatcore._base.arrays import BoolArray, FloatArray, IndexArray, length, refuse, shaped
from quatcore._curves.keys import CheckedKeys
from quatcore._curves.tangents import offset, segment_steps

# The length of each piece of a divided segment, in the units of `tangents`.
_PIECE = 0.35
_MOST_PIECES = 10_000


def both_sides(rates: ArrayLike | None, name: str, count: int, closed: bool) -> FloatArray | None:
    """`rates` as `(count, 2, 3)`: arriving, then leaving. None if all of them are automatic."""
    if rates is None:
        return None
    array = shaped(rates, name)
    if array.shape not in ((count, 3), (count, 2, 3)):
        raise ValueError(
            f"{name} must have shape ({count}, 3) or ({count}, 2, 3), not {array.shape}"
        )
    array = np.broadcast_to(array.reshape(count, -1, 3), (count, 2, 3)).copy()
    refuse(np.isinf(array).any(axis=(1, 2)), name, "is infinite")
    missing = np.isnan(array)
    if name == "velocities":
        partly = (missing.any(axis=2) != missing.all(axis=2)).any(axis=1)
        refuse(partly, name, "is partly NaN: give all three components, or none")
    if closed:  # The ends are one key. Each has the say on the side that it uses.
        own, twin = array[[-1, 0], [0, 1]], array[[0, -1], [0, 1]]
        array[[0, -1]] = np.where(np.isnan(own), twin, own)
    return None if missing.all() else array


def with_given(keys: CheckedKeys, automatic: FloatArray) -> FloatArray:
    """Each key's arriving and leaving tangents `(n, 2, 3)`, where `automatic` is `(n, 3)`."""
    both = np.broadcast_to(automatic[:, None], (len(automatic), 2, 3))
    if keys.velocities is None:
        return both
    given = rotate((keys.quats * CONJUGATE)[:, None], np.nan_to_num(keys.velocities)) / 2
    return np.where(np.isnan(keys.velocities) | keys.stops[:, None, None], both, given)


def divided(
    keys: CheckedKeys, tangents: FloatArray, too_long: BoolArray
) -> tuple[CheckedKeys, FloatArray]:
    """With more keys in the segments that are `too_long` for their tangents, which stay as given.

    The new keys lie on a product of three exponentials, which takes any tangents without tearing.
    """
    if keys.velocities is None or not too_long.any():
        return keys, tangents
    split = np.flatnonzero(too_long)
    starts, durations = keys.quats[split], np.diff(keys.times)[split, None]
    first, last = tangents[split, 1] * durations / 3, tangents[split + 1, 0] * durations / 3
    inner = np.stack([offset(starts, first), offset(keys.quats[split + 1], -last)], axis=1)
    legs = first, segment_steps(inner.reshape(-1, 4))[::2], last
    pieces = np.ceil(1.5 * sum(map(length, legs)) / _PIECE)
    if not pieces.max() <= _MOST_PIECES:
        raise ValueError(
            f"the velocities at index {split[np.argmax(pieces)]} and the next key would make "
            "hundreds of turns between them"
        )
    added = pieces.astype(np.intp) - 1
    which: IndexArray = np.repeat(np.arange(len(split)), added)
    u = ((np.arange(len(which)) - (np.cumsum(added) - added)[which] + 1) / pieces[which])[:, None]
    v, q, rate = 1 - u, starts[which], np.zeros((len(which), 3))
    shares = (1 - v**3, 3 * v * v), (u * u * (3 - 2 * u), 6 * u * v), (u**3, 3 * u * u)
    for leg, (share, pace) in zip(legs, shares, strict=True):
        turn = offset(np.array([1.0, 0, 0, 0]), leg[which] * share)
        q, rate = hamilton(q, turn), rotate(turn * CONJUGATE, rate) + leg[which] * pace
    places, times = split[which] + 1, keys.times[split[which]] + (u * durations[which])[:, 0]
    finer = keys.with_more(places, times, q)
    if (np.diff(finer.times) <= 0).any():
        raise ValueError("these times are too close together for such large velocities")
    rates = np.repeat((rate / durations[which])[:, None], 2, axis=1)
    return replace(finer, velocities=None), np.insert(tangents, places, rates, axis=0)
