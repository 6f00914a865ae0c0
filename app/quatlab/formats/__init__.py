"""Reading and writing files. Nothing here knows of Qt or GL."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from quatlab.document.scene import Scene
from quatlab.errors import InputError
from quatlab.formats import bvh, chan, gltf, models, samples, scene_file, table, tracks
from quatlab.formats.gltf import animation, writer
from quatlab.formats.reading import NoMotionError, Opened, ReadOptions, blaming
from quatlab.formats.table.layout import Table
from quatlab.formats.writing import WriteOptions

__all__ = ["READERS", "WRITERS", "Opened", "ReadOptions", "WriteOptions", "read", "write"]


def _write_scene(scene: Scene, path: Path, _: WriteOptions) -> list[str]:
    scene_file.write(scene, path)
    return []


READERS: dict[str, Callable[[Path, ReadOptions], Opened]] = {
    scene_file.SUFFIX: scene_file.read,
    **dict.fromkeys(gltf.SUFFIXES, animation.read),
    bvh.SUFFIX: bvh.read,
}
"""By the name's ending. Any other file is taken for a table."""

WRITERS: dict[str, Callable[[Scene, Path, WriteOptions], list[str]]] = {
    **dict.fromkeys(gltf.SUFFIXES, writer.write),
    bvh.SUFFIX: bvh.write,
    samples.SUFFIX: samples.write,
    scene_file.SUFFIX: _write_scene,
}


def read(path: Path, options: ReadOptions | None = None) -> Opened:
    """The scene in the file at `path`. Any failure is an `InputError` that starts with `path`."""
    options, suffix = options or ReadOptions(), path.suffix.lower()
    with blaming(path):
        if suffix in models.SUFFIXES and suffix not in READERS and path.is_file():
            raise NoMotionError("this is a model, with no motion")
        opened = (
            READERS[suffix](path, options)
            if suffix in READERS
            else interpret(table.load(path), path, options)
        )
        if not opened.tracks:
            tracks.choose([path.stem], options.track, [])
    return replace(opened, origin=(path, options))


def interpret(rows: Table, path: Path, options: ReadOptions) -> Opened:
    """The scene in a table, or in its first rows."""
    kind = chan if path.suffix.lower() == chan.SUFFIX else table
    opened: Opened = kind.interpret(rows, path.name, options)
    return opened


def write(scene: Scene, path: Path, options: WriteOptions) -> list[str]:
    """Write by the name's ending, all or nothing. Gives notes for the user."""
    check_writable(path)
    if not len(scene.track) and path.suffix.lower() != scene_file.SUFFIX:
        raise InputError(f"{path}: there are no keys to write")
    return WRITERS[path.suffix.lower()](scene, path, options)


def check_writable(path: Path) -> None:
    if path.suffix.lower() not in WRITERS:
        raise InputError(f"{path}: the file to write must end in one of {', '.join(WRITERS)}")
