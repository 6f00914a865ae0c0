"""The "character" of a scene file: its nodes, its clips, and which joint is in hand."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from quatlab import progress
from quatlab.arrays import FloatArray
from quatlab.document import EulerOrder, Motion, Scene, Track
from quatlab.document.rig.clip import Clip
from quatlab.document.rig.rig import Rig
from quatlab.document.rig.skeleton import Skeleton
from quatlab.document.rig.travel import Channel, Travel
from quatlab.formats.common import limits
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.scene_file.packing import Packer, Unpacker
from quatlab.formats.scene_file.skeleton import index_from, node_lines, skeleton_from
from quatlab.formats.scene_file.source import source_entry, source_from
from quatlab.formats.scene_file.track import MOTION_ENTRIES, motion_from
from quatlab.formats.scene_file.track_text import entry_lines, motion_text
from quatlab.formats.scene_file.travel import channel_from, channel_text

# A clip has a place for every node, however few it moves.
_MOST_PLACES = 5_000_000


def character_from(node: Node, path: Path) -> Scene:
    """A scene that has only the character, without its meshes."""
    node.only("source", "clip", "joint", "nodes", "clips", "columns")
    skeleton, items = skeleton_from(node["nodes"]), node["clips"].items()
    if not items:
        node["clips"].refuse("must list at least one clip")
    _check_places(len(items), skeleton)
    clip = index_from(node["clip"], node["clips"]) if node["clip"] else 0
    joint = index_from(node["joint"], node["nodes"]) if node["joint"] else skeleton.joints[0]
    if not skeleton.is_joint[joint]:
        node["joint"].refuse(f"refers to node {joint}, which is no joint")
    still = tuple(Motion(replace(Track.empty(), rest=rest)) for rest in skeleton.rotations)
    columns, clips = Unpacker(node["columns"]), []
    for number, item in enumerate(items):
        with progress.part(number / len(items), (number + 1) / len(items)):
            clips.append(_clip_from(item, node["nodes"], still, columns))
    source = source_from(node["source"], path) if node["source"] else None
    return Scene("", Rig(skeleton, tuple(clips), None, source), clip_index=clip, joint=joint)


def _check_places(clips: int, skeleton: Skeleton) -> None:
    limits.check_count(clips, _MOST_PLACES // len(skeleton), f"clips of {len(skeleton):,} nodes")


def _clip_from(clip: Node, nodes: Node, still: tuple[Motion, ...], columns: Unpacker) -> Clip:
    items = clip.only("name", "motions")["motions"].items()
    motions, seen = list(still), set[int]()
    travel: dict[str, dict[int, Channel]] = {"offsets": {}, "scales": {}}
    for number, item in enumerate(items):
        node = index_from(item.only("node", *MOTION_ENTRIES, *travel)["node"], nodes)
        if node in seen:
            item["node"].refuse(f"is {node}, which has a motion in this clip already")
        seen.add(node)
        with progress.part(number / len(items), (number + 1) / len(items)):
            if any(item[name] for name in MOTION_ENTRIES):
                motions[node] = _resting(motion_from(item, columns), still[node].track.rest)
            for name, channels in travel.items():
                if item[name]:
                    channels[node] = channel_from(item[name], columns)
    return Clip(clip["name"].text(""), tuple(motions), Travel(**travel))


def _resting(motion: Motion, rest: FloatArray) -> Motion:
    """With tracks that know their node's pose at rest."""
    track = replace(motion.track, rest=rest)
    recording = None if motion.recording is None else replace(motion.recording, rest=rest)
    return Motion(track, recording, None if motion.reduced is None else track)


def character_text(scene: Scene, path: Path) -> Iterator[str]:
    """Its entry in the file at `path`."""
    rig, packer = scene.rig, Packer()
    _check_places(len(rig.clips), rig.skeleton)
    source = rig.source and source_entry(rig.source, path)
    yield '  "character": {\n'
    yield entry_lines("    ", source=source, clip=int(scene.clip_index), joint=int(scene.joint))
    yield '    "nodes": [\n      ' + ",\n      ".join(node_lines(rig.skeleton)) + "\n    ],\n"
    yield '    "clips": ['
    for number, clip in enumerate(rig.clips):
        yield "," * bool(number) + "\n      {\n" + entry_lines(" " * 8, name=clip.name)
        share = 0.9 / len(rig.clips)
        with progress.part(number * share, (number + 1) * share):
            entries = _motion_entries(clip, packer)
        yield f'        "motions": [{",".join(entries)}\n        ]\n      }}'
    yield "\n    ]"
    for piece in packer.text("    "):
        progress.report(0.9)
        yield piece
    yield "\n  }"


def _motion_entries(clip: Clip, packer: Packer) -> list[str]:
    """One for each node that has keys or settings."""
    entries, indent = [], " " * 12
    travel = {"offsets": clip.travel.offsets, "scales": clip.travel.scales}
    for node, motion in enumerate(clip.motions):
        parts = []
        if not _is_blank(motion):
            with progress.part(node / len(clip.motions), (node + 1) / len(clip.motions)):
                parts.append("".join(motion_text(motion, indent, packer)))
        for name, channels in travel.items():
            if node in channels:
                parts.append(channel_text(name, channels[node], indent, packer))
        if parts:
            body = ",\n".join([f'{indent}"node": {node}', *parts])
            entries.append(f"\n          {{\n{body}\n          }}")
    return entries


def _is_blank(motion: Motion) -> bool:
    track = motion.track
    settings = track.tension, track.clamped, track.source, track.euler != EulerOrder()
    return not (len(track) or any(settings)) and motion.recording is None
