"""Every set of columns whose names could make a rotation."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import product

from quatlab.formats.table.names import ANGLE_UNITS, DERIVED_WORDS, meanings, words


class Form(Enum):
    """How a rotation is written, most trusted first."""

    QUATERNION = "columns w, x, y, z"
    QUATERNION_FROM_0 = "columns numbered 0 to 3"
    MATRIX = "nine entries, row by row"
    YAW_PITCH_ROLL = "roll, pitch, yaw: the angles about X, Y and Z"
    QUATERNION_UNORDERED = "four columns in an order that is not stated"
    AXIS_ANGLE = "an axis, then an angle"
    ROTATION_VECTOR = "an axis times an angle"
    EULER_BY_AXIS = "the angles about X, Y and Z"
    EULER_UNORDERED = "three angles about axes that are not stated"
    VECTOR_PART = "a unit quaternion's x, y and z"
    RATES = "angular velocities about X, Y and Z"


@dataclass(frozen=True)
class Candidate:
    """Columns that may hold a rotation, in the order of their `form`."""

    form: Form
    columns: tuple[int, ...]
    stem: tuple[str, ...] = ()
    """The words that their names share."""
    loose: bool = False
    """Whether the names only suggest that they belong together."""


PARTS = meanings(w="w real scalar r s cos", x="x i", y="y j", z="z k")
ATTITUDES = meanings(
    x="roll bank phi φ", y="pitch elevation theta θ", z="yaw heading hdg azimuth psi ψ"
)
QUATERNION_WORDS = {"q", "quat", "quats", "quaternion", "quaternions"}
_TURN_WORDS = {"orientation", "ori", "attitude", "rotation", "rot"}
_EULER_WORDS = _TURN_WORDS | {"rotate", "euler", "eul", "angle", "angles", "ang"}
_VECTOR_WORDS = {"rotvec", "rvec", "rv", "rodrigues", "helical", "expmap"}
_MATRIX_WORDS = {"r", "m", "c", "a", "mat", "matrix", "dcm", "rot", "rotation", "element"}
FORM_WORDS = QUATERNION_WORDS | _EULER_WORDS | _VECTOR_WORDS | {"m", "axis", "matrix"}
_PLACE_WORDS = {"pos", "position", "translation", "location", "mm", "cm"}
# A vehicle's payload, its orders and its increments come after its own attitude.
_SECOND_WORDS = {"gimbal", "mount", "des", "desired", "target", "setpoint", "sp", "cmd", "rc"}
_SECOND_WORDS |= {"dq", "inc", "goal", "command", "commanded"}
_ABOUT = ("about x", "about y", "about z")

_Groups = dict[tuple[str, ...], dict[str, list[int]]]


def find_rotations(names: Sequence[str], headings: Sequence[str] = ()) -> list[Candidate]:
    """The likeliest first. They may share columns; only the data can tell which are real."""
    split = [[word for word in words(name) if word not in ANGLE_UNITS] for name in names]
    split = [[] if DERIVED_WORDS.intersection(found) else found for found in split]
    # Columns belong together when their names differ only in the word for the component.
    groups: _Groups = defaultdict(lambda: defaultdict(list))
    for column, found in enumerate(split):
        heading = words(headings[column]) if headings else []
        for stem, part in _readings(found):
            groups[*heading, *stem][part].append(column)
    rotations = []
    for stem, parts in groups.items():
        for form, wanted, loose in _shapes(stem):
            if sets := _sets(parts, wanted):
                rotations += [Candidate(form, columns, stem, loose) for columns in sets]
                break
        rotations += _axes_and_angles(stem, parts, split)
    rotations += [*_mixed_quaternions(split), *_mixed_attitudes(groups)]
    rotations.sort(key=_rank)
    unique: dict[tuple[int, ...], Candidate] = {}
    for rotation in rotations:
        if rotation.columns not in unique or unique[rotation.columns].loose > rotation.loose:
            unique[rotation.columns] = rotation
    return list(unique.values())


def _rank(rotation: Candidate) -> tuple[int, ...]:
    stem, columns = rotation.stem, rotation.columns
    second = bool(_SECOND_WORDS.intersection(stem))
    return second, list(Form).index(rotation.form), len(stem), min(columns)


def _readings(found: list[str]) -> Iterator[tuple[tuple[str, ...], str]]:
    """Each way to read a name as a stem and a component."""
    attitudes = {ATTITUDES[word] for word in found if word in ATTITUDES}
    if len(attitudes) == 1 and not QUATERNION_WORDS.intersection(found):
        part = attitudes.pop()
        stem = tuple(w for w in found if w not in ATTITUDES and w not in tuple("xyz"))
        yield stem, f"about {part}"
        return
    for i, word in enumerate(found):
        rest = (*found[:i], *found[i + 1 :])
        if word in PARTS or word.isdigit():
            yield rest, PARTS.get(word, word)
        if word in tuple("rphy"):
            yield rest, f"initial {word.replace('h', 'y')}"
    if len(found) > 2 and found[-1].isdigit() and found[-2].isdigit():
        yield tuple(found[:-2]), found[-2] + found[-1]


def _shapes(ordered: tuple[str, ...]) -> Iterator[tuple[Form, Sequence[str], bool]]:
    """The components that would make a rotation of columns with this stem, and if only loosely."""
    stem = set(ordered)
    yield Form.QUATERNION, "wxyz", False
    yield Form.YAW_PITCH_ROLL, _ABOUT, False
    if stem & _MATRIX_WORDS:
        for digits in ("012", "123"):
            yield Form.MATRIX, [row + column for row, column in product(digits, repeat=2)], False
        yield Form.MATRIX, "012345678", False
        yield Form.MATRIX, "123456789", False
    vector = stem & _VECTOR_WORDS or {"axis", "angle"} == set(ordered[-2:])
    vector = vector or (stem & _TURN_WORDS and stem & {"vec", "vector"})
    if stem & (QUATERNION_WORDS | _TURN_WORDS) or vector:
        yield Form.QUATERNION_FROM_0, "0123", False
        yield Form.QUATERNION_UNORDERED, "1234", False
        yield Form.QUATERNION, "0xyz", False
    if stem & QUATERNION_WORDS:
        yield Form.VECTOR_PART, "xyz", True
    elif vector:
        yield from ((Form.ROTATION_VECTOR, parts, False) for parts in ("xyz", "012", "123"))
    elif not stem & _PLACE_WORDS:
        if stem <= {"r"} or stem & _EULER_WORDS:
            yield Form.YAW_PITCH_ROLL, ["initial r", "initial p", "initial y"], not stem
        if stem & _EULER_WORDS or ordered[-1:] == ("r",):
            loose = not stem & _EULER_WORDS
            yield Form.EULER_BY_AXIS, "xyz", loose
            yield from ((Form.EULER_UNORDERED, parts, loose) for parts in ("012", "123"))


def _sets(parts: dict[str, list[int]], wanted: Sequence[str]) -> list[tuple[int, ...]]:
    """A column for each wanted part. Where names repeat, each run that has every part once."""
    if not all(part in parts for part in wanted):
        return []
    listed = sorted((column, part) for part in wanted for column in parts[part])
    windows = (listed[i : i + len(wanted)] for i in range(len(listed)))
    runs = [{part: column for column, part in window} for window in windows]
    runs = [run for run in runs if len(run) == len(wanted)]
    if len(runs) > 1:  # x, y, z stay together and in order.
        runs = [run for run in runs if "xyz" in "".join(run)] or runs
        runs = [r for r in runs if max(r.values()) - min(r.values()) < len(r)] or runs
    runs = runs or [{part: parts[part][0] for part in wanted}]
    return [tuple(run[part] for part in wanted) for run in runs]


def _axes_and_angles(
    stem: tuple[str, ...], parts: dict[str, list[int]], split: list[list[str]]
) -> Iterator[Candidate]:
    """An x, y and z, with the nearest column that is simply an angle."""
    sets = _sets(parts, "xyz")
    angles = [
        column
        for column, found in enumerate(split if sets else [])
        if {"angle", "theta"}.intersection(found) and not set("xyz").intersection(found)
    ]
    for axis in sets if angles else []:
        angle = min(angles, key=lambda column: abs(column - axis[1] - 0.1))
        if "axis" in stem or abs(angle - axis[1]) == 2:
            yield Candidate(Form.AXIS_ANGLE, (*axis, angle), stem, "axis" not in stem)


def _mixed_quaternions(split: list[list[str]]) -> Iterator[Candidate]:
    """Four neighbours such as qx, qy, qz, w, whose stems differ."""
    ends = [next((PARTS[w] for w in reversed(found) if w in PARTS), "-") for found in split]
    for start in range(len(split) - 3):
        run = "".join(ends[start : start + 4])
        if run in ("wxyz", "xyzw"):
            columns = tuple(start + run.index(part) for part in "wxyz")
            stem = tuple(word for word in split[columns[1]] if word not in PARTS)
            yield Candidate(Form.QUATERNION, columns, stem, loose=True)


def _mixed_attitudes(groups: _Groups) -> Iterator[Candidate]:
    """A roll and a pitch, with a heading from elsewhere, as from a compass."""
    spare = [
        (stem, parts)
        for stem, parts in groups.items()
        if not all(part in parts for part in _ABOUT) and not _SECOND_WORDS.intersection(stem)
    ]
    headings = [column for _, parts in spare for column in parts.get(_ABOUT[2], [])]
    for stem, parts in spare if headings else []:
        for roll, pitch in _sets(parts, _ABOUT[:2]):
            yaw = min(headings, key=lambda column: abs(column - pitch))
            yield Candidate(Form.YAW_PITCH_ROLL, (roll, pitch, yaw), stem, loose=True)
