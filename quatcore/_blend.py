"""Blends of two rotations by a fraction."""

from __future__ import annotations

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from quatcore._arcs import Arcs
from quatcore._base import kernels, symbolic
from quatcore._base.arrays import FloatArray, finite, inner, length, rotations, shaped
from quatcore._base.broadcasting import broadcasting

# A chord passing this close to zero joins q to -q, and its direction there is only rounding.
_THROUGH_ZERO = 1e-12


@broadcasting("p", "q", "t")
def lerp(p: ArrayLike, q: ArrayLike, t: ArrayLike, *, shortest: bool = True) -> FloatArray:
    """A point on the straight chord between two rotations, normalised.

    It follows slerp's path, but is fastest in the middle.

    Args:
        p, q: Rotations `(..., 4)`.
        t: Fractions `(...)` of the way, with 0 at `p` and 1 at `q`.
        shortest: Whether to go the short way. If not, the signs count, and the turn can be up to
            360 degrees.

    Returns:
        Unit quaternions `(..., 4)`.

    >>> import quatcore as qc
    >>> qc.lerp([1, 0, 0, 0], [0, 0, 0, 1], 3 / 7).round(9)
    array([0.8, 0. , 0. , 0.6])
    """
    p, q = _ends(p, q, shortest)
    chord = p + finite(t, "t")[..., None] * (q - p)
    chord = np.where(length(chord)[..., None] < _THROUGH_ZERO, p, chord)
    return chord / length(chord)[..., None]


@broadcasting("p", "q", "t")
def slerp(p: ArrayLike, q: ArrayLike, t: ArrayLike, *, shortest: bool = True) -> FloatArray:
    """A point on the arc between two rotations: one axis, and a steady speed.

    The long way from `q` to exactly `-q` is about the body's X axis.

    Args:
        p, q: Rotations `(..., 4)`.
        t: Fractions `(...)` of the way, with 0 at `p` and 1 at `q`.
        shortest: Whether to go the short way. If not, the signs count, and the turn can be up to
            360 degrees.

    Returns:
        Unit quaternions `(..., 4)`.

    >>> import quatcore as qc
    >>> qc.slerp([1, 0, 0, 0], [0, 0, 0, 1], 1 / 3).round(3)
    array([0.866, 0.   , 0.   , 0.5  ])
    """
    if symbolic.has_symbols(p, q, t):
        arguments = ("quaternion p", p, 4), ("quaternion q", q, 4), ("t", t, 0)
        return symbolic.mapped(partial(symbolic.slerp, shortest=shortest), *arguments)
    p, q, t = shaped(p, "quaternion p", (4,)), shaped(q, "quaternion q", (4,)), shaped(t, "t")
    # Many times along one arc are quicker with that arc worked out once.
    if max(p.size, q.size) >= 4 * t.size:
        kernel = partial(kernels.slerp, shortest=shortest)
        if (quick := kernels.run(kernel, 4, p, q, t[..., None])) is not None:
            return quick
    return Arcs.between(*_ends(p, q, shortest)).at(finite(t, "t"))


@broadcasting("p", "a", "b", "q", "t")
def squad(p: ArrayLike, a: ArrayLike, b: ArrayLike, q: ArrayLike, t: ArrayLike) -> FloatArray:
    """Shoemake's curve between two rotations, bent by two control points.

    Signs are taken as given, because a slerp that chose the short way on its own would put a jump
    in the curve.

    Args:
        p, q: The ends `(..., 4)`.
        a, b: The control points `(..., 4)`.
        t: Fractions `(...)` of the way.

    Returns:
        Unit quaternions `(..., 4)`.

    >>> import quatcore as qc
    >>> p, a, b, q = qc.from_axis_angle([0, 0, 1], [0, 0.4, 1.2, 1])
    >>> qc.to_rotvec(qc.squad(p, a, b, q, 0.5)).round(9)
    array([0.  , 0.  , 0.65])
    """
    p, q = _ends(p, q, shortest=False)
    a, b, t = rotations(a, "control point a"), rotations(b, "control point b"), finite(t, "t")
    keys = Arcs.between(p, q)
    return squad_point(keys, control_arcs(keys, a, b), t)


def control_arcs(keys: Arcs, a: FloatArray, b: FloatArray) -> Arcs:
    """The arcs between squad's control points, on the keys' side of the sphere."""
    return Arcs.between(a, b, via=keys.at(np.array(0.5)))


def squad_point(keys: Arcs, controls: Arcs, u: FloatArray) -> FloatArray:
    """Squad, from the arcs between its keys and between its control points."""
    return Arcs.between(keys.at(u), controls.at(u)).at(2 * u * (1 - u))


def _ends(p: ArrayLike, q: ArrayLike, shortest: bool) -> tuple[FloatArray, FloatArray]:
    p, q = rotations(p, "quaternion p"), rotations(q, "quaternion q")
    return p, np.where(inner(p, q)[..., None] < 0, -q, q) if shortest else q
