"""Reading and writing files. Nothing here knows of Qt or GL."""

from pathlib import Path

from quatlab.errors import InputError
from quatlab.formats import scene_file, table
from quatlab.formats.reading import Opened, ReadOptions

__all__ = ["Opened", "ReadOptions", "read"]


def read(path: Path, options: ReadOptions | None = None) -> Opened:
    """The scene in the file at `path`. Any failure is an `InputError` that starts with `path`."""
    try:
        if path.is_dir():
            raise InputError("this is a folder, not a file")
        reader = scene_file.read if path.suffix.lower() == scene_file.SUFFIX else table.read
        return reader(path, options or ReadOptions())
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    except InputError as error:
        error.args = (f"{path}: {error}",)
        raise
