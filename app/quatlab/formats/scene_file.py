"""`.quatlab` scenes. The format is described in docs/formats.md."""

import json
import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.arrays import BoolArray
from quatlab.document.axes import AXES
from quatlab.document.euler import ORDERS, EulerOrder
from quatlab.document.mesh import DIRECTIONS, ModelFile
from quatlab.document.motion import EASINGS
from quatlab.document.scene import FPS_RANGE, MODEL_NAMES, Scene
from quatlab.document.track import LATEST, SHORTEST_STEP, Track
from quatlab.errors import InputError
from quatlab.files import replacing
from quatlab.formats import limits, models
from quatlab.formats.documents import Node
from quatlab.formats.reading import Opened, ReadOptions
from quatlab.formats.text import decode_prose

SUFFIX = ".quatlab"
FORMAT = "quatlab-scene"
VERSION = 1
SCENE_ENTRIES = (
    "title",
    "caption",
    "axes",
    "model",
    "fps",
    "poster_time",
    "loop_range",
    "track",
    "recording",
)
_TRACK_ENTRIES = ("euler_order", "intrinsic", "closed", "easing", "tension", "source", "keys")
_KEY_ENTRIES = ("time", "quaternion", "euler", "stop", "long_way", "tangents")
# Radians by which a key's quaternion and angles may differ: enough for numbers typed by hand.
_AGREEMENT = 5e-3


def read(path: Path, options: ReadOptions) -> Opened:
    text, notes = decode_prose(limits.read_bytes(path))
    scene, remarks = with_model(parse(text, path))
    notes += remarks
    return Opened(scene, notes, path)


def with_model(scene: Scene) -> tuple[Scene, list[str]]:
    """Read the scene's model file. One that has gone keeps its place in the scene."""
    if isinstance(scene.model, str):
        return scene, []
    try:
        model, notes = models.read(scene.model.path)
    except InputError as error:
        return scene, [f"The airplane stands in for the model. {error}."]
    return replace(scene, model=replace(scene.model, mesh=model.mesh)), notes


def parse(text: str, path: Path) -> Scene:
    root = Node.parse(text)
    check_version(root, FORMAT, VERSION)
    return scene_from(root.only("format", "version", *SCENE_ENTRIES), path)


def check_version(root: Node, name: str, newest: int) -> None:
    if root["format"].value != name:
        raise InputError(f'this is not a Quatlab file: it does not say "format": "{name}"')
    version = root["version"].whole()
    if version > newest:
        raise InputError(
            f"this file has format version {version}, from a newer Quatlab. This one reads up to "
            f"version {newest}: update Quatlab to open it"
        )
    if version < 1:
        root["version"].refuse("must be 1 or more")


def scene_from(node: Node, path: Path) -> Scene:
    loop = node["loop_range"].numbers(2) if node["loop_range"] else None
    if loop and not -LATEST < loop[0] < loop[1] < LATEST:
        node["loop_range"].refuse("must end after it starts")
    return Scene(
        title=node["title"].text(path.stem),
        track=track_from(node["track"]),
        axes=AXES[node["axes"].choice(AXES, "aerospace")],
        model=_model_from(node["model"], path),
        caption=node["caption"].text(""),
        fps=node["fps"].number(30.0, *FPS_RANGE),
        poster_time=node["poster_time"].number() if node["poster_time"] else None,
        loop_range=(loop[0], loop[1]) if loop else None,
        recording=track_from(node["recording"]) if node["recording"] else None,
    )


def _model_from(node: Node, path: Path) -> str | ModelFile:
    if not isinstance(node.value, dict):
        return node.choice(MODEL_NAMES, "airplane")
    name = node.only("file", "forward", "up")["file"].text()
    if "\0" in name or name.startswith(("//", "\\\\")):
        node["file"].refuse("must be the path of a local file")
    model = models.unread(Path(os.path.normpath(path.parent / name)))
    return model.facing(node["forward"].choice(DIRECTIONS, ""), node["up"].choice(DIRECTIONS, ""))


def _model_entry(model: str | ModelFile, path: Path) -> str | dict[str, str]:
    """A model's path is relative, so that a folder with both can be moved."""
    if isinstance(model, str):
        return model
    try:
        place = Path(os.path.relpath(model.path, path.absolute().parent))
    except ValueError:  # It is on another drive.
        place = model.path
    return {"file": place.as_posix(), "forward": model.forward, "up": model.up}


