"""A thing on show that needs code: its knobs, its motion, its live numbers and its picture."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

import quatcore as qc
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import Axes, Track
from quatlab.document.axes import Z_UP
from quatlab.lessons.knobs import Knob
from quatlab.render import Box, Camera, Memo, Pane, Rect
from quatlab.views import Shot
from quatlab.views.grips import Grip

REST_SECONDS = 2.0
_GRIP = 15


class Exhibit(ABC):
    """Made afresh whenever a knob changes, so it can work things out once."""

    knobs: ClassVar[dict[str, Knob]] = {}
    camera: ClassVar[Camera] = Camera()
    axes: ClassVar[Axes] = Z_UP

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.values, self.memo = values, Memo()
        self.track = self.motion()
        self.grips: list[Grip] = []
        """`panes` adds what can be dragged."""
        self.fixed: set[str] = set()
        """The knobs that the learner cannot turn here."""

    @classmethod
    def settled(cls, values: Mapping[str, Any], turned: Mapping[str, Any]) -> Mapping[str, Any]:
        """The knobs that were `turned`, and any others that must follow them."""
        return turned

    @abstractmethod
    def motion(self) -> Track:
        """The rotation that it is about. This also sets how long it plays."""

    @abstractmethod
    def numbers(self, shot: Shot) -> dict[str, str]:
        """What each `$name` in a step stands for."""

    @abstractmethod
    def panes(self, shot: Shot, area: Rect) -> list[Pane]: ...

    def add_grip(
        self,
        pane: Pane,
        shot: Shot,
        name: str,
        point: FloatArray,
        turns: Callable[[FloatArray], Mapping[str, Any]] | None = None,
    ) -> None:
        """Let `point` be dragged across the view. By default, it is the value of knob `name`."""
        (x, y), colour = pane.project(point), shot.theme.text
        if name in self.fixed or not pane.rect.contains(x, y):
            return
        matrix = pane.projection @ pane.view
        clip, half = matrix @ [*point, 1], np.array([pane.rect.width, -pane.rect.height]) / 2

        def moved(cursor: FloatArray) -> Mapping[str, Any]:
            across = (cursor - pane.rect.centre) / half * clip[3]
            place = np.asarray(np.linalg.solve(matrix, [*across, *clip[2:]])[:3], float)
            return turns(place) if turns else {name: place}

        area = Rect(x - _GRIP, y - _GRIP, 2 * _GRIP, 2 * _GRIP)
        self.grips.append(Grip(name, area, moved))
        if shot.interactive:
            pane.add(Box(area, colour, 0.35 if shot.hovered == name else 0.13, _GRIP))


def still() -> Track:
    """For an exhibit in which nothing moves by itself."""
    return Track(np.zeros(1), IDENTITY[None])


def turning(axis: ArrayLike, degrees: float, seconds: float) -> Track:
    """A steady turn from rest, and then a pause."""
    shares = np.linspace(0, 1, math.ceil(abs(degrees) / 90) + 2)
    return resting(shares * seconds, qc.from_axis_angle(axis, np.radians(degrees) * shares))


def resting(times: ArrayLike, quats: ArrayLike) -> Track:
    """These keys, and then a pause in which to look at the result."""
    times, quats = np.asarray(times, float), np.asarray(quats, float)
    return Track(np.append(times, times[-1] + REST_SECONDS), np.vstack([quats, quats[-1]]))


def share(shot: Shot, seconds: float, start: float = 0) -> float:
    """How far the playhead is through the `seconds` from `start`."""
    return min(max((shot.time - start) / seconds, 0), 1)


def direction(around_degrees: ArrayLike, up_degrees: ArrayLike) -> FloatArray:
    """The unit vector at a longitude and a latitude."""
    around, up = np.radians(around_degrees), np.radians(up_degrees)
    return np.stack([np.cos(up) * np.cos(around), np.cos(up) * np.sin(around), np.sin(up)], axis=-1)
