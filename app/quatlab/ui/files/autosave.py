"""Keeping unsaved work on disk, and bringing it back after a crash."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QTimer
from PySide6.QtWidgets import QWidget

from quatlab.document import Scene
from quatlab.errors import InputError
from quatlab.formats import Opened, scene_file
from quatlab.formats.common.reading import blaming
from quatlab.state import Document
from quatlab.ui.files.saving import Then
from quatlab.ui.widgets.dialogs import Role, ask, tell
from quatlab.ui.widgets.jobs import Latest, run_with_progress

_DELAY_MILLISECONDS = 700
# Beside an autosave: the scene file that it belongs to, and that file's fingerprint.
_ORIGIN, _STAMP = ".origin", ".stamp"


def _lock_for(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Only a dead process gives up its lock.
    return lock


def _remove(path: Path) -> None:
    for file in (path, path.with_suffix(_ORIGIN), path.with_suffix(_STAMP)):
        with suppress(OSError):
            file.unlink()


def _beside(path: Path, suffix: str) -> str:
    with suppress(OSError):
        return os.fsdecode(path.with_suffix(suffix).read_bytes())
    return ""


def _recovered(path: Path) -> Opened:
    with blaming(path):
        opened = scene_file.read_whole(path, own=True)
    origin, stamp = _beside(path, _ORIGIN), _beside(path, _STAMP)
    return replace(opened, path=Path(origin) if origin else None, recovered=True, stamp=stamp)


def _description(path: Path) -> str:
    """Which scene an autosave holds, and from when."""
    name = Path(_beside(path, _ORIGIN)).name or scene_file.title_in(path) or "a scene"
    when = datetime.fromtimestamp(path.stat().st_mtime)
    day = "today" if when.date() == date.today() else f"on {when.day} {when:%B %Y}"
    return f"Changes to “{name}” were saved automatically {day} at {when:%H:%M}."


class Autosave:
    """Each window has a file of its own, locked for as long as its process lives."""

    def __init__(self, document: Document, window: QWidget, folder: Path) -> None:
        self._document = document
        self._window, self._folder = window, folder
        self.path = folder / f"{os.urandom(6).hex()}{scene_file.SUFFIX}"
        self._lock = _lock_for(self.path)
        self._written: Scene | None = None
        self._worker = Latest(window)
        self._timer = QTimer(window, singleShot=True, interval=_DELAY_MILLISECONDS)
        self._timer.timeout.connect(self._write_behind)
        document.connect(self._schedule)

    def write_now(self) -> bool:
        """Save at once, and say whether the work is safe."""
        self._worker.finish()
        return not self._document.unsaved or not self._write(
            self._document.work, self._document.opened.value
        )

    def close(self) -> None:
        self._timer.stop()
        self._drop()
        self._lock.unlock()

    def offer_recovery(self, show: Callable[[Opened], object]) -> None:
        """Ask about the newest work that a dead process left behind."""
        with suppress(OSError):
            for path in sorted(
                self._folder.glob("[!.]*.quatlab"), key=os.path.getmtime, reverse=True
            ):
                lock = _lock_for(path)
                if path != self.path and lock.tryLock(0):
                    self._offer(path, lock, show)
                    return

    def _offer(self, path: Path, lock: QLockFile, show: Callable[[Opened], object]) -> None:
        def discard() -> None:
            _remove(path)
            lock.unlock()

        def take(opened: Opened) -> None:
            show(opened)
            if self.write_now():
                discard()

        def failed(error: Exception) -> None:
            kept = path.with_suffix(".damaged")
            with suppress(OSError):
                path.rename(kept)
            lock.unlock()
            tell(
                self._window, "The work could not be recovered.", f"{error}\n\nIt is kept as {kept}"
            )

        recover = partial(
            run_with_progress, self._window, "Recovering…", partial(_recovered, path), take, failed
        )
        answers: dict[str, tuple[Role, Then]] = {
            "&Recover": (Role.AcceptRole, recover),
            "&Discard": (Role.DestructiveRole, discard),
            "Ask &next time": (Role.RejectRole, lock.unlock),
        }
        question = f"{_description(path)} Bring them back?"
        ask(self._window, "Quatlab ended with unsaved changes.", question, answers)

    def _schedule(self) -> None:
        if not self._document.unsaved:
            self._drop()
        elif not self._timer.isActive() and self._document.work is not self._written:
            self._timer.start()

    def _drop(self) -> None:
        if self._written is not None:
            self._worker.finish()
            self._written = None
            _remove(self.path)

    def _write_behind(self) -> None:
        # A long write is left to end, or steady editing would never be saved at all.
        if self._worker.isActive() or self._document.editor.dragging.value:
            self._timer.start()
        elif self._document.unsaved:
            self._written = self._document.work
            work = partial(self._write, self._written, self._document.opened.value)
            message = self._document.editor.message
            self._worker.request(work, lambda problem: message.set(problem or message.value))

    def _write(self, scene: Scene, opened: Opened) -> str:
        """Gives the reason if it fails."""
        self._written = scene
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            scene_file.write(scene, self.path)
            for suffix, text in (
                (_ORIGIN, opened.path and opened.path.absolute()),
                (_STAMP, opened.stamp),
            ):
                self.path.with_suffix(suffix).write_bytes(os.fsencode(text or ""))
        except (OSError, InputError) as error:
            return f"Autosave failed, so save your work: {error}"
        return ""
