"""Exporting the motion, a picture or a movie."""

from collections import defaultdict
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu, QWidget

from quatlab.document.rig.rig import Source
from quatlab.files import free_name
from quatlab.formats import WRITERS, blender
from quatlab.formats.common import kinds
from quatlab.formats.common.writing import Change
from quatlab.state import Document, OnShow, Playback
from quatlab.ui.files.film_dialog import FilmDialog
from quatlab.ui.files.motion_dialog import MotionDialog, Write
from quatlab.ui.files.report import Report
from quatlab.ui.files.saving import file_stem
from quatlab.ui.settings import Settings
from quatlab.ui.widgets.actions import add_command
from quatlab.ui.widgets.dialogs import file_kinds, pick_file, telling
from quatlab.ui.widgets.jobs import run_with_progress


class Exporter:
    """Asks for the settings and then the name, and writes behind a progress bar."""

    def __init__(
        self,
        document: Document,
        playback: Playback,
        on_show: OnShow,
        window: QWidget,
        settings: Settings,
    ) -> None:
        self._document, self._playback, self._on_show = document, playback, on_show
        self._window, self._settings = window, settings
        self._written: set[Path] = set()
        self._last: dict[object, str] = defaultdict(str)
        """The format that each dialog was last used for."""
        self._exported: Source | None = None
        """A character is first offered in the format that it came in."""

    def fill_menu(self, menu: QMenu) -> None:
        for text, dialog, keys in (
            ("&Export the motion…", MotionDialog, "Ctrl+E"),
            ("Export a &picture or movie…", FilmDialog, "Ctrl+Shift+E"),
        ):
            add_command(menu, text, partial(self._ask, dialog), keys)

    def _ask(self, dialog: type[MotionDialog | FilmDialog]) -> None:
        self._playback.pause()
        chosen, suffix = partial(self._pick, dialog), self._last[dialog]
        if dialog is FilmDialog:
            FilmDialog(self._window, self._on_show, chosen, suffix).open()
            return
        scene = self._document.editor.scene.value
        if scene.rig.source and scene.rig.source != self._exported:
            own = kinds.kind_of(scene.rig.source.path)
            suffix = own if own in WRITERS else suffix
        suffix = suffix or blender.SUFFIX * (scene.program == "blender")
        MotionDialog(self._window, self._on_show, chosen, suffix, self._document.title).open()

    def _pick(self, dialog: object, suffix: str, write: Write) -> None:
        """Offers a free name or an earlier export's, since the scene's own may be its source's."""
        self._last[dialog] = suffix
        if dialog is MotionDialog:
            self._exported = self._document.editor.scene.value.rig.source
        stem, folder = file_stem(self._document.title), Path(self._settings.get("folder", ""))
        start = free_name(folder.absolute() / f"{stem}{suffix}", self._written)
        shown = file_kinds("Files", [suffix])
        pick_file(self._window, "Export", str(start), shown, partial(self._write, write), suffix)

    def _write(self, write: Write, path: Path) -> None:
        def done(notes: list[str]) -> None:
            self._written.add(path.absolute())
            self._settings.update(folder=str(path.absolute().parent))
            changes = [note for note in notes if isinstance(note, Change)]
            words = [f"Wrote {path.name}.", *(n for n in notes if not isinstance(n, Change))]
            self._document.editor.message.set(" ".join(words))
            if changes:
                headline = f"{words[0]} It is a copy of the original, with these changes:"
                Report(self._window, headline, [*changes, *words[1:]]).open()

        title, work = f"Writing {path.name}…", partial(write, path)
        run_with_progress(
            self._window, title, work, done, telling(self._window, "Nothing was written.")
        )
