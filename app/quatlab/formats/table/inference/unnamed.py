"""Finding the rotation in a table whose columns' names, if it has any, do not tell."""

from collections.abc import Sequence

from quatlab.errors import InputError
from quatlab.formats.common.reading import Advice, ReadOptions, UnsettledError, counted, quoted
from quatlab.formats.table.candidates import Candidate, Form
from quatlab.formats.table.inference.evidence import FITS, misfit, unit_runs
from quatlab.formats.table.inference.stamps import is_dated, rising_columns
from quatlab.formats.table.names import TimeColumn, find_times
from quatlab.formats.table.parsing.rows import Table

_POSE = (0, 1, 2, 4, 5, 6, 8, 9, 10)
# By how many numbers a row has, besides any time: what it is, and where its rotation lies.
_MATRICES = {
    9: ("Nine unnamed columns were read as a rotation matrix, row by row.", tuple(range(9))),
    12: ("Twelve unnamed columns were read as KITTI poses: 3×4 matrices, by rows.", _POSE),
    16: ("Sixteen unnamed columns were read as 4×4 matrices, by rows.", _POSE),
}


def by_position(
    table: Table, options: ReadOptions, notes: list[str]
) -> tuple[Candidate, list[TimeColumn]]:
    """The rotation and the time that the number of columns implies, if the data agrees."""
    width, line = table.width, table.lines[0] if len(table.lines) else 1
    if width < 3:
        raise InputError(f"line {line}: {counted(width, 'column')} cannot hold a rotation")
    clocks = find_times(table.names[:1] if table.names else []) or [TimeColumn(0)]

    def last(form: Form, count: int) -> Candidate:
        return Candidate(form, tuple(range(width - count, width)))

    four, three = last(Form.QUATERNION_UNORDERED, 4), last(Form.EULER_UNORDERED, 3)
    unit = width > 3 and misfit(four, table) < (FITS if width == 4 else 2 * FITS)
    if width in (3, 4) and options.euler_order:
        return three, clocks
    if options.quat_order and (width in (4, 5, 8) if table.names or unit else width == 4):
        return four, clocks
    if table.names is None:
        if width == 8 and unit:
            notes.append(
                "Eight unnamed columns were read as a TUM trajectory: t x y z qx qy qz qw."
            )
            return Candidate(Form.QUATERNION, (7, 4, 5, 6)), clocks
        timed = width not in _MATRICES
        if width - timed in _MATRICES:
            note, places = _MATRICES[width - timed]
            matrix = Candidate(Form.MATRIX, tuple(place + timed for place in places))
            if misfit(matrix, table) < FITS:
                notes.append(note)
                return matrix, clocks * timed
        if width in (4, 5) and unit:
            return four, clocks
        if width in (3, 4):
            return three, clocks

    runs, seen = unit_runs(table), describe_columns(table)
    remedy = "Say which to read, as in --columns time=1,w=2,x=3,y=4,z=5"
    if runs:
        span = f"Columns {runs[0][0] + 1} to {runs[0][-1] + 1} have unit length"
        # Three columns in front are a position, however they run.
        position = range(3 * (runs[0][0] == 3))
        time = [
            c for c in rising_columns(table, {*runs[0], *position}) if c < 2 or is_dated(table, c)
        ][:1]
        if options.quat_order and len(runs) == 1:
            named = find_times(table.names or [])
            used = f", and column {time[0] + 1} as the time" if time and not named else ""
            read = f"{span}, and were read as the quaternion{used}"
            notes.append(Advice(read, "--columns picks others."))
            return Candidate(four.form, runs[0]), named or list(map(TimeColumn, time))
        flag = columns_flag(["time"] * len(time) + list("xyzw"), (*time, *runs[0]))
        seen += f". {span}, as a quaternion has"
        remedy = f"Name them in their order, as in {flag}"
    cause = "no columns are named as a whole quaternion (w, x, y, z), Euler angles or a matrix"
    if any("gyr" in name.lower() or "angular" in name.lower() for name in table.names or []):
        cause += ", and gyroscope rates need a column for each of x, y and z"
    if not table.names:
        cause = "no four columns side by side make a unit quaternion"
        cause = "the order of the quaternion's numbers is not stated" if runs else cause
    raise UnsettledError(f"line {line - bool(table.names)}: {cause}. {seen}", remedy)


def columns_flag(meanings: Sequence[str], columns: Sequence[int]) -> str:
    pairs = zip(meanings, columns, strict=True)
    return "--columns " + ",".join(f"{meaning}={column + 1}" for meaning, column in pairs)


def describe_columns(table: Table) -> str:
    if not table.names:
        return f"The columns have no names, and are numbered 1 to {table.width}"
    more = ", …" if table.width > 24 else ""
    return f"The columns are {', '.join(map(quoted, table.names[:24]))}{more}"
