"""Round numbers for the ticks of a scale."""

import math

import numpy as np

from quatlab.arrays import FloatArray


def round_step(at_least: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that is not below `at_least`."""
    decade = 10.0 ** math.floor(math.log10(at_least))
    return next(m * decade for m in (1, 2, 5, 10) if m * decade >= at_least * (1 - 1e-9))


def multiples(step: float, start: float, end: float) -> FloatArray:
    """The whole multiples of `step` from `start` to `end`."""
    first, last = math.ceil(start / step - 1e-9), math.floor(end / step + 1e-9)
    return np.arange(first, last + 1, dtype=np.float64) * step


def scale_ticks(low: float, high: float, room: float) -> FloatArray:
    """Round values from `low` to `high`: about as many as there is `room` for, and two at least."""
    step = round_step((high - low) / room)
    while len(ticks := multiples(step, low, high)) < 2:
        step = round_step(step / 3)
    return multiples(2 * step, low, high) if len(ticks) > max(room + 1, 3) else ticks


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
