"""The algebra of quaternions, and their action on vectors."""

import numpy as np
from numpy.typing import ArrayLike

from quatcore import _symbolic as symbolic
from quatcore._arrays import (
    BoolArray,
    FloatArray,
    components,
    cross,
    direction,
    finite,
    gather,
    inner,
    join,
    length,
    quaternions,
    refuse,
    rotations,
)
from quatcore._exact import exact, is_exact, over_squared_norm

CONJUGATE: FloatArray = np.array([1.0, -1.0, -1.0, -1.0])
# Keys half a turn apart have a dot product of zero up to rounding, which must not pick the way.
_HALF_TURN = 1e-15


def hamilton(p: FloatArray, q: FloatArray) -> FloatArray:
    """The product of arrays that are already checked."""
    pw, px, py, pz = components(p)
    qw, qx, qy, qz = components(q)
    return gather(
        pw * qw - px * qx - py * qy - pz * qz,
        pw * qx + px * qw + py * qz - pz * qy,
        pw * qy - px * qz + py * qw + pz * qx,
        pw * qz + px * qy - py * qx + pz * qw,
    )


def multiply(p: ArrayLike, q: ArrayLike) -> FloatArray:
    """The product `p q`: as a rotation, `q` first and then `p`."""
    if is_exact(p) or is_exact(q):
        # With a leading axis, the parts of even one quaternion stay arrays.
        return np.asarray(
            hamilton(exact(p, "quaternion p")[None], exact(q, "quaternion q")[None])[0]
        )
    return hamilton(quaternions(p, "quaternion p"), quaternions(q, "quaternion q"))


def conjugate(q: ArrayLike) -> FloatArray:
    """`q` with its vector part negated: as a rotation, the turn back."""
    return (
        exact(q) * np.array([1, -1, -1, -1], object) if is_exact(q) else quaternions(q) * CONJUGATE
    )


def inverse(q: ArrayLike) -> FloatArray:
    """The quaternion whose product with `q` is 1."""
    if is_exact(q):
        return over_squared_norm(conjugate(q), exact(q), "is zero, so it has no inverse")
    q = quaternions(q)
    size = length(q)
    refuse(size == 0, "quaternion", "is zero, so it has no inverse")
    return q * CONJUGATE / size[..., None] / size[..., None]


def norm(q: ArrayLike) -> FloatArray:
    """The length of `q` (not its square), shape `(...)`."""
    return length(quaternions(q))


def normalize(q: ArrayLike) -> FloatArray:
    """`q` scaled to length 1."""
    return rotations(q)


def dot(p: ArrayLike, q: ArrayLike) -> FloatArray:
    """The four-dimensional dot product, shape `(...)`."""
    return inner(quaternions(p, "quaternion p"), quaternions(q, "quaternion q"))


def exp(q: ArrayLike) -> FloatArray:
    """The exponential of any quaternion."""
    if symbolic.has_symbols(q):
        return symbolic.mapped(symbolic.exp, ("quaternion", q, 4))
    q = quaternions(q)
    axis, phase = direction(q[..., 1:])
    return polar(np.exp(q[..., 0]), phase, axis)


def log(q: ArrayLike) -> FloatArray:
    """The principal logarithm of a non-zero quaternion. That of -1 is taken as `pi i`."""
    if symbolic.has_symbols(q):
        return symbolic.mapped(symbolic.log, ("quaternion", q, 4))
    q = quaternions(q)
    size = length(q)
    refuse(size == 0, "quaternion", "is zero, so it has no logarithm")
    axis, phase = axis_and_phase(q)
    return join(np.log(size), axis * phase[..., None])


def power(q: ArrayLike, t: ArrayLike) -> FloatArray:
    """`exp(t log q)` for real `t` of shape `(...)`. A unit `q` then turns `t` times as far."""
    if symbolic.has_symbols(q, t):
        return symbolic.mapped(symbolic.power, ("quaternion", q, 4), ("exponent", t, 0))
    q, t = quaternions(q), finite(t, "exponent")
    size = length(q)
    refuse((size == 0) & (t <= 0), "quaternion", "is zero, so it has only positive powers")
    axis, phase = axis_and_phase(q)
    return polar(size**t, phase * t, axis)


def rotate(q: ArrayLike, v: ArrayLike) -> FloatArray:
    """Vectors `v` of shape `(..., 3)`, turned by rotation `q`."""
    q, v = rotations(q), finite(v, "vector", (3,))
    twice = 2 * cross(q[..., 1:], v)
    return v + q[..., :1] * twice + cross(q[..., 1:], twice)


def angle_between(p: ArrayLike, q: ArrayLike) -> FloatArray:
    """Angle in [0, pi] of the shortest turn from rotation `p` to rotation `q`."""
    p, q = rotations(p, "quaternion p"), rotations(q, "quaternion q")
    # Chords keep full precision near 0, where arccos of the dot product loses half the digits.
    chords = length(p - q), length(p + q)
    angle: FloatArray = 4 * np.arctan2(np.minimum(*chords), np.maximum(*chords))
    return angle


def axis_and_phase(q: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The `axis` and `phase` in [0, pi] for which `q = |q| (cos phase + axis sin phase)`."""
    axis, sine = direction(q[..., 1:])
    return axis, np.arctan2(sine, q[..., 0])


def polar(size: FloatArray | float, phase: FloatArray, axis: FloatArray) -> FloatArray:
    """`size (cos phase + axis sin phase)`."""
    return join(size * np.cos(phase), axis * (size * np.sin(phase))[..., None])


def align_signs(quats: ArrayLike) -> FloatArray:
    """The same rotations `(n, 4)`, each with the sign that is on the side of the one before.

    Two that are half a turn apart keep their signs. Nothing is normalised.
    """
    q = quaternions(quats)
    if q.ndim != 2:
        raise ValueError(f"quats must have shape (n, 4), not {q.shape}")
    return signed(q, np.False_)


def signed(quats: FloatArray, long_way: BoolArray | np.bool_) -> FloatArray:
    """`quats` with the signs that make each step go the short way round, or else the long way."""
    flips = np.logical_xor.accumulate((inner(quats[:-1], quats[1:]) < -_HALF_TURN) ^ long_way)
    return np.where(np.concatenate([[False], flips])[: len(quats), None], -quats, quats)
