"""Saving the scene, and asking before unsaved work is dropped."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from quatlab.document.observe import follow
from quatlab.formats import Opened, scene_file
from quatlab.ui.controls import command
from quatlab.ui.dialogs import Role, ask, file_kinds, pick_file, tell
from quatlab.ui.jobs import run_with_progress
from quatlab.ui.settings import Settings
from quatlab.ui.workbench import UNTITLED, Workbench

_RECENT = 10
Then = Callable[[], object]


def remember_file(settings: Settings, path: Path) -> None:
    names = dict.fromkeys([str(path.absolute()), *settings.texts("recent")])
    settings.update(recent=list(names)[:_RECENT], folder=str(path.absolute().parent))


def file_stem(title: str) -> str:
    """A scene's title as the start of a file's name."""
    return (
        "".join("-" if c in '<>:"/\\|?*' or c < " " else c for c in title).partition(".")[0][:80]
        or "scene"
    )


class Saver:
    def __init__(self, bench: Workbench, window: QWidget, settings: Settings) -> None:
        self._bench, self._window, self._settings = bench, window, settings
        follow(self._sync_title, bench.scene, bench.opened, bench.classroom.place)

    def fill_menu(self, menu: QMenu) -> None:
        menu.addAction(command(menu, "&Save", self.save, QKeySequence.StandardKey.Save))
        menu.addAction(command(menu, "Save &as…", self.save_as, "Ctrl+Shift+S"))

    def save(self, then: Then = lambda: None) -> None:
        path = self._bench.opened.value.path
        if path:
            self._write(path, then)
        else:
            self.save_as(then)

    def save_as(self, then: Then = lambda: None) -> None:
        name = file_stem(self._bench.work.title) + scene_file.SUFFIX
        start = self._bench.opened.value.path or Path(self._settings.get("folder", ""), name)

        kinds, chosen = file_kinds("Scenes", [scene_file.SUFFIX]), partial(self._write, then=then)
        pick_file(self._window, "Save the scene", str(start), kinds, chosen, scene_file.SUFFIX)

    def when_safe(self, then: Then) -> None:
        """Go on once any unsaved work has been saved or given up."""
        self._bench.editor.commit()
        if not self._bench.unsaved:
            then()
            return
        self._bench.classroom.leave()
        answers: dict[str, tuple[Role, Then]] = {
            "&Save": (Role.AcceptRole, partial(self.save, then)),
            "&Discard": (Role.DestructiveRole, then),
            "Cancel": (Role.RejectRole, lambda: None),
        }
        as_scene = "" if self._bench.opened.value.path else " as a new scene"
        question = f"Save the changes to {self._name}{as_scene}?"
        ask(self._window, question, "Otherwise they will be lost.", answers)

    @property
    def _name(self) -> str:
        path = self._bench.opened.value.path
        return path.name if path else self._bench.work.title

    def _write(self, path: Path, then: Then) -> None:
        bench = self._bench
        bench.editor.commit()
        scene = bench.work
        titled = replace(scene, title=path.stem) if scene.title == UNTITLED else scene

        def done(_: None) -> None:
            bench.opened.set(Opened(scene, path=path))
            remember_file(self._settings, path)
            then()

        run_with_progress(
            self._window,
            f"Saving {path.name}…",
            partial(scene_file.write, titled, path),
            done,
            lambda error: tell(self._window, "The scene was not saved.", str(error)),
        )

    def _sync_title(self) -> None:
        place = self._bench.classroom.place.value
        name = (place.lesson.title if place else self._name).replace("[*]", "[*][*]")
        self._window.setWindowTitle(f"{name}{' •' * self._bench.unsaved} – Quatlab")
