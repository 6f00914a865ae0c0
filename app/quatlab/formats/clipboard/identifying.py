"""Finding the conventions under which two programs print the same rotations."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations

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

    @property
    def lines(self) -> list[str]:
        named = [f"That is how {self.programs} differ."] * bool(self.programs)
        return [
            f"A is {self.first.words}.",
            f"B is {self.second.words}.",
            *self.change.words,
            *named,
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
            also = ["", "It converts the numbers just as this does:", *alias.lines] if alias else []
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
        matches.append(replace(match, programs=_programs(*made), alias=alias))
    return Identified(matches, bool(fitting.any()))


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
            if not any(_suits(reading, given[-1]) for reading in readings(len(given[-1].values))):
                raise InputError(
                    "Four numbers must be a unit quaternion, or a unit axis and an angle."
                )
        except InputError as error:
            raise InputError(f"{name} of example {number}: {error}") from None
    ways = [r for r in readings(len(given[0].values)) if all(_suits(r, each) for each in given)]
    quats = np.array([_read_all(ways, each.values) for each in given])
    slack = np.array([[_slack(reading, text) for reading in ways] for text in texts])
    return _Side(ways, quats, slack)


def _numbers(text: str) -> pasting.Numbers:
    numbers = pasting.parse(text, (3, 4, 9, 16))
    if len(numbers.values) > 4:
        return pasting.Numbers(qc.to_matrix(Turn.from_matrix(numbers.values).q).ravel())
    return numbers


def _suits(reading: Reading, numbers: pasting.Numbers) -> bool:
    """Labels and code have said which number is w, and a unit that is written is believed."""
    values = numbers.values
    if numbers.order:
        return reading is readings(4)[0]
    if reading.unit_part and abs(np.linalg.norm(values[reading.unit_part]) - 1) > _UNIT_SLACK:
        return False
    if numbers.unit and reading.unit:
        return reading.unit == numbers.unit
    return reading.unit != "rad" or np.abs(values).max() <= _MOST_RADIANS


def _slack(reading: Reading, text: str) -> float:
    """What rounding to the printed digits can do to the rotation. Whole numbers are exact."""
    decimals = max(map(len, re.findall(r"\.(\d+)", text)), default=0)
    if reading.unit == "deg" and not reading.unit_part:
        return float(np.clip(1.5 * UNITS["deg"][1] * 10.0**-decimals, *_SLACK))
    return float(np.clip(2 * 10.0**-decimals * bool(decimals), *_SLACK))


def _programs(a: FloatArray, b: FloatArray) -> str:
    """The known programs that would print these two for one pose."""
    known = [PROGRAMS[name] for name in _NAMED]
    pairs = [
        f"{first.title} and {second.title}"
        for first, second in permutations(known, 2)
        if max(len(a), len(b)) <= 4
        and any(qc.angle_between(p, q) < 1e-6 for p in _as_in(first, a) for q in _as_in(second, b))
    ]
    return ", or ".join(pairs[:3])


def _as_in(program: Program, values: FloatArray) -> list[FloatArray]:
    if len(values) == 4:
        turns = [program.from_quaternion(values)]
    else:
        turns = [program.from_angles(values), program.from_angles(np.degrees(values))]
    return [program.to_scene(turn, Z_UP).q for turn in turns]
