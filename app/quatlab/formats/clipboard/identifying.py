"""Finding the conventions under which two programs print the same rotations."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np

import quatcore as qc
from quatlab.analysis.conventions import UNITS, Change, Reading, changes, readings
from quatlab.arrays import BoolArray, FloatArray
from quatlab.document.axes import Z_UP
from quatlab.document.programs import PROGRAMS, Program
from quatlab.document.turn import Turn
from quatlab.errors import InputError
from quatlab.formats.clipboard import pasting

_MOST_LISTED = 6
# In radians: rounding is never taken to explain less than the first, or more than the second.
_SLACK = 1e-4, 0.1
_UNIT_SLACK, _MOST_RADIANS = 0.1, 4 * np.pi
# Two conventions that agree on this rotation, which has no symmetry, agree on all.
_PROBE = qc.from_euler([0.37, -0.59, 0.83])
_NAMED = "blender", "threejs", "unity", "unreal", "ros", "aerospace", "maya"
_ANOTHER = "Add another example: a turn about all three axes by different angles tells the most."


@dataclass(frozen=True)
class Match:
    """A way to read A and B, and the change between them."""

    first: Reading
    change: Change
    second: Reading
    programs: str = ""
    alias: "Match | None" = None
    """Another description of the same conversion, which no example can tell from this one."""
    caveat: str = ""

    @property
    def lines(self) -> list[str]:
        named = [f"That is how {self.programs} differ."] * bool(self.programs)
        return [
            f"A is {self.first.words}.",
            f"B is {self.second.words}.",
            *self.change.words,
            *named,
            *[self.caveat] * bool(self.caveat),
        ]


@dataclass(frozen=True)
class Identified:
    """The simplest matches, of which no two would convert alike."""

    matches: list[Match]
    more: bool

    @property
    def text(self) -> str:
        count = len(self.matches)
        if not count:
            return (
                "No convention fits: no order, unit, inverse or change of axes makes each A its B. "
                "Check that both are the same rotation, from the same rest pose."
            )
        if count == 1:
            alias = self.matches[0].alias
            also = (
                ["", "No example can tell that from this description:", *alias.lines]
                if alias
                else []
            )
            return "\n".join(["One convention fits.", *self.matches[0].lines, *also])
        head = f"These examples cannot decide: {'more than ' * self.more}{count} conventions fit."
        listed = (f"{i}. " + "\n   ".join(m.lines) for i, m in enumerate(self.matches, 1))
        return "\n\n".join([f"{head} The simplest is first.", *listed, _ANOTHER])


@dataclass(frozen=True)
class _Side:
    """One program's examples under every reading that suits them."""

    readings: list[Reading]
    quats: FloatArray
    """`(examples, readings, 4)`."""
    slack: FloatArray
    """In radians, `(examples, readings)`."""
    stated: bool
    """Whether labels or code have said how to read it, so that its numbers are w, x, y, z."""
    programs: list[Program]
    """Those that it may be from."""


def identify(pairs: Sequence[tuple[str, str]]) -> Identified:
    a, b = (_side(name, texts) for name, texts in zip("AB", zip(*pairs, strict=True), strict=True))
    fitting = _fits(a.quats, b.quats, a.slack[:, None, :, None] + b.slack[:, None, None, :])
    costs = np.add.outer(np.add.outer([c.cost for c in changes()], _costs(a)), _costs(b))
    matches = list[Match]()

    def simplest(among: BoolArray) -> Match:
        c, i, j = np.unravel_index(np.where(among, costs, np.inf).argmin(), costs.shape)
        among[c, i, j] = False
        return Match(a.readings[i], changes()[c], b.readings[j])

    while fitting.any() and len(matches) < _MOST_LISTED:
        match = simplest(fitting)
        made = match.first.write(_PROBE), match.second.write(match.change(_PROBE))
        first, second = (_read_all(s.readings, v)[None] for s, v in zip((a, b), made, strict=True))
        alike = fitting & _fits(first, second, np.array([1e-6]))
        fitting &= ~alike
        # Euler angles have an alias for every naming of the axes, which tells nothing.
        alias = simplest(alike) if alike.any() and len(made[0]) == len(made[1]) == 4 else None
        caveat = _caveat(match, *made) if alike.any() else ""
        matches.append(replace(match, programs=_programs(a, b, *made), alias=alias, caveat=caveat))
    return Identified(matches, bool(fitting.any()))


