"""Random numbers that are kind to someone who works by hand, and their LaTeX."""

from random import Random

import numpy as np
from numpy.typing import ArrayLike

from quatlab.arrays import FloatArray
from quatlab.lessons import formula
from quatlab.lessons.questions.question import Reply

# Each has a whole length.
_AXES = ((1, 2, 2), (0, 3, 4), (2, 3, 6), (1, 4, 8))
# In tenths, each has length 1.
_TENTHS = ((2, 4, 4, 8), (1, 1, 7, 7), (1, 3, 3, 9), (1, 5, 5, 7), (5, 5, 5, 5))


def signed(random: Random, sizes: tuple[int, ...]) -> FloatArray:
    """In any order, and with any signs."""
    shuffled = sorted(sizes, key=lambda _: random.random())
    return np.array([size * random.choice((1, -1)) for size in shuffled], float)


def axis(random: Random) -> FloatArray:
    return signed(random, random.choice(_AXES))


def vector(random: Random, count: int = 3) -> FloatArray:
    return signed(random, random.choice(((1, 2, 0), (2, 3, 1), (1, 3, 0), (2, 1, 2)))[:count])


def quaternion(random: Random) -> FloatArray:
    """With a positive real part."""
    q = signed(random, random.choice(_TENTHS)) / 10
    return q if q[0] > 0 else -q


def angle(random: Random) -> int:
    return random.choice((30, 40, 50, 60, 70, 80, 100, 110, 120, 130, 140, 150))


def reply(values: ArrayLike) -> Reply:
    return tuple(np.ravel(values).astype(float).tolist())


def short(value: ArrayLike) -> str:
    """LaTeX for a number, or a vector, with up to three decimals."""
    listed = ", ".join(f"{round(v, 3):zg}" for v in reply(value))
    return f"({listed})" if np.ndim(value) else listed


def sum_of(q: ArrayLike, decimals: int = 3) -> str:
    return formula.latex(formula.quaternion(q, decimals))


def grid(m: ArrayLike, decimals: int = 3) -> str:
    return formula.latex(formula.matrix(m, decimals))
