"""The line above the viewport: what to look for in a demo, or what was assumed about a file."""

from PySide6.QtWidgets import QHBoxLayout, QMessageBox, QToolButton, QWidget

from quatlab.document.observe import follow
from quatlab.formats.reading import counted
from quatlab.ui.controls import OneLine, tell
from quatlab.ui.workbench import Workbench


class Caption(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self.line, self._more = OneLine(), QToolButton()
        self._more.clicked.connect(self._show_notes)
        self.setFixedHeight(self._more.sizeHint().height() + 6)
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 0, 8, 2)
        row.addWidget(self.line, 1)
        row.addWidget(self._more)
        follow(self._sync, bench.scene, bench.notes)

    def _sync(self) -> None:
        scene, notes = self._bench.scene.value, self._bench.notes.value
        summary = f"{scene.title}: {counted(len(scene.track), 'key')}."
        self.line.show_text("\n".join([scene.caption or summary, *notes]))
        self._more.setText(counted(len(notes), "note") + "…")
        self._more.setVisible(bool(notes))

    def _show_notes(self) -> None:
        headline = f"How {self._bench.scene.value.title} was read:"
        tell(self, headline, "\n\n".join(self._bench.notes.value), QMessageBox.Icon.Information)
