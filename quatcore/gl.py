"""The matrices of an OpenGL pipeline.

All are float64 `(..., 4, 4)` for column vectors: `clip = projection @ view @ model @ point`.
The camera looks down its own -Z with +Y up, and depth runs from -1 (near) to 1 (far).
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quatcore._base import arrays as _arrays
from quatcore._base.arrays import FloatArray
from quatcore._base.broadcasting import broadcasting
from quatcore._convert import to_matrix

__all__ = [
    "look_at",
    "model_matrix",
    "modelview",
    "normal_matrix",
    "orthographic",
    "perspective",
    "to_gl",
]

# With `up` closer than this to the line of sight, rounding would choose the camera's roll.
_PARALLEL = 1e-12


@broadcasting("q", "translation", "scale", "pivot")
def model_matrix(
    q: ArrayLike,
    translation: ArrayLike = (0, 0, 0),
    scale: ArrayLike = 1,
    pivot: ArrayLike = (0, 0, 0),
) -> FloatArray:
    """Scale and then turn, both about a pivot, and then move.

    Args:
        q: Rotations `(..., 4)`.
        translation: `(..., 3)`.
        scale: One factor, or `(..., 3)` along the model's axes, or `(..., 1)` for one per model.
        pivot: Points `(..., 3)` of the model.

    Returns:
        Matrices `(..., 4, 4)`.

    >>> import quatcore as qc
    >>> qc.gl.model_matrix([1, 0, 0, 1], (0, 0, 5)) @ (1, 0, 0, 1)
    array([0., 1., 5., 1.])
    """
    factors = np.atleast_1d(_arrays.finite(scale, "scale"))
    if factors.shape[-1] not in (1, 3):
        raise ValueError(
            f"scale must be a number or have shape (..., 3) or (..., 1), not {factors.shape}"
        )
    pivot = _arrays.finite(pivot, "pivot", (3,))
    linear = to_matrix(_arrays.quaternions(q)) * factors[..., None, :]
    shift = _arrays.finite(translation, "translation", (3,)) + pivot
    return _affine(linear, shift - _arrays.inner(linear, pivot[..., None, :]))


@broadcasting("eye", "target", "up")
def look_at(eye: ArrayLike, target: ArrayLike, up: ArrayLike) -> FloatArray:
    """The view matrix of a camera.

    Args:
        eye, target: Points `(..., 3)`: where it is, and what it faces.
        up: Directions `(..., 3)` that appear upright.

    Returns:
        Matrices `(..., 4, 4)`.

    >>> import quatcore as qc
    >>> qc.gl.look_at((5, 0, 0), (0, 0, 0), (0, 0, 1)) @ (0, 1, 0, 1)
    array([ 1.,  0., -5.,  1.])
    """
    eye, target = _arrays.finite(eye, "eye", (3,)), _arrays.finite(target, "target", (3,))
    back = _arrays.unit(eye - target, "the line from target to eye")
    right = _arrays.cross(_arrays.unit(_arrays.finite(up, "up", (3,)), "up"), back)
    _arrays.refuse(_arrays.length(right) < _PARALLEL, "up", "is parallel to the line of sight")
    right = _arrays.unit(right, "up")
    rows = np.stack(np.broadcast_arrays(right, _arrays.cross(back, right), back), axis=-2)
    return _affine(rows, -_arrays.inner(rows, eye[..., None, :]))


@broadcasting("view", "q", "translation", "scale", "pivot")
def modelview(
    view: ArrayLike,
    q: ArrayLike,
    translation: ArrayLike = (0, 0, 0),
    scale: ArrayLike = 1,
    pivot: ArrayLike = (0, 0, 0),
) -> FloatArray:
    """`view @ model_matrix(...)`: from the model's coordinates to the camera's.

    Args:
        view: Matrices `(..., 4, 4)`.
        q, translation, scale, pivot: As for `model_matrix`.

    Returns:
        Matrices `(..., 4, 4)`.

    >>> import numpy as np, quatcore as qc
    >>> qc.gl.modelview(np.eye(4), [1, 0, 0, 0], (1, 2, 3))[:, 3]
    array([1., 2., 3., 1.])
    """
    return _arrays.finite(view, "view", (4, 4)) @ model_matrix(q, translation, scale, pivot)


def normal_matrix(m: ArrayLike) -> FloatArray:
    """The matrix that carries normals when another carries points.

    Args:
        m: Matrices `(..., 4, 4)`.

    Returns:
        Matrices `(..., 3, 3)`.

    >>> import numpy as np, quatcore as qc
    >>> qc.gl.normal_matrix(np.diag([2, 1, 1, 1])).diagonal()
    array([0.5, 1. , 1. ])
    """
    linear = _arrays.finite(m, "matrix", (4, 4))[..., :3, :3]
    cofactors = _arrays.cross(linear[..., [1, 2, 0], :], linear[..., [2, 0, 1], :])
    determinant = _arrays.inner(linear[..., 0, :], cofactors[..., 0, :])
    _arrays.refuse(determinant == 0, "matrix", "is singular: it flattens the model")
    return cofactors / determinant[..., None, None]


@broadcasting("fov_y", "aspect", "near", "far")
def perspective(fov_y: ArrayLike, aspect: ArrayLike, near: ArrayLike, far: ArrayLike) -> FloatArray:
    """A projection with perspective.

    Args:
        fov_y: The upright field of view `(...)`, in radians.
        aspect: The width over the height `(...)`.
        near, far: Positive distances `(...)` of the clipping planes.

    Returns:
        Matrices `(..., 4, 4)`.

    >>> import numpy as np, quatcore as qc
    >>> qc.gl.perspective(np.pi / 2, 2, 1, 3).diagonal().round(9)
    array([ 0.5,  1. , -2. ,  0. ])
    """
    fov_y, aspect, near, far = _numbers(fov_y=fov_y, aspect=aspect, near=near, far=far)
    _arrays.refuse((fov_y <= 0) | (fov_y >= np.pi), "fov_y", "must be between 0 and pi radians")
    _arrays.refuse(aspect <= 0, "aspect", "must be positive")
    _arrays.refuse(near <= 0, "near", "must be positive")
    _arrays.refuse(far <= near, "far", "must be greater than near")
    m = np.zeros((*fov_y.shape, 4, 4))
    m[..., 1, 1] = 1 / np.tan(fov_y / 2)
    m[..., 0, 0] = m[..., 1, 1] / aspect
    m[..., 2, 2] = (far + near) / (near - far)
    m[..., 2, 3] = 2 * far * near / (near - far)
    m[..., 3, 2] = -1
    return m


@broadcasting("left", "right", "bottom", "top", "near", "far")
def orthographic(
    left: ArrayLike,
    right: ArrayLike,
    bottom: ArrayLike,
    top: ArrayLike,
    near: ArrayLike,
    far: ArrayLike,
) -> FloatArray:
    """A parallel projection of a box, with the arguments of `glOrtho`.

    Args:
        left, right, bottom, top: Its sides `(...)`, in the camera's coordinates.
        near, far: Distances `(...)` of the clipping planes.

    Returns:
        Matrices `(..., 4, 4)`.

    >>> import quatcore as qc
    >>> qc.gl.orthographic(0, 4, 0, 2, -1, 1) @ (4, 2, 0, 1)
    array([1., 1., 0., 1.])
    """
    left, right, bottom, top, near, far = _numbers(
        left=left, right=right, bottom=bottom, top=top, near=near, far=far
    )
    _arrays.refuse(right == left, "right", "must differ from left")
    _arrays.refuse(top == bottom, "top", "must differ from bottom")
    _arrays.refuse(far == near, "far", "must differ from near")
    low, high = _arrays.gather(left, bottom, -near), _arrays.gather(right, top, -far)
    return _affine(np.eye(3) * (2 / (high - low))[..., None], (low + high) / (low - high))


def to_gl(m: ArrayLike) -> NDArray[np.float32]:
    """A matrix as OpenGL takes it, with `transpose=GL_FALSE`.

    Args:
        m: Matrices `(..., 4, 4)` or `(..., 3, 3)`.

    Returns:
        float32 `(..., 16)` or `(..., 9)`, column by column.

    >>> import quatcore as qc
    >>> qc.gl.to_gl(qc.gl.model_matrix([1, 0, 0, 0], (1, 2, 3)))[12:]
    array([1., 2., 3., 1.], dtype=float32)
    """
    m = _arrays.shaped(m, "matrix")
    size = 3 if m.shape[-2:] == (3, 3) else 4
    columns = _arrays.finite(m, "matrix", (size, size)).swapaxes(-1, -2)
    return columns.astype(np.float32, order="C").reshape(*m.shape[:-2], size * size)


def _numbers(**named: ArrayLike) -> tuple[FloatArray, ...]:
    return tuple(np.broadcast_arrays(*(_arrays.finite(v, name) for name, v in named.items())))


def _affine(linear: FloatArray, shift: FloatArray) -> FloatArray:
    m = np.zeros((*shift.shape[:-1], 4, 4))
    m[..., :3, :3] = linear
    m[..., :3, 3] = shift
    m[..., 3, 3] = 1
    return m
