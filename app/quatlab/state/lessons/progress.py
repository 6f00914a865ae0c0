"""What a learner has done so far, as plain data that the settings can keep."""

from typing import Any

from quatlab.lessons import catalogue
from quatlab.lessons.lesson import LessonPosition
from quatlab.state.observe import Signal


class Progress(Signal):
    """Steps go by their titles, so that a record outlasts a step put in before them."""

    def __init__(self) -> None:
        super().__init__()
        self.place: tuple[str, str] | None = None
        """The last of Quatlab's own lessons to be open, and its step."""
        self._right: set[str] = set()
        self._seeds: dict[str, int] = {}

    def score(self, name: str) -> tuple[int, int]:
        """Of one of Quatlab's own lessons: the questions answered rightly, and all of them."""
        titles = catalogue.questions(name)
        return sum(f"{name}: {title}" in self._right for title in titles), len(titles)

    def passed(self, position: LessonPosition) -> bool:
        return _key(position) in self._right

    def seed(self, position: LessonPosition) -> int:
        """One whose solution the learner has not seen."""
        return self._seeds.get(_key(position), 1)

    def note(self, position: LessonPosition) -> None:
        before = self.stored()
        if position.lesson.name:
            self.place = position.lesson.name, position.step.title
        if position.verdict and position.verdict.right:
            self._right.add(_key(position))
        if position.answered and position.step.exercise:
            self._seeds[_key(position)] = position.seed + 1
        if self.stored() != before:
            self.emit()

    def stored(self) -> dict[str, Any]:
        return {
            "place": list(self.place or ()),
            "right": sorted(self._right),
            "seeds": {**self._seeds},
        }

    def restore(self, stored: dict[str, Any]) -> None:
        """What is damaged is left out."""
        match stored.get("place"):
            case [str(name), str(title)] if name in catalogue.NAMES:
                self.place = name, title
            case _:
                self.place = None
        right, seeds = stored.get("right"), stored.get("seeds")
        self._right = {k for k in right if isinstance(k, str)} if isinstance(right, list) else set()
        pairs = seeds.items() if isinstance(seeds, dict) else ()
        self._seeds = {key: seed for key, seed in pairs if type(seed) is int}
        self.emit()


def _key(position: LessonPosition) -> str:
    lesson = position.lesson
    return f"{lesson.name or lesson.path}: {position.step.title or position.index + 1}"
