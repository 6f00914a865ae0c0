"""One way of writing the pose: a title, fields for its numbers, and room for a remark."""

from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtWidgets import (
    QApplication,
    QGridLayout,
    QHBoxLayout,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from quatlab.arrays import FloatArray
from quatlab.errors import InputError
from quatlab.formats import pasting, snippets
from quatlab.formats.notations import Notation
from quatlab.ui.controls import command, plain_label
from quatlab.ui.number_field import NumberField
from quatlab.ui.workbench import Workbench


class Section(QWidget):
    """A title with a button that copies the section's numbers."""

    def __init__(self) -> None:
        super().__init__()
        self.values: FloatArray = np.zeros(0)
        self.title = plain_label(role="title")
        self.copy = QToolButton()
        self.copy.setProperty("role", "small")
        self.copy.setDefaultAction(
            command(self, "copy", self.copy_numbers, tip="Copy these numbers")
        )
        self.heading = QHBoxLayout()
        self.heading.addWidget(self.title, 1)
        self.heading.addWidget(self.copy)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(2)
        self.column.addLayout(self.heading)

    def copy_numbers(self) -> None:
        QApplication.clipboard().setText(snippets.plain(self.values))


class EditableSection(Section):
    """What is typed stays as typed until Enter is pressed or the section is left.

    Otherwise normalising after each field would spoil the fields still to come.
    """

    def __init__(self, bench: Workbench, notation: Notation, columns: int) -> None:
        super().__init__()
        self._bench, self._notation = bench, notation
        self._angular: Sequence[bool] = ()
        self._typing = self._applying = False
        self.fields = [NumberField() for _ in range(notation.counts[0])]
        self.remark = plain_label(role="warning", wrap=True)
        self.remark.hide()
        grid = QGridLayout()
        grid.setSpacing(2)
        for i, field in enumerate(self.fields):
            grid.addWidget(field, i // columns, i % columns)
            field.edited.connect(self._take_fields)
            field.pasted.connect(self.paste)
            field.left.connect(self._finish_typing)
        self.column.addLayout(grid)
        self.column.addWidget(self.remark)
        for source in (bench.poser, bench.spelling):
            source.connect(self._forget_typing)

    def describe(self, title: str, names: Sequence[str], angular: Sequence[bool]) -> None:
        """Name the section and its fields. `angular` says which of those hold angles."""
        self.title.setText(title)
        self._angular = angular
        for field, name in zip(self.fields, names, strict=True):
            field.set_prefix(name)
            field.setAccessibleName(f"{title}: {name}")

    def sync(self) -> None:
        spelling = self._bench.spelling.value
        self.values = self._notation.write(self._bench.poser.pose, spelling)
        if self._typing:
            return
        for field, value, angle in zip(self.fields, self.values.flat, self._angular, strict=True):
            coarse, crowded = angle and not spelling.radians, len(self.fields) == 4
            field.step = 1 if coarse else 0.02
            field.show_value(value, (2 if coarse else 4) - crowded)

    def paste(self, text: str) -> None:
        """Set the pose from all the section's numbers at once."""
        self._typing = False
        self._apply(lambda: pasting.parse(text, self._notation.counts))
        self.sync()

    def _take_fields(self) -> None:
        def numbers() -> pasting.Numbers:
            radians = self._bench.spelling.value.radians
            factors = {"deg": np.pi / 180} if radians else {"rad": 180 / np.pi}
            typed = [field.typed() for field in self.fields]
            return pasting.Numbers(
                np.array([n.values[0] * factors.get(n.unit or "", 1) for n in typed])
            )

        self._typing = True
        self._apply(numbers)

    def _apply(self, numbers: Callable[[], pasting.Numbers]) -> None:
        bench = self._bench
        try:
            pose, note = self._notation.read(
                numbers(), bench.poser.pose, bench.spelling.value, bench.scene.value.axes
            )
        except InputError as error:
            self.say(str(error))
            return
        self._applying = True
        bench.set_pose(pose)
        self._applying = False
        self.say(note)

    def say(self, remark: str) -> None:
        self.remark.setText(remark)
        self.remark.setVisible(bool(remark))

    def _finish_typing(self, by_enter: bool) -> None:
        if by_enter or QApplication.focusWidget() not in self.fields:
            self._typing = False
            self.sync()

    def _forget_typing(self) -> None:
        if not self._applying and (self._typing or self.remark.text()):
            self._typing = False
            self.say("")
