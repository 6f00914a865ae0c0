"""A dialog whose edit shows in the window while it is being set up."""

from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import QPoint
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from quatlab.document import Scene
from quatlab.document.editing.edits import Selection
from quatlab.errors import InputError, QuatlabError
from quatlab.state import Editor
from quatlab.ui.widgets.forms import FormDialog
from quatlab.ui.widgets.jobs import Latest, run_with_progress

_MARGIN = 12
_STATUS_LINES = 4


class Edit(NamedTuple):
    """New keys, whose note says what was done, and changes to the scene's other fields."""

    keys: Selection
    changes: dict[str, Any]

    @classmethod
    def of_rig(cls, scene: Scene, note: str) -> "Edit":
        """To all the motions of `scene`."""
        return cls(Selection.unselected(scene.track)._replace(note=note), {"rig": scene.rig})


class PreviewDialog(FormDialog):
    """Previews the newest request. OK makes it one undo step, and Cancel leaves no trace."""

    def __init__(
        self,
        parent: QWidget,
        editor: Editor,
        title: str,
        verb: str,
        ended: Callable[[bool], object] = lambda _: None,
    ) -> None:
        """`ended` hears whether the edit was made. That may be after the dialog has gone."""
        super().__init__(parent, title, verb, self._accept)
        self._window, self._editor, self._title, self._ended = parent, editor, title, ended
        self._message = editor.message.value
        self._worker = Latest(self)
        self._pending: Callable[[], Edit] | None = None
        self.status.setMinimumHeight(_STATUS_LINES * self.fontMetrics().lineSpacing())
        self.rejected.connect(self._withdraw)

    @property
    def working(self) -> bool:
        """Whether the preview is still that of earlier settings."""
        return self._pending is not None

    def request(self, work: Callable[[], Edit]) -> None:
        """`work` runs on another thread, and must start from the scene as it was at first."""

        def attempt() -> Edit | InputError:
            try:
                return work()
            except InputError as error:
                return error

        self._pending = work
        self.say("Working…")
        self._worker.request(attempt, self._show)

    def showEvent(self, event: QShowEvent) -> None:
        """In the window's top corner, so as not to hide the preview."""
        super().showEvent(event)
        if not event.spontaneous():
            corner = QPoint(self._window.width() - self.width() - _MARGIN, 6 * _MARGIN)
            self.move(self._window.mapToGlobal(corner))

    def _show(self, result: Edit | InputError) -> None:
        self._pending = None
        if isinstance(result, InputError):
            self._editor.cancel()
            self._editor.message.set(self._message)
            self.say(str(result), ready=False)
        else:
            self._editor.preview(self._title, result.keys, **result.changes)
            self.say(result.keys.note)
        self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))

    def _stop(self) -> None:
        """Call off the work without waiting for it."""
        self._worker.request(lambda: None, lambda _: None)
        self._worker.stop()

    def _withdraw(self) -> None:
        self._stop()
        self._editor.cancel()
        self._ended(False)
        self._editor.message.set(self._message)

    def _accept(self) -> None:
        editor, title, ended = self._editor, self._title, self._ended
        if self._pending is None:
            editor.commit()
            ended(True)
            return

        def done(edit: Edit) -> None:
            editor.edit(title, edit.keys, **edit.changes)
            ended(True)

        def failed(error: QuatlabError) -> None:
            editor.message.set(str(error))

        self._withdraw()
        run_with_progress(self._window, f"{title}…", self._pending, done, failed)
