"""Euler angles for a whole run of keys, each continuing from the one before."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from quatcore._algebra import angle_between
from quatcore._base.arrays import FloatArray, refuse, rotations, shaped
from quatcore._euler.angles import Convention, compose, decompose, mirror, nearest, unwind, wrap

# Loose enough for quaternions rounded to three decimals, and tight enough to catch degrees given
# for radians, or angles in another convention.
MISMATCH = 0.01

_GIVEN = 2  # beside the three kinds of lock


def key_angles(
    quats: ArrayLike, order: str = "ZYX", *, intrinsic: bool = True, angles: ArrayLike | None = None
) -> FloatArray:
    """The Euler angles that the Euler methods use for a run of keys.

    A key with no angles of its own takes the equivalent ones nearest to the previous key's.

    Args:
        quats: Rotations `(n, 4)`.
        order, intrinsic: The Euler convention.
        angles: Radians `(n, 3)` to keep as they are. A row of NaN is worked out.

    Returns:
        Radians `(n, 3)`.

    >>> import numpy as np, quatcore as qc
    >>> keys = qc.from_axis_angle([0, 0, 1], np.radians([179, -179]))
    >>> np.degrees(qc.key_angles(keys))[:, 0].round(9)
    array([179., 181.])
    """
    convention = Convention.parse(order, intrinsic)
    quats = rotations(quats)
    if quats.ndim != 2 or len(quats) == 0:
        raise ValueError(f"quats must have shape (n, 4) with n at least 1, not {quats.shape}")
    return convention.reorder(continued(quats, convention, given_rows(angles, len(quats))))


def given_rows(angles: ArrayLike | None, count: int) -> FloatArray | None:
    """`angles` as an array with a row for each of `count` keys."""
    rows = None if angles is None else shaped(angles, "Euler angles", (3,)).copy()
    if rows is not None and rows.shape != (count, 3):
        raise ValueError(f"angles must have shape ({count}, 3), one per key, not {rows.shape}")
    return rows


def continued(quats: FloatArray, convention: Convention, angles: FloatArray | None) -> FloatArray:
    """`key_angles` for checked arguments, with the result in gimbal order."""
    whole = angles is not None and not np.isnan(angles).any()
    path, lock = (
        (np.empty((len(quats), 3)), np.zeros(len(quats))) if whole else decompose(quats, convention)
    )
    kind = lock
    if angles is not None:
        rows = convention.reorder(angles)
        given = ~np.isnan(rows).all(axis=1)
        path[given] = rows[given]
        refuse(~np.isfinite(path).all(axis=1), "Euler angles", "contain NaN or infinity")
        refuse(
            angle_between(compose(path, convention), quats) > MISMATCH,
            "Euler angles",
            "are not the rotation of that key's quaternion: check their order and that they "
            "are radians",
        )
        kind = np.where(given, _GIVEN, lock)

    for start, end in pairwise([0, *(np.flatnonzero(np.diff(kind)) + 1), len(path)]):
        if kind[start] == _GIVEN:
            continue
        run = path[start:end]
        first = nearest(run[0], lock[start], path[start - 1], convention) if start else run[0]
        if lock[start]:
            run[:] = first + _locked_steps(run, lock[start])
        else:
            run[:] = _follow(np.vstack([first, run[1:]]), convention)
    return path


def _follow(run: FloatArray, convention: Convention) -> FloatArray:
    """Continue from the first row through rows that are clear of lock."""
    mirrored = mirror(run, convention)
    stay, cross_over = ((wrap(rows[1:] - run[:-1]) ** 2).sum(axis=1) for rows in (run, mirrored))
    # Mirroring two rows keeps their distance, so each choice can be made alone and then chained.
    flipped = np.concatenate([[False], np.logical_xor.accumulate(cross_over < stay)])
    chosen = np.where(flipped[:, None], mirrored, run)
    return unwind(chosen, np.unwrap(chosen, axis=0))


def _locked_steps(run: FloatArray, lock: float) -> FloatArray:
    """How far each row is from the first, when outer and inner rings share the turning."""
    share = (np.unwrap(run[:, 0]) - run[0, 0]) / 2
    return np.outer(share, (1, 0, lock))
