"""Finding where a table starts and how it is written, and reading its columns."""

import math
import re
import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quatlab import progress
from quatlab.arrays import FloatArray, IndexArray
from quatlab.errors import InputError
from quatlab.formats.reading import counted, quoted
from quatlab.formats.table.cells import Dialect, is_blank, is_comment, uncommented
from quatlab.formats.table.names import find_rotations

_SEPARATORS = ("\t", ";", ",", "|", None)
# Titles and comments before the numbers are searched for this far.
_HEAD_LINES = 500
_SAMPLE_ROWS = 30
_LONGEST_LINE = 100_000
_LONGEST_STAMP = 48
_BLOCK_ROWS = 5000
# Only a recording breaks off in mid-row; in a short table that is a slip.
_LOG_ROWS = 20

Stamps = NDArray[np.bytes_]


@dataclass(frozen=True)
class Columns:
    """Some columns of every row."""

    numbers: FloatArray
    stamps: list[Stamps]
    """Times stay text, since a float cannot hold a clock's every digit."""
    lines: IndexArray
    cut_line: int = 0
    """The last line, if it was left out because the recording broke off in it."""
    rows: IndexArray | None = None
    """If some rows were dropped, the places of these among all."""


@dataclass(frozen=True)
class Table:
    lines: list[str]
    start: int
    """The index of the first line after the titles and the header."""
    dialect: Dialect
    names: list[str] | None
    width: int

    @property
    def titles(self) -> str:
        return "\n".join(self.lines[: self.start])

    def title(self, column: int) -> str:
        return quoted(self.names[column]) if self.names else str(column + 1)

    def read(self, numbers: Sequence[int], stamps: Sequence[int]) -> Columns:
        """The given columns, or an error that names the first line with a fault.

        A row whose `numbers` are all missing has NaN for them.
        """
        end, cut_line = len(self.lines), 0
        if end - self.start >= _LOG_ROWS:
            before, last = (len(self.dialect.split(line)) for line in self.lines[-2:])
            if last < before == self.width and self.dialect.count_numbers(self.lines[-1]):
                end, cut_line = end - 1, end
        blocks = (
            self._read_block(block, numbers, stamps)
            for block in progress.blocks(end - self.start, _BLOCK_ROWS)
        )
        parts = [part for part in blocks if part]
        if not parts:
            raise InputError("there are no rows of numbers under the header")
        return Columns(
            np.concatenate([part.numbers for part in parts]),
            [np.concatenate([part.stamps[i] for part in parts]) for i in range(len(stamps))],
            np.concatenate([part.lines for part in parts]),
            cut_line,
        )

    def _read_block(
        self, block: slice, numbers: Sequence[int], stamps: Sequence[int]
    ) -> Columns | None:
        body = self.lines[self.start + block.start : self.start + block.stop]
        columns = self._read_at_once(body, np.arange(block.start, block.stop), numbers, stamps)
        if columns is None:
            rows = [i for i, line in enumerate(body) if not (is_blank(line) or is_comment(line))]
            if rows:
                body, places = [body[i] for i in rows], np.array(rows, np.intp) + block.start
                columns = self._read_at_once(body, places, numbers, stamps)
                columns = columns or self._read_by_cell(body, places, numbers, stamps)
        return columns

    def _read_at_once(
        self, body: list[str], places: IndexArray, numbers: Sequence[int], stamps: Sequence[int]
    ) -> Columns | None:
        """NumPy's fast reader, for regular rows. None if there is any doubt."""
        separator = self.dialect.separator
        if self.dialect.decimal_comma:
            if separator == "," or any("." in line for line in body):
                return None
            body = [line.replace(",", ".") for line in body]
        # Naming every column makes NumPy check each row's length. Unwanted ones cost one byte.
        count = len(body[0].split(separator))
        kinds = dict.fromkeys(range(count), "S1")
        kinds |= dict.fromkeys(numbers, "f8") | dict.fromkeys(stamps, f"S{_LONGEST_STAMP}")
        if len(kinds) != count or count < self.width:
            return None
        try:
            with warnings.catch_warnings(action="error"):
                layout = [(str(column), kind) for column, kind in kinds.items()]
                rows = np.loadtxt(body, layout, None, separator, ndmin=1)
        except (ValueError, UserWarning):
            return None
        values = np.column_stack([rows[str(column)] for column in numbers])
        texts: list[Any] = [rows[str(column)].copy() for column in stamps]
        spilled = any(rows[str(column)].any() for column in range(self.width, count))
        marked = kinds[0] != "f8" and np.isin(rows["0"].astype("S1"), [b"#", b"/", b"%"]).any()
        odd = any(mark in text.tobytes() for text in texts for mark in (b'"', b","))
        sound = (
            np.isfinite(values).all()
            or (np.isfinite(values).all(1) | np.isnan(values).all(1)).all()
        )
        if len(rows) != len(body) or spilled or marked or odd or not sound:
            return None
        return Columns(values, texts, places + self.start + 1)

    def _read_by_cell(
        self, body: list[str], places: IndexArray, numbers: Sequence[int], stamps: Sequence[int]
    ) -> Columns:
        lines, plain = places + self.start + 1, self.dialect.plain
        values: list[list[float]] = []
        texts: list[list[bytes]] = [[] for _ in stamps]
        # With white space between cells, a missing one would shift the rest.
        least = max(*numbers, *stamps) + 1 if self.dialect.separator else self.width
        for line, text in zip(lines, body, strict=True):
            cells = self.dialect.split(re.sub(r"\s+#.*", "", text))
            # Empty cells at the end of a row are there, if their separators are.
            if self.dialect.separator and text.count(self.dialect.separator) + 1 >= least:
                cells += [""] * (least - len(cells))
            if not least <= len(cells) <= self.width:
                raise InputError(
                    f"line {line}: there {'is' if len(cells) == 1 else 'are'} "
                    f"{counted(len(cells), 'value')}, but the table has {self.width} columns"
                )
            row = [float(plain(cells[column]) or "nan") for column in numbers]
            absent = all(not cells[column] or _is_missing(cells[column]) for column in numbers)
            for column, value in zip(numbers, row, strict=True):
                if not (absent or math.isfinite(value)):
                    found = f"holds {quoted(cells[column])}" if cells[column] else "is empty"
                    raise InputError(
                        f"line {line}: column {self.title(column)} {found}, "
                        "where a finite number is needed"
                    )
            values.append(row)
            for column, found_so_far in zip(stamps, texts, strict=True):
                found_so_far.append((plain(cells[column]) or cells[column]).encode())
        stamp_arrays = [np.array(text, f"S{_LONGEST_STAMP}") for text in texts]
        return Columns(np.array(values), stamp_arrays, lines)