def _caveat(match: Match, a: FloatArray, b: FloatArray) -> str:
    """Two lists of angles show only how they differ."""
    if len(a) != 3 or len(b) != 3:
        return ""
    if np.allclose(a * UNITS[match.first.unit][1], b * UNITS[match.second.unit][1]):
        return "The angles are the same, so any other order that both share fits as well."
    return "Renaming the axes in both gives descriptions that fit as well."


def _costs(side: _Side) -> list[float]:
    return [reading.cost for reading in side.readings]


def _fits(a: FloatArray, b: FloatArray, slack: FloatArray) -> BoolArray:
    """`(changes, readings of A, readings of B)`: whether every example agrees."""
    fitting = np.ones((len(changes()), a.shape[1], b.shape[1]), bool)
    for first, second, allowed in zip(a, b, slack, strict=True):
        cosines = np.abs(np.array([change(first) for change in changes()]) @ second.T)
        fitting &= cosines >= np.cos(allowed / 2)
    return fitting


def _read_all(ways: list[Reading], values: FloatArray) -> FloatArray:
    return np.array([reading.read(values) for reading in ways]).reshape(-1, 4)


def _side(name: str, texts: Sequence[str]) -> _Side:
    given = []
    for number, text in enumerate(texts, 1):
        try:
            given.append(_numbers(text))
            if len(given[-1].values) != len(given[0].values):
                raise InputError(f"It has {len(given[-1].values)} numbers, unlike the first.")
            if not any(_suits(way, given[-1], text) for way in readings(len(given[-1].values))):
                raise InputError(
                    "Four numbers must be a unit quaternion, or a unit axis and an angle."
                )
        except InputError as error:
            raise InputError(f"{name} of example {number}: {error}") from None
    ways = [r for r in readings(len(given[0].values)) if all(map(partial(_suits, r), given, texts))]
    stated, code = all(each.order for each in given), given[0].code
    if stated:
        words = f"{code[0].title}'s own notation" if code else "a quaternion with named parts"
        ways = [replace(way, words=f"{words}, which says how to read it") for way in ways]
    quats = np.array([_read_all(ways, each.values) for each in given])
    slack = np.array([[_slack(reading, text) for reading in ways] for text in texts])
    return _Side(ways, quats, slack, stated, [code[0]] if code else [PROGRAMS[n] for n in _NAMED])


def _numbers(text: str) -> pasting.Numbers:
    numbers = pasting.parse(text, (3, 4, 9, 16))
    if len(numbers.values) > 4:
        return pasting.Numbers(qc.to_matrix(Turn.from_matrix(numbers.values).q).ravel())
    return numbers


def _suits(reading: Reading, numbers: pasting.Numbers, text: str) -> bool:
    """Labels and code have said which number is w, and a unit that is written is believed."""
    values = numbers.values
    if numbers.order:
        return reading is readings(4)[0]
    if reading.unit_part:
        miss, whole = (abs(np.linalg.norm(v) - 1) for v in (values[reading.unit_part], values))
        # Three parts of a unit quaternion are no axis, unless rounding explains their length.
        if miss > min(_UNIT_SLACK, whole + 10.0 ** -_decimals(text)):
            return False
    if numbers.unit and reading.unit:
        return reading.unit == numbers.unit
    return reading.unit != "rad" or np.abs(values).max() <= _MOST_RADIANS


def _decimals(text: str) -> int:
    return max(map(len, re.findall(r"\.(\d+)", text)), default=0)


def _slack(reading: Reading, text: str) -> float:
    """What rounding to the printed digits can do to the rotation. Whole numbers are exact."""
    decimals = _decimals(text)
    if reading.unit == "deg" and not reading.unit_part:
        return float(np.clip(1.5 * UNITS["deg"][1] * 10.0**-decimals, *_SLACK))
    return float(np.clip(2 * 10.0**-decimals * bool(decimals), *_SLACK))


def _programs(a: _Side, b: _Side, first: FloatArray, second: FloatArray) -> str:
    """The known programs that would print `first` and `second` for one pose."""
    if max(len(first), len(second)) > 4:
        return ""
    pairs = [
        f"{one.title} and {other.title}"
        for one, other in product(a.programs, b.programs)
        if one is not other
        for poses in [product(_as_in(one, first, a.stated), _as_in(other, second, b.stated))]
        if any(qc.angle_between(p, q) < 1e-6 for p, q in poses)
    ]
    return ", or ".join(pairs[:3])


def _as_in(program: Program, values: FloatArray, stated: bool) -> list[FloatArray]:
    if len(values) == 4:
        turns = [(Turn if stated else program).from_quaternion(values)]
    else:
        turns = [program.from_angles(values), program.from_angles(np.degrees(values))]
    return [program.to_scene(turn, Z_UP).q for turn in turns]
