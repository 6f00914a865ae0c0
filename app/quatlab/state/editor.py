"""Changing a scene in steps that can be undone."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from quatlab.arrays import BoolArray
from quatlab.document import Scene, Track
from quatlab.document.editing.edits import Selection
from quatlab.errors import InputError
from quatlab.state.observe import LessonLayer, Signal, Value

# The oldest steps are dropped once the history holds this many keys: about a gigabyte.
_KEYS_KEPT = 20_000_000


@dataclass(frozen=True)
class _Step:
    label: str
    """Names the edit that led away from this state, or back to it."""
    scene: Scene
    selected: BoolArray
    own_keys: int = 0
    """How many keys are kept only for this step."""


@dataclass(eq=False)
class _History:
    selected: BoolArray
    past: list[_Step] = field(default_factory=list)
    future: list[_Step] = field(default_factory=list)


class Editor(Signal):
    """The scene on show, with its selection and undo. Signals after any change of those."""

    def __init__(self, scene: Scene, layer: LessonLayer) -> None:
        super().__init__(layer)
        self.scene = layer.value(scene)
        self.dragging = Value(False)
        """Whether there is a preview that has been neither committed nor cancelled."""
        self.settled = Signal(layer)
        """As the editor's own, but silent in mid-drag: for menus and titles, which can wait."""
        self.message = Value("")
        """A passing remark, such as what an edit had to drop, or why it was refused."""
        self._history = layer.value(_History(np.zeros(len(self.track), bool)))
        self._before: _Step | None = None

    @property
    def track(self) -> Track:
        """The track in hand. Models and panels ask for it here, and never of the scene."""
        return self.scene.value.track

    @property
    def source(self) -> str | None:
        return self.scene.value.source

    @property
    def place(self) -> tuple[int, int]:
        """The clip and the joint in hand."""
        return self.scene.value.clip_index, self.scene.value.joint

    @property
    def joint_title(self) -> str:
        """Of the joint in hand. Empty unless the scene is a character."""
        scene = self.scene.value
        return scene.rig.skeleton.titles[scene.joint] if scene.is_character else ""

    @property
    def keys(self) -> Selection:
        return Selection(self.track, self._history.value.selected)

    @property
    def undo_label(self) -> str:
        return next((step.label for step in self._history.value.past[-1:]), "")

    @property
    def redo_label(self) -> str:
        return next((step.label for step in self._history.value.future[-1:]), "")

    def load(self, scene: Scene) -> None:
        """Start afresh, with nothing to undo."""
        self._before = None
        self._history.set(_History(np.zeros(len(scene.track), bool)))
        self._show(scene, self._history.value.selected)

    def work_with(self, method: str, panes: tuple[str, ...]) -> None:
        """Note these in the scene. That is no edit: undo and redo leave them as they are."""
        scene = replace(self.scene.value, method=method, panes=panes)
        if scene != self.scene.value:
            if self._before:
                self._before = replace(self._before, scene=self._before.scene.worked_as(scene))
            self._show(scene, self._history.value.selected)

    def take_joint(self, joint: int) -> None:
        """Work on another joint. That is no edit, but undo goes back to the joint of its step."""
        self._take(joint=joint)

    def take_clip(self, index: int) -> None:
        """A loop range belongs to the clip that it was set in, and ends here."""
        if index != self.scene.value.clip_index:
            self._take(clip_index=index, loop_range=None)

    def _take(self, **place: Any) -> None:
        self.commit()
        scene = replace(self.scene.value, **place)
        self._show(scene, self._selection_in(scene))

    def _selection_in(self, scene: Scene) -> BoolArray:
        """The selection lasts for as long as its joint is in hand, with keys at the same times."""
        now = self.scene.value
        if (scene.clip_index, scene.joint) == self.place and (
            scene.track is now.track or np.array_equal(scene.track.times, now.track.times)
        ):
            return self._history.value.selected
        return np.zeros(len(scene.track), bool)

    def select(self, selected: BoolArray) -> None:
        self._show(self.scene.value, selected)

    def apply(self, label: str, change: Callable[[Selection], Selection]) -> None:
        """Make an edit of the keys, or say why it cannot be made."""
        self.commit()
        try:
            self.edit(label, change(self.keys))
        except InputError as error:
            self.message.set(str(error))

    def edit(self, label: str, keys: Selection | None = None, **changes: Any) -> None:
        """One step: new `keys`, or `changes` to the scene's other fields, or both."""
        self.commit()
        self.preview(label, keys, **changes)
        self.commit()

    def preview(self, label: str, keys: Selection | None = None, **changes: Any) -> None:
        """Show an edit that is still being made. All previews up to `commit` are one step."""
        self._before = self._before or self._step(label)
        scene = replace(self.scene.value, **changes)
        if keys is None:
            self._show(scene, self._selection_in(scene))
        else:
            self.message.set(keys.note)
            keys.track.inherit(self.track)
            self._show(scene.with_track(keys.track), keys.selected)

    def commit(self) -> None:
        before, self._before, history = self._before, None, self._history.value
        if before is None:
            return
        if before.scene != self.scene.value:
            history.future.clear()
            _remember(before, history.past, self.scene.value)
            while sum(step.own_keys for step in history.past[1:]) > _KEYS_KEPT:
                del history.past[0]
        self.select(history.selected)

    def cancel(self) -> bool:
        """Drop the preview, and say whether there was one."""
        before, self._before = self._before, None
        if before:
            self._show(before.scene, before.selected)
        return before is not None

    def undo(self) -> None:
        self._travel(self._history.value.past, self._history.value.future)

    def redo(self) -> None:
        self._travel(self._history.value.future, self._history.value.past)

    def _travel(self, source: list[_Step], target: list[_Step]) -> None:
        if not self.cancel() and source:
            step = source.pop()
            self.message.set("")  # It told of the edit that is being left.
            left = self.scene.value.at_joint_of(step.scene)
            _remember(_Step(step.label, left, self._selection_in(left)), target, step.scene)
            self._show(step.scene.worked_as(self.scene.value), step.selected)

    def _step(self, label: str) -> _Step:
        return _Step(label, self.scene.value, self._history.value.selected)

    def _show(self, scene: Scene, selected: BoolArray) -> None:
        self._history.value.selected = selected
        under_way = self.dragging.value and self._before is not None
        self.dragging.set(self._before is not None)
        self.scene.set(scene)
        self.emit()
        if not under_way:
            self.settled.emit()


def _remember(step: _Step, steps: list[_Step], shown: Scene) -> None:
    replaced = [
        old.track
        for clip, other in zip(step.scene.rig.clips, shown.rig.clips, strict=True)
        if clip is not other
        for old, new in zip(clip.motions, other.motions, strict=True)
        if old.track is not new.track
    ]
    for track in replaced:
        track.forget_curves()
    steps.append(replace(step, own_keys=sum(map(len, replaced))))
