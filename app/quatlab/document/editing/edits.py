"""Edits of keys. Each takes a track with its selection and gives new ones, or says why not."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

import quatcore as qc
from quatlab.arrays import BoolArray, FloatArray
from quatlab.document import sampling
from quatlab.document.curves import eases
from quatlab.document.editing import inserting, remedies, tangents
from quatlab.document.editing.keying import is_same, with_key, with_pose
from quatlab.document.pose import Pose
from quatlab.document.track import LATEST, MOST_KEYS, SAME_TIME, SHORTEST_STEP, Track
from quatlab.errors import InputError

# A hold has no turning, but when keys are retimed to a constant speed it must keep some time.
_LEAST_SHARE = 1e-3
# Two keys this close, in radians, are one pose.
_SAME_POSE = 1e-6


class Selection(NamedTuple):
    """A track, and which of its keys are selected."""

    track: Track
    selected: BoolArray
    note: str = ""
    """What the edit that led here had to drop or add."""

    @classmethod
    def unselected(cls, track: Track) -> "Selection":
        return cls(track, np.zeros(len(track), bool))

    @property
    def times(self) -> FloatArray:
        """Those of the selected keys."""
        return self.track.times[self.selected]


def set_key(keys: Selection, time: float, pose: Pose, method: str = "euler") -> Selection:
    """Key `pose` at `time`. If `method` has that pose there already, its motion stays."""
    track, note = keys.track, ""
    if pose.has_angles and pose.euler != track.euler:
        note = f"The pose was keyed, but not its angles: the track is {track.euler}."
    pose, index = pose.in_order(track.euler), sampling.key_at(track, time)
    inside = track.span[0] < time < track.span[1]
    if index is not None:
        time, after = track.times[index], with_pose(track, index, pose)
    elif inside and is_same(pose, Pose.on(track, method, time)):
        after, added = inserting.on_curve(track, time, method, pose)
        note = f"{note} {added}".strip()
    else:
        after = with_key(track, time, pose, method)
    selected = after.times == time
    return Selection(track, selected) if after is track else settled(track, after, selected, note)


def set_angle(keys: Selection, index: int, channel: int, degrees: float) -> Selection:
    """Change one Euler angle of one key, and no other key's."""
    track = keys.track
    angles = track.column("stored_degrees")
    angles[index : index + 2] = track.degrees[index : index + 2]
    pose = Pose.from_degrees(angles[index], track.euler).with_angle(channel, degrees)
    return set_key(
        Selection(replace(track, stored_degrees=angles), keys.selected), track.times[index], pose
    )


def delete(keys: Selection) -> Selection:
    need(keys, 1)
    left = keys.track.take(~keys.selected)
    if left.has_angles.any():  # A key without angles may have followed a deleted one's turns.
        left = left.keeping(keys.track.degrees[~keys.selected])
    return settled(keys.track, left, np.zeros(len(left), bool))


def retime(keys: Selection, times: FloatArray) -> Selection:
    """Give the selected keys new `times`. They may pass other keys, but not land on them."""
    need(keys, 1)
    every = keys.track.times.copy()
    every[keys.selected] = times
    order = np.argsort(every, kind="stable")
    moved, selected = replace(keys.track, times=every), keys.selected[order]
    moved = moved if (np.diff(order) == 1).all() else moved.take(order)
    moved.inherit(keys.track)
    gaps, touched = np.diff(moved.times), selected[:-1] | selected[1:]
    if (gaps[touched] < min(SAME_TIME, np.diff(keys.track.times).min(initial=1) / 2)).any():
        raise InputError("Two keys cannot share a time.")
    _check_times(moved)
    return settled(keys.track, tangents.retimed(keys.track, moved, order), selected)


def shift(keys: Selection, seconds: float) -> Selection:
    return retime(keys, keys.times + seconds)


def nudge(keys: Selection, frames: int, fps: float) -> Selection:
    """Move by `frames`, or on past any keys that are in the way."""
    need(keys, 1)
    for count in range(1, 100):
        try:
            return retime(keys, on_frames(keys.times + count * frames / fps, fps, 1e-6))
        except InputError:
            continue
    raise InputError("There is no free frame nearby.")


def scale(keys: Selection, factor: float, pivot: float, fps: float | None = None) -> Selection:
    """Stretch about the time `pivot`. With `fps`, the farthest key goes to a whole frame.

    The others keep their proportions, since rounding each would bend the smooth methods.
    """
    need(keys, 2)
    if factor <= 0:
        raise InputError("The keys cannot be scaled past each other.")
    offsets = keys.times - pivot
    if fps is not None:
        farthest = offsets[np.argmax(np.abs(offsets))]
        whole = (float(on_frames(np.array(pivot + farthest * factor), fps)) - pivot) / farthest
        factor = whole if whole > 0 else factor
    times = pivot + offsets * factor
    return retime(keys, times if fps is None else on_frames(times, fps, 1e-9))


