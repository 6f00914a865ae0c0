"""Reducing a recording to few keys."""

from functools import partial

from PySide6.QtWidgets import QWidget

from quatlab import progress
from quatlab.analysis import reducing
from quatlab.analysis.joints import scope
from quatlab.analysis.joints.scope import Scope
from quatlab.document import METHODS, Scene, methods_for
from quatlab.document.track import MOST_KEYS
from quatlab.state import Layout, Poser, Value, ViewOptions, follow
from quatlab.state.layout import TABLE
from quatlab.ui.editing.preview_dialog import Edit, PreviewDialog
from quatlab.ui.joints.scope import ScopeChoice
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
        titles = {METHODS[name].title: name for name in methods_for(editor.source)}
        self.scope = ScopeChoice(scene, self.form)
        keys = max(len(reducing.starting_track(motion)) for motion in scene.clip.motions)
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
        self._about = plain_label("", "quiet", wrap=True)
        self.form.addRow(self._about)
        self._method.connect(lambda: self._work_with(self._method.value))
        follow(self._ask, self._way, self._method, self.scope)

    def _ask(self) -> None:
        scene, method, way = self._scene, self._method.value, self._way.value
        for name, field in self._amounts.items():
            self.form.setRowVisible(field, name == way)
        amount, nodes = self._amounts[way].value(), self.scope.nodes
        ways: dict[str, scope.Thin] = {
            "tolerance": scope.within(method, amount),
            "count": lambda one: reducing.to_count(one, method, round(amount)),
            "nth": lambda one: reducing.every_nth(one, round(amount)),
        }
        self._about.setText(_about(scene, nodes))
        if self.scope.value is Scope.JOINT:
            self.request(partial(_reduce_one, scene, ways[way], method))
        else:
            self.request(partial(_reduce_many, scene, nodes, ways[way], method))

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


def _about(scene: Scene, nodes: list[int]) -> str:
    motions = [scene.clip.motions[node] for node in scope.reducible(scene, nodes) or nodes]
    keys = sum(len(reducing.starting_track(motion)) for motion in motions)
    if any(motion.edited for motion in motions):
        return (
            f"This starts from the {keys:,} keys as you have edited them. The recording stays as a "
            "ghost."
        )
    return (
        f"The recording's {keys:,} keys stay as a ghost, and the table shows how far each method "
        "misses those left out."
    )


def _reduce_one(before: Scene, thin: scope.Thin, method: str) -> Edit:
    with progress.part(0, 0.8):
        scene = thin(before)
    with progress.part(0.8, 1):
        return Edit.of_rig(scene, reducing.summary(before, scene, [method]))


def _reduce_many(before: Scene, nodes: list[int], thin: scope.Thin, method: str) -> Edit:
    with progress.part(0, 0.8):
        scene = scope.reduced(before, nodes, thin)
    with progress.part(0.8, 1):
        return Edit.of_rig(scene, scope.summary(before, scene, nodes, [method]))