def find_table(text: str) -> Table:
    lines = text.rstrip().split("\n")
    head = {i: line for i, line in enumerate(lines[:_HEAD_LINES]) if not is_blank(line)}
    if not head:
        raise InputError("the file is empty")
    for i, line in head.items():
        if len(line) > _LONGEST_LINE:
            raise InputError(f"line {i + 1}: at {len(line):,} characters it is too long for a row")
    rows = {i: line for i, line in head.items() if not is_comment(line)}
    sample = list(rows.values())[-_SAMPLE_ROWS:]
    dialects = [Dialect(separator, comma) for separator in _SEPARATORS for comma in (False, True)]
    dialect = max(dialects, key=lambda dialect: _fit(dialect, sample))

    shapes = Counter((dialect.count_numbers(line), len(dialect.split(line))) for line in sample)
    numbers, width = max(shapes, key=lambda s: (s[0] > 1, shapes[s], s[0]), default=(0, 0))
    first = next(
        (i for i, line in rows.items() if dialect.count_numbers(line) >= max(numbers * 0.7, 2)),
        len(lines),
    )
    if first == len(lines):
        i, line = next(iter((rows or head).items()))
        raise InputError(f"line {i + 1}: no rows of numbers follow {quoted(line)}")
    above = {i: line for i, line in head.items() if i < first}
    found = _header(above, dialect, width)
    if found:
        index, names = found
        below = next((i for i in rows if i > index), None)
        if below is not None and below < first and not dialect.count_numbers(lines[below]):
            units = dialect.split(lines[below]) + [""] * len(names)
            if all(len(unit) < 14 for unit in units) and not any(map(_is_missing, units)):
                names = [f"{name} {unit}".strip() for name, unit in zip(names, units, strict=False)]
                index = below
        return Table(lines, index + 1, dialect, names, len(names))
    # A damaged first row is still a row, and must not pass for a title.
    damaged = (i for i in above if i in rows and dialect.count_numbers(lines[i]) > numbers / 2)
    return Table(lines, next(damaged, first), dialect, None, width)


def _is_missing(cell: str) -> bool:
    return cell.lower() in ("nan", "-nan", "null", "n/a", "na", "#n/a", "none")


def _fit(dialect: Dialect, sample: list[str]) -> tuple[float, int]:
    """More numbers are better and other cells worse; then, fewer separators of thousands."""
    cells = [cell for line in sample for cell in dialect.split(line)]
    numbers = [cell for cell in cells if dialect.plain(cell) is not None]
    foreign = sum(("." if dialect.decimal_comma else ",") in cell for cell in numbers)
    others = [cell for cell in cells if dialect.plain(cell) is None]
    torn = sum(bool(re.search(r"\d[;\t|]\s*-?\d|^-?\d+ +-?\d+$", cell)) for cell in others)
    return len(numbers) - 2 * torn, -foreign


def _header(above: dict[int, str], dialect: Dialect, width: int) -> tuple[int, list[str]] | None:
    """The line that names the columns: best, one that names a rotation and fits the rows."""
    ranked = []
    for index, line in above.items():
        for splitter in (dialect, *map(Dialect, _SEPARATORS)):
            names = splitter.split(uncommented(line))
            if sum(dialect.plain(name) is not None for name in names) > len(names) / 2:
                continue
            known, fits = bool(find_rotations(names)), len(names) == width
            own = splitter.separator == dialect.separator and not is_comment(line)
            if known + fits + own >= 2 and (known or dialect.separator or index == max(above)):
                ranked.append(((known, fits, own, index), names))
    if not ranked:
        return None
    rank, names = max(ranked, key=lambda pair: pair[0])
    return rank[-1], names
