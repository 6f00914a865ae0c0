"""The glossary's dialog."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QListWidget, QWidget

from quatlab.lessons import catalogue, files, glossary
from quatlab.lessons.lesson import LessonPosition
from quatlab.state import Course
from quatlab.ui.widgets.actions import command
from quatlab.ui.widgets.boxes import column, row
from quatlab.ui.widgets.controls import button, plain_label


class GlossaryDialog(QDialog):
    """Every term with its meaning, and the way to the step that explains it."""

    def __init__(self, parent: QWidget, course: Course, large: bool, name: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle("Glossary")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._course, names = course, sorted(glossary.terms(), key=str.casefold)
        self.names = QListWidget()
        self.names.setAccessibleName("Terms")
        self.names.addItems(names)
        self._name, self.meaning = plain_label(role="title"), plain_label(wrap=True)
        self._where = plain_label(role="quiet", wrap=True)
        self.go = button(command(self, "Go to that step", self._go))
        buttons = row(None, self.go, button(command(self, "Close", self.reject)))
        words = column(self._name, self.meaning, self._where, None, buttons)
        row((self.names, 2), (words, 3), on=self)
        self.names.currentTextChanged.connect(self._show)
        self.names.setCurrentRow(names.index(name) if name else 0)
        size = round(self.screen().size().height() / 32)
        self.setStyleSheet(f"QWidget {{ font-size: {size}px; }}" * large)
        self.resize(*((42 * size, 24 * size) if large else (620, 380)))

    def _show(self, name: str) -> None:
        self._term = term = glossary.terms()[name]
        self._name.setText(name)
        self.meaning.setText(term.meaning)
        self._where.setText(f"It comes in step {term.step} of “{catalogue.titles()[term.lesson]}”.")

    def _go(self) -> None:
        self._course.go(LessonPosition(files.built_in(self._term.lesson), self._term.step - 1))
        self.accept()
