"""Reading a glTF file's channels, and one of its rotations as a lone track."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.arrays import BoolArray, FloatArray
from quatlab.document import AXES, Scene, Track
from quatlab.document.axes import CAMERA, Y_UP
from quatlab.document.frames import FPS_RANGE, natural_fps
from quatlab.document.rig.travel import Channel
from quatlab.document.track import LATEST, MOST_KEYS, SHORTEST_STEP
from quatlab.formats.common import tracks
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.common.reading import NoMotionError, Opened, ReadOptions, counted
from quatlab.formats.gltf.container import Gltf

ROTATION, TRANSLATION, SCALE = PLAYED = ("rotation", "translation", "scale")
_SOURCES = {"STEP": "step", "LINEAR": "slerp", "CUBICSPLINE": "cubic"}
# As for the numbers that place a node at rest.
_LARGEST = 1e15


@dataclass(frozen=True)
class Target:
    """A channel that moves a node."""

    clip: int
    node: int
    path: str
    """One of `PLAYED`."""
    name: str
    """As `--track` knows it."""
    channel: Node
    sampler: Node


def read(path: Path, options: ReadOptions) -> Opened:
    with progress.part(0, 0.3):
        gltf = Gltf(path)
    return lone(gltf, options)


def lone(gltf: Gltf, options: ReadOptions) -> Opened:
    root, notes, keys = gltf.root, list[str](), Keys(gltf)
    targets = [
        found
        for clip, animation in enumerate(root["animations"].items())
        for channel in animation["channels"].items()
        if (found := target(root, clip, channel, [ROTATION]))
    ]
    if not targets:
        raise NoMotionError("the file has no rotation animation")
    names = tuple(each.name for each in targets)
    chosen = tracks.choose(names, options.track, notes)
    track = keys.track(targets[chosen].sampler)
    notes += keys.notes
    axes = AXES.get(str(_extras(root)["quatlab_axes"].value))
    if axes is None and is_camera(root, targets[chosen].node):
        axes = CAMERA
        notes.append("This is a camera or a light, so the nose looks along −Z.")
    title = f"{gltf.path.name}: {names[chosen]}"
    scene = Scene.lone(title, track, axes or Y_UP, fps=frame_rate(root, track))
    return Opened(scene, notes, tracks=names, chosen=chosen)


def frame_rate(root: Node, track: Track) -> float:
    stated = _extras(root)["quatlab_fps"].number(0, *FPS_RANGE)
    return stated or natural_fps(track, animated=True)


def _extras(root: Node) -> Node:
    extras = root["asset"]["extras"]
    return extras if isinstance(extras.value, dict) else Node({})


def is_camera(root: Node, number: int) -> bool:
    """Whether a node looks along its −Z: it holds a camera or a light, or just an unturned one."""
    node = root["nodes"].at(Node(number))
    children = node["children"].items()
    if len(children) == 1 and not node["mesh"]:
        child = root["nodes"].at(children[0])
        if child["rotation"].value in (None, [0, 0, 0, 1]) and not child["matrix"]:
            node = node if node["camera"] else child
    return bool(node["camera"] or node["extensions"]["KHR_lights_punctual"]) and not node["mesh"]


def exported_method(node: Node) -> str | None:
    """The method that a node plays, if Quatlab wrote it as a lone track."""
    extras = node["extras"].value
    method = extras.get("quatlab_method") if isinstance(extras, dict) else None
    return method if isinstance(method, str) else None


def clip_name(root: Node, clip: int) -> str:
    return root["animations"].at(Node(clip))["name"].text("") or f"animation {clip}"


def target(root: Node, clip: int, channel: Node, paths: Collection[str]) -> Target | None:
    """What a channel of the animation `clip` moves, if that is one of a node's `paths`."""
    index, path = channel["target"]["node"], channel["target"]["path"].text()
    if path == "pointer":
        pointer = channel["target"]["extensions"]["KHR_animation_pointer"]["pointer"]
        found = re.fullmatch(r"/nodes/([0-9]{1,9})/(\w+)", pointer.text(""))
        index, path = Node(found and int(found[1]), pointer.place), found[2] if found else ""
    if path not in paths or not index:
        return None
    node = root["nodes"].at(index)
    name, title = node["name"].text("") or f"node {index.whole()}", clip_name(root, clip)
    # Quatlab names its nodes after the animation, so only their method is news.
    method = exported_method(node)
    if method is not None and name in (title, f"{title}, {method}"):
        name = Node(method).text()
    sampler = root["animations"].at(Node(clip))["samplers"].at(channel["sampler"])
    return Target(clip, index.whole(), path, f"{title}/{name}", channel, sampler)


