"""Turning a table's time stamps into seconds."""

import re
from dataclasses import dataclass

import numpy as np

from quatlab.arrays import FloatArray, IndexArray
from quatlab.errors import InputError
from quatlab.formats.reading import quoted
from quatlab.formats.table.dates import seconds_from_dates
from quatlab.formats.table.layout import Columns, Stamps
from quatlab.formats.table.names import SECONDS, Time

DEFAULT_RATE = 30.0
# With this many rows, or a first stamp this many seconds in, the stamps are a clock's readings.
_RECORDING_ROWS = 100
_CLOCK_START = 100
# Seconds since 1970, from 1973 to 2128. No two units can both put a stamp in this range.
_EPOCH = (1e8, 5e9)
_LATEST = 1e21
_UNIT_NAMES = {"ms": "milliseconds", "us": "microseconds", "ns": "nanoseconds"}
_RATE = r"(\d{1,9}(?:[.,]\d+)?)\s*(k?)(?:hz|fps)\b"
_STATED_RATES = (
    re.compile(rf"(?:rate|freq)\D{{0,20}}?{_RATE}", re.IGNORECASE),
    re.compile(
        r"(?:(?:sampl|frame|update)\w*[ _]?(?:rate|freq)|fps)\D{0,20}?(\d{1,9}(?:[.,]\d+)?)()",
        re.IGNORECASE,
    ),
    re.compile(_RATE, re.IGNORECASE),
)


@dataclass(frozen=True)
class Reading:
    values: FloatArray
    elapsed: FloatArray
    """From the first stamp, with digits that `values` may be too large to hold."""

    @property
    def first(self) -> float:
        return float(self.values[0])

    @property
    def whole(self) -> bool:
        return bool((self.elapsed == self.elapsed.round()).all())


def rate_of(time_unit: str | None) -> float | None:
    """The samples per second in a `--time-unit` such as "50hz" or "24fps"."""
    return _rate(re.fullmatch(_RATE, time_unit or "", re.IGNORECASE))


def is_time_unit(text: str) -> bool:
    return text in SECONDS or text == "frames" or rate_of(text) is not None


def seconds(
    columns: Columns, time: Time | None, titles: str, time_unit: str | None, notes: list[str]
) -> FloatArray:
    """The time of each row. `titles` is the text above the table, which may state a rate."""
    stated = next(filter(None, (_rate(pattern.search(titles)) for pattern in _STATED_RATES)), None)
    rate = rate_of(time_unit) or stated
    if time is None or (time.unit == "count" and time_unit not in SECONDS):
        counts = np.arange(len(columns.lines), dtype=float)
        if columns.rows is not None:
            counts = (columns.rows - columns.rows[0]).astype(float)
        if time and rate:
            counts = _counted(_numbers(columns.stamps[0], columns.lines).elapsed)
        return counts / _told_rate(rate, "There is no clock, so the rows", time_unit, notes)

    if re.search(rb":|\d[-/]\d+[-/]\d", columns.stamps[0][0]):
        notes.append("The dates were read as seconds from the first.")
        return seconds_from_dates(columns.stamps[0], columns.lines)
    reading = _numbers(columns.stamps[0], columns.lines)
    if time.nanoseconds is not None:
        fine = _numbers(columns.stamps[1], columns.lines)
        reading = Reading(reading.values + fine.values / 1e9, reading.elapsed + fine.elapsed / 1e9)

    unit = time_unit or time.unit
    if unit is None:
        per_second = _guess(reading, stated, notes)
    elif unit in SECONDS:
        per_second = round(1 / SECONDS[unit]) or 1 / SECONDS[unit]
    else:
        per_second = _told_rate(rate, "The frames", time_unit, notes)
    first = reading.first / per_second
    if first and (abs(first) >= _CLOCK_START or len(columns.lines) >= _RECORDING_ROWS):
        notes.append(f"Times count from the first stamp, {first:.6f} s.")
        return reading.elapsed / per_second
    return reading.values / per_second


def _rate(match: re.Match[str] | None) -> float | None:
    return (
        (float(match[1].replace(",", ".")) * (1000 if match[2] else 1) or None) if match else None
    )


def _told_rate(rate: float | None, subject: str, time_unit: str | None, notes: list[str]) -> float:
    if rate is None:
        notes.append(
            f"{subject} were taken as {DEFAULT_RATE:g} a second; --time-unit 100hz gives a rate."
        )
    elif rate_of(time_unit) is None:
        notes.append(f"{subject} were taken as {rate:g} a second, as the file states.")
    return rate or DEFAULT_RATE


def _counted(elapsed: FloatArray) -> FloatArray:
    """A counter in samples: its overflows undone, and its usual step taken as one."""
    steps = np.diff(elapsed)
    for period in (2**8, 2**16, 2**32):
        steps[(steps < -0.9 * period) & (steps > -period)] += period
    usual = np.median(steps[steps > 0]) if (steps > 0).any() else 1
    return np.cumsum(np.append(0.0, steps / usual), dtype=np.float64)


def _guess(reading: Reading, rate: float | None, notes: list[str]) -> float:
    """Stamps per second, where no unit is named. Anything but seconds is told to the user."""
    steps = np.diff(reading.elapsed)
    step = float(np.median(steps[steps > 0])) if (steps > 0).any() else 1.0
    # Keys can be up to a minute apart, but a recording has a sample a second or more.
    longest_step = 1 if len(steps) >= 20 else 60
    per_second = 1.0
    if abs(reading.first) >= _EPOCH[0] * 1e3:
        fitting = (n for n in (1e3, 1e6, 1e9) if _EPOCH[0] <= reading.first / n < _EPOCH[1])
        per_second = next(fitting, 1.0)
    if reading.whole and rate:
        per_second = 10.0 ** round(np.log10(step * rate)) if step > 1 else rate
    elif (reading.whole or per_second > 1) and step / per_second > longest_step:
        per_second = next((n for n in (1e3, 1e6) if step <= n), 1e9)
    if per_second != 1:
        names = {round(1 / SECONDS[unit]): name for unit, name in _UNIT_NAMES.items()}
        unit = names.get(round(per_second), f"{per_second:g} to the second")
        notes.append(f"The times name no unit, and were taken as {unit}; --time-unit sets one.")
    elif reading.whole and len(steps) >= 20:
        notes.append("The times name no unit, and were taken as seconds; --time-unit sets one.")
    return per_second


def _numbers(stamps: Stamps, lines: IndexArray) -> Reading:
    try:
        integers = stamps.astype(np.int64)
    except (ValueError, OverflowError):
        pass
    else:
        if np.ptp(integers.astype(float)) < 2**62:
            return Reading(integers.astype(float), (integers - integers[0]).astype(float))
    try:
        values = stamps.astype(float)
    except ValueError:
        values = np.array([_number(stamp) for stamp in stamps])
    bad = ~(np.abs(values) < _LATEST)
    if bad.any():
        row = int(np.argmax(bad))
        found = quoted(stamps[row].decode(errors="replace"))
        raise InputError(f"line {lines[row]}: the time {found} is not a usable number")
    elapsed = values - values[0]
    if abs(values[0]) >= _CLOCK_START:
        # Subtracting clock readings leaves noise in the digits that a float could not hold.
        elapsed = elapsed.round(int(-np.log10(2 * np.spacing(np.abs(values).max()))))
    return Reading(values, elapsed)


def _number(stamp: bytes) -> float:
    try:
        return float(stamp)
    except ValueError:
        return np.nan
