"""Choosing an Euler convention."""

from PySide6.QtWidgets import QComboBox

from quatlab.document import EulerOrder
from quatlab.document.euler import CONVENTIONS
from quatlab.document.programs import PROGRAMS, Program, order_name
from quatlab.state import Poser, Signal, follow
from quatlab.ui.widgets.actions import Binding
from quatlab.ui.widgets.controls import combo, shrinkable

_PRESETS = {
    "Aerospace yaw-pitch-roll": PROGRAMS["aerospace"],
    **{
        f"{PROGRAMS[name].title} {PROGRAMS[name].euler.order}": PROGRAMS[name]
        for name in ("blender", "maya", "unity", "unreal", "threejs", "ros")
    },
}
_ORDERS = {"Classical ZXZ (intrinsic ZXZ)": EulerOrder("ZXZ")} | {
    str(euler)[0].upper() + str(euler)[1:]: euler for euler in CONVENTIONS
}
_TIP = "The Euler order. Changing it keeps the pose."


def _users(euler: EulerOrder) -> str:
    return ", ".join(
        p.title for p in _PRESETS.values() if p.euler == euler and not p.reversed_angles
    )


ORDER_CHOICES = {f"{_users(p.euler)} ({p.euler})": p.euler for p in _PRESETS.values()} | _ORDERS
"""For numbers that are in a program's own axes, as those of its files are."""


def order_box(setting: Binding[EulerOrder], poser: Poser) -> QComboBox:
    """The presets, which follow the scene's axes, and then all 24 conventions."""

    def chosen() -> Program | EulerOrder:
        """Unasked, a preset shows only where its angles are the scene's own."""
        euler, axes = setting.get(), poser.axes
        alike = (p for p in _PRESETS.values() if not p.conversion(axes))
        plain = next((p for p in alike if p.euler == euler and p.arguments == euler.order), euler)
        return poser.spelling.value.program(euler, axes) or plain

    def choose(choice: Program | EulerOrder) -> None:
        preset = choice if isinstance(choice, Program) else None
        poser.spelling.change(preset=preset)
        setting.set(choice.order_in(poser.axes) if isinstance(choice, Program) else choice)

    def retitle() -> None:
        for i, (name, program) in enumerate(_PRESETS.items()):
            euler = program.order_in(poser.axes)
            box.setItemText(i, f"{name} ({euler}{' here' * (euler != program.euler)})")
        for i, (title, euler) in enumerate(_ORDERS.items(), len(_PRESETS)):
            name = order_name(euler, poser.editor.scene.value)
            box.setItemText(i, f"{title} ({name})" if name else title)

    changed = Signal(setting.changed, poser.spelling, poser.editor.settled)
    choices: dict[str, Program | EulerOrder] = {**_PRESETS, **_ORDERS}
    box = combo(choices, Binding(chosen, choose, changed), _TIP)
    follow(retitle, poser.editor.settled)
    return shrinkable(box, 0)
