"""The main window, which only wires the parts together."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDragMoveEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QStackedWidget, QVBoxLayout, QWidget

from quatlab.document.observe import follow
from quatlab.ui import help as help_menu
from quatlab.ui.caption import Caption
from quatlab.ui.controls import command
from quatlab.ui.gimbal.flight import FlightPanel
from quatlab.ui.gimbal.rings import RingPanel
from quatlab.ui.inspector import Inspector
from quatlab.ui.opener import Opener, dropped_file
from quatlab.ui.pointer import Pointer
from quatlab.ui.side_panel import SidePanel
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
        self.pointer = Pointer(bench)
        self.viewport = Viewport(self.pointer)
        self.timeline = Timeline(bench)
        self.flight = FlightPanel(bench)
        self.rings = RingPanel(bench)
        self.inspector = Inspector(bench)
        self.side = SidePanel(
            bench,
            {
                "Gimbal": (self.rings, ("gimbal",)),
                "Inspector": (self.inspector, ("compare", "gimbal")),
            },
        )
        self.view_bar = ViewBar(bench, self.opener.demo_box())
        self._lay_out()
        self._add_menus()
        self.setAcceptDrops(True)
        bench.shot_changed.connect(self.viewport.redraw)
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

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not (self.bench.workspace.value == "gimbal" and self.flight.steer(event, down=True)):
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self.flight.steer(event, down=False)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange:
            self.flight.let_go()
        super().changeEvent(event)

    def _step_back(self) -> None:
        """Escape undoes the nearest thing that is in progress."""
        bench = self.bench
        if self.pointer.cancel():
            return
        if bench.rig.busy.value:
            bench.rig.stop()
        elif bench.workspace.value == "compare" and bench.poser.held.value:
            bench.poser.release()
        else:
            bench.change_compare(enlarged=None)

    def _lay_out(self) -> None:
        bench = self.bench
        self.addToolBar(self.view_bar)
        lower = QStackedWidget()
        lower.addWidget(self.timeline)
        lower.addWidget(self.flight)

        def sync_lower() -> None:
            by_hand = bench.workspace.value == "gimbal" and bench.poser.held.value is not None
            self.caption.setVisible(bench.workspace.value != "gimbal")
            lower.setCurrentWidget(self.flight if by_hand else self.timeline)

        upper = QWidget()
        column = QVBoxLayout(upper)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.caption)
        column.addWidget(self.viewport)
        self.rows = _splitter(Qt.Orientation.Vertical, upper, lower, _TIMELINE_HEIGHT)
        self.columns = _splitter(Qt.Orientation.Horizontal, self.rows, self.side, 1)
        self.setCentralWidget(self.columns)
        self.side.follow_bench()
        follow(sync_lower, bench.workspace, bench.poser.held)
        self.setFocus()
        screen = self.screen().availableGeometry()
        self.resize(min(_SIZE[0], screen.width()), min(_SIZE[1], screen.height() - 30))

    def _add_menus(self) -> None:
        file, pose, view, playback, help_ = map(
            self.menuBar().addMenu, ("&File", "P&ose", "&View", "&Playback", "&Help")
        )
        self.opener.fill_menu(file)
        file.addSeparator()
        file.addAction(command(self, "&Quit", self.close, "Ctrl+Q"))
        self.inspector.fill_menu(pose)
        pose.addSeparator()
        pose.addActions(self.rings.commands)
        pose.addAction(command(self, "&Cancel, or show all panes", self._step_back, "Esc"))
        self.view_bar.fill_menu(view)
        self.timeline.transport.fill_menu(playback)
        help_menu.fill_menu(help_, self)


def _splitter(orientation: Qt.Orientation, main: QWidget, other: QWidget, size: int) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False)
    splitter.addWidget(main)
    splitter.addWidget(other)
    splitter.setStretchFactor(0, 1)
    splitter.setSizes([max(_SIZE), size])
    return splitter
