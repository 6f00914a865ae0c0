"""Tables of rotations: CSV and its kin, workbooks, labelled lines, TUM and KITTI poses."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from quatlab import progress
from quatlab.arrays import BoolArray, FloatArray, IndexArray
from quatlab.document import Axes, Scene, Track
from quatlab.document.axes import AEROSPACE, Z_UP
from quatlab.document.frames import natural_fps
from quatlab.document.track import LATEST, SHORTEST_STEP
from quatlab.errors import InputError
from quatlab.formats.common import limits, tracks
from quatlab.formats.common.reading import Opened, ReadOptions, UnsettledError, blaming
from quatlab.formats.table import clock, gyroscope, rotations
from quatlab.formats.table.candidates import Form
from quatlab.formats.table.inference.evidence import usual_turn
from quatlab.formats.table.inference.plan import TrackPlan, plans
from quatlab.formats.table.names import words
from quatlab.formats.table.parsing.loading import load
from quatlab.formats.table.parsing.rows import Columns, Table, tally

__all__ = ["SUFFIXES", "Table", "head", "interpret", "load"]

SUFFIXES = (".csv", ".tsv", ".txt", ".log", ".dat", ".tum", ".xlsx", ".json", ".jsonl", ".yaml")
_PREVIEW_ROWS = 2000
# In a log this long, a zero quaternion is a sensor that had no fix, and not a slip.
_LOG_ROWS = 100


def head(path: Path, options: ReadOptions) -> list[Table]:
    """The file's tables with only the first rows of each track, for a preview."""
    with blaming(path):
        tables = load(path)
    for i, table in enumerate(tables):
        parts = {table}
        with suppress(InputError):
            parts = {plan.table for plan in plans(table, options)}
        wanted = [part.lines[: _PREVIEW_ROWS // len(parts) + 2] for part in parts]
        tables[i] = table.take(np.flatnonzero(np.isin(table.lines, np.concatenate(wanted))))
    return tables


def interpret(tables: list[Table], title: str, options: ReadOptions) -> Opened:
    """The track that `options` picks among all that the tables hold."""
    limits.check_keys(max(len(table.rows) for table in tables))
    with progress.part(0, 0.1):
        found = [plan for table in tables for plan in plans(table, options)]
    names, notes = tuple(plan.title or Path(title).stem for plan in found), list[str]()
    chosen = tracks.choose(names, options.track, notes, listing=True)
    notes += found[chosen].notes
    try:
        track = _track(found[chosen], options, notes)
    except UnsettledError as error:
        error.among = names, chosen
        raise
    title += f": {names[chosen]}" * (len(names) > 1)
    scene = Scene.lone(title, track, _axes(found[chosen], notes), fps=natural_fps(track))
    return Opened(scene, notes, tracks=names, chosen=chosen)


def _axes(plan: TrackPlan, notes: list[str]) -> Axes:
    """A heading grows clockwise, as it does about a Z that points down."""
    named = {word for column in plan.rotation.columns for word in words(plan.names[column])}
    if named & {"heading", "compass", "bank", "ned", "frd"}:
        notes.append("The names are an aircraft's, so Z is shown down; View > Axes changes that.")
        return AEROSPACE
    if plan.rotation.form is Form.YAW_PITCH_ROLL:
        notes.append(
            "Z is shown up, so positive pitch lowers the nose. For an aircraft's log, choose "
            "View > Axes > Aerospace."
        )
    return Z_UP


def _track(plan: TrackPlan, options: ReadOptions, notes: list[str]) -> Track:
    time = plan.time
    stamps = [part.column for part in (time, time.fraction) if part] if time else []
    with progress.part(0.1, 0.75):
        columns = plan.table.read(plan.rotation.columns, stamps, notes)
    columns = _complete(columns, plan.rotation.form, notes)
    with progress.part(0.75, 0.85):
        track = rotations.convert(columns.numbers, columns.lines, plan, options, notes)
    turn = usual_turn(track.quats[1:][:_PREVIEW_ROWS], track.quats[:-1][:_PREVIEW_ROWS])
    with progress.part(0.85, 1):
        times = clock.seconds(columns, plan, turn, options.time_unit, notes)
    if np.abs(times).max() >= LATEST:
        raise UnsettledError("the times are too large to be seconds", "Give --time-unit")
    track, lines, values = replace(track, times=times), columns.lines, columns.numbers
    if np.count_nonzero(steps := np.diff(times)) > 1 and (steps <= 0).all():
        notes.append("The rows run from the latest to the earliest, and were reversed.")
        track = replace(track, times=times - min(times[-1], 0)).take(slice(None, None, -1))
        lines, values = lines[::-1], values[::-1]
    keep = _advancing(track.times, lines, notes)
    track = track if keep.all() else track.take(keep)
    if plan.rotation.form is not Form.RATES:
        return track
    about = plan.rotation, plan.names[plan.rotation.columns[0]], options.angle_unit
    return Track(track.times, gyroscope.integrated(track.times, values[keep], *about, notes))


def _complete(columns: Columns, form: Form, notes: list[str]) -> Columns:
    """Without the rows that have no rotation at all."""
    values = columns.numbers
    empty = np.isnan(values[:, 0])
    if values.shape[1] > 3 and form is not Form.AXIS_ANGLE and len(values) >= _LOG_ROWS:
        empty |= ~values.any(axis=1)
    if empty.all():
        raise InputError(f"line {columns.lines[0]}: no row holds a rotation")
    if not empty.any():
        return columns
    notes.append(f"Dropped {tally(columns.lines[empty], 'row', 'with no rotation')}.")
    stamps = [s[~empty] for s in columns.stamps]
    return Columns(values[~empty], stamps, columns.lines[~empty], np.flatnonzero(~empty))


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
        notes.append(f"Dropped {tally(lines[~keep], 'row', 'with a repeated time stamp')}.")
    return keep
