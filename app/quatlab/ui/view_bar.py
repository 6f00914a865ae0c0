"""The controls for what the viewport shows, as a toolbar and as the View menu."""

from dataclasses import replace
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QMenu, QToolBar, QToolButton

from quatlab.document.axes import AXES
from quatlab.document.observe import follow
from quatlab.render.camera import VIEWPOINTS, Camera
from quatlab.render.models import MODELS
from quatlab.render.shot import Tool
from quatlab.ui.controls import Binding, add_choices, combo, command, is_choice, spacer, toggle
from quatlab.ui.pointer import ZOOM_PER_NOTCH
from quatlab.ui.workbench import Workbench

_MODELS = {name.capitalize(): name for name in MODELS}
_TOOLS = {tool.value: tool for tool in Tool}
_TOOL_KEYS = "VBXCZ"
_WORKSPACES = {"&Compare": "compare", "G&imbal": "gimbal"}


class ViewBar(QToolBar):
    def __init__(self, bench: Workbench, demo_box: QComboBox) -> None:
        super().__init__(movable=False)
        self._bench = bench
        self.toggleViewAction().setVisible(False)
        workspace = Binding(lambda: bench.workspace.value, bench.enter, bench.workspace)
        self._workspaces = [
            toggle(self, title, is_choice(workspace, name), f"Ctrl+{number}")
            for number, (title, name) in enumerate(_WORKSPACES.items(), 1)
        ]
        self._model = Binding(
            lambda: bench.scene.value.model,
            lambda name: bench.change_scene(model=name),
            bench.scene,
        )
        self._switches = [
            self._switch("&Overlay", "overlay", "O", "All methods in one pane"),
            self._switch("&Trails", "trails", "T", "The paths of the nose and a wingtip"),
            self._switch("&Ghosts", "ghosts", "G", "The model at the keys"),
            self._switch("Ri&ngs", "rings", "R", "The gimbal in every pane"),
        ]
        shown = Binding(
            lambda: bench.side_page == "Inspector",
            lambda on: bench.reveal("Inspector" if on else ""),
            bench.shot_changed,
        )
        self._panel = toggle(self, "Ins&pector", shown, "I", "The pose as numbers")
        self._camera = self._camera_menu()

        for action in self._workspaces:
            self.addAction(action)
            self.widgetForAction(action).setProperty("role", "workspace")
        self.addSeparator()
        self.addWidget(demo_box)
        self.addWidget(combo(_MODELS, self._model, "Model"))
        self.addWidget(combo(_TOOLS, Binding.of(bench.tool), "What a drag on the model does"))
        self.addWidget(spacer())
        self.addActions(self._switches)
        self.addSeparator()
        camera = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        camera.setText("Camera ▾")
        camera.setMenu(self._camera)
        self.addWidget(camera)
        self.addAction(self._panel)
        follow(self._sync_workspace, bench.workspace)

    def fill_menu(self, menu: QMenu) -> None:
        bench = self._bench
        for group in (self._workspaces, [*self._switches, self._panel]):
            menu.addActions(group)
            menu.addSeparator()
        menu.addMenu(self._camera)
        tools = add_choices(menu, "&Dragging", _TOOLS, Binding.of(bench.tool))
        for action, key in zip(tools.actions(), _TOOL_KEYS, strict=True):
            action.setShortcut(key)
        add_choices(menu, "&Model", _MODELS, self._model)
        axes = Binding(
            lambda: bench.scene.value.axes, lambda a: bench.change_scene(axes=a), bench.scene
        )
        add_choices(menu, "&Axes", {choice.title: choice for choice in AXES.values()}, axes)

    def _camera_menu(self) -> QMenu:
        menu = QMenu("Cam&era", self)
        for name, key in zip(VIEWPOINTS, "137", strict=True):
            menu.addAction(
                command(menu, f"&{name.title()} view", partial(self._look_from, name), key)
            )
        menu.addAction(command(menu, "&Reset view", lambda: self._bench.camera.set(Camera()), "0"))
        menu.addAction(command(menu, "Zoom &in", partial(self._zoom, 2), "+; ="))
        menu.addAction(command(menu, "Zoom &out", partial(self._zoom, -2), "-"))
        return menu

    def _switch(self, text: str, option: str, keys: str, tip: str) -> QAction:
        bench = self._bench
        setting = Binding(
            lambda: bool(getattr(bench.compare.value, option)),
            lambda on: bench.change_compare(**{option: on}),
            bench.compare,
        )
        return toggle(self, text, setting, keys, tip)

    def _sync_workspace(self) -> None:
        for action in self._switches:
            action.setVisible(self._bench.workspace.value == "compare")

    def _look_from(self, name: str) -> None:
        self._bench.camera.set(replace(VIEWPOINTS[name], zoom=self._bench.camera.value.zoom))

    def _zoom(self, notches: int) -> None:
        self._bench.camera.set(self._bench.camera.value.zoomed(ZOOM_PER_NOTCH**notches))