def track_from(node: Node) -> Track:
    node.only(*_TRACK_ENTRIES)
    euler = EulerOrder(node["euler_order"].choice(ORDERS, "ZYX"), node["intrinsic"].flag(True))
    if not node["keys"]:
        node["keys"].refuse("is missing: it must be a list")
    keys = node["keys"].items()
    limits.check_keys(len(keys))
    times, quats, typed = np.empty(len(keys)), *(np.full((len(keys), n), np.nan) for n in (4, 3))
    stops, long_way = np.zeros((2, len(keys)), bool)
    source = node["source"].choice(("step", "slerp", "cubic"), "") or None
    tangents = np.zeros((len(keys), 2, 4)) if source == "cubic" else None
    for block in progress.blocks(len(keys)):
        for i, key in enumerate(keys[block], block.start):
            given = key.only(*_KEY_ENTRIES).value
            times[i] = key["time"].number(low=-LATEST, high=LATEST)
            if "quaternion" in given or "euler" not in given:
                quats[i] = key["quaternion"].numbers(4)
            if "euler" in given:
                typed[i] = key["euler"].numbers(3)
            stops[i] = "stop" in given and key["stop"].flag()
            long_way[i] = "long_way" in given and key["long_way"].flag()
            if tangents is not None and "tangents" in given:
                tangents[i].flat = key["tangents"].numbers(8)

    def refuse(bad: BoolArray, cause: str) -> None:
        if bad.any():
            keys[int(np.argmax(bad))].refuse(cause)

    refuse(np.diff(times, prepend=-np.inf) < SHORTEST_STEP, "is not later than the key before it")
    has_angles, from_angles = ~np.isnan(typed[:, 0]), euler.rotation(np.nan_to_num(typed))
    quats = np.where(np.isnan(quats), from_angles, quats)
    lengths = qc.norm(quats)
    refuse(lengths == 0, "has a zero quaternion, which is no rotation")
    quats = np.where(np.abs(lengths[:, None] - 1) < 1e-12, quats, qc.normalize(quats))
    refuse(
        has_angles & (qc.angle_between(quats, from_angles) > _AGREEMENT),
        'has a "quaternion" and "euler" angles that disagree. Remove the one that is wrong',
    )
    closed = node["closed"].flag()
    if closed and (len(keys) < 2 or qc.angle_between(quats[0], quats[-1]) > _AGREEMENT):
        node["closed"].refuse("is true, but the last key does not repeat the first")
    return Track(
        times,
        quats,
        typed if has_angles.any() else None,
        euler,
        closed,
        stops,
        long_way,
        easing=node["easing"].choice(EASINGS, "none"),
        tension=node["tension"].number(0.0, -1, 1),
        source=source,
        tangents=tangents,
    )


def write(scene: Scene, path: Path) -> None:
    with (
        replacing(path) as temporary,
        temporary.open("w", encoding="utf-8", errors="backslashreplace", newline="\n") as out,
    ):
        out.writelines(text_of(scene, path))


def text_of(scene: Scene, path: Path) -> Iterator[str]:
    """The file in pieces, with a line for each key so that it reads and compares well."""
    yield "{\n" + _entries(
        "  ",
        format=FORMAT,
        version=VERSION,
        title=scene.title,
        caption=scene.caption or None,
        axes=scene.axes.name,
        model=_model_entry(scene.model, path),
        fps=scene.fps,
        poster_time=scene.poster_time,
        loop_range=scene.loop_range,
    )
    yield from _track_text("track", scene.track)
    if scene.recording is not None:
        yield ",\n"
        yield from _track_text("recording", scene.recording)
    yield "\n}\n"


def _entries(indent: str, **entries: Any) -> str:
    return "".join(
        f'{indent}"{name}": {json.dumps(value, ensure_ascii=False)},\n'
        for name, value in entries.items()
        if value is not None
    )


def _track_text(name: str, track: Track) -> Iterator[str]:
    settings = _entries(
        "    ",
        euler_order=track.euler.order,
        intrinsic=track.euler.intrinsic,
        closed=track.closed,
        easing=track.easing,
        tension=track.tension,
        source=track.source,
    )
    yield f'  "{name}": {{\n{settings}    "keys": ['
    for block in progress.blocks(len(track)):
        part = track.take(block)
        columns = (
            part.column(c).tolist() for c in ("times", "quats", "typed", "stops", "long_way")
        )
        lines = []
        for i, (time, q, angles, stop, long_way) in enumerate(zip(*columns, strict=True)):
            line = f'"time": {time}, "quaternion": {q}'
            line += "" if angles[0] != angles[0] else f', "euler": {angles}'
            line += ', "stop": true' * stop + ', "long_way": true' * long_way
            if part.tangents is not None and track.source == "cubic":
                line += f', "tangents": {part.tangents[i].ravel().tolist()}'
            lines.append(f"\n      {{{line}}}")
        yield "," * bool(block.start) + ",".join(lines)
    yield "\n    ]\n  }"
