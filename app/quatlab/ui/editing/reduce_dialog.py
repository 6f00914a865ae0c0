"""Reducing a recording to few keys."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from quatlab import progress
from quatlab.analysis import reducing
from quatlab.document import METHODS, Scene, methods_for
from quatlab.document.editing.edits import Selection
from quatlab.document.track import MOST_KEYS
from quatlab.state import Layout, Poser, Value, ViewOptions, follow
from quatlab.state.layout import TABLE
from quatlab.ui.editing.preview_dialog import Edit, PreviewDialog
from quatlab.ui.widgets.actions import Binding
from quatlab.ui.widgets.controls import combo, plain_label
from quatlab.ui.widgets.forms import Amount

_WAYS = {
    "Few keys, within a tolerance": "tolerance",
    "A number of keys, where they do most": "count",
    "Every Nth key, to test the methods": "nth",
}
_USUAL_COUNT = 20


class ReduceDialog(PreviewDialog):
    """Asks which keys to keep, and shows the result beside the recording."""

    def __init__(self, parent: QWidget, poser: Poser, options: ViewOptions, layout: Layout) -> None:
        editor = poser.editor
        super().__init__(parent, editor, "Reduce the keys", "Reduce", self._end)
        self._options, self._layout, self._panes = options, layout, options.compare.value
        self._scene = scene = editor.scene.value
        self._poser, self._working = poser, poser.method.value
        self._way, self._method = Value("tolerance"), Value(self._working)
        titles = {METHODS[name].title: name for name in methods_for(editor.track.source)}
        keys = len(editor.track if scene.motion.edited else scene.recording or editor.track)
        self.way = combo(_WAYS, Binding.of(self._way), "Which keys to keep")
        self.method = combo(titles, Binding.of(self._method), "The working method")
        self.tolerance, self.nth = Amount(1, 0.0001, 180, 4, "°"), Amount(10, 2, MOST_KEYS, 0)
        self.count = Amount(min(_USUAL_COUNT, keys // 2), 2, max(keys, 2), 0)
        self._amounts = {"tolerance": self.tolerance, "count": self.count, "nth": self.nth}
        self.form.addRow("Keep", self.way)
        self.form.addRow("Method", self.method)
        for label, field in zip(("Tolerance", "Keys", "N"), self._amounts.values(), strict=True):
            self.form.addRow(label, field)
            field.valueChanged.connect(self._ask)
        about = (
            f"This starts from the {keys:,} keys as you have edited them. The recording stays as a "
            "ghost."
            if scene.motion.edited
            else f"The recording's {keys:,} keys stay as a ghost, and the table shows how far each "
            "method misses those left out."
        )
        self.form.addRow(plain_label(about, "quiet", wrap=True))
        self._method.connect(lambda: self._work_with(self._method.value))
        follow(self._ask, self._way, self._method)

    def _ask(self) -> None:
        scene, method, way = self._scene, self._method.value, self._way.value
        for name, field in self._amounts.items():
            self.form.setRowVisible(field, name == way)
        amount = self._amounts[way].value()
        thinned = {
            "tolerance": partial(reducing.within, scene, method, amount),
            "count": partial(reducing.to_count, scene, method, round(amount)),
            "nth": partial(reducing.every_nth, scene, round(amount)),
        }
        self.request(partial(_edit, scene, thinned[way], method))

    def _work_with(self, method: str) -> None:
        self._options.compare.set(self._panes)  # A method that was only tried leaves no pane.
        self._poser.method.set(method)

    def _end(self, made: bool) -> None:
        if self._method.value != self._working:
            self._work_with(self._method.value if made else self._working)
        if made:
            if self._options.plot.value != "euler":  # The graph editor is where work goes on.
                self._options.plot.set("recording")
            self._layout.show(TABLE)


def _edit(before: Scene, thinned: Callable[[], Scene], method: str) -> Edit:
    with progress.part(0, 0.8):
        scene = thinned()
    with progress.part(0.8, 1):
        summary = reducing.summary(before, scene, [method])
    keys = Selection.unselected(scene.track)._replace(note=summary)
    return Edit(keys, {"rig": scene.rig})
