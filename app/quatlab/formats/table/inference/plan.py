"""Deciding what tracks a table holds, from its names, its numbers and the user's word."""

import re
from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np

from quatlab.formats.common.reading import (
    Advice,
    ColumnsError,
    ReadOptions,
    UnsettledError,
    counted,
    quoted,
)
from quatlab.formats.table.candidates import (
    FORM_WORDS,
    QUATERNION_WORDS,
    Candidate,
    Form,
    find_rotations,
)
from quatlab.formats.table.gyroscope import find_rates
from quatlab.formats.table.inference import devices
from quatlab.formats.table.inference.evidence import FITS, confirmed, misfit, unit_runs
from quatlab.formats.table.inference.stamps import best_time, is_dated, rising_columns
from quatlab.formats.table.inference.unnamed import by_position, columns_flag, describe_columns
from quatlab.formats.table.names import TimeColumn, angle_unit, find_times, words
from quatlab.formats.table.parsing.rows import LOG_ROWS, Table

IGNORED = "_"


@dataclass(frozen=True)
class TrackPlan:
    """How to read one track."""

    title: str
    table: Table
    """Only this track's rows."""
    rotation: Candidate
    time: TimeColumn | None
    clocks: list[TimeColumn]
    """Every column that is named as a time."""
    names: list[str]
    """A name for every column, which may state its unit."""
    notes: list[str]


def plans(table: Table, options: ReadOptions) -> list[TrackPlan]:
    """A plan for each track, the likeliest first."""
    notes, own = list(table.notes), table.names or [""] * table.width
    given = given_names(table, options.columns) if options.columns else [""] * table.width
    names = [a or b for a, b in zip(given, own, strict=True)]
    first = table.sample[0] if table.sample else [""] * table.width
    described = [
        f"{a} {b} {angle_unit(c) or ''}" for a, b, c in zip(given, own, first, strict=True)
    ]

    rotations = _given_rotations(given, table, options) or _named_rotations(names, table, notes)
    if not (rotations or options.quat_order or options.euler_order):
        rates = find_rates(names)
        rotations = rates if rates and not unit_runs(table) else []
    if rotations:
        clocks = find_times(names)
    else:
        rotation, clocks = by_position(table, options, notes)
        rotations = [rotation]
    taken = {column for rotation in rotations for column in rotation.columns}
    taken |= {column for column, name in enumerate(given) if name == IGNORED}
    clocks = [clock for clock in clocks if clock.column not in taken]
    chosen = [_with_unit(time, own) for time in find_times(given) if time.column not in taken]
    time = best_time(table, chosen or clocks, taken, notes)
    if time is None and not options.columns:
        time = _unnamed_time(table, rotations[0], taken, notes)
    if time:
        taken |= {time.column, (time.fraction or time).column}
    parts = devices.split(table, names, rotations[0], time, taken, notes)
    if not options.columns:
        _refuse_unlikely(next(iter(parts.values())), rotations[0])
    if {"image id", "camera id"} <= {" ".join(words(name)) for name in own}:
        notes.append(
            "A list of images and cameras holds world-to-camera rotations, the inverse of each "
            "camera's own. They were read as stored."
        )
    found = []
    for rotation in rotations:
        title = _title(table, rotation) if len(rotations) > 1 else ""
        remarks = notes + _columns_note(table, rotation, names)
        for device, part in parts.items():
            name = "/".join(filter(None, (table.sheet, device, title)))
            found.append(TrackPlan(name, part, rotation, time, clocks, described, remarks))
    return found


def _given_rotations(given: list[str], table: Table, options: ReadOptions) -> list[Candidate]:
    """What `--columns` says is believed. It may also name only the time, or columns to ignore."""
    found = find_rotations(given)
    if found:
        named = [rotation for rotation in found if not rotation.loose] or found
        return confirmed(named, table)[0] or named[:1]
    if rates := find_rates(given):
        return rates
    if any(name not in ("", IGNORED, "device") and not find_times([name]) for name in given):
        raise ColumnsError(
            f"--columns {quoted(options.columns or '')} names no whole rotation: it needs w, x, y "
            "and z, or yaw, pitch and roll, or rx, ry and rz, or rotvec_x to rotvec_z, or axis_x "
            "to axis_z and angle, or m11 to m33, or gyro_x to gyro_z"
        )
    return []


def _named_rotations(names: list[str], table: Table, notes: list[str]) -> list[Candidate]:
    found = find_rotations(names, table.groups) or find_rotations(names)
    sound, unsound = confirmed(found, table)
    # Three of a quaternion's four numbers are no angles, whatever they are called.
    angles = [r for r in sound if r.form is Form.EULER_BY_AXIS]
    small = [r for r in angles if not (np.abs(table.values[:, r.columns]) > 1).any()]
    runs = unit_runs(table) if small else []
    halves = [r for r in small if any(set(r.columns) < set(run) for run in runs)]
    sound = [rotation for rotation in sound if rotation not in halves]
    if not sound and not unsound:
        for half in halves + [r for r in found if r.form is Form.VECTOR_PART]:
            _refuse_half(table, half)
    if sound and unsound:
        titles = table.column_titles(unsound[0].columns)
        cause = f"Columns {titles} are named as a rotation, but their numbers are none"
        notes.append(Advice(cause, "--columns reads them all the same."))
    return sound or unsound[:1]


