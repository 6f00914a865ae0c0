"""The exponential, the logarithm, and powers."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from quatcore._base import kernels, symbolic
from quatcore._base.arrays import (
    FloatArray,
    direction,
    finite,
    join,
    length,
    quaternions,
    refuse,
    shaped,
)
from quatcore._base.broadcasting import broadcasting


def exp(q: ArrayLike) -> FloatArray:
    """The exponential of any quaternion.

    Args:
        q: Quaternions `(..., 4)`. For a rotation: 0, and then its axis times half its angle in
            radians.

    Returns:
        Quaternions `(..., 4)`.

    >>> import numpy as np, quatcore as qc
    >>> qc.exp([0, 0, 0, np.pi / 3]).round(3)
    array([0.5  , 0.   , 0.   , 0.866])
    """
    if symbolic.has_symbols(q):
        return symbolic.mapped(symbolic.exp, ("quaternion", q, 4))
    if (quick := kernels.run(kernels.exp, 4, q := shaped(q, "quaternion", (4,)))) is not None:
        return quick
    q = quaternions(q)
    axis, phase = direction(q[..., 1:])
    return polar(np.exp(q[..., 0]), phase, axis)


def log(q: ArrayLike) -> FloatArray:
    """The principal logarithm. That of -1 is taken as pi i.

    Args:
        q: Non-zero quaternions `(..., 4)`.

    Returns:
        `(..., 4)`: the logarithm of the length, then the axis times half the angle in radians.

    >>> import quatcore as qc
    >>> qc.log([0, 0, 1, 0]).round(4)
    array([0.    , 0.    , 1.5708, 0.    ])
    """
    if symbolic.has_symbols(q):
        return symbolic.mapped(symbolic.log, ("quaternion", q, 4))
    if (quick := kernels.run(kernels.log, 4, q := shaped(q, "quaternion", (4,)))) is not None:
        return quick
    q = quaternions(q)
    size = length(q)
    refuse(size == 0, "quaternion", "is zero, so it has no logarithm")
    axis, phase = axis_and_phase(q)
    return join(np.log(size), axis * phase[..., None])


@broadcasting("q", "t")
def power(q: ArrayLike, t: ArrayLike) -> FloatArray:
    """`exp(t log q)`. A unit quaternion then turns `t` times as far.

    Args:
        q: Quaternions `(..., 4)`.
        t: Real exponents `(...)`.

    Returns:
        Quaternions `(..., 4)`.

    >>> import quatcore as qc
    >>> qc.power([0, 0, 0, 1], 0.5).round(4)
    array([0.7071, 0.    , 0.    , 0.7071])
    """
    if symbolic.has_symbols(q, t):
        return symbolic.mapped(symbolic.power, ("quaternion", q, 4), ("exponent", t, 0))
    q, t = quaternions(q), finite(t, "exponent")
    size = length(q)
    refuse((size == 0) & (t <= 0), "quaternion", "is zero, so it has only positive powers")
    axis, phase = axis_and_phase(q)
    return polar(size**t, phase * t, axis)


def axis_and_phase(q: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The `axis` and `phase` in [0, pi] for which `q = |q| (cos phase + axis sin phase)`."""
    axis, sine = direction(q[..., 1:])
    return axis, np.arctan2(sine, q[..., 0])


def polar(size: FloatArray | float, phase: FloatArray, axis: FloatArray) -> FloatArray:
    """`size (cos phase + axis sin phase)`."""
    return join(size * np.cos(phase), axis * (size * np.sin(phase))[..., None])
