"""Reading a track in a scene file: its settings, and its keys."""

from dataclasses import replace
from typing import Any

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.arrays import BoolArray
from quatlab.document import EulerOrder, Motion, Track
from quatlab.document.euler import ORDERS
from quatlab.document.track import LATEST, SHORTEST_STEP
from quatlab.formats.common import limits
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.common.reading import with_progress
from quatlab.formats.scene_file import shaping
from quatlab.formats.scene_file.packing import Unpacker

MOTION_ENTRIES = ("track", "recording", "edited")
_TRACK_ENTRIES = (
    "euler_order",
    "intrinsic",
    "closed",
    "easing",
    "tension",
    "clamped",
    "source",
    "keys",
)
_KEY_FLAGS = ("stop", "breakdown", "long_way")
_KEY_ENTRIES = ("time", "quaternion", "euler", *_KEY_FLAGS, "tangents", "length", *shaping.ENTRIES)
# Radians by which a key's quaternion and angles may differ: enough for numbers typed by hand.
_AGREEMENT = 5e-3
# For a cubic's numbers, which glTF allows up to 3e38 and squeezing the keys makes larger.
_LARGEST = 1e100


def motion_from(node: Node, columns: Unpacker | None = None) -> Motion:
    """From the `MOTION_ENTRIES` of `node`."""
    with progress.part(0.1, 0.5):
        track = track_from(node["track"], columns)
    with progress.part(0.5, 1):
        recording = track_from(node["recording"], columns) if node["recording"] else None
    unedited = recording and not node["edited"].flag() and is_reduction_of(track, recording)
    return Motion(track, recording, track if unedited else None)


def track_from(node: Node, columns: Unpacker | None = None) -> Track:
    """Only a character's file has `columns`, in which keys may be packed."""
    node.only(*_TRACK_ENTRIES, *["packed"] * bool(columns))
    euler = EulerOrder(node["euler_order"].choice(ORDERS, "ZYX"), node["intrinsic"].flag(True))
    source = node["source"].choice(("step", "slerp", "cubic"), "") or None
    packed = columns and is_packed(node)
    given = _unpacked(node, columns, source) if columns and packed else _listed(node, source)
    times, quats, degrees = given.times, given.quats, given.column("stored_degrees")

    def refuse(bad: BoolArray, cause: str) -> None:
        if bad.any():
            key_at(node, int(np.argmax(bad))).refuse(cause)

    refuse(np.diff(times, prepend=-np.inf) < SHORTEST_STEP, "is not later than the key before it")
    has_angles, stated = given.has_angles, ~np.isnan(quats[:, 0])
    from_angles = euler.rotation(np.nan_to_num(degrees)) if has_angles.any() else quats
    quats = np.where(stated[:, None], quats, from_angles)
    refuse(~(stated | has_angles), 'has neither a "quaternion" nor "euler" angles')
    if stated.any():
        lengths = qc.norm(quats)
        refuse(lengths == 0, "has a zero quaternion, which is no rotation")
        quats = np.where(np.abs(lengths[:, None] - 1) < 1e-12, quats, qc.normalize(quats))
    if (stated & has_angles).any():
        refuse(
            has_angles & (qc.angle_between(quats, from_angles) > _AGREEMENT),
            'has a "quaternion" and "euler" angles that disagree. Remove the one that is wrong',
        )
    closed = node["closed"].flag()
    if closed and (len(times) < 2 or qc.angle_between(quats[0], quats[-1]) > _AGREEMENT):
        node["closed"].refuse("is true, but the last key does not repeat the first")
    return replace(
        given,
        quats=quats,
        stored_degrees=given.stored_degrees if has_angles.any() else None,
        euler=euler,
        closed=closed,
        clamped=node["clamped"].flag(),
        tension=node["tension"].number(0.0, -1, 1),
        source=source,
        breakdowns=given.breakdowns if given.column("breakdowns").any() else None,
    )


def is_packed(node: Node) -> bool:
    """Whether the keys of a track or a channel are in columns, and not in a list."""
    if node["packed"] and node["keys"]:
        node.refuse('has both "keys" and "packed". Keep one')
    if not (node["packed"] or node["keys"]):
        node["keys"].refuse("is missing: it must be a list")
    return bool(node["packed"])


