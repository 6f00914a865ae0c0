"""Choosing which joints a dialog works on."""

from PySide6.QtWidgets import QComboBox, QFormLayout

from quatlab.analysis.joints import scope
from quatlab.analysis.joints.scope import Scope
from quatlab.document import Scene
from quatlab.state import Value
from quatlab.ui.widgets.actions import Binding
from quatlab.ui.widgets.controls import combo, shrinkable

# Neither reducing nor smoothing has anything to do with fewer.
_FEWEST_KEYS = 3


class ScopeChoice(Value[Scope]):
    """It starts at the joint in hand, unless that has too few keys to work on."""

    def __init__(self, scene: Scene, form: QFormLayout) -> None:
        """Adds its row to `form`, if `scene` is a character."""
        idle = scene.is_character and len(scene.recording or scene.track) < _FEWEST_KEYS
        super().__init__(Scope.ALL if idle else Scope.JOINT)
        self._scene = scene
        self.box: QComboBox | None = None
        if scene.is_character:
            title = scene.rig.skeleton.titles[scene.joint]
            branch, every = (len(scope.nodes(scene, wide)) for wide in (Scope.BRANCH, Scope.ALL))
            titles = {
                f"This joint: {title}": Scope.JOINT,
                f"Its branch ({branch:,})": Scope.BRANCH,
                f"All joints ({every:,})": Scope.ALL,
            }
            self.box = shrinkable(combo(titles, Binding.of(self), "Which joints"), 0)
            form.addRow("Joints", self.box)

    @property
    def nodes(self) -> list[int]:
        return scope.nodes(self._scene, self.value)
