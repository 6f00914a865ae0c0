"""The open document."""

from dataclasses import replace

from quatlab.document import Scene
from quatlab.formats.common.reading import Opened
from quatlab.state.editor import Editor
from quatlab.state.observe import LessonLayer, Signal, Value

UNTITLED = "Untitled"


class Document(Signal):
    """Where the user's scene came from, and whether it is saved. Signals if that may change."""

    def __init__(self, opened: Opened, editor: Editor, layer: LessonLayer) -> None:
        self.editor, self._layer = editor, layer
        self.opened = Value(opened)
        """The scene as it was last opened or saved."""
        super().__init__(editor, self.opened)

    @property
    def work(self) -> Scene:
        """The user's own scene, also while a lesson has taken its place."""
        return self._layer.users(self.editor.scene)

    @property
    def title(self) -> str:
        """Of the scene on show. One that has none goes by the file it was saved to."""
        title, path = self.editor.scene.value.title, self.opened.value.path
        return path.stem if path and title == UNTITLED else title

    @property
    def as_opened(self) -> bool:
        """Whether the keys on show are those that were opened."""
        return self.editor.scene.value.rig == self.opened.value.scene.rig

    @property
    def unsaved(self) -> bool:
        """Another model, loop range or method for a demo or a recording is not worth a question."""
        opened, scene = self.opened.value, self.work
        if opened.path is None:
            return opened.recovered or scene.rig != opened.scene.rig
        saved = opened.scene.at_joint_of(scene)
        # The window always has a method and panes, also for a file that names none.
        saved = replace(
            saved, method=saved.method or scene.method, panes=saved.panes or scene.panes
        )
        return opened.recovered or scene != saved
