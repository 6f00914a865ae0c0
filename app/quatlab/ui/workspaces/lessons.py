"""Lessons: a step's picture and words, over its knobs."""

from typing import Any

from quatlab.state.layout import INSPECTOR
from quatlab.state.session import Session
from quatlab.ui.lessons.choosing import lesson_box, lesson_commands
from quatlab.ui.lessons.panel import LessonPanel
from quatlab.ui.lessons.reloading import Reloader
from quatlab.ui.widgets.actions import tool
from quatlab.ui.workspaces.base import Shared, WindowWorkspace


class LessonsWorkspace(WindowWorkspace):
    """It is open whenever the course has a step on show. A step names its own view."""

    title, pages = "&Lessons", (INSPECTOR,)
    captioned, editable = False, False

    def __init__(self, session: Session, shared: Shared) -> None:
        super().__init__(session, shared)
        course, window = session.course, shared.window
        progress, settings = course.progress, shared.settings
        progress.restore(settings.get("course", dict[str, Any]()))
        progress.connect(lambda: settings.update(course=progress.stored()))
        Reloader(window, course, session.editor.message)
        self.left_tools, self.right_tools = [tool(window, lesson_box(course))], []
        self.strip = LessonPanel(session.playback, course, session.options, shared.settings)
        self.lower_panel.set(None)
        self.commands["lessons"] = lesson_commands(window, course, session.options)
        course.position.rules.connect(lambda: session.layout.workspace.set(self))

    def enter(self) -> None:
        self.session.course.resume()
