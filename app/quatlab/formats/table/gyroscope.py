"""Tables that have only angular velocities, which are integrated."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import dropwhile

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.formats.common.reading import DEGREES, Advice, UnsettledError, quoted
from quatlab.formats.table.candidates import ATTITUDES, Candidate, Form
from quatlab.formats.table.names import ANGLE_UNITS, SECONDS, TIME_UNITS, angle_unit, words

_GYROSCOPE = {"gyro", "gyr", "gyros", "gyroscope", "omega", "ω", "angvel", "g", "w"}
_TURNING, _RATE = (
    {"angular", "ang", "rotation", "rot", *ANGLE_UNITS},
    {"rate", "vel", "velocity", "speed"},
)
_OTHER = {"bias", "cov", "covariance", "std", "err", "error", "offset", "acc", "acceleration", "m"}
_JOINED = re.compile(r"(gyro?|omega|g|w)([xyz])")
# The usual gyroscopes stop at 2,000 degrees a second, so a larger number is not in radians.
_MOST_RADIANS = 35
# In degrees a second.
_RATE_UNITS = {"dps": 1, "mdps": 1e-3, "mdeg": 1e-3, "dph": 1 / 3600, "rpm": 6}
# A sensor's own counts; and revolutions, or else radians, a second.
_UNCLEAR_UNITS = {"lsb", "count", "counts", "adc", "rps"}


def find_rates(names: Sequence[str]) -> list[Candidate]:
    groups: dict[tuple[str, ...], dict[str, int]] = defaultdict(dict)
    for column, name in enumerate(names):
        found = [part for word in words(name) for part in _apart(word)]
        axes = [word for word in found if word in tuple("xyz") or word in ATTITUDES]
        rate = _RATE.intersection(found) and (
            _TURNING.intersection(found) or set(axes) - set("xyz")
        )
        if axes and (rate or _GYROSCOPE.intersection(found)) and not _OTHER.intersection(found):
            stem = tuple(word for word in found if word not in axes)
            groups[stem].setdefault(ATTITUDES.get(axes[0], axes[0]), column)
    whole = ((stem, parts) for stem, parts in groups.items() if len(parts) == 3)
    return [Candidate(Form.RATES, tuple(parts[a] for a in "xyz"), stem) for stem, parts in whole]


def _apart(word: str) -> tuple[str, ...]:
    joined = _JOINED.fullmatch(word)
    return joined.groups() if joined else (word,)


def integrated(
    times: FloatArray,
    rates: FloatArray,
    found: Candidate,
    name: str,
    unit: str | None,
    notes: list[str],
) -> FloatArray:
    """`name` is a column's, and `unit` the user's word on its angles."""
    scale = DEGREES[unit] if unit else _stated_scale(name) or _likely_scale(rates, found, notes)
    # Quatlab's own export has plain "velocity" columns.
    frame = (
        "world" if "world" in found.stem or found.stem == ("velocity", "deg", "rate") else "body"
    )
    notes.append(
        f"The table has only angular velocities. They were integrated about the {frame}'s axes, "
        "from the rest pose. Any bias in them adds up, so the pose drifts more as time goes on."
    )
    return qc.integrate(times, np.radians(rates.clip(-1e15, 1e15) * scale), frame=frame)


def _stated_scale(name: str) -> float | None:
    """Degrees a second in the unit that a column's name gives."""
    found = words(name)
    if own := next((_RATE_UNITS[word] for word in found if word in _RATE_UNITS), None):
        return own
    if unit := angle_unit(name):
        per = (TIME_UNITS.get(word) for word in dropwhile(lambda w: w not in ANGLE_UNITS, found))
        return DEGREES[unit] / next((SECONDS[each] for each in per if each in SECONDS), 1)
    if unknown := next((word for word in found if word in _UNCLEAR_UNITS), None):
        raise UnsettledError(
            f"the gyroscope's rates are in {quoted(unknown)}, which has no one size",
            "If they are degrees or radians a second, say --angle-unit deg or --angle-unit rad",
        )
    return None


def _likely_scale(rates: FloatArray, found: Candidate, notes: list[str]) -> float:
    ros, small = found.stem[-2:] == ("angular", "velocity"), np.abs(rates).max() <= _MOST_RADIANS
    if small and not ros:
        raise UnsettledError(
            "the gyroscope's rates name no unit, and are small enough to be degrees or radians",
            "Say which with --angle-unit deg or --angle-unit rad",
        )
    unit = "rad" if small else "deg"
    taken = f"The rates name no unit, and were taken as {unit}/s"
    notes.append(Advice(taken, "--angle-unit sets one."))
    return DEGREES[unit]
