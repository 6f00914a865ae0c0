"""The state that the window's parts share. Each part subscribes to what it shows."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from quatlab.document.observe import Signal, Value
from quatlab.document.playback import Playback
from quatlab.document.pose import Pose, Poser
from quatlab.document.rig import Rig
from quatlab.document.scene import Scene
from quatlab.formats import Opened
from quatlab.formats.notations import Spelling
from quatlab.render.camera import Camera
from quatlab.render.shot import CompareOptions, Shot, Tool
from quatlab.render.theme import DARK

# A pose in which all three rings can be seen and told apart, and the airplane from behind.
_FIRST_GIMBAL_POSE = (-85, 30, 20)
_USUAL_PAGES = {"compare": "", "gimbal": "Gimbal"}


class Workbench:
    def __init__(self, opened: Opened) -> None:
        self.scene: Value[Scene] = Value(opened.scene)
        self.notes: Value[tuple[str, ...]] = Value(())
        self.playback = Playback()
        self.poser = Poser(self.scene, self.playback)
        self.rig = Rig(self.poser, self.scene)
        self.workspace = Value("compare")
        self.visible_times = Value((0.0, 1.0))
        self.camera = Value(Camera())
        self.compare = Value(CompareOptions())
        self.tool = Value(Tool.ORBIT)
        self.touched: Value[Hashable] = Value(None)
        self.show_axis = Value(False)
        self.spelling = Value(Spelling())
        self.plot = Value("speed")
        self.side_pages = Value(_USUAL_PAGES)
        self.theme = Value(DARK)
        self.shot_changed = Signal()
        for source in (
            *(self.poser, self.rig, self.workspace, self.camera, self.compare, self.tool),
            *(self.touched, self.show_axis, self.spelling, self.side_pages, self.theme),
        ):
            source.connect(self.shot_changed.emit)
        self.show(opened)

    @property
    def shot(self) -> Shot:
        return Shot(
            self.scene.value,
            self.playback.time.value,
            self.theme.value,
            self.camera.value,
            self.compare.value,
            method=self.poser.method.value,
            held=self.poser.held.value,
            euler=self.poser.euler.value,
            ahead=self.rig.ahead,
            move=self.rig.move,
            tool=self.tool.value,
            touched=self.touched.value,
            show_axis=self.show_axis.value,
            radians=self.spelling.value.radians,
        )

    @property
    def side_page(self) -> str:
        """The title of the side panel's page in this workspace, or "" while it is hidden."""
        return self.side_pages.value[self.workspace.value]

    def reveal(self, page: str) -> None:
        """Show a page of the side panel; "" goes back to what the workspace usually shows."""
        page = page or _USUAL_PAGES[self.workspace.value]
        self.side_pages.set(self.side_pages.value | {self.workspace.value: page})

    def set_pose(self, pose: Pose) -> None:
        self.poser.hold(pose)

    def show(self, opened: Opened) -> None:
        """Take up another scene, and play it from the start."""
        start, end = opened.scene.track.span
        self.playback.pause()
        self.playback.span.set((start, end))
        self.scene.set(opened.scene)
        self.poser.release()
        self.poser.euler.set(opened.scene.track.euler)
        self.notes.set(tuple(opened.notes))
        self.visible_times.set((start, end if end > start else start + 1))
        self.playback.seek(start)
        self.playback.play()

    def enter(self, workspace: str) -> None:
        """Change workspace. The gimbal starts in the user's hand, with the pose they stopped at."""
        if workspace == "gimbal" != self.workspace.value:
            fresh = Pose.from_degrees(_FIRST_GIMBAL_POSE, self.poser.euler.value)
            self.poser.hold(fresh if self.playback.playing.value else self.poser.pose)
            self.plot.set("rings")
        elif workspace != self.workspace.value:
            self.poser.release()
            self.poser.euler.set(self.scene.value.track.euler)
            self.plot.set("speed")
        self.workspace.set(workspace)

    def change_scene(self, **changes: Any) -> None:
        self.scene.set(replace(self.scene.value, **changes))

    def change_compare(self, **changes: Any) -> None:
        self.compare.set(replace(self.compare.value, **changes))
