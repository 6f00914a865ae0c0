"""Tables of rotations: CSV and its kin, TUM trajectories and KITTI poses."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from quatlab.arrays import BoolArray, FloatArray, IndexArray
from quatlab.document.euler import EulerOrder
from quatlab.document.scene import Scene, natural_fps
from quatlab.document.track import LATEST, MOST_KEYS, SHORTEST_STEP, Track
from quatlab.errors import InputError
from quatlab.formats import limits
from quatlab.formats.reading import Opened, ReadOptions, UnsettledError, blaming, counted
from quatlab.formats.table import clock, rotations
from quatlab.formats.table.layout import Columns, Table, find_table
from quatlab.formats.table.names import Form
from quatlab.formats.table.plan import plan
from quatlab.formats.text import decode

_PREVIEW_ROWS = 2000
# In a log this long, a zero quaternion is a sensor that had no fix, and not a slip.
_LOG_ROWS = 100


def load(path: Path) -> Table:
    data = limits.read_bytes(path)
    limits.check_count(max(map(data.count, b"\r\n")), 2 * MOST_KEYS, "lines")
    text = decode(data)
    del data  # A long log is held in memory only twice, not three times.
    return find_table(text)


def head(path: Path) -> Table:
    """The table's first rows, for a preview."""
    with blaming(path):
        table = load(path)
    return replace(table, lines=table.lines[: table.start + _PREVIEW_ROWS])


def interpret(table: Table, title: str, options: ReadOptions) -> Opened:
    notes: list[str] = []
    limits.check_keys(len(table.lines) - table.start)
    wanted = plan(table, options, notes)
    time, form = wanted.time, wanted.rotation.form
    stamp_columns = [c for c in (time.column, time.nanoseconds) if c is not None] if time else []
    columns = table.read(wanted.rotation.columns, stamp_columns)
    columns = _complete(columns, notes)
    values, lines = columns.numbers, columns.lines

    typed, euler = None, options.euler_order or EulerOrder()
    if form is Form.MATRIX:
        quats = rotations.matrices(values, lines)
    elif values.shape[1] == 3:
        typed, euler = rotations.euler_angles(values, lines, wanted, options, notes)
        quats = euler.rotation(typed)
    else:
        if table.names is None and not options.columns:
            _refuse_unlikely(values, lines)
        quats = rotations.quaternions(values, lines, form, options, notes)

    times = clock.seconds(columns, time, table.titles, options.time_unit, notes)
    if np.abs(times).max() >= LATEST:
        raise UnsettledError("the times are too large to be seconds. Give --time-unit")
    keep = _advancing(times, lines, notes)
    track = Track(times[keep], quats[keep], None if typed is None else typed[keep], euler)
    return Opened(Scene(title, track, fps=natural_fps(track)), notes)


def _complete(columns: Columns, notes: list[str]) -> Columns:
    """Without the rows that have no rotation at all."""
    values = columns.numbers
    empty = np.isnan(values[:, 0])
    if values.shape[1] > 3 and len(values) >= _LOG_ROWS:
        empty |= ~values.any(axis=1)
    if empty.all():
        raise InputError(f"line {columns.lines[0]}: no row holds a rotation")
    if columns.cut_line:
        notes.append(f"Dropped 1 row, line {columns.cut_line}: the file ends in the middle of it.")
    if not empty.any():
        return columns
    notes.append(
        f"Dropped {counted(int(empty.sum()), 'row')} with no rotation, the first at line "
        f"{columns.lines[empty][0]}."
    )
    return Columns(
        values[~empty],
        [s[~empty] for s in columns.stamps],
        columns.lines[~empty],
        rows=np.flatnonzero(~empty),
    )


def _refuse_unlikely(values: FloatArray, lines: IndexArray) -> None:
    """Unnamed columns are only believed to be a quaternion if they look like one."""
    lengths = np.linalg.norm(values.clip(-2, 2), axis=1)
    if np.median(np.abs(lengths[lengths > 0] - 1) if lengths.any() else 0) > 0.1:
        raise UnsettledError(
            f"line {lines[0]}: the columns have no names, and the last four are not a unit "
            "quaternion. Say what they are, as in --columns time,w,x,y,z"
        )


def _advancing(times: FloatArray, lines: IndexArray, notes: list[str]) -> BoolArray:
    """Which rows to keep: the first of those that share a time."""
    steps = np.diff(times, prepend=-np.inf)
    if (steps < 0).any():
        row = int(np.argmax(steps < 0))
        raise InputError(
            f"line {lines[row]}: the time is out of order: it is {-steps[row]:.6g} s before "
            f"the time on line {lines[row - 1]}"
        )
    keep: BoolArray = steps >= SHORTEST_STEP
    if not keep.all():
        notes.append(
            f"Dropped {counted(int((~keep).sum()), 'row')} with a repeated time stamp, "
            f"the first at line {lines[~keep][0]}."
        )
    return keep
