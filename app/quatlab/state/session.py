"""One window's models, put together."""

from collections.abc import Callable
from typing import Any

from quatlab.document.programs import PROGRAMS
from quatlab.formats.common.reading import Opened
from quatlab.state.document import Document
from quatlab.state.editor import Editor
from quatlab.state.findings import Background, Findings
from quatlab.state.gimbal.simulator import Simulator
from quatlab.state.joints import Joints
from quatlab.state.layout import Layout
from quatlab.state.lessons.course import Course
from quatlab.state.observe import LessonLayer
from quatlab.state.on_show import OnShow
from quatlab.state.playback import Playback
from quatlab.state.poser import Poser
from quatlab.state.time_view import TimeView
from quatlab.state.view_options import ViewOptions
from quatlab.views.shot import Framing


def _at_once(work: Callable[[], Any], done: Callable[[Any], object]) -> None:
    done(work())


class Session:
    """Only the main window and its workspaces see this. A panel takes the models that it uses."""

    def __init__(self, opened: Opened, worker: Callable[[], Background] = lambda: _at_once) -> None:
        """`worker` makes a way to work in the background, for each model that needs its own."""
        layer = LessonLayer()
        self.editor, self.playback = Editor(opened.scene, layer), Playback(layer)
        self.options, self.layout = ViewOptions(layer), Layout(layer)
        self.document = Document(opened, self.editor, layer)
        self.findings = Findings(self.document, worker())
        self.joints = Joints(self.editor, worker())
        self.times = TimeView(self.editor, self.playback, layer)
        self.poser = Poser(self.times, self.options, layer)
        self.simulator = Simulator(self.poser)
        self.course = Course(layer, self.playback, self.poser, self.options)
        shown = self.options, self.course, self.layout, self.joints
        self.on_show = OnShow(self.playback, self.poser, self.simulator, *shown)
        self.open(opened)

    def open(self, opened: Opened) -> None:
        """Take up another scene, at its start. A demo plays, and a file waits."""
        self.course.leave()
        self.playback.pause()
        self.editor.load(opened.scene)
        self.editor.message.set("")
        self.poser.take_up(opened.scene)
        self.document.opened.set(opened)
        self.poser.follow_track()
        self.poser.spelling.change(preset=PROGRAMS.get(opened.scene.program or ""))
        framing = self.options.character.value.framing
        framing = Framing.FOLLOW if framing is Framing.JOINT else framing
        self.options.character.change(alone=False, framing=framing)
        self.layout.suit(opened.scene.is_character)
        self.times.rewind()
        if not (opened.path or opened.origin or opened.recovered):
            self.playback.play()
