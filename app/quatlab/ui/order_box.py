"""Choosing an Euler convention."""

from PySide6.QtWidgets import QComboBox

from quatlab.document.euler import CONVENTIONS, PRESETS, EulerOrder
from quatlab.ui.controls import Binding, combo

ORDER_CHOICES = {f"{name} ({euler})": euler for name, euler in PRESETS.items()} | {
    str(euler)[0].upper() + str(euler)[1:]: euler for euler in CONVENTIONS
}


def order_box(setting: Binding[EulerOrder]) -> QComboBox:
    """The presets, then all 24 conventions. A convention that has a preset shows by that name."""
    box = combo(ORDER_CHOICES, setting, "The Euler order. Changing it keeps the pose.")
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)
    return box
