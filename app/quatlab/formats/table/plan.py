"""Deciding which of a table's columns to read, from their names, their count or the user's word."""

from dataclasses import dataclass

import numpy as np

from quatlab.errors import InputError
from quatlab.formats.reading import ReadOptions, UnsettledError, counted, quoted
from quatlab.formats.table.layout import Table
from quatlab.formats.table.names import Form, Rotation, Time, find_rotations, find_time

_EXAMPLE = "--columns time=1,w=2,x=3,y=4,z=5"
_KITTI = (0, 1, 2, 4, 5, 6, 8, 9, 10)


@dataclass(frozen=True)
class Plan:
    time: Time | None
    rotation: Rotation
    names: list[str]
    """A name for every column, which may state its unit."""


def plan(table: Table, options: ReadOptions, notes: list[str]) -> Plan:
    own_names = table.names or [""] * table.width
    names = _renamed(table, options.columns) if options.columns else own_names
    rotations = find_rotations(names)
    if not rotations:
        if options.columns:
            raise UnsettledError(
                f"--columns {quoted(options.columns)} names no whole rotation: it needs w, x, y "
                "and z, or yaw, pitch and roll, or rx, ry and rz, or m11 to m33"
            )
        return _by_position(table, options, notes)
    best = rotations[0]
    rivals = [other for other in rotations[1:] if other.form is best.form]
    if rivals or any(names.count(names[column]) > 1 for column in best.columns):
        used = ", ".join(f"{column + 1} ({table.title(column)})" for column in best.columns)
        notes.append(f"Several columns could be the rotation. Used {used}; --columns picks others.")
    time = find_time(names) or find_time(own_names)
    if time is None and not options.columns:
        _refuse_unnamed_time(table, best)
    if time and time.unit is None:
        stated = find_time([f"time {own_names[time.column]}"])
        time = Time(time.column, stated.unit if stated else None)
    if time and time.column in best.columns:
        time = None
    return Plan(time, best, [f"{a} {b}" for a, b in zip(names, own_names, strict=True)])


def _refuse_unnamed_time(table: Table, rotation: Rotation) -> None:
    """One spare column in front is most likely the time, under a name that we do not know."""
    if table.names and table.names[0] and sorted(rotation.columns) == list(range(1, table.width)):
        raise UnsettledError(
            f"no column is named as the time. If it is {table.title(0)}, say so as in "
            f"--columns {','.join(['time', *table.names[1:]])}"
        )


def _renamed(table: Table, columns: str) -> list[str]:
    """The names that `--columns` gives: one per column in order, or `meaning=column` pairs."""
    entries = [entry.strip() for entry in columns.split(",")]
    if "=" not in columns:
        if len(entries) > table.width:
            raise UnsettledError(
                f"--columns has {len(entries)} names, but the table has "
                f"{counted(table.width, 'column')}"
            )
        return entries + [""] * (table.width - len(entries))
    names, known = [""] * table.width, [name.casefold() for name in table.names or []]
    for entry in entries:
        meaning, _, place = (part.strip() for part in entry.partition("="))
        if place.casefold() in known:
            names[known.index(place.casefold())] = meaning
        elif place.isdecimal() and len(place) < 9 and 1 <= int(place) <= table.width:
            names[int(place) - 1] = meaning
        else:
            raise UnsettledError(
                f"--columns: there is no column {quoted(place)}. {_listing(table)}"
            )
    return names


def _by_position(table: Table, options: ReadOptions, notes: list[str]) -> Plan:
    """The layout that a number of unnamed columns implies."""
    width, names = table.width, table.names or [""] * table.width
    time = find_time(names[:1]) or Time(0)

    def last(form: Form, count: int) -> Plan:
        rotation = Rotation(form, tuple(range(width - count, width)))
        return Plan(time if width > count else None, rotation, names)

    if width in (3, 4) and options.euler_order:
        return last(Form.EULER_UNORDERED, 3)
    if width in (4, 5, 8) and options.quat_order:
        return last(Form.QUATERNION_UNORDERED, 4)
    if table.names is None:
        if width == 8:
            notes.append(
                "Eight unnamed columns were read as a TUM trajectory: t x y z qx qy qz qw."
            )
            return Plan(time, Rotation(Form.QUATERNION, (7, 4, 5, 6)), names)
        if width == 12:
            notes.append("Twelve unnamed columns were read as KITTI poses: 3×4 matrices, by rows.")
            return Plan(None, Rotation(Form.MATRIX, _KITTI), names)
        if width in (9, 10):
            notes.append("Nine unnamed columns were read as a rotation matrix, row by row.")
            return last(Form.MATRIX, 9)
        if width == 5 or (width == 4 and _has_unit_rows(table)):
            return last(Form.QUATERNION_UNORDERED, 4)
        if width in (3, 4):
            return last(Form.EULER_UNORDERED, 3)
    if width < 3:
        raise InputError(
            f"line {table.start + 1}: {counted(width, 'column')} cannot hold a rotation"
        )
    raise UnsettledError(
        f"line {table.start + (not table.names)}: no columns are named as a whole quaternion "
        f"(w, x, y, z), Euler angles or a matrix. {_listing(table)} "
        f"Say which to read, as in {_EXAMPLE}"
    )


def _has_unit_rows(table: Table) -> bool:
    lengths = np.linalg.norm(table.read(range(4), []).numbers.clip(-2, 2), axis=1)
    return bool(np.median(np.nan_to_num(np.abs(lengths - 1))) < 0.05)


def _listing(table: Table) -> str:
    if not table.names:
        return f"The columns have no names, and are numbered 1 to {table.width}."
    more = ", …" if table.width > 24 else ""
    return f"The columns are {', '.join(map(quoted, table.names[:24]))}{more}."
