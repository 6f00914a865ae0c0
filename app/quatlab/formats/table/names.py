"""Finding the time and the rotation among a table's columns, by what their names mean."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import product


class Form(Enum):
    """How a rotation is written, most trusted first."""

    QUATERNION = "columns w, x, y, z"
    QUATERNION_FROM_0 = "columns numbered 0 to 3"
    MATRIX = "nine entries, row by row"
    YAW_PITCH_ROLL = "roll, pitch, yaw: the angles about X, Y and Z"
    QUATERNION_UNORDERED = "four columns in an order that is not stated"
    EULER_BY_AXIS = "the angles about X, Y and Z"
    EULER_UNORDERED = "three angles about axes that are not stated"


@dataclass(frozen=True)
class Rotation:
    form: Form
    columns: tuple[int, ...]


@dataclass(frozen=True)
class Time:
    column: int
    unit: str | None = None
    """A key of `SECONDS`, or "frames", or "count" for a counter of samples."""
    nanoseconds: int | None = None
    """The column of nanoseconds to add, where a stamp comes in two parts."""


SECONDS = {"h": 3600.0, "min": 60.0, "s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}


def _meanings(**spellings: str) -> dict[str, str]:
    return {word: meaning for meaning, words in spellings.items() for word in words.split()}


_TIME_UNITS = _meanings(
    h="h hr hrs hour hours",
    min="min mins minute minutes",
    s="s sec secs second seconds sek",
    ms="ms msec msecs millis millisec millisecond milliseconds",
    us="us usec usecs micros microsec microsecond microseconds",
    ns="ns nsec nsecs nanos nanosec nanosecond nanoseconds",
    frames="frame frames",
)
_ANGLE_UNITS = _meanings(deg="deg degs degree degrees grad", rad="rad rads radian radians")
_PARTS = _meanings(w="w real scalar r s", x="x i", y="y j", z="z k")
_ATTITUDES = _meanings(
    x="roll bank phi φ", y="pitch elevation theta θ", z="yaw heading azimuth psi ψ"
)
_TIME_WORDS = {"time", "times", "timestamp", "timestamps", "stamp", "elapsed", "datetime", "zeit"}
_WEAK_TIME_WORDS = {"t", "ts", "epoch", "utc", "clock", "date"}
_COUNTER_WORDS = {"counter", "count", "packet", "sample", "index", "seq", "tick"}
_QUATERNION_WORDS = {"q", "quat", "quaternion", "orientation", "attitude", "rotation", "rot"}
_EULER_WORDS = {"r", "rot", "rotate", "rotation", "euler", "eul", "angle", "ang", "orientation"}
_MATRIX_WORDS = {"r", "m", "c", "a", "mat", "matrix", "dcm", "rot", "rotation", "element"}
# A column with one of these is about a rotation without being it.
_DERIVED_WORDS = {
    *("rate", "speed", "vel", "velocity", "acc", "accel", "acceleration", "dot", "delta", "diff"),
    *("std", "sigma", "var", "cov", "covariance", "err", "error", "accuracy", "bias", "offset"),
    *("dt", "duration", "interval", "step", "gyro", "mag"),
}
_RUN_TOGETHER = re.compile(
    r"(q|quat|quaternion|r|rot|rotate|rotation|euler|orientation)([wxyz])|(q)([ijkrs])"
    r"|([wxyz])(q|quat|rot|rotation)|(time|timestamp)([mun]?s)"
)


def words(name: str) -> list[str]:
    """The lower-case words and numbers in a column's name."""
    name = unicodedata.normalize("NFKC", name).replace("μ", "u").replace("°", " deg ")
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=\b[a-z])(?=[A-Z][a-z])", " ", name)
    found = []
    for word in re.findall(
        r"[^\W\d_]+|\d+", re.sub(r"/\s*s(ec)?\b(?<=[dg]/s)", " rate", name.lower())
    ):
        joined = _RUN_TOGETHER.fullmatch(word)
        found += [part for part in joined.groups() if part] if joined else [word]
    return found


def angle_unit(name: str) -> str | None:
    return next((_ANGLE_UNITS[word] for word in words(name) if word in _ANGLE_UNITS), None)


