"""The file that a character came from, if it is still as it was."""

from quatlab.document import Scene
from quatlab.document.rig.rig import Source
from quatlab.errors import InputError
from quatlab.files import fingerprint
from quatlab.formats.common import kinds


def contents(source: Source) -> bytes:
    """The file as it was read, or else an `InputError` that says what became of it."""
    try:
        if not source.path.is_file():
            raise InputError(f"{source.path} is no longer there")
        data = source.path.read_bytes()
    except OSError as error:
        raise InputError(f"{source.path} cannot be read: {error.strerror or error}") from error
    if fingerprint(data) != source.stamp:
        raise InputError(f"{source.path} has changed since the character was read from it")
    return data


def trouble(source: Source) -> str:
    """Why the file cannot be used, or nothing."""
    try:
        contents(source)
    except InputError as error:
        return str(error)
    return ""


def can_copy(scene: Scene, *suffixes: str) -> bool:
    """Whether the character came from a file of such a kind, which is still as it was."""
    source = scene.rig.source
    return source is not None and kinds.kind_of(source.path) in suffixes and not trouble(source)


def lost_copy(scene: Scene, *suffixes: str) -> list[str]:
    """A note, if a file of this kind would have been a copy, had the original been there."""
    source = scene.rig.source
    if source and kinds.kind_of(source.path) in suffixes and (cause := trouble(source)):
        return [f"This is a new file with only the skeleton and its keys, and no copy: {cause}."]
    return []
