"""Gimbal: one pose in three rings, to be dragged and flown into lock."""

from collections.abc import Callable
from functools import partial

from quatlab.document import Axes, Pose
from quatlab.state import follow
from quatlab.state.gimbal.demonstrations import Move, go_to_lock, show_me
from quatlab.state.layout import INSPECTOR, JOINTS, Page
from quatlab.state.session import Session
from quatlab.ui.panels.flight import FlightPanel
from quatlab.ui.panels.rings import RingPanel
from quatlab.ui.widgets.actions import Binding, command, toggle
from quatlab.ui.workspaces.base import Shared, WindowWorkspace
from quatlab.views import PLOTS

RINGS = Page("rings", "Gimbal")
# A pose in which all three rings can be seen and told apart, and the airplane from behind.
_FIRST_POSE = (-85, 30, 20)


class GimbalWorkspace(WindowWorkspace):
    """The flight controls take the timeline's place while the pose is in the hand."""

    title, view, captioned = "G&imbal", "gimbal", False
    pages, usual_page = (JOINTS, RINGS, INSPECTOR), RINGS

    def __init__(self, session: Session, shared: Shared) -> None:
        super().__init__(session, shared)
        poser, self._plot_before = session.poser, session.options.plot.value

        def perform(moves: Callable[[Pose, Axes], list[Move]]) -> None:
            if not session.on_show.motorised:
                self.enter()
            session.simulator.perform(moves(poser.pose, poser.axes))

        def zero() -> None:
            poser.hold(Pose.from_degrees((0, 0, 0), poser.euler.value))

        add, lock = partial(command, shared.window), partial(perform, go_to_lock)
        show = partial(perform, show_me)
        self.commands["pose"] = [
            add("Go to &lock", lock, "Ctrl+L", "Glide the middle ring to lock"),
            add("&Show me", show, "Ctrl+M", "See two rings do one job"),
            add("&Zero", zero, "Ctrl+0", "Set all three angles to zero"),
        ]
        self.rings = self.own_pages[RINGS] = RingPanel(
            poser, session.options, self.commands["pose"]
        )
        self.flight = FlightPanel(poser, session.simulator, session.options)
        tip = "The sphere of the nose's directions, shaded by the ring speed needed"
        self.switches = [
            toggle(shared.window, "Lock &map", Binding.of(session.options.lock_map), tip=tip)
        ]
        self.right_tools, self.lower_panels = [], [shared.timeline, self.flight]
        follow(lambda: self.lower_panel.set(self.lower_panels[bool(poser.held.value)]), poser.held)

    def arrive(self) -> None:
        """The gimbal starts in the user's hand, with the pose that they stopped at."""
        poser, plot = self.session.poser, self.session.options.plot
        pages = self.session.layout.chosen_pages
        fresh = Pose.from_degrees(_FIRST_POSE, poser.euler.value)
        if not self.session.editor.scene.value.is_character:  # A joint is there to be watched.
            poser.hold(fresh if self.session.playback.playing.value else poser.pose)
        poser.stays_held.set(True)
        self._plot_before = plot.value
        plot.set("rings")
        pages.set(pages.value | {self: RINGS})

    def leave(self) -> None:
        plot, recording = self.session.options.plot, self.session.editor.scene.value.recording
        self.session.poser.stays_held.set(False)
        if plot.value == "rings":
            gone = PLOTS[self._plot_before].needs_recording and not recording
            plot.set("speed" if gone else self._plot_before)
