"""The controls for what the viewport shows, as a toolbar and as the View menu."""

from dataclasses import replace
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolBar

from quatlab.document.axes import AXES
from quatlab.document.observe import follow
from quatlab.render.camera import VIEWPOINTS, Camera
from quatlab.render.models import MODELS
from quatlab.ui.compare import ZOOM_PER_NOTCH
from quatlab.ui.controls import Binding, add_choices, combo, command, spacer, toggle
from quatlab.ui.workbench import Workbench

_MODELS = {name.capitalize(): name for name in MODELS}


class ViewBar(QToolBar):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(movable=False)
        self._bench = bench
        self.toggleViewAction().setVisible(False)
        self._model = Binding(
            lambda: bench.scene.value.model,
            lambda name: bench.change_scene(model=name),
            bench.scene,
        )
        self._switches = [
            self._switch("&Overlay", "overlay", "O", "All methods in one pane"),
            self._switch("&Trails", "trails", "T", "The paths of the nose and a wingtip"),
            self._switch("&Ghosts", "ghosts", "G", "The model at the keys"),
        ]
        self._viewpoints = [
            command(
                self,
                f"&{name.title()}",
                partial(self._look_from, name),
                key,
                f"{name.title()} view",
            )
            for name, key in zip(VIEWPOINTS, "137", strict=True)
        ]
        reset = command(self, "&Reset view", lambda: bench.camera.set(Camera()), "0")
        self._viewpoints.append(reset)

        self.addWidget(combo(_MODELS, self._model, "Model"))
        self.addWidget(spacer())
        self.addActions(self._switches)
        self.addSeparator()
        self.addActions(self._viewpoints)

    def fill_menu(self, menu: QMenu) -> None:
        bench = self._bench
        menu.addActions(self._switches)
        restore = command(
            self, "Show all &panes", lambda: bench.change_compare(enlarged=None), "Esc"
        )
        follow(lambda: restore.setEnabled(bench.compare.value.enlarged is not None), bench.compare)
        menu.addAction(restore)
        menu.addSeparator()
        menu.addActions(self._viewpoints)
        menu.addAction(command(self, "Zoom &in", partial(self._zoom, 2), "+; ="))
        menu.addAction(command(self, "Zoom o&ut", partial(self._zoom, -2), "-"))
        menu.addSeparator()
        add_choices(menu, "&Model", _MODELS, self._model)
        axes = Binding(
            lambda: bench.scene.value.axes, lambda a: bench.change_scene(axes=a), bench.scene
        )
        add_choices(menu, "&Axes", {choice.title: choice for choice in AXES.values()}, axes)

    def _switch(self, text: str, option: str, keys: str, tip: str) -> QAction:
        bench = self._bench
        setting = Binding(
            lambda: bool(getattr(bench.compare.value, option)),
            lambda on: bench.change_compare(**{option: on}),
            bench.compare,
        )
        return toggle(self, text, setting, keys, tip)

    def _look_from(self, name: str) -> None:
        self._bench.camera.set(replace(VIEWPOINTS[name], zoom=self._bench.camera.value.zoom))

    def _zoom(self, notches: int) -> None:
        self._bench.camera.set(self._bench.camera.value.zoomed(ZOOM_PER_NOTCH**notches))
