"""What a writer is, and what it is given."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from quatlab.analysis.fitting import Fitted
from quatlab.document import SOURCE, Frames, Mesh, Scene
from quatlab.document.track import MOST_KEYS
from quatlab.errors import InputError
from quatlab.formats.common.reading import counted


@dataclass(frozen=True)
class WriteOptions:
    """What the user asks of an export. Each writer reads those that apply to it."""

    methods: tuple[str, ...] = (SOURCE,)
    tolerance_degrees: float = 0.1
    fps: float | None = None
    """For formats that hold samples; by default the scene's."""
    fields: tuple[str, ...] = ("time", "wxyz")
    upright: bool = False
    """For BVH: in its usual Y-up axes, and not in the scene's own."""
    mesh: Mesh | None = None
    """For formats that hold the model, with the colour of each method in `accents`."""
    accents: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    keys: str | None = None
    """One of `fitting.KEY_CHOICES`; by default the format's usual."""
    whole: bool = False
    """Of a character: every joint, and not only the one in hand."""


class Change(str):
    """A note that says what a copy of a character's file has that the original had not."""


@dataclass(frozen=True)
class Forecast:
    """What an export would hold."""

    keys: int
    error_degrees: float
    notes: list[str]


@dataclass(frozen=True)
class Keying:
    """Of a format whose keys are fitted to the motion. Its choices are `fitting.KEY_CHOICES`."""

    usual: str
    forecast: Callable[[Scene, WriteOptions], Forecast]
    advice: Mapping[str, str] = field(default_factory=dict)
    """For the dialog: which programs each choice suits."""
    without_fps: tuple[str, ...] = ()
    """The choices that have no use for a frame rate."""


@dataclass(frozen=True)
class Writer:
    """A format that can be exported. The command and the dialog know of it only what is here."""

    name: str
    write: Callable[[Scene, Path, WriteOptions], list[str]]
    """Gives notes for the user."""
    options: tuple[str, ...] = ()
    """The flags of `export` that apply, which are also the rows of the dialog."""
    description: str = ""
    """For the dialog, which offers only the formats that have one."""
    title: str = ""
    """In the dialog's list, where the name would not tell two endings apart."""
    several_methods: bool = False
    keying: Keying | None = None
    text: Callable[[Scene, WriteOptions], tuple[str, list[str]]] | None = None
    """For a format that is worth copying: the file's text, and notes."""
    whole: Callable[[Scene], "Writer"] | None = None
    """For a format that can hold a character: the writer of all that scene's joints."""
    copies: bool = False
    """Whether it writes a copy of the character's own file, with only the rotations changed."""

    def options_with(self, keys: str | None) -> set[str]:
        """Those of `options` that have an effect with this choice of keys."""
        idle = self.keying and (keys or self.keying.usual) in self.keying.without_fps
        return {*self.options} - ({"fps"} if idle else set())


def error_text(degrees: float) -> str:
    return "under 0.0001°" if degrees < 1e-4 else f"{degrees:.{2 if degrees < 10 else 3}g}°"


def fitting_notes(title: str, fitted: Fitted, keys: str, tolerance_degrees: float) -> list[str]:
    """The first note is the number of keys and the error."""
    count, error = counted(len(fitted.times), "key"), fitted.error_degrees
    notes = [f"{title}: {count}; the largest error is {error_text(error)}."]
    if error > tolerance_degrees:
        causes = {"own": "no keys were added", "frames": "it is exact only on the frames"}
        cause = causes.get(keys, "keys cannot lie any closer")
        notes.append(f"That is over the tolerance of {tolerance_degrees:g}°: {cause}.")
    if fitted.between_frames:
        notes.append(
            f"The motion changes so fast that it needs {counted(fitted.between_frames, 'key')} "
            "between frames."
        )
    return notes


def all_frames(frames: Frames) -> slice:
    """From the first key, and on until the last is reached."""
    start, end = frames.track.span
    if (end - start) * frames.fps >= MOST_KEYS:
        raise InputError(
            f"{frames.fps:g} frames a second would give more than {MOST_KEYS:,} frames"
        )
    return slice(0, frames.count(to_last_key=True))
