"""Reading a glTF file's rotation channels."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.document import AXES, Scene, Track
from quatlab.document.axes import CAMERA, Y_UP
from quatlab.document.frames import FPS_RANGE, natural_fps
from quatlab.document.track import LATEST, MOST_KEYS, SHORTEST_STEP
from quatlab.formats.common import tracks
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.common.reading import NoMotionError, Opened, ReadOptions, counted
from quatlab.formats.gltf.container import Gltf

_SOURCES = {"STEP": "step", "LINEAR": "slerp", "CUBICSPLINE": "cubic"}


def read(path: Path, options: ReadOptions) -> Opened:
    with progress.part(0, 0.3):
        gltf, notes = Gltf(path), list[str]()
    channels = list(_channels(gltf.root))
    if not channels:
        raise NoMotionError("the file has no rotation animation")
    names = tuple(name for name, _, _ in channels)
    chosen = tracks.choose(names, options.track, notes)
    name, node, sampler = channels[chosen]
    track = _track(gltf, sampler, notes)
    extras = gltf.root["asset"]["extras"]
    extras = extras if isinstance(extras.value, dict) else Node({})
    axes = AXES.get(str(extras["quatlab_axes"].value))
    if axes is None and _is_camera(gltf.root, node):
        axes = CAMERA
        notes.append("This is a camera or a light, so the nose looks along −Z.")
    fps = extras["quatlab_fps"].number(0, *FPS_RANGE) or natural_fps(track, animated=True)
    scene = Scene.lone(f"{path.name}: {name}", track, axes or Y_UP, fps=fps)
    return Opened(scene, notes, tracks=names, chosen=chosen)


def _is_camera(root: Node, node: Node) -> bool:
    """Whether `node` looks along its −Z: it holds a camera or a light, or just an unturned one."""
    children = node["children"].items()
    if len(children) == 1 and not node["mesh"]:
        child = root["nodes"].at(children[0])
        if child["rotation"].value in (None, [0, 0, 0, 1]) and not child["matrix"]:
            node = node if node["camera"] else child
    return bool(node["camera"] or node["extensions"]["KHR_lights_punctual"]) and not node["mesh"]


def _channels(root: Node) -> Iterator[tuple[str, Node, Node]]:
    """The name, node and sampler of each that rotates a node, in file order."""
    for number, animation in enumerate(root["animations"].items()):
        for channel in animation["channels"].items():
            target = channel["target"]
            index = target["node"]
            if target["path"].text() == "pointer":
                pointer = target["extensions"]["KHR_animation_pointer"]["pointer"]
                found = re.fullmatch(r"/nodes/([0-9]{1,9})/rotation", pointer.text(""))
                index = Node(found and int(found[1]), pointer.place)
            elif target["path"].text() != "rotation":
                continue
            if index:
                node = root["nodes"].at(index)
                name = node["name"].text("") or f"node {index.whole()}"
                title = animation["name"].text("") or f"animation {number}"
                # Quatlab names its nodes after the animation, so only their method is news.
                extras = node["extras"].value
                method = extras.get("quatlab_method") if isinstance(extras, dict) else None
                if isinstance(method, str) and name in (title, f"{title}, {method}"):
                    name = node["extras"]["quatlab_method"].text()
                sampler = animation["samplers"].at(channel["sampler"])
                yield f"{title}/{name}", node, sampler


def _track(gltf: Gltf, sampler: Node, notes: list[str]) -> Track:
    source = _SOURCES[sampler["interpolation"].choice(_SOURCES, "LINEAR")]
    each = 3 if source == "cubic" else 1
    times = gltf.numbers(sampler["input"], ("SCALAR",), MOST_KEYS, "keys")[:, 0]
    progress.report(0.4)
    values = gltf.numbers(sampler["output"], ("VEC4",), each * MOST_KEYS, "rotations")
    if len(values) != each * len(times):
        sampler.refuse(f"has {len(times):,} times, but {len(values):,} values")
    progress.report(0.6)
    values = np.roll(values, 1, axis=1).reshape(-1, each, 4)
    quats, steps = values[:, each // 2], np.diff(times, prepend=-np.inf)
    for bad, cause in (
        (steps < 0, "is earlier than the key before it"),
        (np.abs(times) > LATEST, "is too far from time 0"),
        (qc.norm(quats) == 0, "is a zero quaternion, which is no rotation"),
    ):
        if bad.any():
            sampler.refuse(f"is damaged: key {np.argmax(bad)} {cause}")
    progress.report(0.8)
    far = int((np.abs(qc.norm(quats) - 1) > 0.02).sum())
    if far:
        notes.append(f"Normalised {counted(far, 'quaternion')} far from unit length.")
    keep = steps >= SHORTEST_STEP
    if not keep.all():
        notes.append(f"Dropped {counted(int((~keep).sum()), 'key')} with a repeated time.")
    progress.report(0.9)
    tangents = values[:, ::2] if source == "cubic" else None
    lengths = qc.norm(quats) if source == "cubic" and far else None
    track = Track(times, qc.normalize(quats), source=source, tangents=tangents, lengths=lengths)
    return track.take(keep)
