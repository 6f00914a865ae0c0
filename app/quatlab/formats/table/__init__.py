"""Tables of rotations: CSV and its kin, TUM trajectories and KITTI poses."""

from pathlib import Path

import numpy as np

from quatlab.arrays import BoolArray, FloatArray, IndexArray
from quatlab.document.euler import EulerOrder
from quatlab.document.scene import Scene
from quatlab.document.track import Track
from quatlab.errors import InputError
from quatlab.formats.reading import Opened, ReadOptions, UnsettledError, counted
from quatlab.formats.table import clock, rotations
from quatlab.formats.table.layout import find_table
from quatlab.formats.table.names import Form
from quatlab.formats.table.plan import plan
from quatlab.formats.text import decode

# Any closer, and the angular speed between two keys would overflow what a plot can show.
_SHORTEST_STEP = 1e-12


def read(path: Path, options: ReadOptions) -> Opened:
    notes: list[str] = []
    table = find_table(decode(path.read_bytes()))
    wanted = plan(table, options, notes)
    time, form = wanted.time, wanted.rotation.form
    stamp_columns = [c for c in (time.column, time.nanoseconds) if c is not None] if time else []
    columns = table.read(wanted.rotation.columns, stamp_columns)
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
    keep = _advancing(times, lines, notes)
    track = Track(times[keep], quats[keep], None if typed is None else typed[keep], euler)
    return Opened(Scene(path.name, track), notes)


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
    keep: BoolArray = steps >= _SHORTEST_STEP
    if not keep.all():
        notes.append(
            f"Dropped {counted(int((~keep).sum()), 'row')} with a repeated time stamp, "
            f"the first at line {lines[~keep][0]}."
        )
    return keep
