"""The one orientation that is being looked at: the timeline's, or one held by hand."""

from quatlab.document import SOURCE, Axes, Pose, Scene
from quatlab.document.editing import edits
from quatlab.document.methods import MOST_PANES
from quatlab.errors import InputError
from quatlab.formats.clipboard.notations import Spelling
from quatlab.state.observe import LessonLayer, Signal, Value
from quatlab.state.time_view import TimeView
from quatlab.state.view_options import ViewOptions


class Poser(Signal):
    """Signals whenever `pose` may have changed. Moving the playhead lets go of a held pose."""

    def __init__(self, times: TimeView, options: ViewOptions, layer: LessonLayer) -> None:
        self.times, self._compare, self._playback = times, options.compare, times.playback
        self._options, self._layer = options, layer
        self.editor, playback = times.editor, times.playback
        self.held: Value[Pose | None] = layer.value(None)
        self.method = layer.value("euler")
        """The working method. It always has a pane, and its pose is shown when none is held."""
        self._last = self.method.value, self._compare.value.methods
        """The user's working method and panes, before the change that is being followed."""
        self._set_aside: tuple[str, tuple[str, ...]] | None = None
        """The same, from before a scene brought its own."""
        self.euler = layer.value(self.editor.track.euler)
        """The order in which the pose is shown. It follows the track's, but never changes it."""
        self.spelling, self.auto_key = Value(Spelling()), layer.value(False)
        self.stays_held = layer.value(False)
        """Whether a pose stays in the hand once it is keyed."""
        super().__init__(self.editor.scene, playback.time, self.held, self.method, self.euler)
        track_euler = layer.value(self.euler.value)
        track_euler.rules.connect(lambda: self.euler.set(track_euler.value))
        self.editor.scene.rules.connect(lambda: track_euler.set(self.editor.track.euler))
        in_hand = layer.value((0, 0))
        in_hand.rules.connect(self._change_joint)
        scene = self.editor.scene
        scene.rules.connect(lambda: in_hand.set((scene.value.clip_index, scene.value.joint)))
        self._compare.rules.connect(self._follow_a_pane)
        self.method.rules.connect(self._give_a_pane)
        playback.time.rules.connect(self.release)
        playback.playing.rules.connect(lambda: self.release() if playback.playing.value else None)

    @property
    def pose(self) -> Pose:
        time = self._playback.time.value
        pose = self.held.value or Pose.on(self.editor.track, self.method.value, time)
        return pose.in_order(self.euler.value)

    @property
    def axes(self) -> Axes:
        return self.editor.scene.value.axes

    def hold(self, pose: Pose) -> None:
        self._playback.pause()
        self.held.set(pose)

    def release(self) -> None:
        self.held.set(None)

    def follow_track(self) -> None:
        """Let go of any pose or Euler order that is not the track's."""
        self.release()
        self.euler.set(self.editor.track.euler)

    def take_up(self, scene: Scene) -> None:
        """Work as `scene` says. One that does not say gets the methods of the last that did not."""
        if scene.method or scene.panes:
            self._set_aside = self._set_aside or self._last
        elif self._set_aside:
            (method, panes), self._set_aside = self._set_aside, None
            self._compare.change(methods=panes, enlarged=None)
            self.method.set(method)
        if scene.panes:
            self._compare.change(methods=scene.panes, enlarged=None)
        else:
            self._options.suit(scene)
        if scene.method or SOURCE in self._compare.value.methods:
            self.method.set(scene.method or SOURCE)
        self._note()

    def set_pose(self, pose: Pose, finished: bool = True) -> None:
        """Hold `pose`, or with auto-key, key it. A drag ends with the editor's `commit`."""
        if self.auto_key.value:
            self._preview_key(pose)
        else:
            self.hold(pose)
        if finished:
            self.editor.commit()

    def set_key(self) -> None:
        """Key the pose that is on show."""
        if self.held.value is None:  # The pose must be that of the frame that gets the key.
            self._playback.stop_at(self.times.snapped(self._playback.time.value))
        self._preview_key(self.pose)
        self.editor.commit()

    def _change_joint(self) -> None:
        if self.held.value and not self.stays_held.value and self.editor.scene.value.is_character:
            self.editor.message.set(
                "The last joint's pose had no key, so it was dropped. Press K before you choose "
                "another joint, or turn on Auto-key."
            )
        self.follow_track()

    def _preview_key(self, pose: Pose) -> None:
        self._playback.pause()
        time = self.times.snapped(self._playback.time.value)
        try:
            keys = edits.set_key(self.editor.keys, time, pose, self.method.value)
        except InputError as error:
            self.editor.message.set(str(error))
            return
        self.editor.preview("Set key", keys)
        self._playback.seek(time)
        self.held.set(pose if self.stays_held.value else None)

    def _follow_a_pane(self) -> None:
        """The pose that gets keyed must be one that is on show."""
        shown = [method for pane in self._compare.value.groups for method in pane]
        if self.method.value not in shown:
            method, panes = self._last
            swapped = len(panes) == len(shown) and method in panes and not self._layer.covering
            self.method.set(shown[panes.index(method) if swapped else 0])
        self._note()

    def _give_a_pane(self) -> None:
        """A new one if there is room, and otherwise that of the last working method."""
        compare, method, last = self._compare.value, self.method.value, self._last[0]
        if self._layer.covering:
            return  # A lesson's words are about its own panes.
        if method in compare.methods or len(compare.methods) < MOST_PANES:
            self._compare.set(compare.showing(method, None))
        else:
            self._compare.set(compare.showing(method, compare.methods.index(last)))
        self._note()

    def _note(self) -> None:
        if not self._layer.covering:
            self._last = self.method.value, self._compare.value.methods
            self.editor.work_with(*self._last)
