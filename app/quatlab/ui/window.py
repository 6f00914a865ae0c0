"""The main window, which only wires the parts together."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QVBoxLayout, QWidget

from quatlab.document.observe import follow
from quatlab.ui import help as help_menu
from quatlab.ui.caption import Caption
from quatlab.ui.compare import CompareWorkspace
from quatlab.ui.controls import command
from quatlab.ui.opener import Opener, dropped_file
from quatlab.ui.style import apply_theme
from quatlab.ui.surface import Viewport
from quatlab.ui.timeline import Timeline
from quatlab.ui.view_bar import ViewBar
from quatlab.ui.workbench import Workbench

_SIZE = (1280, 800)
_TIMELINE_HEIGHT = 200


class MainWindow(QMainWindow):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self.bench = bench
        follow(lambda: apply_theme(bench.theme.value), bench.theme)
        self.opener = Opener(bench, self)
        self.caption = Caption(bench)
        self.viewport = Viewport(CompareWorkspace(bench))
        self.timeline = Timeline(bench)
        self.view_bar = ViewBar(bench)
        self._lay_out()
        self._add_menus()
        self.setAcceptDrops(True)
        follow(
            self.viewport.redraw,
            bench.scene,
            bench.playback.time,
            bench.camera,
            bench.compare,
            bench.theme,
        )
        follow(lambda: self.setWindowTitle(f"{bench.scene.value.title} – Quatlab"), bench.scene)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        self.dragMoveEvent(event)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        # A copy, or the program that the file came from might delete it.
        event.setDropAction(Qt.DropAction.CopyAction)
        event.setAccepted(dropped_file(event.mimeData()) is not None)

    def dropEvent(self, event: QDropEvent) -> None:
        path = dropped_file(event.mimeData())
        if path:
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            self.opener.open_file(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.bench.playback.pause()

    def _lay_out(self) -> None:
        self.view_bar.insertWidget(self.view_bar.actions()[0], self.opener.demo_box())
        self.addToolBar(self.view_bar)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.viewport)
        splitter.addWidget(self.timeline)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([_SIZE[1], _TIMELINE_HEIGHT])
        centre = QWidget()
        self.setCentralWidget(centre)
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.caption)
        column.addWidget(splitter)
        screen = self.screen().availableGeometry()
        self.resize(min(_SIZE[0], screen.width()), min(_SIZE[1], screen.height() - 30))

    def _add_menus(self) -> None:
        file, view, playback, help_ = map(
            self.menuBar().addMenu, ("&File", "&View", "&Playback", "&Help")
        )
        self.opener.fill_menu(file)
        file.addSeparator()
        file.addAction(command(self, "&Quit", self.close, "Ctrl+Q"))
        self.view_bar.fill_menu(view)
        self.timeline.transport.fill_menu(playback)
        help_menu.fill_menu(help_, self)
