"""How far the smooth quaternion curves leave the straight way between two keys."""

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray, IndexArray
from quatlab.document import Track

# A change of velocity at a key bends a spline's later segments too, each by half as much at most.
_FADING = 0.5 ** np.abs(np.arange(-40, 41) + 0.5) * np.sqrt(2)
# A cubic leaves its chord by under this share of its ends' excess velocity times its duration.
_BULGE = 0.5
# Between keys farther apart than this, in radians, the curves are no longer much like cubics.
_SMALL_TURN = 0.5


def reach(track: Track) -> FloatArray:
    """For each segment, degrees that no curve strays from slerp's path; infinite where unknown.

    It needs no curve, so most of a recording can be passed over quickly.
    """
    steps, unknown = np.diff(track.times), np.full(len(track) - 1, np.inf)
    shaped = (track.stops, track.long_way, track.velocities, track.eases)
    if track.closed or track.tension or any(column is not None for column in shaped):
        return unknown
    axes, turns = qc.to_axis_angle(qc.multiply(qc.inverse(track.quats[:-1]), track.quats[1:]))
    if steps.max() > 2 * steps.min():
        return unknown
    velocities = axes * (turns / steps)[:, None]
    kinks = np.linalg.norm(np.diff(velocities, axis=0, prepend=0, append=0), axis=1)
    kinks[:-1] += np.where(turns > _SMALL_TURN, 100 / steps, 0)
    felt = np.convolve(kinks, _FADING)[41 : 41 + len(steps)]
    return np.asarray(np.degrees(_BULGE * felt * steps))


def past_keys(track: Track, method: str, segments: IndexArray) -> FloatArray:
    """The degrees by which the path goes past either key, about the axis that joins the two."""
    start, end = (track.eased_times[segments + side, None] for side in (0, 1))
    times = start + (end - start) * np.linspace(0, 1, 41)
    quats = track.path(method)(np.minimum(times, np.nextafter(end, -np.inf)))
    turned = qc.multiply(qc.inverse(quats[:, :1]), quats)
    axis = qc.to_axis_angle(turned[:, -1])[0]
    along = np.einsum("nki,ni->nk", turned[..., 1:], axis)
    twist = 2 * np.degrees(np.unwrap(np.arctan2(along, turned[..., 0]), period=np.pi))
    return np.asarray(np.maximum(twist.max(axis=1) - twist[:, -1], -twist.min(axis=1)))
