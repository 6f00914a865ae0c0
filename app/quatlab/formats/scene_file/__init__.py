"""`.quatlab` scenes. The format is described in docs/formats.md."""

import json
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.document import AXES, METHODS, Motion, Scene, Track
from quatlab.document.axes import BLENDER, CAMERA
from quatlab.document.frames import FPS_RANGE
from quatlab.document.methods import MOST_PANES
from quatlab.document.programs import PRESETS
from quatlab.document.track import LATEST
from quatlab.errors import ChangedOnDiskError, InputError
from quatlab.files import fingerprint, replacing
from quatlab.formats.common import limits
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.common.reading import Opened, ReadOptions
from quatlab.formats.common.text import decode_prose
from quatlab.formats.common.writing import WriteOptions, Writer
from quatlab.formats.scene_file.model import (
    model_entry,
    model_from,
    needs_version_2,
    path_entry,
    path_from,
)
from quatlab.formats.scene_file.model import with_model as with_model
from quatlab.formats.scene_file.track import (
    entry_lines,
    keeps_shaping,
    needs_newer_version,
    track_from,
    track_text,
)

SUFFIX = ".quatlab"
FORMAT = "quatlab-scene"
VERSION = 2
_SETTINGS = ("title", "caption", "axes", "model", "fps", "poster_time", "loop_range")
_WAY_OF_WORKING = ("preset", "method", "panes")
SCENE_ENTRIES = (*_SETTINGS, *_WAY_OF_WORKING, "track", "recording", "edited", "imported_from")


def read(path: Path, options: ReadOptions | None = None, own: bool = False) -> Opened:
    """A file that is Quatlab's `own`, such as an autosave, may name a model anywhere."""
    data = limits.read_bytes(path)
    text, notes = decode_prose(data)
    scene, remarks = with_model(parse(text, path), None if own else path)
    return Opened(scene, notes + remarks, path, stamp=fingerprint(data))


def title_in(path: Path) -> str:
    """The title of a scene that Quatlab wrote, without reading its keys."""
    with suppress(OSError, ValueError), path.open(encoding="utf-8") as file:
        for line in islice(file, 5):
            if line.startswith('  "title": "'):
                return Node(json.loads(line.partition(":")[2].rstrip(",\n"))).text()
    return ""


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
    panes = _panes_from(node["panes"])
    method = node["method"].choice(METHODS) if node["method"] else None
    if panes and method and method not in panes:
        node["method"].refuse(f"is {method}, but must be one of the panes: {', '.join(panes)}")
    with progress.part(0.1, 0.5):
        track = track_from(node["track"])
    with progress.part(0.5, 1):
        recording = track_from(node["recording"]) if node["recording"] else None
    unedited = recording and not node["edited"].flag() and _is_reduction_of(track, recording)
    return Scene.lone(
        title=node["title"].text(path.stem),
        motion=Motion(track, recording, track if unedited else None),
        axes=AXES[node["axes"].choice(AXES, "aerospace")],
        model=model_from(node["model"], path),
        caption=node["caption"].text(""),
        fps=node["fps"].number(30.0, *FPS_RANGE),
        poster_time=node["poster_time"].number() if node["poster_time"] else None,
        loop_range=(loop[0], loop[1]) if loop else None,
        imported_from=path_from(node["imported_from"], path) if node["imported_from"] else None,
        method=method,
        panes=panes,
        program=node["preset"].choice(PRESETS) if node["preset"] else None,
    )


def _panes_from(node: Node) -> tuple[str, ...] | None:
    panes = tuple(item.choice(METHODS) for item in node.items())
    if node and not 1 <= len(panes) <= MOST_PANES:
        node.refuse(f"must name from 1 to {MOST_PANES} methods")
    if twice := next((method for method in panes if panes.count(method) > 1), None):
        node.refuse(f"names {twice} twice")
    return panes or None


def _is_reduction_of(track: Track, recording: Track) -> bool:
    """Whether the keys could be a reduction's. Version 1 does not say if they were edited."""
    places = recording.times.searchsorted(track.times).clip(max=len(recording) - 1)
    part = recording.take(places)
    return (
        len(track) > 1
        and np.array_equal(part.times, track.times)
        and bool((qc.angle_between(part.quats, track.quats) < 1e-9).all())
        and not any((track.column(c) & ~part.column(c)).any() for c in ("stops", "long_way"))
        and keeps_shaping(track, part)
        and track.closed in (False, recording.closed)
        and (track.euler, track.tension) == (recording.euler, recording.tension)
    )


def write(scene: Scene, path: Path, over: str | None = None) -> str:
    """Gives the new file's fingerprint. If `over` is given, any old file must have that one."""
    with replacing(path) as temporary:
        with temporary.open("w", encoding="utf-8", errors="backslashreplace", newline="\n") as out:
            out.writelines(text_of(scene, path))
        if temporary.stat().st_size > limits.LARGEST_FILE:
            raise InputError(f"{path}: the scene would be too large to open again. Reduce its keys")
        if over is not None and path.exists() and fingerprint(path.read_bytes()) != over:
            raise ChangedOnDiskError(f"{path} has changed since it was opened")
        return fingerprint(temporary.read_bytes())


def _version_for(scene: Scene) -> int:
    """The oldest that holds all of `scene`, so that an older Quatlab opens whatever it can."""
    tracks = [scene.track, *filter(None, [scene.recording])]
    newer = any(map(needs_newer_version, tracks)) or needs_version_2(scene.model)
    newer = newer or any((scene.imported_from, scene.program, scene.method, scene.panes))
    return 2 if newer or scene.axes in (CAMERA, BLENDER) or _edit_is_hidden(scene) else 1


def _edit_is_hidden(scene: Scene) -> bool:
    recording = scene.recording
    return bool(recording and scene.motion.edited and _is_reduction_of(scene.track, recording))


def text_of(scene: Scene, path: Path) -> Iterator[str]:
    """The file in pieces, with a line for each key so that it reads and compares well."""
    yield "{\n" + entry_lines(
        "  ",
        format=FORMAT,
        version=_version_for(scene),
        title=scene.title,
        caption=scene.caption or None,
        axes=scene.axes.name,
        model=model_entry(scene.model, path),
        fps=scene.fps,
        preset=scene.program,
        method=scene.method,
        panes=scene.panes,
        poster_time=scene.poster_time,
        loop_range=scene.loop_range,
        imported_from=scene.imported_from and path_entry(scene.imported_from, path),
        edited=_edit_is_hidden(scene) or None,
    )
    yield from track_text("track", scene.track)
    if scene.recording is not None:
        yield ",\n"
        yield from track_text("recording", scene.recording)
    yield "\n}\n"


def _export(scene: Scene, path: Path, _: WriteOptions) -> list[str]:
    write(scene, path)
    return []


WRITER = Writer("scene", _export)
