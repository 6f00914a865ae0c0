"""The three axes of a gimbal."""

import numpy as np

from quatcore._arrays import FloatArray
from quatcore._euler import Convention

_BASIS = np.eye(3)


def body_axes(angles: FloatArray, convention: Convention) -> FloatArray:
    """The rings' axes as rows `(..., 3, 3)` in the body frame, all in gimbal order."""
    rings = convention.inner, convention.middle, convention.outer
    return _carried(rings, -angles[..., 2], -angles[..., 1])[..., ::-1, :]


def _carried(rings: tuple[int, int, int], first: FloatArray, second: FloatArray) -> FloatArray:
    """Three axes as rows, each carried by the turns about those before it."""
    axes = np.empty((*first.shape, 3, 3))
    axes[...] = _BASIS[list(rings)]
    _turn(axes[..., 2:, :], rings[1], second)
    _turn(axes[..., 1:, :], rings[0], first)
    return axes


def _turn(rows: FloatArray, axis: int, angle: FloatArray) -> None:
    """Turn `rows` in place about a coordinate axis."""
    i, j = (axis + 1) % 3, (axis + 2) % 3
    cosine, sine = np.cos(angle)[..., None], np.sin(angle)[..., None]
    a, b = rows[..., i], rows[..., j]
    rows[..., i], rows[..., j] = cosine * a - sine * b, sine * a + cosine * b
