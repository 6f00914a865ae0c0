"""Smoothing a noisy recording."""

from PySide6.QtWidgets import QWidget

from quatlab.analysis import smoothing
from quatlab.analysis.joints import scope
from quatlab.analysis.joints.scope import Scope
from quatlab.state import TimeView, follow
from quatlab.ui.editing.preview_dialog import Edit, PreviewDialog
from quatlab.ui.joints.scope import ScopeChoice
from quatlab.ui.widgets.controls import plain_label
from quatlab.ui.widgets.forms import Amount

_MEANING = "Wobbles that take this long or less are removed. A steady turn stays as it is."


class SmoothDialog(PreviewDialog):
    """Asks how much to smooth the selected keys, or else all, of one joint or more."""

    def __init__(self, parent: QWidget, times: TimeView) -> None:
        editor, fps = times.editor, times.counted_fps
        self._per_second = fps or 1
        super().__init__(parent, editor, "Smooth the keys", "Smooth")
        self._keys, self._scene = editor.keys, editor.scene.value
        self.scope = ScopeChoice(self._scene, self.form)
        if self.scope.value is Scope.JOINT:
            usual = smoothing.usual_seconds(self._keys)
        else:
            usual = scope.usual_seconds(self._scene, self.scope.nodes)
        self.length = Amount(usual * self._per_second, 1e-6, 1e9, 6, " frames" if fps else " s")
        self.length.setAccessibleName("Window")
        self._which = plain_label("")
        self.form.addRow("Window", self.length)
        self.form.addRow("Keys", self._which)
        self.form.addRow(plain_label(_MEANING, "quiet", wrap=True))
        self.length.valueChanged.connect(self._ask)
        follow(self._ask, self.scope)

    def _ask(self) -> None:
        keys, seconds = self._keys, self.length.value() / self._per_second
        if self.scope.value is Scope.JOINT:
            count = int(smoothing.chosen_keys(keys).sum())
            every = count == len(keys.track)
            self._which.setText(f"All {count:,}" if every else f"The {count:,} selected")
            self.request(lambda: Edit(smoothing.smoothed(keys, seconds), {}))
        else:
            scene, nodes = self._scene, self.scope.nodes
            self._which.setText("All of each joint's")
            self.request(lambda: Edit.of_rig(*scope.smoothed(scene, nodes, seconds)))