def _refuse_half(table: Table, half: Candidate) -> None:
    rest = [set(run) - set(half.columns) for run in unit_runs(table)]
    w = next((min(columns) for columns in rest if len(columns) == 1), None)
    titles = table.column_titles(half.columns)
    cause = f"columns {titles} are part of a quaternion, but no column is named as its w"
    if w is None:
        flag = columns_flag(["qx", "qy", "qz"], half.columns)
        raise UnsettledError(cause, f"To work it out from them, give {flag}")
    remedy = f"If it is w, give {columns_flag('wxyz', (w, *half.columns))}"
    raise UnsettledError(f"{cause}. Column {w + 1} makes them unit length", remedy)


def _refuse_unlikely(table: Table, rotation: Candidate) -> None:
    """Typed quaternions may have any length, but a bare x, y, z and w may be anything."""
    bare = rotation.form is Form.QUATERNION and not QUATERNION_WORDS.intersection(rotation.stem)
    apart = max(rotation.columns) - min(rotation.columns) > 3
    if bare and table.width > 5 and (FITS if apart else 2) < misfit(rotation, table) < np.inf:
        titles = table.column_titles(rotation.columns)
        cause = f"columns {titles} are far from unit length, so they are hardly a quaternion"
        remedy = f"To read them all the same, give {columns_flag('wxyz', rotation.columns)}"
        raise UnsettledError(f"{cause}. {describe_columns(table)}", remedy)


def _unnamed_time(
    table: Table, turn: Candidate, taken: set[int], notes: list[str]
) -> TimeColumn | None:
    """Dates are the time under any name. Any other likely column is pointed out."""
    likely = rising_columns(table, taken)
    if likely and is_dated(table, likely[0]):
        notes.append(f"Column {table.title(likely[0])} was taken as the time, as it holds dates.")
        return TimeColumn(likely[0])
    spare = sorted(turn.columns) == list(range(1, table.width)) and not table.gathered
    if spare and table.names and table.names[0] and np.isfinite(table.values[:, 0]).any():
        flag = f"--columns {','.join(['time', *table.names[1:]])}"
        remedy = f"If it is {table.title(0)}, say so as in {flag}"
        raise UnsettledError("no column is named as the time", remedy)
    if likely and likely[0] < 2 and len(table.sample) >= LOG_ROWS:
        seen = f"No column is named as the time, but column {table.title(likely[0])} rises like one"
        notes.append(Advice(seen, f"{columns_flag(['time'], likely[:1])} takes it."))
    return None


def _with_unit(time: TimeColumn, own: list[str]) -> TimeColumn:
    stated = find_times([f"time {own[time.column]}"])
    return replace(time, unit=time.unit or (stated[0].unit if stated else None))


def _columns_note(table: Table, rotation: Candidate, names: list[str]) -> list[str]:
    """A note, unless the names leave no doubt about which columns were used."""
    repeated = any(names[c] and names.count(names[c]) > 1 for c in rotation.columns)
    if not (rotation.loose or (repeated and not table.groups)):
        return []
    used = ", ".join(f"{column + 1} ({table.title(column)})" for column in rotation.columns)
    return [Advice(f"The rotation was taken from columns {used}", "--columns picks others.")]


def _title(table: Table, rotation: Candidate) -> str:
    """What the columns' names have in common, or else the names."""
    first = min(rotation.columns)
    if table.groups and table.groups[first]:
        return table.groups[first]
    stem = list(takewhile(lambda word: not word.endswith("trinsic"), rotation.stem))
    # The first word may be a method's name, such as "euler", and not the form's.
    own = [w for i, w in enumerate(stem) if w not in FORM_WORDS or (not i and len(stem) > 1)]
    names = table.names or [""] * table.width
    listed = ", ".join(re.sub(r"\s*[(\[].*", "", names[c]) for c in sorted(rotation.columns))
    unique = names.count(names[first]) == 1
    return " ".join(own or stem) or (listed if unique else f"columns from {first + 1}")


def given_names(table: Table, columns: str) -> list[str]:
    """The names that `--columns` gives: one per column in order, or `meaning=column` pairs."""
    entries = [entry.strip() for entry in columns.split(",")]
    if "=" not in columns:
        if len(entries) > table.width:
            raise ColumnsError(
                f"--columns has {len(entries)} names, but the table has "
                f"{counted(table.width, 'column')}"
            )
        return [entry or IGNORED for entry in entries] + [""] * (table.width - len(entries))
    names, known = [""] * table.width, [name.casefold() for name in table.names or []]
    for entry in entries:
        meaning, _, place = (part.strip() for part in entry.partition("="))
        if place.casefold() in known:
            names[known.index(place.casefold())] = meaning
        elif place.isdecimal() and len(place) < 9 and 1 <= int(place) <= table.width:
            names[int(place) - 1] = meaning
        else:
            raise ColumnsError(
                f"--columns: there is no column {quoted(place)}. {describe_columns(table)}."
            )
    return names
