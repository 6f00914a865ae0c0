"""The controls for answering a step's question."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QGridLayout, QLineEdit, QMenu, QPushButton, QSizePolicy, QWidget

from quatlab.errors import InputError
from quatlab.lessons.questions.question import POSE, Question
from quatlab.state import Course
from quatlab.ui.widgets.actions import command, tool
from quatlab.ui.widgets.boxes import row
from quatlab.ui.widgets.controls import OneLine, button, plain_label

_KEYS = ("7", "8", "9", "←", "4", "5", "6", "-", "1", "2", "3", ", ", "0", ".", "/", "Check")
_PAGES: dict[int, int] = {Qt.Key.Key_PageDown: 1, Qt.Key.Key_PageUp: -1}


class _Keypad(QMenu):
    """An open menu takes every key, but a presenter's clicker must still turn the page."""

    def __init__(self, parent: QWidget, course: Course) -> None:
        super().__init__(parent)
        self._course = course

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _PAGES:
            self.close()
            self._course.turn_page(_PAGES[event.key()])
        else:
            super().keyPressEvent(event)


class AnswerBar(QWidget):
    """A button for each choice, or a field with a keypad, or a button that takes the pose."""

    def __init__(self, course: Course, question: Question) -> None:
        super().__init__()
        self._course, self._question = course, question
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.remark, title = OneLine(), plain_label("Your answer")
        self.remark.setProperty("role", "warning")
        self.buttons: dict[str, QPushButton] = {}
        parts: list[QWidget | tuple[QWidget, int]] = []
        if question.options:
            replies = ((index,) for index in range(len(question.options)))
            runs = {question.written(reply): partial(course.answer, reply) for reply in replies}
            self.buttons = {name: button(command(self, name, run)) for name, run in runs.items()}
        elif question.form == POSE:
            poses = {"Check": course.answer_with_pose, "Start again": course.ask_again}
            self.buttons = {name: button(command(self, name, run)) for name, run in poses.items()}
        else:
            self.field = QLineEdit(placeholderText=question.hint)
            self.field.setAccessibleName("Your answer")
            self.field.returnPressed.connect(self._check)
            self.buttons = {
                "Keypad": self._keypad(),
                "Check": button(command(self, "Check", self._check)),
            }
            parts.append((self.field, 1))
        row(title, *parts, *self.buttons.values(), (self.remark, 1), on=self, margins=0)

    def _check(self) -> None:
        try:
            reply = self._question.read(self.field.text())
        except InputError as error:
            self.remark.show_text(f"{error} Give {self._question.hint}.")
            return
        self._course.answer(reply)

    def _keypad(self) -> QPushButton:
        """For a lecturer who has only the mouse."""
        opener, pad = QPushButton("Keypad"), QWidget()
        menu, grid = _Keypad(opener, self._course), QGridLayout(pad)

        def check() -> None:
            menu.close()
            self._check()

        special = {"←": self.field.backspace, "Check": check}
        for index, key in enumerate(_KEYS):
            press = special.get(key) or partial(self.field.insert, key)
            grid.addWidget(button(command(pad, key, press)), *divmod(index, 4))
        menu.addAction(tool(menu, pad))
        opener.setMenu(menu)
        return opener
