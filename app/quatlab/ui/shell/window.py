"""The main window, which only wires the parts together."""

from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDragMoveEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QStackedWidget, QWidget

from quatlab.formats.common.reading import Opened
from quatlab.state import follow
from quatlab.state.gimbal.simulator import CONTROLS
from quatlab.state.layout import FINDINGS, INSPECTOR, JOINTS, KEYS, TABLE
from quatlab.state.session import Session
from quatlab.ui.editing.key_commands import KeyCommands
from quatlab.ui.editing.keys_panel import KeysPanel
from quatlab.ui.editing.reduce_dialog import ReduceDialog
from quatlab.ui.editing.smooth_dialog import SmoothDialog
from quatlab.ui.files.autosave import Autosave
from quatlab.ui.files.exporting import Exporter
from quatlab.ui.files.model_choice import ModelChoice
from quatlab.ui.files.opener import Opener, dropped_file
from quatlab.ui.files.saving import Saver
from quatlab.ui.joints.commands import character_menu
from quatlab.ui.joints.panel import JointsPanel
from quatlab.ui.lessons.choosing import Welcome
from quatlab.ui.panels.findings import FindingsPanel
from quatlab.ui.panels.inspector import Inspector
from quatlab.ui.panels.table import MethodTable
from quatlab.ui.settings import Settings
from quatlab.ui.shell import help as help_menu
from quatlab.ui.shell import window_state
from quatlab.ui.shell.appearance import Appearance
from quatlab.ui.shell.caption import Caption
from quatlab.ui.shell.lower_panel import LowerHeights
from quatlab.ui.shell.side_panel import SidePanel
from quatlab.ui.shell.view_bar import ViewBar
from quatlab.ui.timeline.panel import Timeline
from quatlab.ui.timeline.plot import TimePlot
from quatlab.ui.timeline.ruler import Ruler
from quatlab.ui.timeline.transport import Transport
from quatlab.ui.viewport.pane_menu import methods_menu, pop_up_pane_menu
from quatlab.ui.viewport.pointer import Pointer
from quatlab.ui.viewport.steering import steer
from quatlab.ui.viewport.surface import Viewport
from quatlab.ui.widgets.actions import add_groups, command, tool
from quatlab.ui.widgets.boxes import column
from quatlab.ui.widgets.controls import menu_button
from quatlab.ui.widgets.jobs import Latest
from quatlab.ui.workspaces import WORKSPACES
from quatlab.ui.workspaces.base import Shared, WindowWorkspace
from quatlab.views import VIEWS

MENUS = ("file", "edit", "keys", "pose", "view", "timeline", "lessons", "help")
_SIZE = (1280, 800)
_TIMELINE_HEIGHT = 215
_NO_LIMIT = 2**24 - 1


