"""Choosing the model: a built-in one, or the user's own."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QMenu, QWidget

from quatlab.document import ModelFile
from quatlab.document.mesh import CENTRE, DIRECTIONS, FARTHEST_PIVOT, ORIGIN, Pivot
from quatlab.document.scene import MODEL_NAMES
from quatlab.formats import models
from quatlab.state import Editor, Signal, ViewOptions, follow
from quatlab.ui.settings import Settings
from quatlab.ui.widgets.actions import Binding, add_command, choice_menu, command, is_choice, toggle
from quatlab.ui.widgets.controls import combo, offer
from quatlab.ui.widgets.dialogs import file_kinds, pick_file
from quatlab.ui.widgets.forms import Amount, FormDialog
from quatlab.ui.widgets.jobs import read_file

_BUILT_IN = {name.capitalize(): name for name in MODEL_NAMES}
_OWN, _ANOTHER, _CHARACTER, _POINT = "own", "another", "character", "point"
_PIVOTS = {"Its own &origin": ORIGIN, "Its &centre": CENTRE, "A &point…": _POINT}


class PivotDialog(FormDialog):
    """Asks for a point in the coordinates of the model's file."""

    def __init__(
        self, parent: QWidget, model: ModelFile, chosen: Callable[[Pivot], object]
    ) -> None:
        super().__init__(
            parent, "Pivot", "Turn about it", lambda: chosen(tuple(f.value() for f in self.fields))
        )
        mesh, point = model.mesh, model.pivot
        if isinstance(point, str):
            point = mesh.file_centre if mesh and point == CENTRE else (0, 0, 0)
        self.fields = [Amount(value, -FARTHEST_PIVOT, FARTHEST_PIVOT, 9) for value in point]
        for axis, (name, field) in enumerate(zip("XYZ", self.fields, strict=True)):
            span = ""
            if mesh:
                along = mesh.positions[:, axis] * mesh.file_scale + mesh.file_centre[axis]
                digits = 6 - math.floor(math.log10(mesh.file_scale))
                low, high = (round(float(end), digits) for end in (along.min(), along.max()))
                span = f" ({low:z.4g} to {high:z.4g})"
            self.form.addRow(f"&{name}{span}", field)
        spans = " In brackets is how far the model reaches." if mesh else ""
        self.say(f"A point in the axes and units of the model's file.{spans}")


class ModelChoice:
    """The model's box and menu. The user's own stays on offer after another is chosen.

    In a character's scene, a model shows the joint in hand alone.
    """

    def __init__(
        self, editor: Editor, options: ViewOptions, window: QWidget, settings: Settings
    ) -> None:
        self._editor, self._character = editor, options.character
        self._window, self._settings = window, settings
        self._own: ModelFile | None = None
        changed = Signal(editor.scene, options.character)
        self._choice = Binding(self._current, self._choose, changed)
        self.load_action = command(window, "Load a &model…", self.ask, "Ctrl+Shift+O")

    def box(self) -> QComboBox:
        others = {"Own": _OWN, "Character": _CHARACTER, "From a file…": _ANOTHER}
        box = combo(_BUILT_IN | others, self._choice, "Model")

        def sync() -> None:
            offer(box, len(_BUILT_IN), self._own is not None)
            offer(box, len(_BUILT_IN) + 1, self._editor.scene.value.is_character)
            if self._own:
                name = self._own.path.stem
                box.setItemText(len(_BUILT_IN), name if len(name) < 14 else name[:12] + "…")

        follow(sync, self._editor.scene)
        return box

    def menu(self) -> QMenu:
        menu = QMenu("&Model", self._window)
        for title, name in _BUILT_IN.items():
            menu.addAction(toggle(menu, title, is_choice(self._choice, name)))
        menu.addSeparator()
        add_command(menu, "From a fi&le…", self.ask)
        directions = {name.upper().replace("-", "−"): name for name in DIRECTIONS}
        ways = [
            choice_menu(menu, f"Its &{way} axis", directions, self._facing(way))
            for way in ("forward", "up")
        ]
        pivot = Binding(self._pivot_kind, self._choose_pivot, self._editor.scene)
        ways.append(choice_menu(menu, "It turns a&bout", _PIVOTS, pivot))

        def sync() -> None:
            for way in ways:
                way.setEnabled(not isinstance(self._editor.scene.value.model, str))

        follow(sync, self._editor.scene)
        return menu

    def ask(self) -> None:
        kinds = file_kinds("Models", [*models.SUFFIXES, ".vrm"])
        pick_file(self._window, "Load a model", self._settings.get("folder", ""), kinds, self.load)

    def load(self, path: Path) -> None:
        known = self._own if self._own and self._own.path == path.absolute() else None

        def done(result: tuple[ModelFile, list[str]]) -> None:
            model, notes = result
            if known:  # It keeps the axes and the pivot that it was given.
                model = replace(known, mesh=model.mesh)
            self._set(model)
            self._editor.message.set(
                " ".join([*notes, "View > Model sets its pivot, and its forward and up axes."])
            )

        read = partial(models.read, pivot=known.pivot if known else None)
        read_file(self._window, path, read, done, "The model was not loaded.")

    def _current(self) -> str:
        scene = self._editor.scene.value
        if not isinstance(scene.model, str):
            self._own = scene.model
        if scene.is_character and not self._character.value.alone:
            return _CHARACTER
        return scene.model if isinstance(scene.model, str) else _OWN

    def _choose(self, name: str) -> None:
        if name == _ANOTHER:
            self.ask()
        elif name == _CHARACTER:
            self._character.set(replace(self._character.value, alone=False))
        else:
            self._set(self._own if name == _OWN and self._own else name)

    def _set(self, model: str | ModelFile) -> None:
        self._editor.edit("Change the model", model=model)
        if self._editor.scene.value.is_character:
            self._character.set(replace(self._character.value, alone=True))

    def _pivot_kind(self) -> str:
        pivot = getattr(self._editor.scene.value.model, "pivot", "")
        return pivot if isinstance(pivot, str) else _POINT

    def _choose_pivot(self, kind: str) -> None:
        model = self._editor.scene.value.model
        if isinstance(model, str):
            return

        def turn_about(pivot: Pivot) -> None:
            self._editor.edit("Change the pivot", model=replace(model, pivot=pivot))

        if kind == _POINT:
            PivotDialog(self._window, model, turn_about).open()
        else:
            turn_about(kind)

    def _facing(self, way: str) -> Binding[str]:
        return Binding(
            lambda: getattr(self._editor.scene.value.model, way, ""),
            lambda name: self._set(self._own.facing(**{way: name})) if self._own else None,
            self._editor.scene,
        )
