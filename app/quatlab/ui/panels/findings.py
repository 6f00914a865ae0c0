"""The list of findings, each with its remedy."""

from functools import partial

from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from quatlab.analysis.diagnosis import Finding, Remedy
from quatlab.document import EulerOrder
from quatlab.document.editing import edits
from quatlab.document.programs import order_title
from quatlab.state import Editor, Findings, TimeView, follow
from quatlab.ui.joints.name import JointName
from quatlab.ui.panels.order_table import OrderTable
from quatlab.ui.widgets.boxes import column
from quatlab.ui.widgets.controls import plain_label

_CLEAN = (
    "Nothing is wrong: no gimbal lock, wrapped angle, lost turn, flipped sign, drifting hold or "
    "overshoot."
)


class Card(QFrame):
    """One finding. A click goes there."""

    def __init__(self, times: TimeView, finding: Finding, best: EulerOrder) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.finding, self._times, self._best = finding, times, best
        self.go, self.words = QPushButton(), plain_label(wrap=True)
        self.go.setProperty("role", "link")
        self.go.setToolTip("Go there")
        self.go.clicked.connect(lambda: times.go_to_finding(finding))
        box = column(self.go, self.words, on=self, gap=4)
        if finding.remedy:
            self.mend = QPushButton(finding.remedy.title)
            self.mend.clicked.connect(partial(_apply, times.editor, finding.remedy))
            box.addWidget(self.mend)

    def reword(self) -> None:
        """With times and Euler orders as the user names them now."""
        finding, scene = self.finding, self._times.editor.scene.value
        self.go.setText(f"{finding.title}, {self._times.span_text(finding.start, finding.end)}")
        self.words.setText(finding.message.replace(str(self._best), order_title(self._best, scene)))

    def mousePressEvent(self, event: object) -> None:
        self.go.click()


def _apply(editor: Editor, remedy: Remedy) -> None:
    editor.apply(remedy.title, lambda keys: edits.with_track(keys, remedy.apply()))


class FindingsPanel(QWidget):
    """A card for each finding, and the table of Euler orders."""

    def __init__(self, findings: Findings, times: TimeView) -> None:
        super().__init__()
        self._findings, self._times = findings, times
        self.cards: list[Card] = []
        self._status = plain_label(role="quiet", wrap=True)
        self.joint, self.orders = JointName(times.editor), OrderTable(times.editor)
        self._column = column(self.joint, self._status, self.orders, None, on=self, margins=8)
        times.editor.connect(self._sync)
        times.in_frames.connect(self._sync)
        follow(self._show, findings)

    def _sync(self) -> None:
        for card in self.cards:
            card.reword()
            # A remedy belongs to the track that it was found for.
            card.setEnabled(self._findings.current)

    def _show(self) -> None:
        for card in self.cards:
            card.hide()
            card.deleteLater()
        found = self._findings.value
        self.cards = (
            [Card(self._times, f, found.best_order) for f in found.findings] if found else []
        )
        for place, card in enumerate(self.cards, 1):
            self._column.insertWidget(place, card)
        self._status.setText(_CLEAN if self._findings.value else "Looking…")
        self._status.setVisible(not self.cards)
        self._sync()
