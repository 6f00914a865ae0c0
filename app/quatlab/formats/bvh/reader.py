"""A file's frames, and one joint's track from them."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from quatlab import progress
from quatlab.arrays import FloatArray
from quatlab.document import AXES, Scene, Track
from quatlab.document.axes import Y_UP, Axes
from quatlab.document.frames import FPS_RANGE, SAME_RATE, USUAL_RATES
from quatlab.errors import InputError
from quatlab.formats.bvh.hierarchy import LARGEST_NUMBER, Channels, Hierarchy, parse
from quatlab.formats.common import limits, tracks
from quatlab.formats.common.reading import Opened, ReadOptions, counted, quoted
from quatlab.formats.common.text import decode, number_or_nan

SUFFIX = ".bvh"
MOTION = re.compile(r"^[ \t]*MOTION\b(?!\S)", re.MULTILINE | re.IGNORECASE)
_CLOCK = re.compile(
    r"\s*Frames\s*:?\s*([0-9]{1,18})\s+"
    r"Frame\s*Time\s*:?\s*([0-9.,]+(?:e[-+]?[0-9]+)?)[ \t]*(?:\n|$)",
    re.IGNORECASE,
)


@dataclass(frozen=True, eq=False)
class Capture:
    """A file whose frames are found, but not yet read."""

    hierarchy: Hierarchy
    step: float
    rows: list[tuple[int, str]]
    """Each frame's line, after its number."""
    notes: list[str]

    @cached_property
    def times(self) -> FloatArray:
        return np.arange(len(self.rows), dtype=np.float64) * self.step

    @property
    def fps(self) -> float:
        named, step = (*USUAL_RATES, round(1 / self.step)), self.step
        return float(next((rate for rate in named if abs(rate * step - 1) < SAME_RATE), 1 / step))

    @property
    def axes(self) -> Axes:
        """Our own export of one joint names them."""
        first, *others = self.hierarchy.track_names
        return Y_UP if others else AXES.get(first.removeprefix("Quatlab_"), Y_UP)

    def values(self, columns: list[int] | None = None) -> FloatArray:
        """A row for each frame, with these columns or all."""
        width = self.hierarchy.width
        found = np.empty((len(self.rows), width if columns is None else len(columns)))
        for block in progress.blocks(len(self.rows), 2000):
            found[block] = _values(self.rows[block], width)[:, columns or slice(None)]
        return found

    def track(self, channels: Channels, degrees: FloatArray) -> Track:
        """From the values of a joint's rotation channels."""
        angles, euler = np.zeros((len(degrees), 3)), channels.euler
        angles[:, : degrees.shape[1]] = degrees
        return Track(self.times, euler.rotation(angles), angles, euler)


def read(path: Path, options: ReadOptions) -> Opened:
    return one_track(load(limits.read_bytes(path)), path, options)


def one_track(capture: Capture, path: Path, options: ReadOptions) -> Opened:
    names, notes = capture.hierarchy.track_names, list[str]()
    chosen = tracks.choose(names, options.track, notes)
    channels = capture.hierarchy.turning[chosen]
    track = capture.track(channels, capture.values(channels.columns))
    scene = Scene.lone(f"{path.name}: {names[chosen]}", track, capture.axes, fps=capture.fps)
    return Opened(scene, notes + capture.notes, tracks=names, chosen=chosen)


def load(data: bytes) -> Capture:
    text, notes = decode(data), list[str]()
    if not text[:999].lstrip().upper().startswith("HIERARCHY"):
        raise InputError("line 1: a BVH file starts with HIERARCHY")
    motion = MOTION.search(text)
    if not motion:
        raise InputError("there is no MOTION section: the file is cut short, or only a skeleton")
    hierarchy = parse(text[: motion.start()])
    clock = _CLOCK.match(text, motion.end())
    line = text.count("\n", 0, motion.end()) + 2
    if not clock:
        raise InputError(
            f"line {line}: 'Frames:' and 'Frame Time:' must follow, each with a number"
        )
    declared, step = int(clock[1]), number_or_nan(clock[2].replace(",", "."))
    limits.check_keys(declared)
    if not 1 / FPS_RANGE[1] <= step <= 1 / FPS_RANGE[0]:
        raise InputError(f"line {line + 1}: {quoted(clock[2])} is not a usable frame time")

    first_line = text.count("\n", 0, clock.end()) + 1
    progress.report(0)
    lines = enumerate(text[clock.end() :].split("\n"), first_line)
    rows = [(number, row) for number, row in lines if row and not row.isspace()]
    if len(rows) < max(declared, 1):
        raise InputError(
            f"line {line}: the file declares {counted(declared, 'frame')}, but has {len(rows):,}"
        )
    if len(rows) > declared:
        limits.check_keys(len(rows))
        notes.append(
            f"The file declares {declared:,} frames, but has {len(rows):,}. Read them all."
        )
    return Capture(hierarchy, step, rows, notes)


def _values(rows: list[tuple[int, str]], width: int) -> FloatArray:
    try:
        values = np.loadtxt([row.replace(",", ".") for _, row in rows], comments=None, ndmin=2)
        if values.shape == (len(rows), width) and (np.abs(values) < LARGEST_NUMBER).all():
            return values
    except ValueError:
        pass
    for line, row in rows:
        cells = row.split()
        if len(cells) != width:
            raise InputError(
                f"line {line}: the frame has {counted(len(cells), 'value')}, but the joints have "
                f"{counted(width, 'channel')}"
            )
        for cell in cells:
            if not abs(number_or_nan(cell.replace(",", "."))) < LARGEST_NUMBER:
                raise InputError(f"line {line}: {quoted(cell)} is not a usable number")
    return np.array([[float(cell) for cell in row.replace(",", ".").split()] for _, row in rows])
