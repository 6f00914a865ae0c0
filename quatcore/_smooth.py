"""Taking the noise out of a recorded rotation."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from quatcore._algebra import CONJUGATE, hamilton
from quatcore._base import arrays as _arrays
from quatcore._base.arrays import FloatArray, blocks, finite, inner, refuse, rotations
from quatcore._convert import from_rotvec, to_rotvec

# A window this many times longer than the keys weighs them all alike, as any longer one would.
_WIDEST = 1e6
# Times whose spread is under this share of the running sums that give it cannot fix a line.
_ROUNDING = 1e-12


def smooth(times: ArrayLike, quats: ArrayLike, seconds: ArrayLike) -> FloatArray:
    """Rotations with their quick wobbles taken out.

    There is no lag: a steady turn comes back as it was, at any speed, and at the ends too. A sudden
    jump is spread out, and is overshot by about 5%. From key to key the motion is taken to go the
    short way. Keys on the two sides of a gap of `seconds` or more do not affect each other, so with
    0 nothing moves. A wide window costs no more time.

    Args:
        times: Increasing seconds `(n,)`, evenly spaced or not, or datetime64 or timedelta64.
        quats: Rotations `(n, 4)`.
        seconds: Of a wobble with this period or less, under a tenth is left. One five times as slow
            keeps 98% of its size.

    Returns:
        Unit quaternions `(n, 4)`, each on the same side as the one that it replaces.

    >>> import numpy as np, quatcore as qc
    >>> times = np.arange(101) / 100
    >>> shaky = qc.from_axis_angle([0, 0, 1], times + 0.05 * (-1) ** np.arange(101))
    >>> qc.to_rotvec([shaky[50], qc.smooth(times, shaky, 0.1)[50]])[:, 2].round(3)
    array([0.55, 0.5 ])
    """
    t, q, width = _checked(times, quats, seconds)
    if len(t) < 3 or width == 0:
        return q
    with np.errstate(over="ignore"):
        widths = np.diff(t) / min(width, _WIDEST * (t[-1] - t[0]))
    # Long gaps are closed up, since it matters only that no window reaches across them.
    places = np.append(0, np.cumsum(np.minimum(widths, 2)))
    # Steps add up like vectors only while they are small or share an axis. So the smoothed steps
    # first make a carrier that takes up any fast spin, and then what is left is smoothed.
    steps = _steps(q)
    carrier = _chained(from_rotvec(steps + np.diff(_to_lines(places, steps), axis=0)))
    rest = _product(carrier * CONJUGATE, q)
    result = _product(carrier, _product(from_rotvec(_to_lines(places, _steps(rest))), rest))
    return rotations(np.where(inner(result, q)[:, None] < 0, -result, result))


def _checked(
    times: ArrayLike, quats: ArrayLike, seconds: ArrayLike
) -> tuple[FloatArray, FloatArray, float]:
    dates = _arrays.temporal(times)
    epoch = dates.flat[0] if dates is not None and dates.dtype.kind == "M" and dates.size else None
    t, q = finite(_arrays.seconds(times, "times", epoch), "time"), rotations(quats)
    if t.ndim != 1:
        raise ValueError(f"times must have shape (n,), not {t.shape}")
    if q.shape != (len(t), 4):
        raise ValueError(f"quats must have shape ({len(t)}, 4), one for each time, not {q.shape}")
    refuse(
        np.append(False, t[1:] <= t[:-1]),
        "time",
        "is out of order: times must be strictly increasing",
    )
    width = finite(_arrays.seconds(seconds, "seconds", None), "seconds")
    if width.ndim or width < 0:
        raise ValueError(f"seconds must be one number, 0 or more, not {width}")
    return t, q, float(width)


def _product(p: FloatArray, q: FloatArray) -> FloatArray:
    result = np.empty_like(q)
    for block in blocks(len(q)):
        result[block] = hamilton(p[block], q[block])
    return result


def _steps(q: FloatArray) -> FloatArray:
    """The short turn from each key to the next, as a rotation vector in the world."""
    return to_rotvec(_product(q[1:], q[:-1] * CONJUGATE))


def _chained(turns: FloatArray) -> FloatArray:
    """No turn, and then where each of `turns` leads. Pairing them halves the work at each level."""
    chain = np.empty((len(turns) + 1, 4))
    chain[0] = 1, 0, 0, 0
    if len(turns):
        chain[::2] = _chained(_product(turns[1::2], turns[:-1:2]))
        chain[1::2] = _product(turns[::2], chain[:-1:2])
    return chain


def _to_lines(places: FloatArray, steps: FloatArray) -> FloatArray:
    """For each point of the path that `steps` make, the move onto the line that fits it locally.

    A neighbour's weight falls evenly to 0 at a distance of 1 in `places`. The fits come from
    running sums, which keep their digits because each point is counted from the start of its own
    cell of length 1.
    """
    path = np.zeros((3, len(places)))
    np.cumsum(steps.T, axis=1, out=path[:, 1:])
    cells = places.astype(np.intp) + 1
    starts = places.searchsorted(np.arange(-1, cells[-1] + 1))
    origins, u = path.take(starts, axis=1, mode="clip"), places % 1
    sums = np.zeros((13, len(places) + 1))
    for power in range(4):
        np.cumsum(u**power, out=sums[power, 1:])
    local = path - origins.take(cells, axis=1)
    for power in range(3):
        np.cumsum(local * u**power, axis=1, out=sums[4 + 3 * power : 7 + 3 * power, 1:])
    moves, keys = np.empty_like(path), np.arange(len(places))
    for block in blocks(len(places)):
        cell, place = cells[block], places[block]
        first, last = places.searchsorted(place - 1), places.searchsorted(place + 1)
        edges = first, starts[cell], keys[block], starts[cell + 1], last
        at = [sums.take(edge, axis=1) for edge in edges]
        total: FloatArray | float = 0.0
        # A window has four parts: in the cell before, either side of the key, and in the next.
        for part, (shift, side) in enumerate(((-1, -1), (0, -1), (0, 1), (1, 1))):
            origin = origins.take(cell + shift, axis=1) - path[:, block]
            total = total + _weighted(at[part + 1] - at[part], shift - u[block], origin, side)
        weight, by_time, by_square, by_value, by_both = np.split(total, [1, 2, 3, 6])
        spread = weight * by_square - by_time * by_time
        fixed = spread > _ROUNDING * weight * at[-1][2]
        fit = by_square * by_value - by_time * by_both
        moves[:, block] = np.where(fixed, fit / np.where(fixed, spread, 1), 0)
    return moves.T


def _weighted(sums: FloatArray, start: FloatArray, origin: FloatArray, side: int) -> FloatArray:
    """Sums of 1, d, d², p and d p, with weight 1 - |d|, from plain sums within one cell.

    The time d and the value p are counted from the key, as are the cell's `start` and `origin`.
    """
    n, u, uu, uuu = sums[:4]
    p, up, uup = sums[4:7], sums[7:10], sums[10:]
    d = u + start * n
    dd = uu + start * (u + d)
    ddd = uuu + start * (3 * uu + start * (2 * u + d))
    dp = up + start * p
    ddp = uup + start * (up + dp)
    w, wd, wdd = n - side * d, d - side * dd, dd - side * ddd
    return np.vstack([w, wd, wdd, p - side * dp + origin * w, dp - side * ddp + origin * wd])