def reverse(keys: Selection) -> Selection:
    """Play the selected keys, or else all, backwards."""
    keys = _or_all(keys)
    track, selected = keys.track, keys.selected
    long_way, rates = track.column("long_way"), track.column("tangents")
    long_way[selected] = np.roll(long_way[selected], 1)
    rates[selected] = -rates[selected, ::-1]
    times = track.times.copy()
    times[selected] = keys.times[0] + (keys.times[-1] - keys.times)
    times[np.argmax(selected)] = keys.times[-1]
    order = np.argsort(times, kind="stable")
    shaped: dict[str, Any] = {}
    for name in ("velocities", "slopes"):
        if getattr(track, name) is not None:
            shaped[name] = track.column(name)
            shaped[name][selected] = -shaped[name][selected, ::-1]
    if track.eases is not None:
        rows, shaped["eases"] = track.eases[selected], track.column("eases")
        shaped["eases"][selected] = np.vstack([rows[-1:], eases.backwards(rows[:-1])])
    turned = replace(track, times=times, long_way=long_way, **shaped)
    turned = replace(turned, tangents=rates if track.is_cubic else None).take(order)
    _check_times(turned)
    return settled(track, turned.keeping(track.degrees[order]), selected[order])


def space_evenly(keys: Selection) -> Selection:
    keys = _or_all(keys)
    return retime(keys, np.linspace(keys.times[0], keys.times[-1], len(keys.times)))


def constant_speed(keys: Selection) -> Selection:
    """Share the time out by how far each segment turns, so that slerp's speed never changes."""
    keys = _or_all(keys)
    part = keys.track.take(keys.selected)
    turns = qc.angle_between(part.quats[:-1], part.quats[1:])
    turns = np.where(part.column("long_way")[:-1], 2 * np.pi - turns, turns)
    if turns.max() < 1e-9:
        raise InputError("These keys do not turn, so they have no speed to even out.")
    along = np.append(0, np.cumsum(np.where(turns < 1e-9, _LEAST_SHARE * turns.mean(), turns)))
    return retime(keys, np.interp(along, along[[0, -1]], part.times[[0, -1]]))


def copied(keys: Selection) -> Track:
    need(keys, 1)
    part = replace(keys.track.take(keys.selected), closed=False)
    return part.keeping(keys.track.degrees[keys.selected])


def paste(keys: Selection, part: Track, time: float) -> Selection:
    """Add the keys of `part`, with the first at `time`. They replace keys at the same times."""
    if not len(part):
        raise InputError("There are no keys to paste.")
    track, notes = keys.track, []
    if part.stored_degrees is not None and part.euler != track.euler:
        notes.append(f"The angles were changed from {part.euler} to {track.euler}.")
    part, before = remedies.in_order(part, track.euler), part
    notes.append(_lost_shaping(before, part))
    if len(part) > 1 and (part.source or "slerp") != (track.source or "slerp"):
        notes.append("The keys are now interpolated as this track's are, not as in their file.")
    if len(part) > 1 and (part.clamped, part.tension) != (track.clamped, track.tension):
        notes.append("The keys now have this track's clamping and tension.")
    return _merged(track, replace(part, times=time + (part.times - part.times[0])), *notes)


def duplicate(keys: Selection, fps: float) -> Selection:
    """Copy the selected keys to just after themselves, onto times that are free."""
    part = copied(keys)
    later = keys.track.times[keys.track.times > part.span[1]]
    gap = float(np.median(np.diff(part.times))) if len(part) > 1 else 1.0
    gap = min(gap, (later[0] - part.span[1]) / 2) if len(later) else gap
    for frames in range(100):
        start = float(on_frames(np.array(part.span[1] + gap), fps)) + frames / fps
        result = paste(keys, part, start)
        if len(result.track) == len(keys.track) + len(part):
            return result
    raise InputError("There is no room for the copies.")


def flagged(keys: Selection, column: str) -> BoolArray:
    """The keys whose "stops", "breakdowns" or "long_way" flag the selection would change."""
    chosen = keys.selected.copy()
    if column == "long_way" and chosen.any():
        # The segments between selected keys, or else the one that leaves each.
        between = chosen & np.append(chosen[1:], False)
        chosen = between if between.any() else chosen
        chosen[-1] = False
    elif column == "stops":
        chosen = keys.track.with_twins(chosen)
    return chosen


def is_flagged(keys: Selection, column: str) -> bool:
    chosen = flagged(keys, column)
    return bool(chosen.any() and keys.track.column(column)[chosen].all())