def find_time(names: Sequence[str]) -> Time | None:
    """The column that tells the time best."""
    ranked = []
    for column, name in enumerate(names):
        found = words(name)
        if _DERIVED_WORDS.intersection(found):
            continue
        units = [_TIME_UNITS[word] for word in found if word in _TIME_UNITS]
        unit = units[-1] if units else None
        spelled = any(len(word) > 2 and _TIME_UNITS.get(word) in SECONDS for word in found)
        if _TIME_WORDS.intersection(found):
            ranked.append((0 if unit in SECONDS else 1, Time(column, unit)))
        elif (
            spelled or found == ["ms"] or (len(found) < 3 and _WEAK_TIME_WORDS.intersection(found))
        ):
            ranked.append((3 if "date" in found else 2, Time(column, unit)))
        elif unit == "frames" and "id" not in found:
            ranked.append((4, Time(column, unit)))
        elif _COUNTER_WORDS.intersection(found):
            ranked.append((5, Time(column, "count")))
    if not ranked:
        return None
    best = min(ranked, key=lambda pair: pair[0])[1]
    if best.unit == "s" and any(time == Time(best.column + 1, "ns") for _, time in ranked):
        stems = ([w for w in words(n) if w not in _TIME_UNITS] for n in names[best.column :][:2])
        if next(stems) == next(stems):
            return Time(best.column, "s", best.column + 1)
    return best


def find_rotations(names: Sequence[str]) -> list[Rotation]:
    """Every set of columns that makes a rotation, the likeliest first."""
    # Columns belong together when their names differ only in the word for the component.
    groups: dict[tuple[str, ...], dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for column, name in enumerate(names):
        found = [word for word in words(name) if word not in _ANGLE_UNITS]
        if not _DERIVED_WORDS.intersection(found):
            for stem, part in _readings(found):
                groups[stem][part].append(column)
    ranked = []
    for stem, parts in groups.items():
        for form, wanted in _shapes(set(stem)):
            if all(part in parts for part in wanted):
                anchor = parts[wanted[0]][0]
                columns = tuple(min(parts[p], key=lambda c: abs(c - anchor)) for p in wanted)
                rotation = Rotation(form, columns)
                ranked.append(((list(Form).index(form), len(stem), min(columns)), rotation))
                break
    return list(dict.fromkeys(rotation for _, rotation in sorted(ranked, key=lambda p: p[0])))


def _readings(found: list[str]) -> Iterator[tuple[tuple[str, ...], str]]:
    """Each way to read a name as a stem and a component."""
    attitudes = {_ATTITUDES[word] for word in found if word in _ATTITUDES}
    if len(attitudes) == 1:
        stem = tuple(word for word in found if word not in _ATTITUDES and word not in _PARTS)
        yield stem, f"about {attitudes.pop()}"
        return
    for i, word in enumerate(found):
        if word in _PARTS or word.isdigit():
            yield (*found[:i], *found[i + 1 :]), _PARTS.get(word, word)
    if len(found) > 2 and found[-1].isdigit() and found[-2].isdigit():
        yield tuple(found[:-2]), found[-2] + found[-1]


def _shapes(stem: set[str]) -> Iterator[tuple[Form, Sequence[str]]]:
    """The sets of components that would make a rotation of columns with this stem."""
    yield Form.QUATERNION, "wxyz"
    yield Form.YAW_PITCH_ROLL, ["about x", "about y", "about z"]
    if stem & _MATRIX_WORDS:
        for digits in ("012", "123"):
            yield Form.MATRIX, [row + column for row, column in product(digits, repeat=2)]
        yield Form.MATRIX, "012345678"
        yield Form.MATRIX, "123456789"
    if stem & _QUATERNION_WORDS:
        yield Form.QUATERNION_FROM_0, "0123"
        yield Form.QUATERNION_UNORDERED, "1234"
        yield Form.QUATERNION, "0xyz"
    if stem & _EULER_WORDS:
        yield Form.EULER_BY_AXIS, "xyz"
        yield Form.EULER_UNORDERED, "012"
        yield Form.EULER_UNORDERED, "123"
