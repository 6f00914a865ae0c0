"""What every reader is given, and what it gives back."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import TypeVar

from quatlab import progress
from quatlab.document import EulerOrder, Scene
from quatlab.errors import InputError

T = TypeVar("T")
DEGREES = {"deg": 1, "rad": 180 / math.pi, "mrad": 0.18 / math.pi, "ddeg": 0.1, "cdeg": 0.01}
"""In each unit of angle."""


@dataclass(frozen=True)
class ReadOptions:
    """What the user says about a file where it does not speak for itself. Each is a flag."""

    track: str | None = None
    quat_order: str | None = None
    euler_order: EulerOrder | None = None
    angle_unit: str | None = None
    time_unit: str | None = None
    columns: str | None = None


@dataclass(frozen=True, eq=False)
class Opened:
    """A scene, with what is known of how it was read."""

    scene: Scene
    notes: list[str] = field(default_factory=list)
    """Everything that was assumed, changed or left out, in sentences. Some are `Advice`."""
    path: Path | None = None
    """Where Save writes it, if it came from a scene file."""
    recovered: bool = False
    """Whether it is work that was never saved."""
    tracks: tuple[str, ...] = ()
    """The names of the file's rotation tracks, of which this is the `chosen`."""
    chosen: int = 0
    origin: tuple[Path, ReadOptions] | None = None
    """What was read, and how."""
    stamp: str | None = None
    """The fingerprint of the file at `path`, when it was last read or written."""
    places: tuple[tuple[int, int], ...] = ()
    """Of a character: the clip and the node of each of `tracks`."""


class Advice(str):
    """A `cause` and the flags that `remedy` it. As text it is both, as the command prints them."""

    cause: str
    remedy: str

    def __new__(cls, cause: str, remedy: str = "") -> "Advice":
        joint = ". " if remedy[:1].isupper() else "; "
        advice = super().__new__(cls, cause + joint + remedy if remedy else cause)
        advice.cause, advice.remedy = cause, remedy
        return advice


class UnsettledError(InputError):
    """The file leaves something open, which the flags in `remedy` would settle."""

    among: tuple[tuple[str, ...], int] = ((), 0)
    """The file's tracks, if they are known, and which this is about. Another may read as it is."""

    def __init__(self, cause: str, remedy: str = "") -> None:
        super().__init__(cause)
        self.remedy = remedy

    def __str__(self) -> str:
        return Advice(self.args[0], self.remedy)


class ColumnsError(UnsettledError):
    """The meanings that the user gave the columns do not fit the table."""


class NoMotionError(InputError):
    """The file may serve as a model, but has no rotation track."""


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Any failure to read in this block becomes an `InputError` that starts with `path`."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from error
    except MemoryError:
        raise InputError(f"{path}: there is not enough memory to read it") from None
    except InputError as error:
        error.args = (f"{path}: {error.args[0]}",)
        raise


def with_progress(items: Sequence[T], every: int = 20_000) -> Iterator[T]:
    """For items so many and so quick that a report before each would slow the work."""
    return chain.from_iterable(items[block] for block in progress.blocks(len(items), every))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(text: str) -> str:
    """A piece of a file, made short and safe enough for a message."""
    return repr(text if len(text) <= 40 else text[:39] + "…")


def with_remedy(message: str | InputError, remedy: str) -> str:
    """A note or an error for the window, with `remedy` in place of one that names flags."""
    if isinstance(message, UnsettledError):
        message = Advice(message.args[0], message.remedy)
    if isinstance(message, Advice) and message.remedy:
        return f"{message.cause}. {remedy}".strip()
    return str(message)