class MainWindow(QMainWindow):
    """Makes the models, gives each part those that it uses, and lays out the workspaces."""

    def __init__(self, opened: Opened, settings: Settings) -> None:
        super().__init__()
        self._settings, self._closing = settings, False
        self.session = s = Session(opened, lambda: Latest(self).request)
        editor, playback, times, poser, options = s.editor, s.playback, s.times, s.poser, s.options
        self.appearance = Appearance(options, self, settings)
        self.saver = Saver(s.document, s.course, self, settings)
        self.models = ModelChoice(editor, s.options, self, settings)
        uses = s.document, times, s.course, options, s.layout
        self.opener = Opener(*uses, self, self.saver, settings, self.models.load, s.open)
        self.exporter = Exporter(s.document, playback, s.on_show, self, settings)
        self.autosave = Autosave(s.document, self, settings.folder / "autosave")
        self.commands = KeyCommands(times, poser, self)
        self.caption = Caption(s.document, s.findings, options, s.layout)
        pane_menu = partial(pop_up_pane_menu, editor, options.compare, self)
        self.pointer = Pointer(poser, s.simulator, options, s.on_show, s.course, pane_menu)
        self.viewport = Viewport(self.pointer.picture, self.pointer)
        transport = Transport(times, options, self.commands.keying)
        ruler = Ruler(s.findings, poser, options, s.layout, self.commands.context_menu)
        plot = TimePlot(times, poser, options, s.on_show)
        self.timeline = Timeline(poser, options, transport, ruler, plot)
        self.inspector, self.keys = (Inspector(poser, options, s.layout), KeysPanel(times, poser))
        self.findings, self.table = FindingsPanel(s.findings, times), MethodTable(editor, options)
        self._character = character_menu(editor, options, self)
        self.joints = JointsPanel(s.joints, times, options, s.layout, self._character)
        self.welcome = Welcome(s.course, settings)
        self._methods = methods_menu(editor, options.compare, self)

        boxes = [tool(self, box) for box in (self.opener.demo_box(), self.models.box())]
        shared = Shared(
            self, settings, self.timeline, boxes, tool(self, menu_button("Methods", self._methods))
        )
        self.workspaces = [kind(s, shared) for kind in WORKSPACES]
        s.layout.workspaces = list(self.workspaces)
        s.layout.workspace.set(self.workspaces[0])
        window_state.restore_choices(s, settings)
        self.view_bar = ViewBar(self.workspaces, s.layout, s.on_show)
        self._lay_out()
        self._add_menus()
        self.appearance.dress_widgets()
        self.setAcceptDrops(True)
        s.on_show.connect(self.viewport.redraw)

    @property
    def workspace(self) -> WindowWorkspace:
        return next(w for w in self.workspaces if w is self.session.layout.workspace.value)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        self.dragMoveEvent(event)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        # A copy, or the program that the file came from might delete it.
        event.setDropAction(Qt.DropAction.CopyAction)
        event.setAccepted(dropped_file(event.mimeData()) is not None)

    def dropEvent(self, event: QDropEvent) -> None:
        if path := dropped_file(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            self.opener.open_file(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        session = self.session
        session.playback.pause()
        if session.document.unsaved and not self._closing:
            event.ignore()
            self.saver.when_safe(self.close_unasked)
            return
        session.course.leave()
        session.options.presenting.set(False)
        self._heights.store()
        self.workspace.leave()
        window_state.store(self, self._splitters, session, self._settings)
        self.autosave.close()
        for worker in self.findChildren(Latest):
            worker.finish()

    def close_unasked(self) -> None:
        self._closing = True
        self.close()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not steer(self.session.poser, self.session.simulator, self.session.on_show, event, True):
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        steer(self.session.poser, self.session.simulator, self.session.on_show, event, False)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange:
            self.session.simulator.release(*CONTROLS)  # The keys' release will not be seen.
            # Qt would give a spare focus to the first list, which keeps letters for its search.
            if not self.focusWidget():
                self.setFocus()
        super().changeEvent(event)

    def _step_back(self) -> None:
        """Escape undoes the nearest thing that is in progress."""
        session = self.session
        if self.pointer.cancel() or self.timeline.cancel():
            return
        if session.simulator.busy.value:
            session.simulator.stop()
        elif session.options.presenting.value:
            session.options.presenting.set(False)
        elif not session.on_show.motorised and session.poser.held.value:
            session.poser.release()
        else:
            session.options.compare.change(enlarged=None)

    def _lay_out(self) -> None:
        layout, options, workspaces = self.session.layout, self.session.options, self.workspaces
        self.addToolBar(self.view_bar)
        self._lower, upper = QStackedWidget(), QWidget()
        for panel in dict.fromkeys(panel for w in workspaces for panel in w.lower_panels):
            self._lower.addWidget(panel)
        strips = (workspace.strip for workspace in workspaces if workspace.strip)
        column(self.welcome, self.caption, (self.viewport, 1), *strips, on=upper, margins=0, gap=0)
        pages = {page: widget for w in workspaces for page, widget in w.own_pages.items()}
        pages |= {JOINTS: self.joints, INSPECTOR: self.inspector, KEYS: self.keys}
        pages |= {FINDINGS: self.findings, TABLE: self.table}
        self.side = SidePanel(self, layout, options, pages)
        self.rows = _splitter(Qt.Orientation.Vertical, upper, self._lower, _TIMELINE_HEIGHT)
        self.columns = _splitter(Qt.Orientation.Horizontal, self.rows, self.side, 1)
        self.setCentralWidget(self.columns)
        options.text_scale.connect(lambda: self.columns.setSizes([self.width(), 1]))
        # A lesson cannot be given without its knobs.
        follow(
            lambda: self.appearance.controls_shown.set(bool(self.workspace.strip)), layout.workspace
        )
        shown = options.presenting, self.appearance.controls_shown, self.welcome.wanted
        lower = (workspace.lower_panel for workspace in workspaces)
        follow(self._sync_panels, layout.workspace, self.session.editor.message, *shown, *lower)
        self.setFocus()
        screen = self.screen().availableGeometry()
        self.resize(min(_SIZE[0], screen.width()), min(_SIZE[1], screen.height() - 30))
        self._splitters = {"rows": self.rows, "columns": self.columns}
        window_state.restore_layout(self, self._splitters, self._settings)
        self._heights = LowerHeights(self.rows, workspaces, layout, self._settings)

    def _sync_panels(self) -> None:
        workspace, presenting = self.workspace, self.session.options.presenting.value
        controls = not presenting or self.appearance.controls_shown.value
        self._lower.setCurrentWidget(workspace.lower_panel.value or self.timeline)
        self._lower.setVisible(controls and workspace.lower_panel.value is not None)
        for other in self.workspaces:
            if other.strip:
                other.strip.setVisible(controls and other is workspace)
        told, position = bool(self.session.editor.message.value), self.session.course.position.value
        # A teacher may try a lesson out in full screen while writing it.
        writing = bool(position and position.lesson.path)
        self.caption.setVisible(told and writing if presenting else told or workspace.captioned)
        self.welcome.setVisible(self.welcome.wanted.value and not presenting)
        self.view_bar.setVisible(not presenting)
        # A hidden menu bar would take its shortcuts with it.
        self.menuBar().setMaximumHeight(0 if presenting else _NO_LIMIT)

    def _add_menus(self) -> None:
        s = self.session
        menus = {name: self.menuBar().addMenu(f"&{name.title()}") for name in MENUS}
        file, view = menus["file"], menus["view"]
        self.opener.fill_menu(file)
        file.addAction(self.models.load_action)
        for part in (self.saver, self.exporter):
            file.addSeparator()
            part.fill_menu(file)
        add_groups(file, [command(self, "&Quit", self.close, "Ctrl+Q")])
        self.commands.fill_edit_menu(menus["edit"])
        self.commands.fill_keys_menu(
            menus["keys"],
            lambda: ReduceDialog(self, s.poser, s.options, s.layout).open(),
            lambda: SmoothDialog(self, s.times).open(),
        )
        add_groups(menus["keys"], self.joints.mender.actions)
        add_groups(menus["edit"], [self.joints.find_action])
        self.inspector.fill_menu(menus["pose"])
        self.view_bar.fill_menu(view, s.editor, self._methods, self.models.menu())
        view.addMenu(self._character)
        view.addSeparator()
        self.appearance.fill_menu(view, self.viewport, s.editor.message)
        view.addAction(command(self, "Cancel, or go back", self._step_back, "Esc"))
        self.timeline.fill_menu(menus["timeline"])
        help_menu.fill_menu(menus["help"], self)
        for name, actions in (item for w in self.workspaces for item in w.commands.items()):
            add_groups(menus[name], actions)

        def sync() -> None:
            """A lesson's keys are not for editing, and an exhibit has no pose to set."""
            for name in ("edit", "keys"):
                menus[name].menuAction().setEnabled(self.workspace.editable)
            menus["pose"].menuAction().setEnabled(s.on_show.view in VIEWS)

        follow(sync, s.layout.workspace, s.course.position)


def _splitter(orientation: Qt.Orientation, main: QWidget, other: QWidget, size: int) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False)
    splitter.addWidget(main)
    splitter.addWidget(other)
    splitter.setStretchFactor(0, 1)
    splitter.setSizes([max(_SIZE), size])
    return splitter
