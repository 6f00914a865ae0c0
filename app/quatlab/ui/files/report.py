"""What a copy of a character's file has that the original had not."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QWidget

from quatlab.ui.widgets.boxes import column
from quatlab.ui.widgets.controls import plain_label


class Report(QDialog):
    """A headline over more lines than a message box could hold."""

    def __init__(self, parent: QWidget, headline: str, lines: list[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle("What changed")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.lines = QPlainTextEdit(readOnly=True, plainText="\n".join(lines))
        self.lines.setAccessibleName("The changes")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok)
        buttons.accepted.connect(self.accept)
        column(plain_label(headline, wrap=True), (self.lines, 1), buttons, on=self)
        buttons.setFocus()
        self.resize(680, 360)