class Keys:
    """Reads samplers, and counts what it had to put right in them all."""

    def __init__(self, gltf: Gltf) -> None:
        self._gltf, self._far, self._repeated = gltf, 0, 0

    @property
    def notes(self) -> list[str]:
        far = f"Normalised {counted(self._far, 'quaternion')} far from unit length."
        repeated = f"Dropped {counted(self._repeated, 'key')} with a repeated time."
        return [far] * bool(self._far) + [repeated] * bool(self._repeated)

    def track(self, sampler: Node) -> Track:
        source, times, values = self._keys(sampler, "VEC4", "rotations")
        values = np.roll(values, 1, axis=2)
        quats = values[:, values.shape[1] // 2]
        _refuse(sampler, qc.norm(quats) == 0, "is a zero quaternion, which is no rotation")
        progress.report(0.8)
        far = int((np.abs(qc.norm(quats) - 1) > 0.02).sum())
        self._far += far
        progress.report(0.9)
        tangents = values[:, ::2] if source == "cubic" else None
        lengths = qc.norm(quats) if source == "cubic" and far else None
        track = Track(times, qc.normalize(quats), source=source, tangents=tangents, lengths=lengths)
        return track.take(self._distinct(times))

    def channel(self, sampler: Node) -> Channel:
        """Of a position or a scale."""
        source, times, values = self._keys(sampler, "VEC3", "positions or scales")
        _refuse(sampler, np.abs(values).max(axis=(1, 2)) > _LARGEST, "is too large")
        keep = self._distinct(times)
        if source == "cubic":
            return Channel(times[keep], values[keep, 1], source, values[keep, ::2])
        return Channel(times[keep], values[keep, 0], "step" if source == "step" else "linear")

    def _keys(self, sampler: Node, kind: str, what: str) -> tuple[str, FloatArray, FloatArray]:
        """The interpolation, the times, and for each a value, or one between two tangents."""
        source = _SOURCES[sampler["interpolation"].choice(_SOURCES, "LINEAR")]
        each = 3 if source == "cubic" else 1
        times = self._gltf.numbers(sampler["input"], ("SCALAR",), MOST_KEYS, "keys")[:, 0]
        progress.report(0.4)
        values = self._gltf.numbers(sampler["output"], (kind,), each * MOST_KEYS, what)
        if len(values) != each * len(times):
            sampler.refuse(f"has {len(times):,} times, but {len(values):,} values")
        progress.report(0.6)
        _refuse(sampler, np.diff(times, prepend=-np.inf) < 0, "is earlier than the key before it")
        _refuse(sampler, np.abs(times) > LATEST, "is too far from time 0")
        return source, times, values.reshape(len(times), each, -1)

    def _distinct(self, times: FloatArray) -> BoolArray:
        keep = np.diff(times, prepend=-np.inf) >= SHORTEST_STEP
        self._repeated += int((~keep).sum())
        return keep


def _refuse(sampler: Node, bad: BoolArray, cause: str) -> None:
    if bad.any():
        sampler.refuse(f"is damaged: key {np.argmax(bad)} {cause}")
