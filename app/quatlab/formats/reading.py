"""What every reader is given, and what it gives back."""

from dataclasses import dataclass, field
from pathlib import Path

from quatlab.document.euler import EulerOrder
from quatlab.document.scene import Scene
from quatlab.errors import InputError


@dataclass(frozen=True)
class ReadOptions:
    """What the user says about a file where it does not speak for itself. Each is a flag."""

    quat_order: str | None = None
    euler_order: EulerOrder | None = None
    angle_unit: str | None = None
    time_unit: str | None = None
    columns: str | None = None


@dataclass(frozen=True, eq=False)
class Opened:
    scene: Scene
    notes: list[str] = field(default_factory=list)
    """Everything that was assumed, changed or left out, in sentences."""
    path: Path | None = None
    """Where Save writes it, if it came from a scene file."""
    recovered: bool = False
    """Whether it is work that was never saved."""


class UnsettledError(InputError):
    """The file leaves something open, which one of the `ReadOptions` would settle."""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(text: str) -> str:
    """A piece of a file, made short and safe enough for a message."""
    return repr(text if len(text) <= 40 else text[:39] + "…")
