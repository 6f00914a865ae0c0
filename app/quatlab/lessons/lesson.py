"""Lessons as data, and a learner's place in one."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from quatlab.arrays import Pixels
from quatlab.document import Scene
from quatlab.lessons.exhibit import Exhibit
from quatlab.lessons.knobs import Knob, Slider, Vector
from quatlab.lessons.questions.exercises import exercise
from quatlab.lessons.questions.question import Question, Reply, Verdict
from quatlab.lessons.readings import scene_numbers
from quatlab.views import VIEWS, Shot

WORDS, IMAGE, ANSWER = "text", "image", "answer"
"""In place of a view: words alone, a teacher's picture, and the model that a question is about."""


def exhibits() -> Mapping[str, type[Exhibit]]:
    """By name. They are imported with the first lesson, which shortens the launch."""
    from quatlab.lessons.exhibits import EXHIBITS

    return EXHIBITS


@dataclass(frozen=True, eq=False)
class Step:
    """One page of a lesson: its words, and what it shows."""

    title: str
    text: str
    formula: tuple[str, ...]
    """Lines of LaTeX."""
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
    question: Question | None = None
    exercise: str = ""
    """The kind of question that is made up anew from each seed."""
    image: Pixels | None = None


@dataclass(frozen=True, eq=False)
class Lesson:
    """Steps, in order."""

    title: str
    steps: tuple[Step, ...]
    name: str = ""
    """Of one that comes with Quatlab."""
    path: Path | None = None
    """Of a teacher's."""

    @property
    def scene(self) -> Scene:
        """For the commands that want keys: the first scene, or else the first exhibit's motion."""
        first = next((i for i, step in enumerate(self.steps) if step.view in VIEWS), None)
        if first is None:
            first = next((i for i, step in enumerate(self.steps) if step.view in exhibits()), 0)
        return LessonPosition(self, first, answered=True).shot.scene


@dataclass(frozen=True, eq=False)
class LessonPosition:
    """A step of a lesson, with its knobs as the learner has left them."""

    lesson: Lesson
    index: int = 0
    changes: Mapping[str, Any] = field(default_factory=dict)
    """The knobs that the learner has moved."""
    seed: int = 1
    answered: bool = False
    """Whether the answer to the step's question is on show."""
    reply: Reply | None = None

    @property
    def step(self) -> Step:
        return self.lesson.steps[self.index]

    @property
    def question(self) -> Question | None:
        return exercise(self.step.exercise, self.seed) if self.step.exercise else self.step.question

    @property
    def asking(self) -> bool:
        """Until the answer is on show, nothing may give it away."""
        return self.question is not None and not self.answered

    @cached_property
    def verdict(self) -> Verdict | None:
        return self.question.mark(self.reply) if self.question and self.reply else None

    @property
    def knobs(self) -> Mapping[str, Knob]:
        return exhibits()[self.step.view].knobs if self.step.view in exhibits() else {}

    @property
    def values(self) -> dict[str, Any]:
        then = self.question.then if self.question and self.answered else {}
        given = {**self.step.settings, **then, **self.changes}
        return {name: given.get(name, knob.default) for name, knob in self.knobs.items()}

    @cached_property
    def exhibit(self) -> Exhibit | None:
        return exhibits()[self.step.view](self.values) if self.step.view in exhibits() else None

    @cached_property
    def shot(self) -> Shot:
        shot = self.step.shot
        if self.exhibit:
            shot = replace(shot, scene=shot.scene.with_track(self.exhibit.track))
        if self.asking and self.step.plays:
            return replace(
                shot, time=shot.track.span[0], compare=replace(shot.compare, trails=False)
            )
        return replace(shot, time=shot.scene.still_time)

    def changed(self, **turned: Any) -> "LessonPosition":
        settled = exhibits()[self.step.view].settled(self.values, turned)
        return replace(self, changes={**self.changes, **settled})

    def nearest(self, dragged: Mapping[str, Any]) -> dict[str, Any]:
        """The values that the knobs can have for those that a drag asks for."""
        knobs = self.knobs
        return {
            name: knob.nearest(value)
            if isinstance(knob := knobs.get(name), Slider | Vector)
            else value
            for name, value in dragged.items()
        }

    def numbers(self, shot: Shot) -> dict[str, str]:
        return self.exhibit.numbers(shot) if self.exhibit else scene_numbers(shot)
