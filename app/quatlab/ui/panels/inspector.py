"""The inspector: one orientation, written in every way at once."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase, QShowEvent
from PySide6.QtWidgets import QApplication, QMenu, QPushButton, QWidget

import quatcore as qc
from quatlab.analysis import gimbal
from quatlab.document.programs import PROGRAMS
from quatlab.formats.clipboard import notations, snippets
from quatlab.state import Layout, Poser, ViewOptions, follow
from quatlab.state.layout import INSPECTOR
from quatlab.ui.joints.name import JointName
from quatlab.ui.panels.section import EditableSection, Section, take_pose
from quatlab.ui.panels.swing_twist import SwingTwist
from quatlab.ui.widgets.actions import Binding, add_command, command
from quatlab.ui.widgets.boxes import column, row
from quatlab.ui.widgets.controls import check_box, combo, plain_label
from quatlab.ui.widgets.method_boxes import source_box
from quatlab.ui.widgets.order_box import order_box
from quatlab.ui.widgets.ticker import Throttle

# Forty fields are slow to repaint, and nobody reads faster than this.
_REFRESH_MILLISECONDS = 80


class Inspector(QWidget):
    """A section for each notation, with the commands that paste and copy a rotation."""

    def __init__(self, poser: Poser, options: ViewOptions, layout: Layout) -> None:
        super().__init__()
        self._poser, self._options, self._layout = poser, options, layout
        self.euler = EditableSection(poser, notations.EULER, 3)
        self.quaternion = EditableSection(poser, notations.QUATERNION, 4)
        self.axis_angle = EditableSection(poser, notations.AXIS_ANGLE, 4)
        self.rotvec = EditableSection(poser, notations.ROTVEC, 3)
        self.matrix = EditableSection(poser, notations.MATRIX, 3)
        self._editable = self.euler, self.quaternion, self.axis_angle, self.rotvec, self.matrix
        self.swing_twist, self.modelview = SwingTwist(poser), Section()
        self._modelview_text = plain_label()
        self._lay_out()
        follow(self._describe, poser.euler, poser.spelling, poser.editor.settled)
        throttle = Throttle(self, _REFRESH_MILLISECONDS, self._sync)
        for source in (poser, poser.spelling, options.camera):
            source.connect(lambda: throttle.call() if self.isVisible() else None)

    def fill_menu(self, menu: QMenu) -> None:
        menu.addAction(command(self, "Paste a &rotation", self.paste, "Ctrl+Shift+V"))
        menu.addMenu(self._copy_menu(menu))
        menu.addAction(command(self, "&Identify conventions…", self._identify))

    def _identify(self) -> None:
        from quatlab.ui.panels.identify import IdentifyDialog

        IdentifyDialog(self.window()).open()

    def paste(self) -> None:
        """Set the pose from the clipboard: code, three angles, a quaternion or a matrix."""
        self._layout.show(INSPECTOR)
        read = partial(notations.paste, QApplication.clipboard().text(), None)
        # The first section is the one that is sure to be in sight.
        self.euler.say(take_pose(self._poser, read))

    def showEvent(self, event: QShowEvent) -> None:
        self._sync()

    def _lay_out(self) -> None:

        spelled = partial(Binding.field, self._poser.spelling)
        self.order_switch = combo(
            {"wxyz": False, "xyzw": True}, spelled("xyzw"), "Order of components"
        )
        self.unit_switch = combo(
            {"degrees": False, "radians": True}, spelled("radians"), "Unit of angles"
        )
        switches = row((source_box(self._poser), 1), self.order_switch, self.unit_switch)
        self.order = order_box(Binding.of(self._poser.euler), self._poser)
        self.euler.column.insertWidget(1, self.order)
        self.axis_angle.heading.insertWidget(
            1, check_box("draw", Binding.of(self._options.show_axis), "Draw the axis in the view")
        )

        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        self._modelview_text.setStyleSheet(f"font-family: '{font.family()}'")
        self._modelview_text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._modelview_text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.modelview.title.setText("GL modelview, by rows")
        self.modelview.setToolTip(
            "The camera's view matrix times the model's. OpenGL stores it by columns."
        )
        self.modelview.column.addWidget(self._modelview_text)

        paste, copy = QPushButton("Paste"), QPushButton("Copy as")
        paste.setToolTip("Another program's code, three Euler angles, a quaternion or a matrix")
        paste.clicked.connect(self.paste)
        copy.setMenu(self._copy_menu(copy))
        identify = QPushButton("Identify…")
        identify.setToolTip("Find how two programs' conventions differ, from an example")
        identify.clicked.connect(self._identify)
        sections = *self._editable, self.swing_twist, self.modelview
        self.joint = JointName(self._poser.editor)
        column(
            self.joint,
            switches,
            *sections,
            row(paste, copy, identify),
            None,
            on=self,
            margins=8,
            gap=7,
        )

    def _copy_menu(self, parent: QWidget) -> QMenu:
        menu = QMenu("Copy the rotation &as", parent)
        for target in ("Plain numbers", *snippets.TARGETS):
            add_command(menu, target, partial(self._copy, target))
        menu.addSeparator()
        angles = menu.addMenu("Euler angles for")
        for name in (name for name, (_, code) in snippets.CODE.items() if code):
            title = PROGRAMS[name].title
            add_command(angles, title, partial(self._copy, title, angles=True))
        return menu

    def _copy(self, target: str, angles: bool = False) -> None:
        pose, axes = self._poser.pose, self._poser.axes
        name = next((name for name in PROGRAMS if PROGRAMS[name].title == target), "")
        if angles:
            text = snippets.angles(name, pose, axes)
        elif target in snippets.TARGETS:
            text = snippets.TARGETS[target](pose.q, axes)
        else:
            text = snippets.plain(
                notations.QUATERNION.write(pose, self._poser.spelling.value, axes)
            )
        QApplication.clipboard().setText(text)
        converted = name and PROGRAMS[name].conversion(axes)
        self._poser.editor.message.set(
            f"Copied, and converted to {converted}." if converted else "Copied in the scene's axes."
        )

    def _describe(self) -> None:
        spelling, euler = self._poser.spelling.value, self._poser.euler.value
        rings, letters = gimbal.listed_rings(euler, self._poser.axes), euler.order
        if program := spelling.program(euler, self._poser.axes):
            letters = program.arguments
            rings = [rings[program.euler.order.index(axis)] for axis in letters]
        self.euler.describe(letters, [True] * 3)
        for field, ring in zip(self.euler.fields, rings, strict=True):
            field.setToolTip(f"{ring.name.capitalize()}: the {ring.place} ring")
        self.quaternion.describe(spelling.order, [False] * 4)
        self.axis_angle.describe("xyzθ", [False] * 3 + [True])
        self.rotvec.describe("xyz", [True] * 3)
        self.matrix.describe([""] * 9, [False] * 9)

    def _sync(self) -> None:
        for section in self._editable:
            section.sync()
        self.swing_twist.sync()
        view = self._options.camera.value.view(self._poser.axes)
        self.modelview.values = m = qc.gl.modelview(view, self._poser.pose.q)
        self._modelview_text.setText("\n".join(" ".join(f"{v:z7.3f}" for v in line) for line in m))
