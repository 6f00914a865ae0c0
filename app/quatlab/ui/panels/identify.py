"""The dialog that finds how two programs' conventions differ."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QGridLayout, QLineEdit, QPlainTextEdit, QWidget

from quatlab.errors import InputError
from quatlab.formats.clipboard.identifying import identify
from quatlab.ui.widgets.actions import command
from quatlab.ui.widgets.boxes import column, row
from quatlab.ui.widgets.controls import button, plain_label

_ABOUT = (
    "Paste one rotation as two programs print it: a quaternion, three angles, an axis with an "
    "angle, or a matrix."
)
_MOST_EXAMPLES = 5


class IdentifyDialog(QDialog):
    """It answers as you type, and offers another row, to decide or to confirm."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Identify conventions")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.rows: list[tuple[QLineEdit, QLineEdit]] = []
        self._grid, self.answer = QGridLayout(), QPlainTextEdit(readOnly=True)
        self.answer.setAccessibleName("The conventions")
        for place, name in enumerate("AB"):
            self._grid.addWidget(plain_label(f"Program {name}", "title"), 0, place)
        close = button(command(self, "Close", self.reject))
        close.setAutoDefault(False)
        column(
            plain_label(_ABOUT, wrap=True), self._grid, (self.answer, 1), row(None, close), on=self
        )
        self._add_row()
        self.rows[0][0].setFocus()
        self.resize(700, 460)

    def _add_row(self) -> None:
        self.rows.append((QLineEdit(), QLineEdit()))
        before = self.rows[-2][1] if len(self.rows) > 1 else None
        for place, field in enumerate(self.rows[-1]):
            field.setPlaceholderText(f"Example {len(self.rows)}")
            field.setAccessibleName(f"{'AB'[place]} of example {len(self.rows)}")
            field.textChanged.connect(self._sync)
            self._grid.addWidget(field, len(self.rows), place)
            if before:
                self.setTabOrder(before, field)
            before = field

    def _sync(self) -> None:
        pairs = [
            (a.text(), b.text()) for a, b in self.rows if a.text().strip() and b.text().strip()
        ]
        try:
            found = identify(pairs) if pairs else None
        except InputError as error:
            self.answer.setPlainText(str(error))
            return
        self.answer.setPlainText(found.text if found else "")
        if found and found.matches and len(pairs) == len(self.rows) < _MOST_EXAMPLES:
            self._add_row()