def set_flag(keys: Selection, column: str, on: bool) -> Selection:
    need(keys, 1)
    chosen = flagged(keys, column)
    if not chosen.any():
        raise InputError("No segment leaves the last key. Select the key before it.")
    changes: dict[str, Any] = {column: np.where(chosen, on, keys.track.column(column))}
    return Selection(replace(keys.track, **changes), keys.selected)


def set_closed(keys: Selection, on: bool) -> Selection:
    """Close the loop, with a new last key unless the last already repeats the first."""
    track = keys.track
    if on and len(track) < 2:
        raise InputError("A loop needs two keys or more.")
    if on and track.seam > _SAME_POSE:
        end = track.span[1] + np.median(np.diff(track.times))
        keys = _merged(
            track, replace(track.take(slice(1)), times=np.array([end]), stored_degrees=None)
        )
    return keys._replace(track=replace(keys.track, closed=on))


def on_frames(times: FloatArray, fps: float, reach: float = 0.5) -> FloatArray:
    """`times`, with each that is within `reach` frames of a whole one moved onto it."""
    frames = np.round(times * fps)
    return np.where(np.abs(frames - times * fps) <= reach, frames / fps, times)


def with_track(keys: Selection, track: Track) -> Selection:
    """The edit that gives `track`, which is a remedy's work or the same poses in another order."""
    before, notes = keys.track, []
    if len(track) > len(before):
        notes.append(f"Keys were added to keep the turns: {len(track) - len(before):,}.")
    if before.has_angles.any() and not track.has_angles.any():
        notes.append(f"The poses are the same, but their angles are now {track.euler}.")
    notes.append(_lost_shaping(before, track))
    return Selection(track, np.zeros(len(track), bool), " ".join(notes).strip())


def _lost_shaping(before: Track, after: Track) -> str:
    notes = []
    if before.handles is not None and before.handles.any() and after.handles is None:
        notes.append("The Euler curves' handles are clamped again, since the angles are others.")
    swung = [0 if t.eases is None else eases.swings(t.eases).sum() for t in (before, after)]
    if swung[1] < swung[0]:
        notes.append("The new keys follow an ease's swing, and take its place.")
    return " ".join(notes)


def _merged(track: Track, part: Track, *notes: str) -> Selection:
    """`track` with the keys of `part`, selected, which win where both have one at a time."""
    edges = np.searchsorted(part.times, track.times + np.array([[-SAME_TIME], [SAME_TIME]]))
    kept = track.take(edges[0] == edges[1])
    if len(kept) < len(track):
        notes += (f"Keys at the same times were replaced: {len(track) - len(kept):,}.",)
    if not track.is_cubic:
        part = replace(part, tangents=None, lengths=None)
    elif len(kept):
        beside = kept.quats[max(kept.times.searchsorted(part.times[0]) - 1, 0)]
        if beside @ part.quats[0] < 0:
            part = replace(part, quats=-part.quats, tangents=-part.column("tangents"))
    # The segment that left the last copied key was not copied with it.
    part = replace(part, long_way=np.append(part.column("long_way")[:-1], False))
    both = kept.followed_by(part)
    order = np.argsort(both.times, kind="stable")
    both, selected = both.take(order), order >= len(kept)
    _check_times(both)
    both = both if part.is_cubic else tangents.automatic(both, selected)
    return settled(track, both, selected, *notes)


def settled(before: Track, after: Track, selected: BoolArray, *notes: str) -> Selection:
    """An edit brings in no sign flips, and says what it could not keep."""
    _check_times(after)
    if not before.sign_faults.any() and not after.is_cubic:  # A cubic goes by its signs.
        aligned = after.with_aligned_signs()
        after = after if aligned is after else aligned.keeping(after.degrees)
    if after.closed and not after.seam <= before.seam + _SAME_POSE:
        after, notes = replace(after, closed=False), (*notes, "The loop is open now.")
    if after.long_way is not None and after.long_way[-1:].any():
        after = replace(after, long_way=np.append(after.long_way[:-1], False))
        notes += ("The last key no longer leads the long way round.",)
    return Selection(after, selected, " ".join(filter(None, notes)))


def _check_times(track: Track) -> None:
    """Refuse what a scene file could not hold."""
    if len(track) > MOST_KEYS:
        raise InputError(f"A track can have at most {MOST_KEYS:,} keys.")
    if not (np.abs(track.times) < LATEST).all():
        raise InputError("The keys cannot go that far from time 0.")
    if (np.diff(track.times) < SHORTEST_STEP).any():
        raise InputError("The keys would be too close together to tell apart.")


def need(keys: Selection, count: int) -> None:
    if keys.selected.sum() < count:
        raise InputError("Select a key first." if count == 1 else "This needs two keys or more.")


def _or_all(keys: Selection) -> Selection:
    if keys.selected.sum() < 2:
        keys = Selection(keys.track, np.ones(len(keys.track), bool))
    need(keys, 2)
    return keys
