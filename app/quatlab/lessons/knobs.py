"""The settings that a learner can change in an exhibit."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from quatlab.errors import InputError
from quatlab.formats.clipboard import pasting
from quatlab.formats.common.reading import quoted


@dataclass(frozen=True)
class Slider:
    """A number within limits."""

    title: str
    default: float
    low: float
    high: float
    step: float = 1
    unit: str = ""

    def checked(self, text: str) -> float:
        try:
            if self.low <= float(text) <= self.high:
                return float(text)
        except ValueError:
            pass
        raise InputError(f"must be a number from {self.low:g} to {self.high:g}, not {quoted(text)}")

    def nearest(self, value: ArrayLike) -> float:
        """Where a drag to `value` leaves it."""
        ticks = round(float(np.clip(value, self.low, self.high)) / self.step)
        return float(round(ticks * self.step, 9))


@dataclass(frozen=True)
class Vector:
    """Coordinates, to be typed or dragged."""

    title: str
    default: tuple[float, ...]
    largest: float = 1.5
    directed: bool = False
    """Whether it stands for a direction, and so cannot be zero."""

    def checked(self, text: str) -> tuple[float, ...]:
        values = pasting.parse(text, [len(self.default)]).values
        if np.abs(values).max() > self.largest:
            raise InputError(f"must have numbers from -{self.largest:g} to {self.largest:g}")
        if self.directed and np.linalg.norm(values) < 1e-9:
            raise InputError("must not be zero")
        return tuple(values.tolist())

    def nearest(self, point: ArrayLike) -> tuple[float, ...]:
        """Where a drag to `point` leaves it: on round numbers, and within its limits."""
        values = (np.round(20 * np.asarray(point, float)) / 20).clip(-self.largest, self.largest)
        return tuple((values + 0.0).tolist()) if values.any() or not self.directed else self.default


@dataclass(frozen=True)
class Choice:
    """One of a few words. The first is the default."""

    title: str
    options: tuple[str, ...]

    @property
    def default(self) -> str:
        return self.options[0]

    def checked(self, text: str) -> str:
        if text not in self.options:
            raise InputError(f"must be one of {'; '.join(self.options)}; not {quoted(text)}")
        return text


@dataclass(frozen=True)
class Lines:
    """Typed text, which `parse` must accept."""

    title: str
    default: str
    parse: Callable[[str], object]
    examples: Mapping[str, str] = field(default_factory=dict)
    """Texts by title, for a lecturer who has only a mouse."""

    def checked(self, text: str) -> str:
        self.parse(text)
        return text


@dataclass(frozen=True)
class File:
    """A file of the learner's own."""

    title: str
    suffixes: tuple[str, ...]
    read: Callable[[Path], Any]
    default: None = None

    def checked(self, text: str) -> Any:
        return self.read(Path(text))


Knob = Slider | Vector | Choice | Lines | File


def entries(text: str, least: int, most: int, noun: str) -> list[tuple[int, str]]:
    """The numbered lines of a `Lines` knob that are not blank."""
    lines = [(i, line.strip()) for i, line in enumerate(text.splitlines(), 1) if line.strip()]
    if not least <= len(lines) <= most:
        raise InputError(f"Give from {least} to {most} {noun}, one on each line.")
    return lines
