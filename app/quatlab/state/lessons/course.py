"""Going through lessons. Each has the models to itself, on a layer over the user's own state."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from quatlab.document import Scene
from quatlab.lessons import catalogue, files
from quatlab.lessons.lesson import Lesson, LessonPosition, Step
from quatlab.lessons.questions.question import Reply
from quatlab.state.lessons.progress import Progress
from quatlab.state.observe import LessonLayer, Value
from quatlab.state.playback import Playback, Repeat
from quatlab.state.poser import Poser
from quatlab.state.view_options import ViewOptions
from quatlab.views import Tool
from quatlab.views.grips import TIME


class Course:
    """Which step of which lesson is on show, if any."""

    def __init__(
        self, layer: LessonLayer, playback: Playback, poser: Poser, options: ViewOptions
    ) -> None:
        self._layer, self._playback, self._poser, self._options = layer, playback, poser, options
        self.position: Value[LessonPosition | None] = layer.value(None)
        self._last: LessonPosition | None = None
        self._solved: dict[Step, LessonPosition] = {}
        self.progress = Progress()
        self.looked_up = Value("")
        """The term of the glossary that was clicked."""

    def resume(self) -> None:
        if self.position.value:
            return
        name, title = self.progress.place or (catalogue.NAMES[0], "")
        lesson = files.built_in(name)
        index = next((i for i, step in enumerate(lesson.steps) if step.title == title), 0)
        self.go(self._last or LessonPosition(lesson, index))

    def has_neighbour(self, direction: int) -> bool:
        """A next (1) or previous (-1) step, perhaps in another of Quatlab's own lessons."""
        now = self.position.value
        if now is None:
            return False
        within = 0 <= now.index + direction < len(now.lesson.steps)
        return within or now.lesson.name not in ("", catalogue.NAMES[-(direction > 0)])

    def turn_page(self, direction: int) -> None:
        """Going on from a question first shows its answer."""
        now = self.position.value
        if now is None:
            self.resume()
        elif now.asking and direction > 0:
            self.answer(None)
        elif self.has_neighbour(direction):
            # A loaded picture or outline stays for the lesson's other steps.
            loaded = {
                k: v for k, v in now.changes.items() if not isinstance(v, str | float | tuple)
            }
            there = LessonPosition(now.lesson, now.index + direction, loaded)
            if not 0 <= there.index < len(now.lesson.steps):
                name = catalogue.NAMES[catalogue.NAMES.index(now.lesson.name) + direction]
                lesson = files.built_in(name)
                there = LessonPosition(lesson, 0 if direction > 0 else len(lesson.steps) - 1)
            if direction < 0:  # An exercise comes back with the solution that was on show.
                seen = replace(there, answered=not there.step.exercise)
                there = self._solved.get(there.step, seen)
            self.go(there)

    def answer(self, reply: Reply | None) -> None:
        """Mark `reply`, or with none, only show the answer."""
        if (now := self.position.value) and now.asking:
            camera = self._options.camera.value
            self.go(replace(now, answered=True, reply=reply))
            self._options.camera.set(camera)

    def answer_with_pose(self) -> None:
        self.answer(tuple(self._poser.pose.q.tolist()))

    def ask_again(self) -> None:
        """An exercise gets new numbers, if its solution has been seen."""
        if now := self.position.value:
            self.go(LessonPosition(now.lesson, now.index))

    def reload(self, lesson: Lesson) -> None:
        """Show the same step of a teacher's lesson as it is now saved."""
        if now := self.position.value:
            index = min(now.index, len(lesson.steps) - 1)
            self.go(LessonPosition(lesson, index, seed=now.seed, answered=now.answered))

    def go(self, position: LessonPosition) -> None:
        if position.asking and position.step.exercise:
            position = replace(position, seed=self.progress.seed(position))
        elif position.step.exercise:
            self._solved[position.step] = position
        self.progress.note(position)
        shot, options, poser, playback = position.shot, self._options, self._poser, self._playback
        poser.editor.commit()
        playback.pause()
        self._layer.cover()
        self._show(position)
        options.camera.set(shot.camera)
        options.compare.set(shot.compare)
        options.space.set(shot.space)
        options.show_axis.set(shot.show_axis)
        options.lock_map.set(shot.lock_map)
        options.tool.set(Tool.ORBIT)
        poser.auto_key.set(False)
        poser.method.set(shot.method)
        poser.follow_track()
        playback.repeat.set(Repeat.LOOP)
        playback.seek(playback.span.value[0] if position.step.plays else shot.time)
        poser.held.set(shot.held)
        if position.step.plays and not position.asking:
            playback.play()

    def change(self, turned: Mapping[str, Any]) -> None:
        """Turn knobs, or move the `TIME`."""
        now = self.position.value
        if TIME in turned:
            self._playback.stop_at(turned[TIME])
        elif now and turned.keys() <= now.knobs.keys():
            self._show(now.changed(**turned))

    def leave(self) -> None:
        if self.position.value:
            self._playback.pause()
            self._layer.lift()

    def _show(self, position: LessonPosition) -> None:
        """A model that the user has chosen for their own scene is shown here too."""
        scene, editor = position.shot.scene, self._poser.editor
        if scene.model == Scene.model:
            scene = replace(scene, model=self._layer.users(editor.scene).model)
        self._last = position
        editor.load(scene)
        self.position.set(position)
