"""Finding where a table starts, how it is written, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from quatlab import progress
from quatlab.arrays import IndexArray
from quatlab.errors import InputError
from quatlab.formats.common.reading import counted, quoted
from quatlab.formats.table.candidates import find_rotations
from quatlab.formats.table.gyroscope import find_rates
from quatlab.formats.table.parsing.cells import Dialect, is_blank, is_comment, is_missing
from quatlab.formats.table.parsing.rows import LONGEST_LINE, Table

HEAD_LINES = 500
"""Titles and comments before the numbers are searched for this far."""
_SEPARATORS = ("\t", ";", ",", "|", None)
_SAMPLE_ROWS = 30
_SAMPLE_CHARACTERS = 40_000


def find_table(lines: list[str], numbers: IndexArray) -> Table:
    """The table in `lines`, whose line numbers are `numbers`."""
    head = {i: line for i, line in enumerate(lines[:HEAD_LINES]) if not is_blank(line)}
    if not head:
        raise InputError("the file is empty")
    if len(line := head[min(head)]) > LONGEST_LINE:
        raise InputError(
            f"line {numbers[min(head)]}: at {len(line):,} characters it is too long for a row"
        )
    head = {i: line for i, line in head.items() if len(line) <= LONGEST_LINE}
    rows = {i: line for i, line in head.items() if not is_comment(line)}
    sample = list(rows.values())[-_SAMPLE_ROWS:]
    dialect = _dialect([line[: _SAMPLE_CHARACTERS // len(sample)] for line in sample])

    def shape(line: str) -> tuple[int, int, bool]:
        """How many numbers and cells it has, and whether it starts with a number."""
        progress.report(0)
        cells = [dialect.plain(cell) is not None for cell in dialect.split(line)]
        return sum(cells), len(cells), cells[:1] == [True]

    def under_header(count: int, width: int, leading: bool) -> Table | None:
        found = ((i, shape(line)) for i, line in rows.items())
        least = max(count * 0.7, 2)
        first = next((i for i, s in found if s[0] >= least and s[2] >= leading), None)
        if first is None:
            return None
        above = {i: line for i, line in head.items() if i < first}
        index, names = _header(above, dialect, width) or (-1, None)
        if names is None:
            # A damaged first row is still a row, and must not pass for a title.
            start = next((i for i in above if i in rows and shape(lines[i])[0] > count / 2), first)
            return Table([], numbers[start:], dialect, None, width)
        groups = _headings(lines[:index], dialect, len(names))
        below = next((i for i in rows if i > index), first)
        if below < first and not dialect.count_numbers(lines[below]):
            units = dialect.split(lines[below]) + [""] * len(names)
            if all(len(unit) < 14 for unit in units) and not any(map(is_missing, units)):
                names = [f"{name} {unit}".strip() for name, unit in zip(names, units, strict=False)]
                index = below
        return Table([], numbers[index + 1 :], dialect, names, len(names), groups=groups)

    shapes = Counter(map(shape, sample))
    usual = max(shapes, key=lambda s: (s[0] > 1, shapes[s], s[0]), default=(0, 0, False))
    table = under_header(*usual)
    if table is None:
        i, line = next(iter((rows or head).items()))
        raise InputError(f"line {numbers[i]}: no rows of numbers follow {quoted(line)}")
    if not names_rotation(table):
        # The commonest lines may be of another kind, between the rows or after them.
        early = dict.fromkeys(s for s in map(shape, list(rows.values())[:12]) if s[0] > 2)
        table = next((t for s in early if (t := under_header(*s)) and names_rotation(t)), table)
    start = len(lines) - len(table.lines)
    table = replace(table, rows=lines[start:], preamble="\n".join(lines[:start]))
    return _widened(table, usual[1]) if len({s[1] for s in shapes if s[0] > 1}) == 1 else table


def names_rotation(table: Table) -> bool:
    return bool(table.names and _known(table.names, table.groups))


def _known(names: Sequence[str], headings: Sequence[str] = ()) -> int:
    """2 if these name a rotation, 1 if only the rates from which one follows, and else 0."""
    return 2 if find_rotations(names, headings) else int(bool(find_rates(names)))


def _dialect(sample: list[str]) -> Dialect:
    unit = re.search(r"\d ?(deg(rees)?|rad(ians)?)(?=[,;\t|]|$)", "".join(sample[-1:]))
    dialects = [
        Dialect(separator, comma, unit[1] if unit else "")
        for separator in _SEPARATORS
        for comma in (False, True)
    ]
    return max(dialects, key=lambda dialect: _fit(dialect, sample))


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
        progress.report(0)
        for splitter in (dialect, *map(Dialect, _SEPARATORS)):
            names = [name.rstrip(",") for name in splitter.split(line.lstrip(" #/%"))]
            if sum(dialect.plain(name) is not None for name in names) > len(names) / 2:
                continue
            known, fits = len(names) > 2 and _known(names), len(names) == width
            own = splitter.separator == dialect.separator and not is_comment(line)
            if bool(known) + fits + own >= 2 and (
                known or dialect.separator or index == max(above)
            ):
                ranked.append(((known, fits, own, index), names))
    if not ranked:
        return None
    rank, names = max(ranked, key=lambda pair: pair[0])
    return rank[-1], names


def _headings(above: list[str], dialect: Dialect, width: int) -> tuple[str, ...]:
    """The headings in the rows just over the header. Each spans the empty cells to its right."""
    tiers: list[list[str]] = []
    for line in reversed(above[-6:]):
        cells = dialect.split(line)
        if not (dialect.separator and 1 < len(cells) <= width and "" in cells[:2]):
            break
        # Serial numbers would only clutter a track's name.
        if not re.fullmatch(r"[\dA-F]*", cells[-1]):
            cells += [""] * (width - len(cells))
            for column in range(1, width):
                cells[column] = cells[column] or cells[column - 1]
            tiers.insert(0, cells)
    return tuple(" ".join(filter(None, headings)) for headings in zip(*tiers, strict=True))


def _widened(table: Table, width: int) -> Table:
    """A table whose every row has `width` values, where its header may have too few names."""
    extra, last = width - table.width, "".join(table.rows[:HEAD_LINES][-1:])
    # Without a point, the extra commas may be decimal ones.
    if not table.names or extra <= 0 or "." not in last or not names_rotation(table):
        return table
    row_names = extra == 1 and last.startswith('"')
    note = (
        f"The header lacks {counted(extra, 'name')}, so the "
        f"{'first' if row_names else 'last'} {counted(extra, 'column')} went without."
    )
    names = ["", *table.names] if row_names else table.names + [""] * extra
    return replace(table, names=names, width=width, groups=(), notes=[note])
