"""The ways into the lessons."""

from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QWidget

from quatlab.lessons import catalogue, files
from quatlab.lessons.lesson import LessonPosition
from quatlab.state import Course, Value, ViewOptions, follow
from quatlab.ui.lessons.glossary import GlossaryDialog
from quatlab.ui.settings import Settings
from quatlab.ui.widgets.actions import Binding, command, is_choice, toggle
from quatlab.ui.widgets.boxes import row
from quatlab.ui.widgets.controls import OneLine, button, combo, shrinkable


def _titles() -> dict[str, str]:
    return {f"{i}. {title}": name for i, (name, title) in enumerate(catalogue.titles().items(), 1)}


def _lesson(course: Course) -> Binding[str]:
    def current() -> str:
        position = course.position.value
        return position.lesson.name if position else ""

    return Binding(
        current, lambda name: course.go(LessonPosition(files.built_in(name))), course.position
    )


def lesson_box(course: Course) -> QComboBox:
    box = combo(_titles(), _lesson(course), "Lesson")
    box.setPlaceholderText("Lessons")

    def sync() -> None:
        for index, (title, name) in enumerate(_titles().items()):
            right, count = course.progress.score(name)
            score = "  ✓" if right == count else f"  ({right} of {count})"
            box.setItemText(index, title + score * bool(right))

    follow(sync, course.progress)
    return shrinkable(box)


def lesson_commands(parent: QWidget, course: Course, options: ViewOptions) -> list[QAction]:
    pages = [
        command(parent, text, partial(course.turn_page, direction), keys)
        for text, direction, keys in (("&Next step", 1, "PgDown"), ("&Previous step", -1, "PgUp"))
    ]

    def sync() -> None:
        for action in pages:
            action.setEnabled(bool(course.position.value or options.presenting.value))

    follow(sync, course.position, options.presenting)
    lessons = [
        toggle(parent, title, is_choice(_lesson(course), name)) for title, name in _titles().items()
    ]
    line = QAction(parent)
    line.setSeparator(True)

    def glossary(name: str = "") -> None:
        GlossaryDialog(parent, course, options.presenting.value, name).open()

    def look_up() -> None:
        if name := course.looked_up.value:
            course.looked_up.set("")
            glossary(name)

    course.looked_up.connect(look_up)
    terms = command(parent, "&Glossary", glossary, "Ctrl+G")
    forget = command(parent, "&Forget my progress", lambda: course.progress.restore({}))
    return [*pages, terms, forget, line, *lessons]


class Welcome(QWidget):
    """One line at the first start. It goes for good once it is used or dismissed."""

    def __init__(self, course: Course, settings: Settings) -> None:
        super().__init__()
        self.wanted = Value(not settings.get("welcomed", False))
        self.wanted.connect(lambda: settings.update(welcomed=True))
        course.position.connect(lambda: self.wanted.set(False) if course.position.value else None)
        words = OneLine()
        words.show_text(
            f"New to rotations, or teaching them? There are {len(catalogue.NAMES)} short lessons."
        )
        self.start = button(command(self, "Start the lessons", course.resume))
        self.dismiss = button(command(self, "No, thanks", lambda: self.wanted.set(False)))
        row((words, 1), self.start, self.dismiss, on=self, margins=(12, 2, 8, 2))
