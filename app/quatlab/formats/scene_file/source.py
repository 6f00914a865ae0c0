"""A scene's link to the file that its character came from."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from quatlab import progress
from quatlab.document import Scene
from quatlab.document.rig.rig import Source
from quatlab.errors import InputError
from quatlab.files import on_other_share
from quatlab.formats import gltf, rigged_gltf
from quatlab.formats.common import kinds, original
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.scene_file.model import path_entry, path_from

# The bytes that are read in search of a source that was renamed: about a second's work.
_LONGEST_SEARCH = 2**28


def source_from(node: Node, path: Path) -> Source:
    node.only("file", "fingerprint")
    if not re.fullmatch("[0-9a-f]{64}", node["fingerprint"].text()):
        node["fingerprint"].refuse("must be a SHA-256: 64 digits and letters from a to f")
    return Source(path_from(node["file"], path), node["fingerprint"].text())


def source_entry(source: Source, path: Path) -> dict[str, str]:
    return {"file": path_entry(source.path, path), "fingerprint": source.stamp}


def with_source(scene: Scene, named_in: Path | None) -> tuple[Scene, list[str]]:
    """Read the character's meshes. A source that cannot be had keeps its place in the scene."""
    source = scene.rig.source
    if source is None:
        return scene, []
    if named_in and on_other_share(source.path, named_in):
        trouble = f"{source.path} is on a network share, so it was not read"
    else:
        trouble = original.trouble(source)
    if not trouble:
        return _with_skin(scene, source)
    found = named_in and _beside(named_in, source)
    if not found:
        lost = "source is" if source.path.suffix.lower() == ".bvh" else "meshes are"
        return scene, [
            f"The {lost} missing: {trouble}. The skeleton and all keys are here, but no mended "
            "copy can be written. Put the original beside the scene, and open the scene again."
        ]
    origin = found.path if scene.imported_from == source.path else scene.imported_from
    scene = replace(scene, rig=replace(scene.rig, source=found), imported_from=origin)
    scene, notes = _with_skin(scene, found)
    return scene, [f"{trouble}. Used {found.path.name}, the same file, beside the scene.", *notes]


def _beside(scene: Path, source: Source) -> Source | None:
    """The same file in the scene's folder: under its own name, or another with its ending."""
    with suppress(OSError):
        files = [
            path
            for path in scene.absolute().parent.iterdir()
            if path.suffix.lower() == source.path.suffix.lower() and path.is_file()
        ]
        files.sort(
            key=lambda path: (not path.name.startswith(source.path.stem), len(path.name), path)
        )
        spent = 0
        for path in files:
            progress.report(0)
            size = path.stat().st_size
            if path.name == source.path.name or spent + size <= _LONGEST_SEARCH:
                spent += size
                if not original.trouble(found := Source(path.resolve(), source.stamp)):
                    return found
    return None


def _with_skin(scene: Scene, source: Source) -> tuple[Scene, list[str]]:
    if kinds.kind_of(source.path) not in gltf.SUFFIXES:
        return scene, []
    try:
        skin, notes = rigged_gltf.read_skin(source.path, original.contents(source))
    except InputError as error:
        return scene, [f"Only the skeleton is shown: {source.path.name}: {error}."]
    if skin and skin.nodes.max() >= len(scene.rig.skeleton):
        return scene, [f"Only the skeleton is shown: it lacks nodes that {source.path.name} has."]
    return replace(scene, rig=replace(scene.rig, skin=skin)), notes
