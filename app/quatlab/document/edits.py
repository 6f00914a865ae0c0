"""Edits of keys. Each takes a track with its selection and gives new ones, or says why not."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

import quatcore as qc
from quatlab.arrays import BoolArray, FloatArray
from quatlab.document import sampling
from quatlab.document.pose import Pose
from quatlab.document.track import LATEST, SAME_TIME, Track
from quatlab.errors import InputError

# A hold has no turning, but when keys are retimed to a constant speed it must keep some time.
_LEAST_SHARE = 1e-3


class Keys(NamedTuple):
    track: Track
    selected: BoolArray

    @classmethod
    def unselected(cls, track: Track) -> "Keys":
        return cls(track, np.zeros(len(track), bool))

    @property
    def times(self) -> FloatArray:
        """Those of the selected keys."""
        return self.track.times[self.selected]


def set_key(keys: Keys, time: float, pose: Pose) -> Keys:
    """Key `pose` at `time`. A key that is already there keeps its other settings."""
    track = keys.track
    typed = pose.degrees[None] if pose.typed and pose.euler == track.euler else None
    index = sampling.key_at(track, time)
    if index is None:
        return _merged(track, Track(np.array([time]), pose.q[None], typed))
    quats, angles = track.quats.copy(), track.column("typed")
    quats[index] = pose.q * (-1 if pose.q @ quats[index] < 0 else 1)
    angles[index] = np.nan if typed is None else typed
    if track.closed and index in (0, len(track) - 1):
        other = len(track) - 1 - index
        quats[other] = pose.q * (-1 if pose.q @ quats[other] < 0 else 1)
        turns = 360 * np.round((track.degrees[other] - track.degrees[index]) / 360)
        angles[other] = angles[index] + turns
    return _settled(
        track, replace(track, quats=quats, typed=angles), np.arange(len(track)) == index
    )


def set_angle(keys: Keys, index: int, channel: int, degrees: float) -> Keys:
    """Change one Euler angle of one key, and no other key's."""
    track = keys.track
    angles = track.column("typed")
    angles[index : index + 2] = track.degrees[index : index + 2]
    pose = Pose.from_degrees(angles[index], track.euler).with_angle(channel, degrees)
    return set_key(Keys(replace(track, typed=angles), keys.selected), track.times[index], pose)


def delete(keys: Keys) -> Keys:
    _need(keys, 1)
    left = keys.track.take(~keys.selected)
    return _settled(keys.track, left, np.zeros(len(left), bool))


def retime(keys: Keys, times: FloatArray) -> Keys:
    """Give the selected keys new `times`. They may pass other keys, but not land on them."""
    _need(keys, 1)
    every = keys.track.times.copy()
    every[keys.selected] = times
    order = np.argsort(every, kind="stable")
    moved, selected = replace(keys.track, times=every).take(order), keys.selected[order]
    gaps, touched = np.diff(moved.times), selected[:-1] | selected[1:]
    if (gaps[touched] < min(SAME_TIME, np.diff(keys.track.times).min(initial=1) / 2)).any():
        raise InputError("Two keys cannot share a time.")
    return _settled(keys.track, moved, selected)


def shift(keys: Keys, seconds: float) -> Keys:
    return retime(keys, keys.times + seconds)


def nudge(keys: Keys, frames: int, fps: float) -> Keys:
    """Move by `frames`, or on past any keys that are in the way."""
    _need(keys, 1)
    for count in range(1, 100):
        try:
            return retime(keys, on_frames(keys.times + count * frames / fps, fps, 1e-6))
        except InputError:
            continue
    raise InputError("There is no free frame nearby.")


def scale(keys: Keys, factor: float, pivot: float, fps: float | None = None) -> Keys:
    """Stretch about the time `pivot`. With `fps`, keys go to whole frames if there is room."""
    _need(keys, 2)
    if factor <= 0:
        raise InputError("The keys cannot be scaled past each other.")
    times = pivot + (keys.times - pivot) * factor
    whole = times if fps is None else on_frames(times, fps)
    return retime(keys, whole if (np.diff(whole) > 0).all() else times)


def reverse(keys: Keys) -> Keys:
    """Play the selected keys, or else all, backwards."""
    track, selected = keys = _or_all(keys)
    long_way, tangents = track.column("long_way"), track.column("tangents")
    long_way[selected] = np.roll(long_way[selected], 1)
    tangents[selected] = -tangents[selected, ::-1]
    changes: dict[str, Any] = {"tangents": tangents} if track.tangents is not None else {}
    times = keys.times[0] + (keys.times[-1] - keys.times)
    times[0] = keys.times[-1]
    return retime(Keys(replace(track, long_way=long_way, **changes), selected), times)


