"""The dialog that settles what a table leaves open."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QTableWidget, QTableWidgetItem, QWidget

from quatlab import formats
from quatlab.errors import InputError
from quatlab.formats import ReadOptions
from quatlab.formats.common.reading import ColumnsError, UnsettledError, counted, with_remedy
from quatlab.formats.table import Table
from quatlab.formats.table.clock import rate_of
from quatlab.formats.table.inference.plan import IGNORED, given_names
from quatlab.render import Theme
from quatlab.state import Value, follow
from quatlab.ui.files.preview import Preview
from quatlab.ui.widgets import boxes
from quatlab.ui.widgets.actions import Binding
from quatlab.ui.widgets.controls import combo
from quatlab.ui.widgets.forms import Amount, FormDialog
from quatlab.ui.widgets.order_box import ORDER_CHOICES

_AUTOMATIC: dict[str, Any] = {"Automatic": None}
_SETTINGS: dict[str, tuple[str, dict[str, Any]]] = {
    "quat_order": ("Quaternion order", {"w, x, y, z": "wxyz", "x, y, z, w": "xyzw"}),
    "euler_order": ("Euler order", ORDER_CHOICES),
    "angle_unit": (
        "Angle unit",
        {"Degrees": "deg", "Radians": "rad", "Milliradians": "mrad"}
        | {"Tenths of a degree": "ddeg", "Hundredths of a degree": "cdeg"},
    ),
    "time_unit": (
        "Time unit",
        {"Seconds": "s", "Milliseconds": "ms", "Microseconds": "us", "Nanoseconds": "ns"}
        | {"Minutes": "min", "Hours": "h", "Days": "days"},
    ),
}
_NAMES = ["time", "nanoseconds", "frame", "device", *"wxyz", "yaw", "pitch", "roll"]
_NAMES += [f"{stem}{axis}" for stem in ("q", "r", "rotvec_", "axis_", "gyro_") for axis in "xyz"]
_NAMES += ["angle", *(f"m{row}{column}" for row in "123" for column in "123")]
_MEANINGS = {"–": "", "ignore": IGNORED} | {name: name for name in _NAMES}
_SHOWN_ROWS, _SHOWN_COLUMNS = 4, 300
_NO_ROTATION = "These columns make no whole rotation: a quaternion, three angles or a matrix."


class ImportDialog(FormDialog):
    """Every flag for reading a table, with a preview of its first rows."""

    def __init__(
        self,
        parent: QWidget,
        theme: Theme,
        origin: tuple[Path, ReadOptions],
        head: list[Table],
        chosen: Callable[[ReadOptions], object],
    ) -> None:
        self._path, self._head, self._options = origin[0], head, Value(origin[1])
        super().__init__(
            parent, f"Import {self._path.name}", "Open", lambda: chosen(self._options.value)
        )
        self.tracks = QComboBox()
        self.tracks.activated.connect(lambda index: self._change(track=str(index)))
        self.form.addRow("Track", self.tracks)
        self.boxes: dict[str, QComboBox] = {}
        for name, (title, choices) in _SETTINGS.items():
            setting = Binding.field(self._options, name)
            self.boxes[name] = combo(_AUTOMATIC | choices, setting, title)
            self.form.addRow(title, self.boxes[name])
        self.boxes["time_unit"].setPlaceholderText("Frames or rows, at the rate below")
        self.rate = Amount(rate_of(origin[1].time_unit) or 0, 0, 1e6, 3, " a second")
        self.rate.setSpecialValueText("Automatic")
        self.rate.valueChanged.connect(
            lambda rate: self._change(time_unit=f"{rate:.3f}hz" if rate else None)
        )
        self.form.addRow("Rate of frames or rows", self.rate)
        self.meanings: list[QComboBox] = []
        self.preview = Preview(self, theme)
        self.column.removeItem(self.form)
        self.column.insertLayout(0, boxes.row(self.form, (self.preview.viewport, 1)), 1)
        self._grid = grid = QTableWidget(_SHOWN_ROWS + 1, 0)
        grid.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        grid.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        grid.verticalHeader().hide()
        grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().lineSpacing() + 10)
        grid.setFixedHeight((_SHOWN_ROWS + 3) * grid.verticalHeader().defaultSectionSize() - 6)
        self.column.insertWidget(0, grid)
        self._fill(head[0])
        self.resize(860, 560)
        follow(self._try, self._options)

    def _fill(self, table: Table) -> None:
        """The first rows, under a choice of meaning for each column."""
        self._shown, self.meanings, grid = table, [], self._grid
        given = [""] * table.width
        if columns := self._options.value.columns:
            with suppress(InputError):
                given = given_names(table, columns)
        grid.clear()
        grid.setColumnCount(min(table.width, _SHOWN_COLUMNS))
        grid.setHorizontalHeaderLabels((table.names or [])[:_SHOWN_COLUMNS])
        for column, name in enumerate(given[:_SHOWN_COLUMNS]):
            box = QComboBox(maxVisibleItems=len(_MEANINGS))
            for title, meaning in _MEANINGS.items():
                box.addItem(title, meaning)
            if box.findData(name) < 0:
                box.addItem(name, name)
            box.setCurrentIndex(box.findData(name))
            box.setAccessibleName(f"The meaning of column {column + 1}")
            box.setToolTip("What this column holds, if Quatlab cannot tell")
            box.activated.connect(self._take_meanings)
            grid.setCellWidget(0, column, box)
            self.meanings.append(box)
            for row, cells in enumerate(table.sample[:_SHOWN_ROWS], 1):
                grid.setItem(row, column, QTableWidgetItem(cells[column]))
        grid.resizeColumnsToContents()

    def _take_meanings(self) -> None:
        named = enumerate(self.meanings, 1)
        pairs = [f"{box.currentData()}={i}" for i, box in named if box.currentIndex()]
        self._change(columns=",".join(pairs) or None, track=None)

    def _list_tracks(self, names: tuple[str, ...], chosen: int) -> None:
        self.tracks.clear()
        self.tracks.addItems(names)
        self.tracks.setCurrentIndex(chosen)
        self.form.setRowVisible(self.tracks, len(names) > 1)
        name = f"{self.tracks.currentText()}/"
        sheet = next((t for t in self._head if name.startswith(f"{t.sheet}/")), self._shown)
        if sheet is not self._shown:
            self._fill(sheet)

    def _change(self, **changes: Any) -> None:
        self._options.set(replace(self._options.value, **changes))

    def _try(self) -> None:
        try:
            opened = formats.interpret(self._head, self._path, self._options.value)
        except InputError as error:
            self._list_tracks(*(error.among if isinstance(error, UnsettledError) else ((), 0)))
            self.preview.show(None)
            words = _NO_ROTATION if isinstance(error, ColumnsError) else with_remedy(error, "")
            self.say(f"{words[0].upper()}{words[1:]} Choose above.", ready=False)
            return
        self._list_tracks(opened.tracks, opened.chosen)
        track = opened.scene.track
        angles = ", ".join(f"{angle:z.1f}°" for angle in track.degrees[0])
        summary = (
            f"The preview has {counted(len(track), 'key')} over {np.ptp(track.times):.4g} "
            f"s, and starts at {angles} ({track.euler})."
        )
        self.preview.show(opened.scene)
        self.say(" ".join([summary, *(with_remedy(note, "") for note in opened.notes)]))
