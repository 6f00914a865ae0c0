"""The three axes of a gimbal, its lock, and the rates of its rings."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from quatcore._base.arrays import FloatArray, cross, finite, inner, refuse, rotations
from quatcore._base.broadcasting import broadcasting
from quatcore._euler.angles import Convention, decompose

_BASIS = np.eye(3)
# Axes that span less volume than this lie in one plane, up to rounding.
_LOCKED = 1e-14


def gimbal_axes(angles: ArrayLike, order: str = "ZYX", *, intrinsic: bool = True) -> FloatArray:
    """The axes that a gimbal's three rings turn about.

    Args:
        angles: Radians `(..., 3)`.
        order, intrinsic: The Euler convention.

    Returns:
        `(..., 3, 3)`, in which row i is the unit world axis of angle i.

    >>> import numpy as np, quatcore as qc
    >>> qc.gimbal_axes(np.radians([0, 90, 0])).round(9)[:, 2]  # two lie along Z: lock
    array([ 1.,  0., -1.])
    """
    return _listed_axes(angles, order, intrinsic, "world")


def lock_distance(q: ArrayLike, order: str = "ZYX", *, intrinsic: bool = True) -> FloatArray:
    """How far a rotation's middle Euler angle is from gimbal lock.

    Args:
        q: Rotations `(..., 4)`.
        order, intrinsic: The Euler convention.

    Returns:
        Radians `(...)`, from 0 to pi/2.

    >>> import numpy as np, quatcore as qc
    >>> float(np.degrees(qc.lock_distance(qc.from_euler(np.radians([10, 80, 20])))).round(9))
    10.0
    """
    convention = Convention.parse(order, intrinsic)
    middle = decompose(rotations(q), convention)[0][..., 1]
    distance: FloatArray = (
        np.minimum(middle, np.pi - middle) if convention.repeats else np.pi / 2 - np.abs(middle)
    )
    return distance


@broadcasting("angles", "rates")
def from_euler_rates(
    angles: ArrayLike,
    rates: ArrayLike,
    order: str = "ZYX",
    *,
    intrinsic: bool = True,
    frame: str = "world",
) -> FloatArray:
    """The angular velocity while Euler angles change.

    Args:
        angles: Radians `(..., 3)`.
        rates: Their radians per unit of time `(..., 3)`.
        order, intrinsic: The Euler convention.
        frame: "world" or "body": whose axes the turning is about.

    Returns:
        Radians per unit of time `(..., 3)`.

    >>> import quatcore as qc
    >>> qc.from_euler_rates([0, 0, 0], [1, 2, 3])
    array([3., 2., 1.])
    """
    axes = _listed_axes(angles, order, intrinsic, frame)
    return inner(axes.swapaxes(-1, -2), finite(rates, "Euler rates", (3,))[..., None, :])


@broadcasting("angles", "velocity")
def to_euler_rates(
    angles: ArrayLike,
    velocity: ArrayLike,
    order: str = "ZYX",
    *,
    intrinsic: bool = True,
    frame: str = "world",
) -> FloatArray:
    """How fast Euler angles must change to give an angular velocity.

    The rates grow without bound towards gimbal lock, and at lock they are refused.

    Args:
        angles: Radians `(..., 3)`.
        velocity: Radians per unit of time `(..., 3)`.
        order, intrinsic: The Euler convention.
        frame: "world" or "body": whose axes the turning is about.

    Returns:
        Radians per unit of time `(..., 3)`, listed as in `order`.

    >>> import numpy as np, quatcore as qc
    >>> qc.to_euler_rates(np.radians([0, 60, 0]), [0, 0, 1], frame="body").round(3) + 0
    array([2.   , 0.   , 1.732])
    """
    axes = _listed_axes(angles, order, intrinsic, frame)
    duals = cross(axes[..., [1, 2, 0], :], axes[..., [2, 0, 1], :])
    volume = inner(axes[..., 0, :], duals[..., 0, :])
    refuse(np.abs(volume) < _LOCKED, "Euler angles", "are in gimbal lock, so rates are undefined")
    velocity = finite(velocity, "angular velocity", (3,))
    return inner(duals, velocity[..., None, :]) / volume[..., None]


def is_body(frame: str) -> bool:
    """Whether `frame` names the body's axes and not the world's."""
    if frame not in ("world", "body"):
        raise ValueError(f"frame must be 'world' or 'body', not {frame!r}")
    return frame == "body"


def _listed_axes(angles: ArrayLike, order: str, intrinsic: bool, frame: str) -> FloatArray:
    convention = Convention.parse(order, intrinsic)
    angles = convention.reorder(finite(angles, "Euler angles", (3,)))
    if is_body(frame):
        axes = body_axes(angles, convention)
    else:
        rings = convention.outer, convention.middle, convention.inner
        axes = _carried(rings, angles[..., 0], angles[..., 1])
    return axes if intrinsic else axes[..., ::-1, :]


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
