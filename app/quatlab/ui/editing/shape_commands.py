"""The actions that ease the selected segments, and that free the selected keys' tangents."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from quatlab.document.curves import eases
from quatlab.document.editing import shaping
from quatlab.state import Editor, follow
from quatlab.ui.widgets.actions import Binding, choice_menu, command

EASE_TITLES: dict[str, str | None] = {
    "&None": "linear",
    "Ease &in": "in",
    "Ease &out": "out",
    "Ease in an&d out": "in-out",
    "&Anticipate": "anticipate",
    "O&vershoot": "overshoot",
    "&Hold": "hold",
}
_AUTOMATIC = "Undo the dragging of these keys' tangents in the view"


def ease_preset(editor: Editor) -> Binding[str | None]:
    """The name of the selected segments' ease, if they share one that has a name."""

    def get() -> str | None:
        row = shaping.ease_of(editor.keys)
        return None if row is None else eases.name_of(row)

    def change(name: str | None) -> None:
        if name:
            editor.apply("Ease", lambda keys: shaping.set_ease(keys, eases.EASES[name]))

    return Binding(get, change, editor.settled)


def has_segment(editor: Editor) -> bool:
    """Whether a segment leaves any selected key."""
    return bool(editor.keys.selected[:-1].any())


def actions(editor: Editor, parent: QWidget, shortcuts: bool = True) -> list[QAction]:
    """The menu of eases, and the command for automatic tangents."""
    menu = choice_menu(parent, "Eas&ing", EASE_TITLES, ease_preset(editor))
    automatic = command(
        parent,
        "A&utomatic quaternion tangents",
        lambda: editor.apply("Automatic tangents", shaping.automatic_velocities),
        "Ctrl+U" * shortcuts,
        _AUTOMATIC,
    )

    def sync() -> None:
        menu.menuAction().setEnabled(has_segment(editor))
        automatic.setEnabled(bool(editor.keys.selected.any()))

    follow(sync, editor.settled)
    return [menu.menuAction(), automatic]