def space_evenly(keys: Keys) -> Keys:
    keys = _or_all(keys)
    return retime(keys, np.linspace(keys.times[0], keys.times[-1], len(keys.times)))


def constant_speed(keys: Keys) -> Keys:
    """Share the time out by how far each segment turns, so that slerp's speed never changes."""
    keys = _or_all(keys)
    part = keys.track.take(keys.selected)
    turns = qc.angle_between(part.quats[:-1], part.quats[1:])
    turns = np.where(part.column("long_way")[:-1], 2 * np.pi - turns, turns)
    if turns.max() < 1e-9:
        raise InputError("These keys do not turn, so they have no speed to even out.")
    along = np.append(0, np.cumsum(np.where(turns < 1e-9, _LEAST_SHARE * turns.mean(), turns)))
    return retime(keys, np.interp(along, along[[0, -1]], part.times[[0, -1]]))


def copied(keys: Keys) -> Track:
    _need(keys, 1)
    return replace(keys.track.take(keys.selected), closed=False)


def paste(keys: Keys, part: Track, time: float) -> Keys:
    """Add the keys of `part`, with the first at `time`. They replace keys at the same times."""
    if not len(part):
        raise InputError("There are no keys to paste.")
    typed = part.typed if part.euler == keys.track.euler else None
    return _merged(
        keys.track, replace(part, times=time + (part.times - part.times[0]), typed=typed)
    )


def duplicate(keys: Keys, fps: float) -> Keys:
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


def flagged(keys: Keys, column: str) -> BoolArray:
    """The keys whose "stops" or "long_way" flag an edit of the selection would change."""
    chosen = keys.selected.copy()
    if column == "long_way" and chosen.any():
        # The segments between selected keys, or else the one that leaves each.
        between = chosen & np.append(chosen[1:], False)
        chosen = between if between.any() else chosen
        chosen[-1] = False
    elif keys.track.closed:
        chosen[[0, -1]] = chosen[[0, -1]].any()
    return chosen


def is_flagged(keys: Keys, column: str) -> bool:
    chosen = flagged(keys, column)
    return bool(chosen.any() and keys.track.column(column)[chosen].all())


def set_flag(keys: Keys, column: str, on: bool) -> Keys:
    _need(keys, 1)
    chosen = flagged(keys, column)
    if not chosen.any():
        raise InputError("No segment leaves the last key. Select the key before it.")
    changes: dict[str, Any] = {column: np.where(chosen, on, keys.track.column(column))}
    return Keys(replace(keys.track, **changes), keys.selected)


def set_closed(keys: Keys, on: bool) -> Keys:
    """Close the loop, with a new last key unless the last already repeats the first."""
    track = keys.track
    if on and len(track) < 2:
        raise InputError("A loop needs two keys or more.")
    if on and not track.ends_meet:
        end = track.span[1] + np.median(np.diff(track.times))
        keys = _merged(track, Track(np.array([end]), track.quats[:1]))
    return Keys(replace(keys.track, closed=on), keys.selected)


def on_frames(times: FloatArray, fps: float, reach: float = 0.5) -> FloatArray:
    """`times`, with each that is within `reach` frames of a whole one moved onto it."""
    frames = np.round(times * fps)
    return np.where(np.abs(frames - times * fps) <= reach, frames / fps, times)


def _merged(track: Track, part: Track) -> Keys:
    """`track` with the keys of `part`, selected, which win where both have one at a time."""
    edges = np.searchsorted(part.times, track.times + np.array([[-SAME_TIME], [SAME_TIME]]))
    both = track.take(edges[0] == edges[1]).followed_by(part)
    order = np.argsort(both.times, kind="stable")
    return _settled(track, both.take(order), order >= len(both) - len(part))


def _settled(before: Track, after: Track, selected: BoolArray) -> Keys:
    """An edit brings in no sign flips, and opens a loop whose ends no longer meet."""
    if not (np.abs(after.times) < LATEST).all() or (np.diff(after.times) <= 0).any():
        raise InputError("The keys cannot go that far from time 0.")
    if not before.sign_faults.any():
        after = after.with_aligned_signs()
    return Keys(replace(after, closed=after.closed and after.ends_meet), selected)


def _need(keys: Keys, count: int) -> None:
    if keys.selected.sum() < count:
        raise InputError("Select a key first." if count == 1 else "This needs two keys or more.")


def _or_all(keys: Keys) -> Keys:
    if keys.selected.sum() < 2:
        keys = Keys(keys.track, np.ones(len(keys.track), bool))
    _need(keys, 2)
    return keys
