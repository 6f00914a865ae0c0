"""The algebra of quaternions, and their action on vectors."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from quatcore._base import kernels
from quatcore._base.arrays import (
    BoolArray,
    FloatArray,
    components,
    cross,
    finite,
    gather,
    inner,
    length,
    quaternions,
    refuse,
    rotations,
    shaped,
)
from quatcore._base.broadcasting import broadcasting
from quatcore._base.exact import exact, is_exact, over_squared_norm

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


@broadcasting("p", "q")
def multiply(p: ArrayLike, q: ArrayLike) -> FloatArray:
    """The product `p q`: as a rotation, `q` first and then `p`.

    Args:
        p, q: Quaternions `(..., 4)`, of any length.

    Returns:
        Quaternions `(..., 4)`.

    >>> import quatcore as qc
    >>> qc.multiply([0, 1, 0, 0], [0, 0, 1, 0])  # i j = k
    array([0., 0., 0., 1.])
    """
    if is_exact(p) or is_exact(q):
        # With a leading axis, the parts of even one quaternion stay arrays.
        return np.asarray(
            hamilton(exact(p, "quaternion p")[None], exact(q, "quaternion q")[None])[0]
        )
    p, q = shaped(p, "quaternion p", (4,)), shaped(q, "quaternion q", (4,))
    if (quick := kernels.run(kernels.multiply, 4, p, q)) is not None:
        return quick
    return hamilton(quaternions(p, "quaternion p"), quaternions(q, "quaternion q"))


def conjugate(q: ArrayLike) -> FloatArray:
    """`q` with its vector part negated: as a rotation, the turn back.

    Args:
        q: Quaternions `(..., 4)`.

    Returns:
        Quaternions `(..., 4)`.

    >>> import quatcore as qc
    >>> qc.conjugate([1, 2, 3, 4])
    array([ 1., -2., -3., -4.])
    """
    return (
        exact(q) * np.array([1, -1, -1, -1], object) if is_exact(q) else quaternions(q) * CONJUGATE
    )


def inverse(q: ArrayLike) -> FloatArray:
    """The quaternion whose product with `q` is 1.

    Args:
        q: Non-zero quaternions `(..., 4)`.

    Returns:
        Quaternions `(..., 4)`.

    >>> import quatcore as qc
    >>> qc.inverse([1, 1, 1, 1])
    array([ 0.25, -0.25, -0.25, -0.25])
    """
    if is_exact(q):
        return over_squared_norm(conjugate(q), exact(q), "is zero, so it has no inverse")
    q = quaternions(q)
    size = length(q)
    refuse(size == 0, "quaternion", "is zero, so it has no inverse")
    return q * CONJUGATE / size[..., None] / size[..., None]


def norm(q: ArrayLike) -> FloatArray:
    """The length of `q`, not its square.

    Args:
        q: Quaternions `(..., 4)`.

    Returns:
        Lengths `(...)`.

    >>> import quatcore as qc
    >>> float(qc.norm([1, 2, 2, 4]))
    5.0
    """
    return length(quaternions(q))


def normalize(q: ArrayLike) -> FloatArray:
    """`q` scaled to length 1.

    Args:
        q: Non-zero quaternions `(..., 4)`.

    Returns:
        Unit quaternions `(..., 4)`.

    >>> import quatcore as qc
    >>> qc.normalize([1, 2, 2, 4])
    array([0.2, 0.4, 0.4, 0.8])
    """
    return rotations(q)


@broadcasting("p", "q")
def dot(p: ArrayLike, q: ArrayLike) -> FloatArray:
    """The four-dimensional dot product.

    Args:
        p, q: Quaternions `(..., 4)`.

    Returns:
        Numbers `(...)`.

    >>> import quatcore as qc
    >>> float(qc.dot([1, 2, 3, 4], [1, 0, 0, 1]))
    5.0
    """
    return inner(quaternions(p, "quaternion p"), quaternions(q, "quaternion q"))


@broadcasting("q", "v")
def rotate(q: ArrayLike, v: ArrayLike) -> FloatArray:
    """Vectors, turned by a rotation.

    Args:
        q: Rotations `(..., 4)`.
        v: Vectors `(..., 3)`.

    Returns:
        Vectors `(..., 3)`.

    >>> import quatcore as qc
    >>> qc.rotate([1, 0, 0, 1], [3, 4, 0]).round(12)  # a quarter turn about Z
    array([-4.,  3.,  0.])
    """
    q, v = shaped(q, "quaternion", (4,)), shaped(v, "vector", (3,))
    if (quick := kernels.run(kernels.rotate, 3, q, v)) is not None:
        return quick
    q, v = rotations(q), finite(v, "vector", (3,))
    twice = 2 * cross(q[..., 1:], v)
    return v + q[..., :1] * twice + cross(q[..., 1:], twice)


@broadcasting("p", "q")
def angle_between(p: ArrayLike, q: ArrayLike) -> FloatArray:
    """The angle of the shortest turn from one rotation to another.

    Args:
        p, q: Rotations `(..., 4)`, of either sign.

    Returns:
        Radians `(...)`, from 0 to pi.

    >>> import numpy as np, quatcore as qc
    >>> float(np.degrees(qc.angle_between([1, 0, 0, 0], [-1, 0, 0, 1])).round(9))
    90.0
    """
    p, q = shaped(p, "quaternion p", (4,)), shaped(q, "quaternion q", (4,))
    if (quick := kernels.run(kernels.angle_between, 1, p, q)) is not None:
        return quick[..., 0]
    p, q = rotations(p, "quaternion p"), rotations(q, "quaternion q")
    # Chords keep full precision near 0, where arccos of the dot product loses half the digits.
    chords = length(p - q), length(p + q)
    angle: FloatArray = 4 * np.arctan2(np.minimum(*chords), np.maximum(*chords))
    return angle


def align_signs(quats: ArrayLike) -> FloatArray:
    """The same rotations, each with the sign that is on the side of the one before.

    Two that are half a turn apart keep their signs. Nothing is normalised.

    Args:
        quats: Quaternions `(n, 4)`.

    Returns:
        Quaternions `(n, 4)`.

    >>> import quatcore as qc
    >>> qc.align_signs([[1, 1, 1, 1], [-2, -1, -1, -1]])
    array([[1., 1., 1., 1.],
           [2., 1., 1., 1.]])
    """
    q = quaternions(quats)
    if q.ndim != 2:
        raise ValueError(f"quats must have shape (n, 4), not {q.shape}")
    return signed(q, np.False_)


def signed(quats: FloatArray, long_way: BoolArray | np.bool_) -> FloatArray:
    """`quats` with the signs that make each step go the short way round, or else the long way."""
    flips = np.logical_xor.accumulate((inner(quats[:-1], quats[1:]) < -_HALF_TURN) ^ long_way)
    return np.where(np.concatenate([[False], flips])[: len(quats), None], -quats, quats)
