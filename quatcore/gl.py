"""The matrices of an OpenGL pipeline.

All are float64 `(..., 4, 4)` for column vectors: `clip = projection @ view @ model @ point`.
The camera looks down its own -Z with +Y up, and depth runs from -1 (near) to 1 (far).
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quatcore import _arrays
from quatcore._arrays import FloatArray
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


def model_matrix(
    q: ArrayLike,
    translation: ArrayLike = (0, 0, 0),
    scale: ArrayLike = 1,
    pivot: ArrayLike = (0, 0, 0),
) -> FloatArray:
    """Scale, then turn by `q`, both about the point `pivot`; then move by `translation`.

    `scale` is one number, or `(..., 3)` along the model's axes, or `(..., 1)` for one per model.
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


def look_at(eye: ArrayLike, target: ArrayLike, up: ArrayLike) -> FloatArray:
    """The view matrix of a camera at `eye` that faces `target`, with `up` towards the top."""
    eye, target = _arrays.finite(eye, "eye", (3,)), _arrays.finite(target, "target", (3,))
    back = _arrays.unit(eye - target, "the line from target to eye")
    right = _arrays.cross(_arrays.unit(_arrays.finite(up, "up", (3,)), "up"), back)
    _arrays.refuse(_arrays.length(right) < _PARALLEL, "up", "is parallel to the line of sight")
    right = _arrays.unit(right, "up")
    rows = np.stack(np.broadcast_arrays(right, _arrays.cross(back, right), back), axis=-2)
    return _affine(rows, -_arrays.inner(rows, eye[..., None, :]))


def modelview(
    view: ArrayLike,
    q: ArrayLike,
    translation: ArrayLike = (0, 0, 0),
    scale: ArrayLike = 1,
    pivot: ArrayLike = (0, 0, 0),
) -> FloatArray:
    """`view @ model_matrix(...)`: from the model's coordinates to the camera's."""
    return _arrays.finite(view, "view", (4, 4)) @ model_matrix(q, translation, scale, pivot)


def normal_matrix(m: ArrayLike) -> FloatArray:
    """The `(..., 3, 3)` matrix that carries normals when the 4x4 `m` carries points."""
    linear = _arrays.finite(m, "matrix", (4, 4))[..., :3, :3]
    cofactors = _arrays.cross(linear[..., [1, 2, 0], :], linear[..., [2, 0, 1], :])
    determinant = _arrays.inner(linear[..., 0, :], cofactors[..., 0, :])
    _arrays.refuse(determinant == 0, "matrix", "is singular: it flattens the model")
    return cofactors / determinant[..., None, None]


def perspective(fov_y: ArrayLike, aspect: ArrayLike, near: ArrayLike, far: ArrayLike) -> FloatArray:
    """A projection with vertical field of view `fov_y` in radians; `aspect` is width / height."""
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


def orthographic(
    left: ArrayLike,
    right: ArrayLike,
    bottom: ArrayLike,
    top: ArrayLike,
    near: ArrayLike,
    far: ArrayLike,
) -> FloatArray:
    """A parallel projection of the given box, with the arguments of `glOrtho`."""
    left, right, bottom, top, near, far = _numbers(
        left=left, right=right, bottom=bottom, top=top, near=near, far=far
    )
    _arrays.refuse(right == left, "right", "must differ from left")
    _arrays.refuse(top == bottom, "top", "must differ from bottom")
    _arrays.refuse(far == near, "far", "must differ from near")
    low, high = _arrays.gather(left, bottom, -near), _arrays.gather(right, top, -far)
    return _affine(np.eye(3) * (2 / (high - low))[..., None], (low + high) / (low - high))


def to_gl(m: ArrayLike) -> NDArray[np.float32]:
    """A 4x4 as 16 float32 in column-major order (a 3x3 as 9), for `transpose=GL_FALSE`."""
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