def key_at(node: Node, key: int) -> Node:
    """For an error about one key of a track or a channel."""
    return Node(None, f"key {key} of {node.place}") if node["packed"] else node["keys"].items()[key]


def _listed(node: Node, source: str | None) -> Track:
    """The keys as they are given, with NaN for a quaternion that is left to the angles."""
    if not node["keys"]:
        node["keys"].refuse("is missing: it must be a list")
    keys = node["keys"].items()
    limits.check_keys(len(keys))
    times = np.empty(len(keys))
    quats, degrees = (np.full((len(keys), n), np.nan) for n in (4, 3))
    stops, long_way, breakdowns = np.zeros((3, len(keys)), bool)
    tangents = np.zeros((len(keys), 2, 4)) if source == "cubic" else None
    cubic_lengths = np.ones(len(keys))
    for i, key in enumerate(with_progress(keys, 5000)):
        given = key.only(*_KEY_ENTRIES).value
        times[i] = key["time"].number(low=-LATEST, high=LATEST)
        if "quaternion" in given or "euler" not in given:
            quats[i] = key["quaternion"].numbers(4)
        if "euler" in given:
            degrees[i] = key["euler"].numbers(3)
        stops[i] = "stop" in given and key["stop"].flag()
        long_way[i] = "long_way" in given and key["long_way"].flag()
        breakdowns[i] = "breakdown" in given and key["breakdown"].flag()
        if tangents is not None and "tangents" in given:
            tangents[i].flat = key["tangents"].numbers(8, _LARGEST)
        if "length" in given:
            cubic_lengths[i] = key["length"].number(low=0, high=_LARGEST)
    return Track(
        times,
        quats,
        degrees,
        stops=stops,
        long_way=long_way,
        tangents=tangents,
        lengths=cubic_lengths if source == "cubic" else None,
        breakdowns=breakdowns,
        **shaping.columns_from(node, keys),
    )


def _unpacked(node: Node, columns: Unpacker, source: str | None) -> Track:
    """As `_listed`."""
    packed = node["packed"].only(*_KEY_ENTRIES)
    times = columns.times(packed["time"], LATEST)
    count = len(times)

    def column(name: str, *shape: int, largest: float = 1e15, gaps: bool = False) -> Any:
        index = packed[name]
        return columns.column(index, (count, *shape), largest, gaps) if index else None

    quats, degrees = column("quaternion", 4), column("euler", 3, gaps=True)
    if degrees is not None and (np.isnan(degrees) != np.isnan(degrees[:, :1])).any():
        packed["euler"].refuse("is damaged: a key has only some of its angles")
    cubic = {}
    if source == "cubic":
        tangents, lengths = column("tangents", 2, 4, largest=_LARGEST), None
        if packed["length"] and ((lengths := column("length", largest=_LARGEST)) < 0).any():
            packed["length"].refuse("is damaged: a length is negative")
        cubic["tangents"] = np.zeros((count, 2, 4)) if tangents is None else tangents
        cubic["lengths"] = lengths
    stops, breakdowns, long_way = (columns.flags(packed[name], count) for name in _KEY_FLAGS)
    shaped: dict[str, Any] = cubic | shaping.unpacked(node, columns, count)
    quats = np.full((count, 4), np.nan) if quats is None else quats
    return Track(
        times, quats, degrees, stops=stops, long_way=long_way, breakdowns=breakdowns, **shaped
    )


def is_reduction_of(track: Track, recording: Track) -> bool:
    """Whether the keys could be a reduction's. Version 1 does not say if they were edited."""
    places = recording.times.searchsorted(track.times).clip(max=len(recording) - 1)
    part = recording.take(places)
    return (
        len(track) > 1
        and np.array_equal(part.times, track.times)
        and bool((qc.angle_between(part.quats, track.quats) < 1e-9).all())
        and not any((track.column(c) & ~part.column(c)).any() for c in ("stops", "long_way"))
        and _keeps_shaping(track, part)
        and track.closed in (False, recording.closed)
        and (track.euler, track.tension) == (recording.euler, recording.tension)
    )


def _keeps_shaping(track: Track, recorded: Track) -> bool:
    """Whether `track` has no tangents or eases but those of the same keys as `recorded`."""
    return track.clamped <= recorded.clamped and all(
        own in ("", theirs)
        for own, theirs in zip(shaping.key_texts(track), shaping.key_texts(recorded), strict=True)
    )
