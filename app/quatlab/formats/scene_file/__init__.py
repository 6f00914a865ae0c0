"""`.quatlab` scenes. The format is described in docs/formats.md."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

from quatlab import progress
from quatlab.document import AXES, METHODS, Scene
from quatlab.document.axes import BLENDER, CAMERA
from quatlab.document.frames import FPS_RANGE
from quatlab.document.methods import MOST_PANES
from quatlab.document.programs import PRESETS
from quatlab.document.track import LATEST
from quatlab.errors import ChangedOnDiskError, InputError
from quatlab.files import fingerprint, protect_inputs, replacing
from quatlab.formats.common import limits, tracks
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.common.reading import Advice, Opened, ReadOptions, counted, quoted
from quatlab.formats.common.text import decode_prose
from quatlab.formats.common.writing import WriteOptions, Writer
from quatlab.formats.scene_file.character import character_from, character_text
from quatlab.formats.scene_file.model import (
    model_entry,
    model_from,
    needs_version_2,
    path_entry,
    path_from,
)
from quatlab.formats.scene_file.model import with_model as with_model
from quatlab.formats.scene_file.source import with_source
from quatlab.formats.scene_file.track import MOTION_ENTRIES, motion_from
from quatlab.formats.scene_file.track_text import (
    edit_is_hidden,
    entry_lines,
    motion_text,
    needs_newer_version,
)

SUFFIX = ".quatlab"
FORMAT = "quatlab-scene"
VERSION = 2
_SETTINGS = ("title", "caption", "axes", "model", "fps", "poster_time", "loop_range")
_WAY_OF_WORKING = ("preset", "method", "panes")
SCENE_ENTRIES = (*_SETTINGS, *_WAY_OF_WORKING, *MOTION_ENTRIES, "imported_from")
"""Those of a scene that is no character."""


def read(path: Path, options: ReadOptions | None = None, own: bool = False) -> Opened:
    """One track. Of a character, that is the joint in hand unless `options` name another.

    A file that is Quatlab's `own`, such as an autosave, may name other files anywhere.
    """
    opened = _opened(path, options, own)
    scene = opened.scene
    if not scene.is_character:
        return opened
    if options is None or options.track is None:
        name = quoted(opened.tracks[opened.chosen])
        cause = (
            f"Read {name}, the joint in hand of {counted(len(scene.rig.skeleton.joints), 'joint')}"
        )
        opened.notes.append(Advice(cause, "--track picks another."))
    # It keeps the source, which no export may replace. Saved over its file, it would lose the rest.
    rig = replace(scene.alone().rig, source=scene.rig.source)
    title = f"{scene.title}: {opened.tracks[opened.chosen]}"
    lone = replace(scene.alone(), rig=rig, title=title, caption="")
    return replace(opened, scene=lone, path=None, stamp=None)


def read_whole(
    path: Path, options: ReadOptions | None = None, insist: bool = False, own: bool = False
) -> Opened:
    """The scene as it was saved. One that is no character stays so, even if the caller insists."""
    with progress.part(0, 0.8):
        opened = _opened(path, options, own)
    with progress.part(0.8, 1):
        scene, notes = with_source(opened.scene, None if own else path)
    return replace(opened, scene=scene, notes=opened.notes + notes)


def _opened(path: Path, options: ReadOptions | None, own: bool) -> Opened:
    data = limits.read_bytes(path)
    text, notes = decode_prose(data)
    scene, remarks = with_model(parse(text, path), None if own else path)
    opened = Opened(scene, notes + remarks, path, stamp=fingerprint(data))
    return with_tracks(opened, options.track if options else None) if scene.is_character else opened


def with_tracks(opened: Opened, wanted: str | None) -> Opened:
    """Every joint of every clip is a track, and the `wanted` one is put in hand."""
    scene, skeleton, clips = opened.scene, opened.scene.rig.skeleton, opened.scene.rig.clips
    joints = skeleton.joints
    starts = [f"{clip.name}/" if clip.name else "" for clip in clips]
    names = tuple(start + skeleton.titles[joint] for start in starts for joint in joints)
    chosen = scene.clip_index * len(joints) + joints.index(scene.joint)
    if wanted is not None:
        chosen = tracks.choose(names, wanted, opened.notes)
        scene = replace(scene, clip_index=chosen // len(joints), joint=joints[chosen % len(joints)])
    places = tuple((clip, joint) for clip in range(len(clips)) for joint in joints)
    return replace(opened, scene=scene, tracks=names, chosen=chosen, places=places)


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
    return scene_from(root.only("format", "version", *SCENE_ENTRIES, "character"), path)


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
    if node["character"]:
        for name in filter(lambda name: node[name], MOTION_ENTRIES):
            node.refuse(
                f'has both a "character" and a "{name}", which belongs to one of its joints'
            )
        bare = character_from(node["character"], path)
    else:
        bare = Scene.lone("", motion_from(node))
    return replace(
        bare,
        title=node["title"].text(path.stem),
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


def write(scene: Scene, path: Path, over: str | None = None) -> str:
    """Gives the new file's fingerprint. If `over` is given, any old file must have that one."""
    protect_inputs([scene.rig.source.path] if scene.rig.source else [], path)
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
    if scene.is_character:
        return 2
    stored = [scene.track, *filter(None, [scene.recording])]
    newer = any(map(needs_newer_version, stored)) or needs_version_2(scene.model)
    newer = newer or any((scene.imported_from, scene.program, scene.method, scene.panes))
    return 2 if newer or scene.axes in (CAMERA, BLENDER) or edit_is_hidden(scene.motion) else 1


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
    )
    if scene.is_character:
        yield from character_text(scene, path)
    else:
        yield from motion_text(scene.motion, "  ")
    yield "\n}\n"


def _export(scene: Scene, path: Path, _: WriteOptions) -> list[str]:
    write(scene, path)
    return []


WRITER: Writer = Writer("scene", _export, whole=lambda _: WRITER)
