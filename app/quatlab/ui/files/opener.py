"""Opening files and demos."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QComboBox, QMenu, QWidget

from quatlab import formats
from quatlab.document.axes import AEROSPACE
from quatlab.document.scene import Scene
from quatlab.document.track import Track
from quatlab.formats import Opened, demos
from quatlab.render.shot import Tool
from quatlab.ui.controls import Binding, add_choices, combo, command
from quatlab.ui.dialogs import pick_file, tell
from quatlab.ui.files.saving import UNTITLED, Saver, remember_file
from quatlab.ui.jobs import run_with_progress
from quatlab.ui.settings import Settings
from quatlab.ui.workbench import Workbench


class Opener:
    def __init__(self, bench: Workbench, window: QWidget, saver: Saver, settings: Settings) -> None:
        self._bench, self._window, self._saver, self._settings = bench, window, saver, settings
        self._demos = {demos.demo(name).title: name for name in demos.NAMES}
        self._demo = Binding(self._current_demo, self.open_demo, bench.opened)

    def fill_menu(self, menu: QMenu) -> None:
        menu.addAction(command(menu, "&New", self.new, QKeySequence.StandardKey.New))
        menu.addAction(command(menu, "&Open…", self.ask, QKeySequence.StandardKey.Open))
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(partial(self._fill_recent, recent))
        add_choices(menu, "&Demos", self._demos, self._demo)

    def demo_box(self) -> QComboBox:
        box = combo(self._demos, self._demo, "Demo")
        box.setPlaceholderText("Demos")
        return box

    def new(self) -> None:
        def start() -> None:
            self._bench.enter("compare")
            self._show(Opened(Scene(UNTITLED, Track.empty(), AEROSPACE)))
            if self._bench.tool.value is Tool.ORBIT:
                self._bench.tool.set(Tool.GIMBAL)

        self._saver.when_safe(start)

    def ask(self) -> None:
        kinds = "Scenes and rotations (*.quatlab *.csv *.txt *.tsv *.tum);;All files (*)"
        pick_file(self._window, "Open", self._settings.get("folder", ""), kinds, self.open_file)

    def open_file(self, path: Path) -> None:
        def done(opened: Opened) -> None:
            remember_file(self._settings, path)
            self._show(opened)

        failed = partial(tell, self._window, "The file was not opened.")
        work = partial(formats.read, path)
        self._saver.when_safe(
            partial(
                run_with_progress,
                self._window,
                f"Reading {path.name}…",
                work,
                done,
                lambda e: failed(str(e)),
            )
        )

    def open_demo(self, name: str) -> None:
        self._saver.when_safe(lambda: self._show(Opened(demos.demo(name))))

    def _show(self, opened: Opened) -> None:
        """Only a saved scene has a model of its own."""
        if opened.path is None:
            opened = replace(
                opened, scene=replace(opened.scene, model=self._bench.scene.value.model)
            )
        self._bench.show(opened)

    def _fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for name in self._settings.texts("recent"):
            menu.addAction(
                command(menu, name.replace("&", "&&"), partial(self.open_file, Path(name)))
            )
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _current_demo(self) -> str:
        track = self._bench.opened.value.scene.track
        return next((name for name in demos.NAMES if demos.demo(name).track is track), "")


def dropped_file(data: QMimeData) -> Path | None:
    return next((Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()), None)
