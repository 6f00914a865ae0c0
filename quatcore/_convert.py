"""Conversions between quaternions and axis-angle pairs, rotation vectors and matrices."""

import numpy as np
from numpy.typing import ArrayLike

from quatcore._algebra import axis_and_phase, polar
from quatcore._arrays import (
    FloatArray,
    components,
    cross,
    direction,
    finite,
    gather,
    inner,
    length,
    quaternions,
    refuse,
    rotations,
    unit,
)
from quatcore._exact import exact, is_exact, over_squared_norm

# A matrix this close to a rotation is one up to rounding, and needs no search for the nearest.
_ROUNDING = 1e-14
# With its largest entry scaled to 1, a matrix of smaller determinant has flattened space.
_SINGULAR = 1e-14


def from_axis_angle(axis: ArrayLike, angle: ArrayLike) -> FloatArray:
    """The turn by `angle` `(...)` about `axis` `(..., 3)`, which may have any non-zero length."""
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
        entries = over_squared_norm(
            gather(*_scaled_entries(q[None]))[0], q, "is zero, so it has no direction"
        )
    else:
        entries = gather(*_scaled_entries(rotations(q)))
    return entries.reshape(*entries.shape[:-1], 3, 3)


def _scaled_entries(q: FloatArray) -> list[FloatArray]:
    """The rotation matrix by rows, times the squared length of `q`."""
    w, x, y, z = components(q)
    ww, xx, yy, zz = w * w, x * x, y * y, z * z
    xy, xz, yz, wx, wy, wz = x * y, x * z, y * z, w * x, w * y, w * z
    return [
        *(ww + xx - yy - zz, 2 * (xy - wz), 2 * (xz + wy)),
        *(2 * (xy + wz), ww - xx + yy - zz, 2 * (yz - wx)),
        *(2 * (xz - wy), 2 * (yz + wx), ww - xx - yy + zz),
    ]


def from_matrix(m: ArrayLike) -> FloatArray:
    """The rotation nearest to `m` `(..., 3, 3)`, with w >= 0.

    A rounded, scaled or sheared matrix is accepted. A reflection or a singular one is refused.
    """
    m = finite(m, "matrix", (3, 3))
    largest = np.abs(m).max(axis=(-2, -1), keepdims=True)
    scaled = m / np.where(largest == 0, 1, largest)
    determinant = inner(scaled[..., 0, :], cross(scaled[..., 1, :], scaled[..., 2, :]))
    refuse(determinant < -_SINGULAR, "matrix", "is a reflection: its determinant is negative")
    refuse(determinant <= _SINGULAR, "matrix", "is singular: its determinant is zero")

    flat = scaled.reshape(-1, 9)
    outer = outer_product_form(flat * (np.sqrt(3) / length(flat))[:, None])
    # Every row is a multiple of q. The one with the largest diagonal entry is far from zero at
    # any angle, which keeps 180 degrees accurate.
    q = outer[np.arange(len(outer)), np.argmax(np.einsum("nii->ni", outer), axis=1)]
    q /= length(q)[:, None]
    inexact = length(np.einsum("nij,nj->ni", outer, q) - 4 * q) > _ROUNDING
    if inexact.any():
        q[inexact] = np.linalg.eigh(outer[inexact])[1][..., -1]
    return with_positive_w(q).reshape(*m.shape[:-2], 4)


def outer_product_form(entries: FloatArray) -> FloatArray:
    """The symmetric 4x4 that equals `4 q q^T` for a rotation matrix given as 9 entries.

    For any other matrix, its top eigenvector is the rotation nearest in the Frobenius norm.
    """
    xx, xy, xz, yx, yy, yz, zx, zy, zz = components(entries)
    return gather(
        *(1 + xx + yy + zz, zy - yz, xz - zx, yx - xy),
        *(zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx),
        *(xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy),
        *(yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz),
    ).reshape(-1, 4, 4)


def with_positive_w(q: FloatArray) -> FloatArray:
    return np.where(q[..., :1] < 0, -q, q)
