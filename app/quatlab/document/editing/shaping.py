"""Edits of the curves between keys: handles, velocities and eases."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from quatlab.arrays import BoolArray, FloatArray
from quatlab.document.curves import eases, slopes
from quatlab.document.editing import edits, tangents
from quatlab.document.editing.edits import Selection
from quatlab.document.editing.keying import with_pose
from quatlab.document.pose import Pose
from quatlab.document.track import LARGEST_RATE, Track
from quatlab.errors import InputError

_UNSTOPPED = "The key is no longer a stop."


def set_handles(keys: Selection, kind: str, chosen: BoolArray) -> Selection:
    """Give the `chosen` `(n, 3)` angles this kind of handle."""
    track, code = keys.track, slopes.HANDLES.index(kind)
    if not chosen.any():
        raise InputError("Select a key first.")
    chosen = track.with_twins(chosen)
    rates = track.key_slopes
    if code == slopes.ALIGNED:
        rates = np.broadcast_to(rates.mean(axis=1, keepdims=True), rates.shape)
    track, note = _moving(track, np.any(chosen, axis=1) & (code != slopes.FLAT))
    if note:  # The key's other angles stay at rest.
        resting = keys.track.stopping[:, None] & ~track.stopping[:, None] & ~chosen
        track = tangents.with_handles(track, resting, slopes.FLAT, rates)
    return Selection(tangents.with_handles(track, chosen, code, rates), keys.selected, note)


def set_slope(
    keys: Selection,
    index: int,
    angle: int,
    side: int,
    degrees_per_second: float,
    broken: bool = False,
) -> Selection:
    """Turn the handle that arrives (0) or leaves (1). Unless it is broken, the other follows."""
    _check(degrees_per_second)
    track, twins = keys.track, _twins(keys.track, index)
    broken = broken or track.column("handles")[index, angle] == slopes.BROKEN
    chosen, rates = twins[:, None] & (np.arange(3) == angle), track.key_slopes.copy()
    rates[twins, side if broken else slice(None), angle] = degrees_per_second
    track, _, note = set_handles(keys, "broken", chosen)
    code = slopes.BROKEN if broken else slopes.ALIGNED
    return Selection(tangents.with_handles(track, chosen, code, rates), keys.selected, note)


def set_velocity(
    keys: Selection, method: str, index: int, side: int, velocity: ArrayLike, broken: bool = False
) -> Selection:
    """Set the velocity that arrives (0) or leaves (1). Unless `broken`, the other is the same."""
    _check(velocity)
    twins, velocities = _twins(keys.track, index), keys.track.column("velocities")
    if broken:
        velocities[twins] = keys.track.key_velocities(method, index)
    velocities[twins, side if broken else slice(None)] = velocity
    track, note = _moving(keys.track, twins)
    return Selection(replace(track, velocities=velocities), keys.selected, note)


def automatic_velocities(keys: Selection) -> Selection:
    edits.need(keys, 1)
    chosen, velocities = edits.flagged(keys, "stops"), keys.track.column("velocities")
    if np.isnan(velocities[chosen]).all():
        raise InputError("These keys' tangents are automatic already.")
    velocities[chosen] = np.nan
    return Selection(replace(keys.track, velocities=velocities), keys.selected)


def set_clamped(keys: Selection, on: bool) -> Selection:
    return Selection(replace(keys.track, clamped=on), keys.selected)


def ease_of(keys: Selection) -> FloatArray | None:
    """The ease of the segments that the selection names, if they have one between them."""
    chosen = edits.flagged(keys, "long_way")
    if not chosen.any():
        return None
    rows: FloatArray = keys.track.take(chosen).column("eases")
    return np.array(rows[0]) if eases.same(rows, rows[0]).all() else None


def set_ease(keys: Selection, row: ArrayLike) -> Selection:
    """For the segments between selected keys, or else those that leave them."""
    edits.need(keys, 1)
    track, chosen = keys.track, edits.flagged(keys, "long_way")
    if not chosen.any():
        raise InputError("No segment leaves the last key. Select the key before it.")
    if not eases.is_valid(row):
        raise InputError("An ease's handles must have x from 0.02 to 0.98, and y from -1 to 2.")
    stretch = np.cumsum(track.anchors)  # An ease runs through breakdowns.
    rows = track.column("eases")
    rows[np.isin(stretch, stretch[chosen])] = row
    return Selection(replace(track, eases=rows), keys.selected)


def set_angles(keys: Selection, degrees: FloatArray) -> Selection:
    """Give the keys these Euler angles `(n, 3)`."""
    before = keys.track
    if not np.isfinite(degrees).all():
        raise InputError("An angle must be a finite number.")
    changed = (degrees != before.degrees).any(axis=1)
    if not changed.any():
        return Selection(before, keys.selected)
    track = replace(before, stored_degrees=before.degrees)
    # A loop's twin and a cubic's tangents have to follow their keys.
    special = changed if track.is_cubic else changed & _twins(track, 0) & track.closed
    for index in np.flatnonzero(special).tolist():
        track = with_pose(track, index, Pose.from_degrees(degrees[index], track.euler))
    plain, quats, angles = changed & ~special, track.quats.copy(), track.degrees.copy()
    quats[plain], angles[plain] = track.euler.rotation(degrees[plain]), degrees[plain]
    quats *= np.where(np.einsum("ni,ni->n", quats, track.quats) < 0, -1, 1)[:, None]
    typed = np.where((changed | before.has_angles)[:, None], angles, np.nan)
    track = replace(track, quats=quats, stored_degrees=typed).keeping_near(angles, changed)
    return edits.settled(before, track, keys.selected)


def _twins(track: Track, index: int) -> BoolArray:
    """That key, and the other end of a loop."""
    return track.with_twins(np.arange(len(track)) == index)


def _moving(track: Track, keys: BoolArray) -> tuple[Track, str]:
    """A stop would override the tangent."""
    if not (track.stopping & keys).any():
        return track, ""
    return replace(track, stops=track.stopping & ~keys), _UNSTOPPED


def _check(rates: ArrayLike) -> None:
    if not (np.abs(rates) < LARGEST_RATE).all():
        raise InputError("That tangent is too steep.")
