"""Conversions between quaternions and axis-angle pairs, rotation vectors and matrices."""

import numpy as np
from numpy.typing import ArrayLike

from quatcore import _symbolic as symbolic
from quatcore._algebra import axis_and_phase, polar
from quatcore._arrays import (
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
from quatcore._exact import exact, is_exact, over_squared_norm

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


def from_axis_angle(axis: ArrayLike, angle: ArrayLike) -> FloatArray:
    """The turn by `angle` `(...)` about `axis` `(..., 3)`, which may have any non-zero length."""
    if symbolic.has_symbols(axis, angle):
        return symbolic.mapped(symbolic.from_axis_angle, ("axis", axis, 3), ("angle", angle, 0))
    return polar(1.0, finite(angle, "angle") / 2, unit(finite(axis, "axis", (3,)), "axis"))


def to_axis_angle(q: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """The unit axis `(..., 3)` and the angle in [0, pi]. With no turn, the axis is X."""
    axis, phase = axis_and_phase(with_positive_w(rotations(q)))
    return axis, 2 * phase


def from_rotvec(v: ArrayLike) -> FloatArray:
    """The turn about `v` `(..., 3)` by an angle equal to its length."""
    axis, angle = direction(finite(v, "rotation vector", (3,)))
    return polar(1.0, angle / 2, axis)


def to_rotvec(q: ArrayLike) -> FloatArray:
    """The axis times the angle, `(..., 3)`, at most pi long."""
    axis, angle = to_axis_angle(q)
    return axis * angle[..., None]


def from_xyzw(a: ArrayLike) -> FloatArray:
    """Reorder quaternions stored scalar-last, as in SciPy, glTF and ROS. Nothing is scaled."""
    return quaternions(a)[..., [3, 0, 1, 2]]


def to_xyzw(q: ArrayLike) -> FloatArray:
    """Reorder quaternions to scalar-last. Nothing is scaled."""
    return quaternions(q)[..., [1, 2, 3, 0]]


def to_matrix(q: ArrayLike) -> FloatArray:
    """The rotation matrix `(..., 3, 3)`. Its columns are the turned X, Y and Z axes."""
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
    """The rotation nearest to `m` `(..., 3, 3)`, with w >= 0.

    A rounded, scaled or sheared matrix is accepted. A reflection or a singular one is refused.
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
