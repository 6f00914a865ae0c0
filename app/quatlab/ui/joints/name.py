"""Saying which joint and clip a panel is about."""

from quatlab.document import Scene
from quatlab.state import Editor, follow
from quatlab.ui.widgets.controls import OneLine


def clip_title(scene: Scene, index: int) -> str:
    return scene.rig.clips[index].name or f"clip {index + 1}"


class JointName(OneLine):
    """The joint in hand. It is hidden unless the scene is a character."""

    def __init__(self, editor: Editor, prefix: str = "Joint: ") -> None:
        super().__init__()
        self._editor, self._prefix = editor, prefix
        self.setProperty("role", "joint")
        follow(self._sync, editor.settled)

    def _sync(self) -> None:
        title = self._editor.joint_title
        self.show_text(title and self._prefix + title)
        # Shown before it has a parent, it would be a window of its own.
        if not title or self.parentWidget():
            self.setHidden(not title)
