"""The dialog that settles what a table leaves open."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QHBoxLayout,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from quatlab import formats
from quatlab.document.observe import Value, follow
from quatlab.errors import InputError
from quatlab.formats import ReadOptions
from quatlab.formats.reading import counted, without_flags
from quatlab.formats.table.cells import is_blank, is_comment
from quatlab.formats.table.layout import Table
from quatlab.render.theme import Theme
from quatlab.ui.controls import Binding, combo
from quatlab.ui.files.preview import Preview
from quatlab.ui.forms import Amount, FormDialog
from quatlab.ui.order_box import ORDER_CHOICES

_AUTOMATIC: dict[str, Any] = {"As the file says": None}
_SETTINGS: dict[str, tuple[str, dict[str, Any]]] = {
    "quat_order": ("Quaternion order", {"w, x, y, z": "wxyz", "x, y, z, w": "xyzw"}),
    "euler_order": ("Euler order", ORDER_CHOICES),
    "angle_unit": ("Angle unit", {"Degrees": "deg", "Radians": "rad"}),
    "time_unit": (
        "Time unit",
        {"Seconds": "s", "Milliseconds": "ms", "Microseconds": "us", "Nanoseconds": "ns"},
    ),
}
_MEANINGS = ["time", "frame", *"wxyz", "yaw", "pitch", "roll", "rx", "ry", "rz"]
_MEANINGS += [f"m{row}{column}" for row in "123" for column in "123"]
_SHOWN_ROWS, _SHOWN_COLUMNS = 4, 300


class ImportDialog(FormDialog):
    def __init__(
        self,
        parent: QWidget,
        theme: Theme,
        origin: tuple[Path, ReadOptions],
        head: Table,
        chosen: Callable[[ReadOptions], object],
    ) -> None:
        self._path, self._head, self._options = origin[0], head, Value(origin[1])
        super().__init__(
            parent, f"Import {self._path.name}", "Open", lambda: chosen(self._options.value)
        )
        self.boxes: dict[str, QComboBox] = {}
        for name, (title, choices) in _SETTINGS.items():
            self.boxes[name] = combo(
                _AUTOMATIC | choices, Binding.field(self._options, name), title
            )
            self.form.addRow(title, self.boxes[name])
        self.boxes["time_unit"].setPlaceholderText("Frames or rows, at the rate below")
        self.rate = Amount(0, 0, 1e6, 3, " a second")
        self.rate.setSpecialValueText("As the file says")
        self.rate.valueChanged.connect(
            lambda rate: self._change(time_unit=f"{rate:.3f}hz" if rate else None)
        )
        self.form.addRow("Rate of frames or rows", self.rate)
        self.meanings: list[QComboBox] = []
        self.preview = Preview(self, theme)
        self.column.removeItem(self.form)
        row = QHBoxLayout()
        row.addLayout(self.form)
        row.addWidget(self.preview.viewport, 1)
        self.column.insertLayout(0, row, 1)
        self.column.insertWidget(0, self._grid())
        self.resize(860, 520)
        follow(self._try, self._options)

    def _grid(self) -> QTableWidget:
        """The first rows, under a choice of meaning for each column."""
        head = self._head
        lines = [x for x in head.lines[head.start :] if not (is_blank(x) or is_comment(x))]
        grid = QTableWidget(_SHOWN_ROWS + 1, min(head.width, _SHOWN_COLUMNS))
        grid.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        grid.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        grid.verticalHeader().hide()
        grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().lineSpacing() + 10)
        grid.setFixedHeight((_SHOWN_ROWS + 3) * grid.verticalHeader().defaultSectionSize() - 6)
        if head.names:
            grid.setHorizontalHeaderLabels(head.names[:_SHOWN_COLUMNS])
        for column in range(grid.columnCount()):
            box = QComboBox()
            box.addItems(["–", *_MEANINGS])
            box.setAccessibleName(f"The meaning of column {column + 1}")
            box.setToolTip("What this column holds, if Quatlab cannot tell")
            box.activated.connect(self._take_meanings)
            grid.setCellWidget(0, column, box)
            self.meanings.append(box)
        for row, line in enumerate(lines[:_SHOWN_ROWS], 1):
            for column, cell in enumerate(head.dialect.split(line)[: grid.columnCount()]):
                grid.setItem(row, column, QTableWidgetItem(cell))
        return grid

    def _take_meanings(self) -> None:
        named = enumerate(self.meanings, 1)
        pairs = [f"{box.currentText()}={i}" for i, box in named if box.currentIndex()]
        self._change(columns=",".join(pairs) or None)

    def _change(self, **changes: Any) -> None:
        self._options.set(replace(self._options.value, **changes))

    def _try(self) -> None:
        try:
            opened = formats.interpret(self._head, self._path, self._options.value)
        except InputError as error:
            self.preview.show(None)
            words = without_flags(str(error), "")
            self.say(f"{words[0].upper()}{words[1:]} Choose above.", ready=False)
            return
        track = opened.scene.track
        angles = ", ".join(f"{angle:z.1f}°" for angle in track.degrees[0])
        summary = (
            f"The preview has {counted(len(track), 'key')} over {np.ptp(track.times):.4g} "
            f"s, and starts at {angles} ({track.euler})."
        )
        self.preview.show(opened.scene)
        self.say(" ".join([summary, *(without_flags(note, "") for note in opened.notes)]))
