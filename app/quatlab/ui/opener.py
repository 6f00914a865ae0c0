"""Opening files and demos."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QMimeData, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QComboBox, QFileDialog, QMenu, QWidget

from quatlab import formats
from quatlab.errors import InputError
from quatlab.formats import demos
from quatlab.ui.controls import Binding, add_choices, combo, command, tell
from quatlab.ui.workbench import Workbench


class Opener:
    def __init__(self, bench: Workbench, parent: QWidget) -> None:
        self._bench = bench
        self._parent = parent
        self._folder = ""
        self._demos = {demos.demo(name).title: name for name in demos.NAMES}
        self._demo = Binding(self._current_demo, self.open_demo, bench.scene)

    def fill_menu(self, menu: QMenu) -> None:
        menu.addAction(command(menu, "&Open…", self.ask, QKeySequence.StandardKey.Open))
        add_choices(menu, "&Demos", self._demos, self._demo)

    def demo_box(self) -> QComboBox:
        box = combo(self._demos, self._demo, "Demo")
        box.setPlaceholderText("Demos")
        return box

    def ask(self) -> None:
        kinds = "Rotation tables (*.csv *.txt *.tsv *.tum);;All files (*)"
        dialog = QFileDialog(self._parent, "Open", self._folder, kinds)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(lambda name: self.open_file(Path(name)))
        dialog.open()

    def open_file(self, path: Path) -> None:
        self._folder = str(path.parent)
        try:
            self._show(formats.read(path))
        except InputError as error:
            tell(self._parent, "The file was not opened.", str(error))

    def open_demo(self, name: str) -> None:
        self._show(formats.Opened(demos.demo(name)))

    def _show(self, opened: formats.Opened) -> None:
        scene = replace(opened.scene, model=self._bench.scene.value.model)
        self._bench.show(replace(opened, scene=scene))

    def _current_demo(self) -> str:
        track = self._bench.scene.value.track
        return next((name for name in demos.NAMES if demos.demo(name).track is track), "")


def dropped_file(data: QMimeData) -> Path | None:
    return next((Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()), None)
