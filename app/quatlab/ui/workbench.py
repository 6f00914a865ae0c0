"""The state that the window's parts share. Each part subscribes to what it shows."""

from dataclasses import replace
from typing import Any

from quatlab.document.observe import Value
from quatlab.document.playback import Playback
from quatlab.document.scene import Scene
from quatlab.formats import Opened
from quatlab.render.camera import Camera
from quatlab.render.compare import CompareOptions
from quatlab.render.stage import Stage
from quatlab.render.theme import DARK


class Workbench:
    def __init__(self, opened: Opened, playback: Playback | None = None) -> None:
        self.scene: Value[Scene] = Value(opened.scene)
        self.notes: Value[tuple[str, ...]] = Value(())
        self.playback = playback or Playback()
        self.visible_times = Value((0.0, 1.0))
        self.camera = Value(Camera())
        self.compare = Value(CompareOptions())
        self.theme = Value(DARK)
        self.show(opened)

    @property
    def stage(self) -> Stage:
        return Stage(self.theme.value, self.camera.value, self.scene.value.axes)

    def show(self, opened: Opened) -> None:
        """Take up another scene, and play it from the start."""
        start, end = opened.scene.track.span
        self.playback.pause()
        self.playback.span.set((start, end))
        self.scene.set(opened.scene)
        self.notes.set(tuple(opened.notes))
        self.visible_times.set((start, end if end > start else start + 1))
        self.playback.seek(start)
        self.playback.play()

    def change_scene(self, **changes: Any) -> None:
        self.scene.set(replace(self.scene.value, **changes))

    def change_compare(self, **changes: Any) -> None:
        self.compare.set(replace(self.compare.value, **changes))
