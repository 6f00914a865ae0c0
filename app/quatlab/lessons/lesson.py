"""Lessons as data, and a learner's place in one."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from quatlab.document import Scene
from quatlab.lessons.exhibit import Exhibit
from quatlab.lessons.exhibits import EXHIBITS
from quatlab.lessons.knobs import Knob
from quatlab.lessons.readings import scene_numbers
from quatlab.views import Shot


@dataclass(frozen=True, eq=False)
class Step:
    """One page of a lesson: its words, and what it shows."""

    title: str
    text: str
    formula: tuple[str, ...]
    task: str
    view: str
    """One of the views, or of the exhibits."""
    shot: Shot
    """How it starts. An exhibit supplies the scene's track."""
    plot: str | None = None
    plays: bool = True
    settings: Mapping[str, Any] = field(default_factory=dict)
    knobs: tuple[str, ...] = ()
    """Those of the exhibit's knobs that the learner sees."""


@dataclass(frozen=True, eq=False)
class Lesson:
    """Steps, in order."""

    title: str
    steps: tuple[Step, ...]

    @property
    def scene(self) -> Scene:
        """For the commands that want keys: the first scene, or else the first exhibit's motion."""
        first = next((i for i, step in enumerate(self.steps) if step.view not in EXHIBITS), 0)
        return LessonPosition(self, first).shot.scene


@dataclass(frozen=True, eq=False)
class LessonPosition:
    """A step of a lesson, with its knobs as the learner has left them."""

    lesson: Lesson
    index: int = 0
    changes: Mapping[str, Any] = field(default_factory=dict)
    """The knobs that the learner has moved."""

    @property
    def step(self) -> Step:
        return self.lesson.steps[self.index]

    @property
    def knobs(self) -> Mapping[str, Knob]:
        return EXHIBITS[self.step.view].knobs if self.step.view in EXHIBITS else {}

    @property
    def values(self) -> dict[str, Any]:
        given = {**self.step.settings, **self.changes}
        return {name: given.get(name, knob.default) for name, knob in self.knobs.items()}

    @cached_property
    def exhibit(self) -> Exhibit | None:
        return EXHIBITS[self.step.view](self.values) if self.step.view in EXHIBITS else None

    @cached_property
    def shot(self) -> Shot:
        shot = self.step.shot
        if self.exhibit:
            shot = replace(shot, scene=shot.scene.with_track(self.exhibit.track))
        return replace(shot, time=shot.scene.still_time)

    def changed(self, name: str, value: Any) -> "LessonPosition":
        return replace(self, changes={**self.changes, name: value})

    def numbers(self, shot: Shot) -> dict[str, str]:
        return self.exhibit.numbers(shot) if self.exhibit else scene_numbers(shot)
