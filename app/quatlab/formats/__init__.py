"""Reading and writing files. Nothing here knows of Qt or GL."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab import progress
from quatlab.document import Scene
from quatlab.errors import InputError
from quatlab.formats import (
    blender,
    bvh,
    csv_export,
    gltf,
    models,
    rigged_gltf,
    scene_file,
)
from quatlab.formats.common import kinds, tracks
from quatlab.formats.common.reading import NoMotionError, Opened, ReadOptions, blaming
from quatlab.formats.common.writing import WriteOptions, Writer
from quatlab.formats.gltf import animation, whole, writer

if TYPE_CHECKING:  # The readers of tables wait until there is one, which shortens the launch.
    from quatlab.formats.table import Table

__all__ = [
    "READERS",
    "WRITERS",
    "Opened",
    "ReadOptions",
    "WriteOptions",
    "read",
    "read_whole",
    "write",
]


READERS: dict[str, Callable[[Path, ReadOptions], Opened]] = {
    scene_file.SUFFIX: scene_file.read,
    **dict.fromkeys(gltf.SUFFIXES, animation.read),
    bvh.SUFFIX: bvh.read,
}
"""By `kinds.kind_of`. Any other file is taken for a table."""

CHARACTER_READERS: dict[str, Callable[[Path, ReadOptions, bool], Opened]] = {
    scene_file.SUFFIX: scene_file.read_whole,
    **dict.fromkeys(gltf.SUFFIXES, rigged_gltf.read),
    bvh.SUFFIX: bvh.read_whole,
}
"""For the kinds that can hold a tree of nodes. Each takes the arguments of `read_whole`."""

WRITERS: dict[str, Writer] = {
    ".gltf": whole.extended(writer.TEXT),
    ".glb": whole.extended(writer.BINARY),
    blender.SUFFIX: blender.WRITER,
    bvh.SUFFIX: bvh.WRITER,
    csv_export.SUFFIX: csv_export.WRITER,
    scene_file.SUFFIX: scene_file.WRITER,
}


def read(path: Path, options: ReadOptions | None = None) -> Opened:
    """One track of a file. Any failure is an `InputError` that starts with `path`."""
    options, kind = options or ReadOptions(), kinds.kind_of(path)
    with blaming(path):
        kinds.refuse_foreign(path)
        if kind in READERS:
            opened = READERS[kind](path, options)
        elif kind in models.SUFFIXES and path.is_file():
            raise NoMotionError("this is a model, with no motion")
        elif kind == kinds.LESSON and path.is_file():
            raise InputError("this is a lesson, and not a motion")
        else:
            from quatlab.formats import table

            loaded = 0.5 if kind == kinds.WORKBOOK else 0.2
            with progress.part(0, loaded):
                tables = table.load(path)
            with progress.part(loaded, 1):
                opened = interpret(tables, path, options)
        return _with_origin(opened, path, options)


def read_whole(path: Path, options: ReadOptions | None = None, insist: bool = False) -> Opened:
    """The character in a file, with `options.track` in hand; of any other file, what `read` gives.

    To `insist` is to have even a single animated node as a character, and an error in place of a
    note where the nodes make no tree.
    """
    options, kind = options or ReadOptions(), kinds.kind_of(path)
    if kind not in CHARACTER_READERS:
        return read(path, options)
    with blaming(path):
        kinds.refuse_foreign(path)
        return _with_origin(CHARACTER_READERS[kind](path, options, insist), path, options)


def _with_origin(opened: Opened, path: Path, options: ReadOptions) -> Opened:
    if not (opened.tracks or opened.scene.is_character):
        tracks.choose([path.stem], options.track, [])
    # Saving must not put a scene under a name that says it is something else.
    if opened.path is None or path.suffix.lower() != scene_file.SUFFIX:
        scene = replace(opened.scene, imported_from=path.resolve())
        opened = replace(opened, scene=scene, path=None)
    return replace(opened, origin=(path, options))


def interpret(tables: list["Table"], path: Path, options: ReadOptions) -> Opened:
    """The scene in a file's tables, or in their first rows."""
    from quatlab.formats import chan, table

    reader = chan.interpret if path.suffix.lower() == chan.SUFFIX else table.interpret
    return reader(tables, path.name, options)


def write(scene: Scene, path: Path, options: WriteOptions) -> list[str]:
    """Write by the name's ending, all or nothing. Gives notes for the user."""
    chosen, entire = writer_for(path), options.whole and scene.is_character
    if entire:
        chosen = whole_writer(chosen, scene)
    elif scene.is_character:
        scene = scene.alone()
    if not (entire or len(scene.track) or chosen is scene_file.WRITER):
        raise InputError(f"{path}: there are no keys to write")
    if len(options.methods) > 1 and "method" in chosen.options and not chosen.several_methods:
        others = writer_names(lambda other: other.several_methods)
        raise InputError(f"a {chosen.name} file takes one method; {others} take several")
    return chosen.write(scene, path, options)


def writer_for(path: Path) -> Writer:
    if path.suffix.lower() not in WRITERS:
        raise InputError(f"{path}: the file to write must end in one of {', '.join(WRITERS)}")
    return WRITERS[path.suffix.lower()]


def whole_writer(chosen: Writer, scene: Scene) -> Writer:
    """What writes all the joints of `scene` in the format of `chosen`."""
    if chosen.whole is None:
        others = writer_names(lambda other: other.whole is not None)
        raise InputError(f"a {chosen.name} file takes one joint; {others} take a whole character")
    return chosen.whole(scene)


def writer_names(wanted: Callable[[Writer], bool]) -> str:
    """Such as "BVH and CSV"."""
    *others, last = dict.fromkeys(each.name for each in WRITERS.values() if wanted(each))
    return f"{', '.join(others)} and {last}" if others else last
