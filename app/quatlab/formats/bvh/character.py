"""A whole file as a character."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import Scene, Track
from quatlab.document.axes import BLENDER, Y_UP, Z_UP, Axes
from quatlab.document.rig.clip import Clip, Motion
from quatlab.document.rig.rig import Rig, Source
from quatlab.document.rig.skeleton import MOST_JOINTS, MOST_NODES, Skeleton
from quatlab.document.rig.travel import Channel, Travel
from quatlab.errors import InputError
from quatlab.files import fingerprint
from quatlab.formats.bvh.hierarchy import Hierarchy, Node
from quatlab.formats.bvh.reader import Capture, load, one_track
from quatlab.formats.common import limits, tracks
from quatlab.formats.common.reading import Opened, ReadOptions, quoted

# So many frames are enough to tell where the floor is.
_TELLING_FRAMES = 24
# A figure stands on a floor if its lowest point is within this share of its height of it.
_ON_THE_FLOOR = 0.15


def read_whole(path: Path, options: ReadOptions, insist: bool = False) -> Opened:
    data = limits.read_bytes(path)
    capture, notes = load(data), list[str]()
    hierarchy = capture.hierarchy
    try:
        _check(hierarchy)
    except InputError as error:
        if insist:
            raise
        opened = one_track(capture, path, options)
        return replace(opened, notes=[f"Only one joint is shown: {error}.", *opened.notes])
    if not insist and sum(node.is_joint for node in hierarchy.nodes) < 2:
        return one_track(capture, path, options)
    names = hierarchy.track_names
    chosen = 0 if options.track is None else tracks.choose(names, options.track, notes)
    notes += capture.notes
    rig = rig_of(capture, path.stem, notes)
    rig = replace(rig, source=Source(path.resolve(), fingerprint(data)))
    axes = _standing_axes(rig, capture.times) if capture.axes is Y_UP else capture.axes
    if axes is not capture.axes:
        notes.append("The figure stands along Z, not BVH's usual Y, so it is shown with Z up.")
    scene = Scene(path.name, rig, axes, fps=capture.fps, joint=hierarchy.turning[chosen].node)
    places = tuple((0, channels.node) for channels in hierarchy.turning)
    return Opened(scene, notes, tracks=names, chosen=chosen, places=places)


def rig_of(capture: Capture, name: str, notes: list[str]) -> Rig:
    nodes = capture.hierarchy.nodes
    skeleton = Skeleton(
        tuple(node.name for node in nodes),
        np.array([node.parent for node in nodes]),
        np.array([node.offset or (0, 0, 0) for node in nodes], float),
        np.tile(IDENTITY, (len(nodes), 1)),
        np.ones((len(nodes), 3)),
        np.array([node.is_joint for node in nodes]),
    )
    if lacking := [node.name for node in nodes if node.offset is None]:
        notes.append(f"There is no OFFSET for {listed(lacking)}. It was taken as 0 0 0.")
    with progress.part(0, 0.7):
        values = capture.values()
    motions = [Motion(Track.empty()) for _ in nodes]
    with progress.part(0.7, 1):
        for channels in progress.steps(capture.hierarchy.turning):
            motions[channels.node] = Motion(capture.track(channels, values[:, channels.columns]))
    travel = _travel(capture, skeleton, values, notes)
    return Rig(skeleton, (Clip(name, tuple(motions), travel),))


def listed(names: Sequence[str]) -> str:
    """The first few, for a note."""
    *others, last = [quoted(name) for name in names[:3]] + [f"{len(names) - 3:,} more"] * (
        len(names) > 3
    )
    return f"{', '.join(others)} and {last}" if others else last


def _check(hierarchy: Hierarchy) -> None:
    if hierarchy.flaw:
        raise InputError(hierarchy.flaw)
    limits.check_count(sum(node.is_joint for node in hierarchy.nodes), MOST_JOINTS, "joints")
    limits.check_count(len(hierarchy.nodes), MOST_NODES, "nodes")


def _travel(capture: Capture, skeleton: Skeleton, values: FloatArray, notes: list[str]) -> Travel:
    """Blender puts position channels in place of the OFFSET, and three.js adds them to it."""
    nodes, offsets = capture.hierarchy.nodes, skeleton.offsets
    moves, scales = (_given(nodes, values, kind) for kind in ("POSITION", "SCALE"))
    # A bone keeps about its length, so the joints below a root show which the file means.
    inner = [node for node in moves if nodes[node].parent >= 0]
    from_zero = sum(np.nansum(np.abs(moves[node])) for node in inner)
    from_offset = sum(np.nansum(np.abs(moves[node] - offsets[node])) for node in inner)
    added = 2 * from_zero < from_offset
    if disputed := [nodes[node].name for node in moves if offsets[node].any()]:
        how = (
            "are near zero, so they were added to the OFFSET, as in three.js. Blender puts them "
            "in its place"
            if added
            else "take the place of the OFFSET, as in Blender. three.js adds the two"
        )
        notes.append(f"The position channels of {listed(disputed)} {how}.")

    def played(given: FloatArray, rest: FloatArray) -> Channel:
        return Channel(capture.times, np.where(np.isnan(given), rest, given))

    return Travel(
        {i: played(given + added * offsets[i], offsets[i]) for i, given in moves.items()},
        {i: played(given, skeleton.scales[i]) for i, given in scales.items()},
    )


def _given(nodes: list[Node], values: FloatArray, kind: str) -> dict[int, FloatArray]:
    """For each node with such channels, their values `(frames, 3)`. NaN for an axis with none."""
    found = dict[int, FloatArray]()
    for index, node in enumerate(nodes):
        if node.channels and (channels := node.channels.of(kind)):
            found[index] = np.full((len(values), 3), np.nan)
            for axis, column in channels:
                found[index][:, "XYZ".index(axis)] = values[:, column]
    return found


def _standing_axes(rig: Rig, times: FloatArray) -> Axes:
    """Y up, unless the figure is tall along Z, and stands on the floor there and not along Y."""
    skeleton, clip = rig.skeleton, rig.clips[0]
    frames = np.unique(np.linspace(0, len(times) - 1, _TELLING_FRAMES).astype(int))
    turns = np.tile(IDENTITY, (len(frames), len(skeleton), 1))
    for node, motion in enumerate(clip.motions):
        if len(motion.track):
            turns[:, node] = motion.track.quats[frames]
    world = qc.forward_kinematics(skeleton.parents, turns, *clip.travel.at(skeleton, times[frames]))
    points = world[..., :3, 3]
    lowest, size = (np.median(each, axis=0) for each in (points.min(1), np.ptp(points, axis=1)))
    stands = np.abs(lowest) < _ON_THE_FLOOR * size
    lifted = np.median(points[:, 0, 2]) > size[2] / 4
    if not (stands[2] and lifted and size[2] > size[1]) or stands[1]:
        return Y_UP
    wide, deep, _ = np.ptp(skeleton.rest_matrices[:, :3, 3], axis=0)
    return BLENDER if wide >= deep else Z_UP
