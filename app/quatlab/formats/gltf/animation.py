"""Reading a glTF file's rotation channels."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import quatcore as qc
from quatlab.document.axes import AXES, Y_UP
from quatlab.document.scene import Scene, natural_fps
from quatlab.document.track import LATEST, MOST_KEYS, SHORTEST_STEP, Track
from quatlab.formats import tracks
from quatlab.formats.documents import Node
from quatlab.formats.gltf.container import Gltf
from quatlab.formats.reading import NoMotionError, Opened, ReadOptions, counted

_SOURCES = {"STEP": "step", "LINEAR": "slerp", "CUBICSPLINE": "cubic"}


def read(path: Path, options: ReadOptions) -> Opened:
    gltf, notes = Gltf(path), list[str]()
    channels = list(_channels(gltf.root))
    if not channels:
        raise NoMotionError("the file has no rotation animation")
    names = tuple(name for name, _ in channels)
    chosen = tracks.choose(names, options.track, notes)
    track = _track(gltf, channels[chosen][1], notes)
    extras = gltf.root["asset"]["extras"].value
    axes = AXES.get(str(extras.get("quatlab_axes")), Y_UP) if isinstance(extras, dict) else Y_UP
    scene = Scene(f"{path.name}: {names[chosen]}", track, axes, fps=natural_fps(track))
    return Opened(scene, notes, tracks=names, chosen=chosen)


def _channels(root: Node) -> Iterator[tuple[str, Node]]:
    """The name and the sampler of each, in file order."""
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
                node = root["nodes"].at(index)["name"].text("") or f"node {index.whole()}"
                title = animation["name"].text("") or f"animation {number}"
                yield f"{title}/{node}", animation["samplers"].at(channel["sampler"])


def _track(gltf: Gltf, sampler: Node, notes: list[str]) -> Track:
    source = _SOURCES[sampler["interpolation"].choice(_SOURCES, "LINEAR")]
    each = 3 if source == "cubic" else 1
    times = gltf.numbers(sampler["input"], ("SCALAR",), MOST_KEYS, "keys")[:, 0]
    values = gltf.numbers(sampler["output"], ("VEC4",), each * MOST_KEYS, "rotations")
    if len(values) != each * len(times):
        sampler.refuse(f"has {len(times):,} times, but {len(values):,} values")
    values = np.roll(values, 1, axis=1).reshape(-1, each, 4)
    quats, steps = values[:, each // 2], np.diff(times, prepend=-np.inf)
    for bad, cause in (
        (steps < 0, "is earlier than the key before it"),
        (np.abs(times) > LATEST, "is too far from time 0"),
        (qc.norm(quats) == 0, "is a zero quaternion, which is no rotation"),
    ):
        if bad.any():
            sampler.refuse(f"is damaged: key {np.argmax(bad)} {cause}")
    far = int((np.abs(qc.norm(quats) - 1) > 0.02).sum())
    if far:
        notes.append(f"Normalised {counted(far, 'quaternion')} far from unit length.")
    keep = steps >= SHORTEST_STEP
    if not keep.all():
        notes.append(f"Dropped {counted(int((~keep).sum()), 'key')} with a repeated time.")
    tangents = values[:, ::2] if source == "cubic" else None
    return Track(times, qc.normalize(quats), source=source, tangents=tangents).take(keep)
