"""Conversions between quaternions and axis-angle pairs, rotation vectors and matrices."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from quatcore._base import symbolic
from quatcore._base.arrays import (
    FloatArray,
    blocks,
    cross,
    direction,
    finite,
    inner,
    length,
    quaternions,
    refuse,
    rotations,
    shaped,
    unit,
    usual,
)
from quatcore._base.broadcasting import broadcasting
from quatcore._base.exact import exact, is_exact, over_squared_norm
from quatcore._base.foreign import foreign
from quatcore._exponential import axis_and_phase, polar

# A matrix this close to a rotation is one up to rounding, and needs no search for the nearest.
_ROUNDING = 1e-14
# With its largest entry scaled to 1, a matrix of smaller determinant has flattened space.
_SINGULAR = 1e-14


# The ten products of two components, and how much of each is in each entry of the matrix.
_LEFT, _RIGHT = np.triu_indices(4)
_ENTRIES = np.array(
    [
        [1, 0, 0, 0, 1, 0, 0, 0, 1],  # ww
        [0, 0, 0, 0, 0, -2, 0, 2, 0],  # wx
        [0, 0, 2, 0, 0, 0, -2, 0, 0],  # wy
        [0, -2, 0, 2, 0, 0, 0, 0, 0],  # wz
        [1, 0, 0, 0, -1, 0, 0, 0, -1],  # xx
        [0, 2, 0, 2, 0, 0, 0, 0, 0],  # xy
        [0, 0, 2, 0, 0, 0, 2, 0, 0],  # xz
        [-1, 0, 0, 0, 1, 0, 0, 0, -1],  # yy
        [0, 0, 0, 0, 0, 2, 0, 2, 0],  # yz
        [-1, 0, 0, 0, -1, 0, 0, 0, 1],  # zz
    ],
    float,
)
# The same, with each mixed product shared between its two places in a symmetric 4x4.
_FORM = np.zeros((9, 16))
_FORM[:, 4 * _LEFT + _RIGHT] = _FORM[:, 4 * _RIGHT + _LEFT] = np.sign(_ENTRIES.T)


@broadcasting("axis", "angle")
def from_axis_angle(axis: ArrayLike, angle: ArrayLike) -> FloatArray:
    """The turn by an angle about an axis.

    Args:
        axis: Vectors `(..., 3)`, of any non-zero length.
        angle: Radians `(...)`, anticlockwise as seen from the tip of the axis.

    Returns:
        Unit quaternions `(..., 4)`.

    >>> import numpy as np, quatcore as qc
    >>> qc.from_axis_angle([1, 0, 0], np.radians(60)).round(3)
    array([0.866, 0.5  , 0.   , 0.   ])
    """
    if symbolic.has_symbols(axis, angle):
        return symbolic.mapped(symbolic.from_axis_angle, ("axis", axis, 3), ("angle", angle, 0))
    return polar(1.0, finite(angle, "angle") / 2, unit(finite(axis, "axis", (3,)), "axis"))


def to_axis_angle(q: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """The one axis and angle of a rotation. With no turn, the axis is X.

    Args:
        q: Rotations `(..., 4)`.

    Returns:
        Unit axes `(..., 3)`, and radians `(...)` from 0 to pi.

    >>> import numpy as np, quatcore as qc
    >>> axis, angle = qc.to_axis_angle([1, 0, 1, 0])
    >>> axis, float(np.degrees(angle).round(9))
    (array([0., 1., 0.]), 90.0)
    """
    axis, phase = axis_and_phase(with_positive_w(rotations(q)))
    return axis, 2 * phase


def from_rotvec(v: ArrayLike) -> FloatArray:
    """The turn about a vector, by an angle equal to its length.

    Args:
        v: Rotation vectors `(..., 3)`, in radians.

    Returns:
        Unit quaternions `(..., 4)`.

    >>> import numpy as np, quatcore as qc
    >>> qc.from_rotvec([0, 0, np.pi]).round(9)
    array([0., 0., 0., 1.])
    """
    axis, angle = direction(finite(v, "rotation vector", (3,)))
    return polar(1.0, angle / 2, axis)


def to_rotvec(q: ArrayLike) -> FloatArray:
    """The axis of a rotation, times its angle.

    Args:
        q: Rotations `(..., 4)`.

    Returns:
        Vectors `(..., 3)` in radians, at most pi long.

    >>> import numpy as np, quatcore as qc
    >>> np.degrees(qc.to_rotvec([1, 1, 0, 0])).round(9)
    array([90.,  0.,  0.])
    """
    axis, angle = to_axis_angle(q)
    return axis * angle[..., None]


def from_xyzw(a: ArrayLike) -> FloatArray:
    """Reorder quaternions that are stored with w last, as in glTF and ROS. Nothing is scaled.

    Args:
        a: `(..., 4)`, ordered x, y, z, w.

    Returns:
        `(..., 4)`, ordered w, x, y, z.

    >>> import quatcore as qc
    >>> qc.from_xyzw([1, 2, 3, 4])
    array([4., 1., 2., 3.])
    """
    # Another library's quaternions know their own order.
    return quaternions(a)[..., [3, 0, 1, 2] if foreign(a) is None else [0, 1, 2, 3]]


def to_xyzw(q: ArrayLike) -> FloatArray:
    """Reorder quaternions so that w is last. Nothing is scaled.

    Args:
        q: `(..., 4)`, ordered w, x, y, z.

    Returns:
        `(..., 4)`, ordered x, y, z, w.

    >>> import quatcore as qc
    >>> qc.to_xyzw([4, 1, 2, 3])
    array([1., 2., 3., 4.])
    """
    return quaternions(q)[..., [1, 2, 3, 0]]


def to_matrix(q: ArrayLike) -> FloatArray:
    """The rotation matrix, whose columns are the turned X, Y and Z axes.

    Args:
        q: Rotations `(..., 4)`.

    Returns:
        Matrices `(..., 3, 3)`.

    >>> import quatcore as qc
    >>> qc.to_matrix([1, 0, 0, 1])
    array([[ 0., -1.,  0.],
           [ 1.,  0.,  0.],
           [ 0.,  0.,  1.]])
    """
    if is_exact(q):
        q = exact(q)
        products = (q[..., _LEFT] * q[..., _RIGHT]) @ _ENTRIES.astype(int).astype(object)
        entries = over_squared_norm(products, q, "is zero, so it has no direction")
        return entries.reshape(*q.shape[:-1], 3, 3)
    q = shaped(q, "quaternion", (4,))
    flat, entries = q.reshape(-1, 4), np.empty((q.size // 4, 9))
    for block in blocks(len(flat)):
        parts = np.ascontiguousarray(flat[block].T)
        with np.errstate(all="ignore"):
            squares = np.einsum("in,in->n", parts, parts)
        if not usual(squares):
            return to_matrix(rotations(q))
        products = parts.take(_LEFT, 0)
        products *= (parts / squares).take(_RIGHT, 0)
        np.matmul(products.T, _ENTRIES, out=entries[block])
    return entries.reshape(*q.shape[:-1], 3, 3)


def from_matrix(m: ArrayLike) -> FloatArray:
    """The rotation that is nearest to a matrix.

    A rounded, scaled or sheared matrix is accepted. A reflection or a singular one is refused.

    Args:
        m: Matrices `(..., 3, 3)`, for column vectors.

    Returns:
        Unit quaternions `(..., 4)`, with w >= 0.

    >>> import numpy as np, quatcore as qc
    >>> qc.from_matrix(np.diag([1, -1, -1])).round(9) + 0
    array([0., 1., 0., 0.])
    """
    m = finite(m, "matrix", (3, 3))
    flat = m.reshape(-1, 9)
    q, determinant = np.empty((len(flat), 4)), np.zeros(len(flat))
    for block in blocks(len(flat)):
        entries = np.ascontiguousarray(flat[block].T)
        largest = np.abs(entries).max(axis=0)
        entries = (entries / np.where(largest == 0, 1, largest)).T
        determinant[block] = inner(entries[:, :3], cross(entries[:, 3:6], entries[:, 6:]))
        if (determinant[block] > _SINGULAR).all():
            q[block] = _nearest(entries)
    volume = determinant.reshape(m.shape[:-2])
    refuse(volume < -_SINGULAR, "matrix", "is a reflection: its determinant is negative")
    refuse(volume <= _SINGULAR, "matrix", "is singular: its determinant is zero")
    return q.reshape(*m.shape[:-2], 4)


def _nearest(entries: FloatArray) -> FloatArray:
    outer = outer_product_form(entries * (np.sqrt(3) / length(entries))[:, None])
    # Every row is a multiple of q. The one with the largest diagonal entry is far from zero at
    # any angle, which keeps 180 degrees accurate.
    q = outer[np.arange(len(outer)), np.argmax(np.einsum("nii->ni", outer), axis=1)]
    q /= length(q)[:, None]
    miss = np.einsum("nij,nj->ni", outer, q) - 4 * q
    inexact = inner(miss, miss) > _ROUNDING**2
    if inexact.any():
        q[inexact] = np.linalg.eigh(outer[inexact])[1][..., -1]
    return with_positive_w(q)


def outer_product_form(entries: FloatArray) -> FloatArray:
    """The symmetric 4x4 that equals `4 q q^T` for a rotation matrix given as 9 entries.

    For any other matrix, its top eigenvector is the rotation nearest in the Frobenius norm.
    """
    return np.asarray((entries @ _FORM).reshape(-1, 4, 4) + np.eye(4))


def with_positive_w(q: FloatArray) -> FloatArray:
    return np.where(q[..., :1] < 0, -q, q)
