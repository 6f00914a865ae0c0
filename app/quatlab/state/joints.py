"""What is wrong with all the joints of a character, kept up to date."""

from functools import partial

from quatlab import progress
from quatlab.analysis.joints import mending
from quatlab.analysis.joints.survey import Survey, survey
from quatlab.document import Scene
from quatlab.state.editor import Editor
from quatlab.state.findings import Background
from quatlab.state.observe import Signal, Value, follow


class Joints(Signal):
    """Signals when `survey` changes. It may lag behind an edit, but is of the clip in hand."""

    def __init__(self, editor: Editor, background: Background) -> None:
        super().__init__()
        self.editor, self._background = editor, background
        self.survey: Survey | None = None
        self.reorder = Value(False)
        """Whether mending also gives each joint its best order."""
        self.mendable: Value[bool | None] = Value(None)
        """Whether mending would change anything. None until that is known."""
        self._subject: object = None
        self._asked: object = None
        follow(self._ask, editor, self.reorder)

    @property
    def trouble(self) -> tuple[float, ...]:
        return self.survey.trouble if self.survey and self._subject == self._in_hand else ()

    @property
    def _in_hand(self) -> object:
        scene = self.editor.scene.value
        return scene.rig.skeleton, scene.clip_index

    def _ask(self) -> None:
        scene = self.editor.scene.value
        wanted = scene.rig, scene.clip_index, scene.axes, self.reorder.value
        if wanted == self._asked or self.editor.dragging.value:
            return
        self._asked = wanted
        self.mendable.set(None)
        if self._subject != self._in_hand:
            self._subject, self.survey = self._in_hand, None
            self.emit()
        if scene.is_character:
            work = partial(_examined, scene, self.reorder.value)
            self._background(work, partial(self._take, wanted))

    def _take(self, asked: object, found: tuple[Survey, bool]) -> None:
        if asked is self._asked:
            self.survey = found[0]
            self.mendable.set(found[1])
            self.emit()


def _examined(scene: Scene, reorder: bool) -> tuple[Survey, bool]:
    with progress.part(0, 0.8):
        found = survey(scene)
    with progress.part(0.8, 1):
        return found, mending.mend_all(scene, reorder) is not scene
