"""Dates and times of day as text."""

import re
import warnings
from contextlib import suppress
from datetime import date

import numpy as np

from quatlab.arrays import FloatArray, IndexArray
from quatlab.errors import InputError
from quatlab.formats.reading import quoted
from quatlab.formats.table.layout import Stamps

_DAY = 86_400
_STAMP = re.compile(
    r"(?:(?P<date>\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4})(?:[T_, ]+|$))?"
    r"(?:(?P<a>\d{1,3}):(?P<b>\d\d)(?::(?P<c>\d\d))?(?:[.,:](?P<fraction>\d+))?"
    r"\s*(?P<half>[AP]M)?\s*(?:Z|UTC|GMT)?\s*(?:(?P<sign>[+-])(?P<zone>\d\d):?(?P<rest>\d\d)?)?)?",
    re.IGNORECASE,
)


def seconds_from_dates(stamps: Stamps, lines: IndexArray) -> FloatArray:
    """Seconds from the first of `stamps`."""
    if re.match(rb"\s*[12]\d{3}-", stamps[0]):
        with suppress(ValueError, Warning), warnings.catch_warnings(action="error"):
            moments = np.strings.rstrip(np.strings.strip(stamps), b"Z").astype("datetime64[ns]")
            if not np.isnat(moments).any():
                return np.asarray((moments - moments[0]) / np.timedelta64(1, "s"))
    parts = [_parse(stamp, line) for stamp, line in zip(stamps, lines, strict=True)]
    dates, whole, fractions = zip(*parts, strict=True)
    elapsed = np.subtract(whole, whole[0]) + np.subtract(fractions, fractions[0])
    if not any(dates):
        days = np.concatenate([[0], np.cumsum(np.diff(elapsed) < -_DAY / 2)])  # past midnight
    else:
        days = _days(dates, lines)
    return np.asarray(elapsed + _DAY * days, float).round(9)


def _parse(stamp: bytes, line: int) -> tuple[str, int, float]:
    """The date as written, the whole seconds since its midnight, and the fraction."""
    text = stamp.decode(errors="replace").strip()
    found = _STAMP.fullmatch(text)
    if not found or not text:
        raise InputError(f"line {line}: the time {quoted(text)} is not a date or a time of day")
    hours, minutes, seconds = (int(found[part] or 0) for part in "abc")
    if found["c"] is None and (found["fraction"] or not (found["date"] or found["half"])):
        hours, minutes, seconds = 0, hours, minutes  # a stopwatch's 01:23.4
    if found["half"]:
        hours = hours % 12 + 12 * (found["half"].upper() == "PM")
    zone = 60 * int(found["zone"] or 0) + int(found["rest"] or 0)
    minutes += zone if found["sign"] == "-" else -zone
    fraction = float(f"0.{found['fraction'] or 0}")
    return found["date"] or "", 3600 * hours + 60 * minutes + seconds, fraction


def _days(dates: tuple[str, ...], lines: IndexArray) -> FloatArray:
    """Days from the first date. Of day-first and month-first, the one that spans less is meant."""
    readings: list[FloatArray] = []
    furthest = 0
    for day_first in (True, False):
        known = {text: _ordinal(text, day_first) for text in set(dates)}
        days = np.array([known[text] for text in dates])
        if np.isnan(days).any():
            furthest = max(furthest, int(np.argmax(np.isnan(days))))
        else:
            readings.append(days - days[0])
    if not readings:
        raise InputError(f"line {lines[furthest]}: {quoted(dates[furthest])} is not a date")
    return min(readings, key=lambda days: float(np.ptp(days)))


def _ordinal(text: str, day_first: bool) -> float:
    try:
        a, b, c = map(int, re.split(r"[-/.]", text))
        year, month, day = (a, b, c) if a > 31 else (c, b, a) if day_first else (c, a, b)
        return date(year + 2000 * (year < 100), month, day).toordinal()
    except ValueError:
        return np.nan
