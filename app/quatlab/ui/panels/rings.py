"""The gimbal's order, a slider for each ring, and the buttons that demonstrate lock."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QApplication, QGridLayout, QWidget

from quatlab.analysis import gimbal
from quatlab.formats.clipboard import notations
from quatlab.state import Poser, ViewOptions, follow
from quatlab.ui.joints.name import JointName
from quatlab.ui.panels.section import take_pose
from quatlab.ui.viewport.pointer import SNAP_KEYS
from quatlab.ui.widgets.actions import Binding
from quatlab.ui.widgets.boxes import column, row
from quatlab.ui.widgets.controls import Slider, button, plain_label
from quatlab.ui.widgets.method_boxes import source_box
from quatlab.ui.widgets.number_field import NumberField
from quatlab.ui.widgets.order_box import order_box
from quatlab.views.parts.rings import ring_colour

_SLIDER_DEGREES = 360
_HINT = (
    "Drag a ring, or the model on the right. Ctrl or Shift snaps to 15°, and Esc cancels. "
    "Drag anywhere else to look around."
)


class RingRow(QWidget):
    """The controls of the outer (0), middle (1) or inner (2) ring."""

    def __init__(self, poser: Poser, options: ViewOptions, place: int) -> None:
        super().__init__()
        self._poser, self._options = poser, options
        self._place = place
        self._name, self.field = plain_label(), NumberField()
        self.slider = Slider()
        self.slider.setPageStep(int(gimbal.SNAP_DEGREES))
        self.slider.actionTriggered.connect(self._take_slider)
        self.slider.sliderReleased.connect(poser.editor.commit)
        self.field.edited.connect(self._take_field)
        self.field.left.connect(self._sync)
        self.field.pasted.connect(self._paste)
        self.remark = plain_label(role="warning", wrap=True)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 2)
        grid.setColumnStretch(1, 1)
        grid.addWidget(self._name, 0, 0)
        grid.addWidget(self.field, 0, 1)
        grid.addWidget(self.slider, 1, 0, 1, 2)
        grid.addWidget(self.remark, 2, 0, 1, 2)
        self.remark.hide()
        follow(self._describe, poser.euler, poser.editor.settled, options.theme, poser.spelling)
        for source in (poser, poser.spelling):
            source.connect(self.remark.hide)
            source.connect(self._sync)

    def showEvent(self, event: QShowEvent) -> None:
        self.remark.hide()
        self._sync()

    @property
    def _angle(self) -> int:
        return self._poser.euler.value.nesting[self._place]

    def _describe(self) -> None:
        euler = self._poser.euler.value
        ring = gimbal.rings(euler, self._poser.axes)[self._place]
        name = f"{ring.name.capitalize()} ({ring.letter})"
        colour = ring_colour(ring, euler, self._options.theme.value)
        self._name.setText(f"{name}, {ring.place}")
        self._name.setStyleSheet(f"color: {colour}; font-weight: bold")
        self.slider.setStyleSheet(f"QSlider::handle {{ background: {colour}; }}")
        self.field.set_prefix("rad" if self._poser.spelling.value.radians else "deg")
        for control in (self.slider, self.field):
            control.setAccessibleName(name)

    def _sync(self) -> None:
        if not self.isVisible():
            return
        degrees, spelling = self._poser.pose.degrees, self._poser.spelling.value
        self.field.step = 0.02 if spelling.radians else 1
        self.field.show_value(spelling.shown(degrees)[self._angle], 3 if spelling.radians else 1)
        if not self.slider.isSliderDown():
            angle = round(min(max(degrees[self._angle], -1e6), 1e6))
            reach = max(_SLIDER_DEGREES, abs(angle))
            self.slider.setRange(-reach, reach)
            self.slider.setValue(angle)

    def _take_slider(self) -> None:
        degrees: float = self.slider.sliderPosition()
        if self.slider.isSliderDown():
            euler = self._poser.euler.value
            snap = bool(QApplication.keyboardModifiers() & SNAP_KEYS)
            lock = euler.nearest_lock(degrees)
            degrees = gimbal.dragged_angle(euler, self._angle, lock, degrees - lock, snap)
        self._set(degrees)

    def _take_field(self) -> None:
        self._set(float(self._poser.spelling.value.degrees(self.field.typed())[0]))

    def _paste(self, text: str) -> None:
        remark = take_pose(self._poser, partial(notations.paste, text, notations.EULER))
        self.remark.setText(remark)
        self.remark.setVisible(bool(remark))

    def _set(self, degrees: float) -> None:
        pose = self._poser.pose.with_angle(self._angle, degrees)
        self._poser.set_pose(pose, finished=not self.slider.isSliderDown())


class RingPanel(QWidget):
    """The side panel of the Gimbal workspace."""

    def __init__(self, poser: Poser, options: ViewOptions, commands: Sequence[QAction]) -> None:
        super().__init__()
        self._poser = poser
        self.rows = [RingRow(poser, options, place) for place in range(3)]
        self.order, self.source = order_box(Binding.of(poser.euler), poser), source_box(poser)
        self.own_angles = plain_label(wrap=True)
        self.buttons = [button(action) for action in commands]
        self.joint = JointName(poser.editor)
        fields = self.joint, self.order, self.source, *self.rows, self.own_angles
        hint = plain_label(_HINT, "quiet", wrap=True)
        column(*fields, row(*self.buttons), hint, None, on=self, margins=8, gap=10)
        follow(self._sync, poser, poser.spelling)

    def showEvent(self, event: QShowEvent) -> None:
        self._sync()

    def _sync(self) -> None:
        """The rings have the scene's letters and signs, so a preset's own angles stand beside."""
        text = ""
        spelling, axes = self._poser.spelling.value, self._poser.axes
        program = spelling.program(self._poser.euler.value, axes)
        if program and self.isVisible():
            angles = zip(program.arguments, program.angles(self._poser.pose, axes), strict=True)
            listed = (f"{axis} {gimbal.angle_text(a, spelling.radians)}" for axis, a in angles)
            text = f"In {program.title}: {', '.join(listed)}"
        self.own_angles.setText(text)
        self.own_angles.setHidden(not text)
