"""The line above the viewport: what to look for in a demo, or what was assumed about a file."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox, QToolButton, QWidget

from quatlab.formats.common.reading import counted, with_remedy
from quatlab.state import Document, Findings, Layout, ViewOptions, follow
from quatlab.state.layout import FINDINGS
from quatlab.ui.joints.name import clip_title
from quatlab.ui.widgets.boxes import row
from quatlab.ui.widgets.controls import OneLine
from quatlab.ui.widgets.dialogs import tell

_MESSAGE_MILLISECONDS = 6000
_HEIGHT = 32
_FIRST_STEPS = (
    "Drag a ring to pose the model, and press K. Then move the playhead, and do it again."
)


class Caption(QWidget):
    """A passing message takes its place for a few seconds."""

    def __init__(
        self, document: Document, findings: Findings, options: ViewOptions, layout: Layout
    ) -> None:
        super().__init__()
        editor = document.editor
        self._document, self._editor, self._findings = document, editor, findings
        self._options = options
        self.line, self._more = OneLine(), QToolButton()
        self._more.clicked.connect(self._show_notes)
        scale = options.text_scale
        follow(lambda: self.setFixedHeight(round(_HEIGHT * scale.value)), scale)
        self.findings = QToolButton()
        self.findings.setToolTip("What is wrong with this motion, and how to mend it")
        self.findings.clicked.connect(lambda: layout.toggle(FINDINGS))
        row((self.line, 1), self._more, self.findings, on=self, margins=(12, 0, 8, 2))
        self._fading = QTimer(self, singleShot=True, interval=_MESSAGE_MILLISECONDS)
        self._fading.timeout.connect(lambda: editor.message.set(""))
        editor.message.connect(self._fading.start)
        follow(self._sync, editor.scene, document.opened, editor.message, options.theme)
        follow(self._sync_findings, findings, options.theme)

    @property
    def notes(self) -> list[str]:
        """How the file was read."""
        remedy = "File > Import settings changes that."
        return [with_remedy(note, remedy) for note in self._document.opened.value.notes]

    def _sync(self) -> None:
        scene, count, notes = self._editor.scene.value, len(self._editor.track), self.notes
        summary = f"{self._document.title}: {counted(count, 'key')}."
        if scene.is_character:
            summary = self._character_summary()
        elif count < 2 and not notes:
            summary = _FIRST_STEPS
        message = self._editor.message.value
        caption = scene.caption if self._document.as_opened else ""
        usual = "\n".join([caption or summary, *notes])
        self.line.show_text(message or usual)
        _colour(self.line, self._options.theme.value.warning if message else "")
        self._more.setText(counted(len(notes), "note") + "…")
        self._more.setVisible(bool(notes))

    def _character_summary(self) -> str:
        scene, count = self._editor.scene.value, len(self._editor.track)
        clip = f", {clip_title(scene, scene.clip_index)}" if len(scene.rig.clips) > 1 else ""
        joints = counted(len(scene.rig.skeleton.joints), "joint")
        keys = f"{counted(count, 'key')}." if count else "no keys. Pose it, and press K."
        return f"{self._document.title}{clip}: {joints}. {self._editor.joint_title} has {keys}"

    def _sync_findings(self) -> None:
        count = len(self._findings.found)
        self.findings.setText(counted(count, "finding"))
        self.findings.setVisible(count > 0)
        _colour(self.findings, self._options.theme.value.warning)

    def _show_notes(self) -> None:
        headline = f"How {self._editor.scene.value.title} was read:"
        tell(self, headline, "\n\n".join(self.notes), QMessageBox.Icon.Information)


def _colour(widget: QWidget, colour: str) -> None:
    sheet = f"{type(widget).__name__} {{ color: {colour} }}" if colour else ""
    if widget.styleSheet() != sheet:
        widget.setStyleSheet(sheet)
