"""What the viewport shows, gathered from the models."""

from quatlab.lessons.questions.question import POSE
from quatlab.state.gimbal.simulator import Simulator
from quatlab.state.joints import Joints
from quatlab.state.layout import Layout
from quatlab.state.lessons.course import Course
from quatlab.state.observe import Signal
from quatlab.state.playback import Playback
from quatlab.state.poser import Poser
from quatlab.state.view_options import ViewOptions
from quatlab.views import VIEWS, Shot


class OnShow(Signal):
    """Signals whenever `shot` may have changed."""

    def __init__(
        self,
        playback: Playback,
        poser: Poser,
        simulator: Simulator,
        options: ViewOptions,
        course: Course,
        layout: Layout,
        joints: Joints,
    ) -> None:
        super().__init__(
            playback.playing, poser, poser.spelling, simulator, options, course.position, layout
        )
        for source in (poser.editor, poser.times.in_frames, joints):
            source.connect(self.emit)
        self._playback, self._poser, self._simulator = playback, poser, simulator
        self.options, self.position, self._layout = options, course.position, layout
        self._joints = joints

    @property
    def view(self) -> str:
        """The name of the view, or of a lesson's exhibit."""
        position = self.position.value
        return position.step.view if position else self._layout.workspace.value.view

    @property
    def posable(self) -> bool:
        """Whether the model on show follows the pose in the hand."""
        position = self.position.value
        question = position.question if position and position.asking else None
        return self.view in VIEWS or bool(question and question.form == POSE)

    @property
    def motorised(self) -> bool:
        return self.view in VIEWS and VIEWS[self.view].motorised

    @property
    def shot(self) -> Shot:
        options, poser, playback = self.options, self._poser, self._playback
        move = self._simulator.move
        return Shot(
            poser.editor.scene.value,
            playback.time.value,
            options.theme.value,
            options.camera.value,
            options.compare.value,
            method=poser.method.value,
            held=poser.held.value,
            euler=poser.euler.value,
            commanded=self._simulator.commanded,
            lit_rings=move.lit if move else (),
            narration=move.narration if move else "",
            tool=options.tool.value,
            hovered=options.hovered.value,
            show_axis=options.show_axis.value,
            lock_map=options.lock_map.value,
            radians=poser.spelling.value.radians,
            space=options.space.value,
            interactive=True,
            dragging=poser.editor.dragging.value,
            pace=playback.speed.value * playback.playing.value,
            selected=poser.editor.keys.selected,
            counted_fps=poser.times.counted_fps,
            character=options.character.value,
            trouble=self._joints.trouble,
        )
