"""What the words in a column's name mean, and which columns are named as a time."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class TimeColumn:
    """A column that may tell the time."""

    column: int
    unit: str | None = None
    """A key of `SECONDS`, or "frames", or "count" for a counter of samples."""
    fraction: "TimeColumn | None" = None
    """The column to add, where a stamp comes as whole seconds and a remainder."""


SECONDS = {"days": 86400.0, "h": 3600.0, "min": 60.0, "s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}


def meanings(**spellings: str) -> dict[str, str]:
    return {word: meaning for meaning, words in spellings.items() for word in words.split()}


TIME_UNITS = meanings(
    days="day days",
    h="h hr hrs hour hours",
    min="min mins minute minutes",
    s="s sec secs second seconds sek",
    ms="ms msec msecs millis millisec millisecs millisecond milliseconds",
    us="us usec usecs micros microsec microsecs microsecond microseconds",
    ns="ns nsec nsecs nanos nanosec nanosecs nanosecond nanoseconds",
    frames="frame frames",
)
ANGLE_UNITS = meanings(
    deg="deg degs degree degrees grad",
    rad="rad rads radian radians",
    mrad="mrad millirad milliradian milliradians",
    ddeg="ddeg decideg decidegree decidegrees",
    cdeg="cdeg cd centideg centidegree centidegrees",
)
# A column with one of these is about a rotation or a time without being it.
DERIVED_WORDS = {
    *("rate", "speed", "vel", "velocity", "acc", "accel", "acceleration", "dot", "delta", "diff"),
    *("std", "sigma", "var", "cov", "covariance", "err", "error", "accuracy", "bias", "offset"),
    *("dt", "duration", "interval", "gyro", "mag"),
}
_TIME_WORDS = {"time", "times", "timestamp", "timestamps", "stamp", "elapsed", "datetime", "zeit"}
_TIME_WORDS |= {"systime", "uptime", "runtime", "unixtime", "gpstime", "simtime", "时间", "時間"}
_WEAK_TIME_WORDS = {"t", "ts", "epoch", "utc", "clock", "date"}
_COUNTER_WORDS = {"counter", "count", "packet", "sample", "index", "seq", "tick"}
_RUN_TOGETHER = re.compile(
    r"(q|quat|quaternion|r|rot|rotate|rotation|euler|orientation|ori|angle|axis|rv|rvec|rotvec)"
    r"([wxyz])|(q|quat)([ijkrs])|([wxyz])(q|quat|rot|rotation)|(time|timestamp)([mun]?s)"
)


def words(name: str) -> list[str]:
    """The lower-case words and numbers in a column's name."""
    name = unicodedata.normalize("NFKC", name).replace("μ", "u").replace("°", " deg ")
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=\b[a-z])(?=[A-Z][a-z])", " ", name)
    name = re.sub(r"(?<=[A-Z])(?=(?:Roll|Pitch|Yaw|Quat|Rot|Time))", " ", name).lower()
    found: list[str] = []
    for word in re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[dg]) ?/ ?s(ec)?\b", " rate", name)):
        joined = _RUN_TOGETHER.fullmatch(word)
        parts = [part for part in joined.groups() if part] if joined else [word]
        # The R of "rx" is for rotation; an R on its own may be for right.
        found += ["rot", parts[1]] if joined and parts[0] == "r" else parts
    return found


def angle_unit(name: str) -> str | None:
    return next((ANGLE_UNITS[word] for word in words(name) if word in ANGLE_UNITS), None)


def find_times(names: Sequence[str]) -> list[TimeColumn]:
    """The columns that are named as a time, the likeliest first."""
    ranked = []
    for column, name in enumerate(names):
        found = words(name)
        if DERIVED_WORDS.intersection(found) or "step" in found:
            continue
        units = [TIME_UNITS[word] for word in found if word in TIME_UNITS]
        unit = None if not units or "of day" in " ".join(found) else units[-1]
        spelled = unit != "days" and any(len(w) > 2 and TIME_UNITS.get(w) in SECONDS for w in found)
        weak = found == ["ms"] or (len(found) < 3 and _WEAK_TIME_WORDS.intersection(found))
        if _TIME_WORDS.intersection(found):
            ranked.append((0 if unit in SECONDS else 1, TimeColumn(column, unit)))
        elif spelled or weak:
            if not {"x", "y", "z"}.intersection(found):  # t_x is a translation.
                ranked.append((3 if "date" in found else 2, TimeColumn(column, unit)))
        elif unit == "frames" and "id" not in found:
            ranked.append((4, TimeColumn(column, unit)))
        elif _COUNTER_WORDS.intersection(found):
            ranked.append((5, TimeColumn(column, "count")))
    return [time for _, time in sorted(ranked, key=lambda pair: pair[0])]
