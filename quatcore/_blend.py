"""Blends of two rotations by a fraction."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from quatcore import _symbolic as symbolic
from quatcore._arcs import Arcs
from quatcore._arrays import FloatArray, finite, inner, length, rotations

# A chord passing this close to zero joins q to -q, and its direction there is only rounding.
_THROUGH_ZERO = 1e-12


def lerp(p: ArrayLike, q: ArrayLike, t: ArrayLike, *, shortest: bool = True) -> FloatArray:
    """The point a fraction `t` `(...)` along the straight chord from `p` to `q`, normalised.

    It follows slerp's path, but is fastest in the middle.
    """
    p, q = _ends(p, q, shortest)
    chord = p + finite(t, "t")[..., None] * (q - p)
    chord = np.where(length(chord)[..., None] < _THROUGH_ZERO, p, chord)
    return chord / length(chord)[..., None]


def slerp(p: ArrayLike, q: ArrayLike, t: ArrayLike, *, shortest: bool = True) -> FloatArray:
    """The point a fraction `t` `(...)` along the arc from `p` to `q`: one axis, steady speed.

    With `shortest=False` the signs count, so the turn can be up to 360 degrees. From `q` to
    exactly `-q` that turn is about the body's X axis.
    """
    if symbolic.has_symbols(p, q, t):
        arguments = ("quaternion p", p, 4), ("quaternion q", q, 4), ("t", t, 0)
        return symbolic.mapped(partial(symbolic.slerp, shortest=shortest), *arguments)
    return Arcs.between(*_ends(p, q, shortest)).at(finite(t, "t"))


def squad(p: ArrayLike, a: ArrayLike, b: ArrayLike, q: ArrayLike, t: ArrayLike) -> FloatArray:
    """Shoemake's curve from `p` to `q`, bent by the control points `a` and `b`.

    Signs are taken as given, because a slerp that chose the short way on its own would put a
    jump in the curve.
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
