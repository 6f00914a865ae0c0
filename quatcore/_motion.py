"""Rotations from gyroscope rates, from other rotations, and from chance."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from quatcore._algebra import CONJUGATE, hamilton, multiply
from quatcore._base.arrays import (
    FloatArray,
    cross,
    finite,
    inner,
    join,
    length,
    refuse,
    rotations,
    seconds,
    temporal,
    unit,
)
from quatcore._base.broadcasting import broadcasting
from quatcore._convert import from_rotvec, with_positive_w
from quatcore._curves.keys import checked_times
from quatcore._euler.gimbal import is_body

# With the two best eigenvalues closer than this share of the larger, rounding picks the mean.
_TIE = 1e-12
# With less of a twist than this, its angle is only rounding.
_NO_TWIST = 1e-15


@broadcasting("quats", "weights")
def mean(quats: ArrayLike, weights: ArrayLike | None = None) -> FloatArray:
    """The chordal mean of rotations, as SciPy's. It is blind to their signs.

    A set with no one mean, such as two rotations half a turn apart, is refused.

    Args:
        quats: Rotations `(..., n, 4)`.
        weights: Numbers `(..., n)` from 0. By default they are equal.

    Returns:
        Unit quaternions `(..., 4)`, with w >= 0.

    >>> import quatcore as qc
    >>> qc.to_rotvec(qc.mean(qc.from_axis_angle([0, 0, 1], [0.2, 0.6]))).round(9) + 0
    array([0. , 0. , 0.4])
    """
    _refuse_masked(quats=quats, weights=weights)
    q = np.atleast_2d(rotations(quats))
    if not q.shape[-2]:
        raise ValueError("quats is empty, so it has no mean")
    shares = np.ones(q.shape[-2]) if weights is None else np.atleast_1d(finite(weights, "weight"))
    if shares.shape[-1] != q.shape[-2]:
        raise ValueError(f"weights of shape {shares.shape} do not match quats of shape {q.shape}")
    refuse(shares < 0, "weight", "is negative")
    largest = shares.max(axis=-1, keepdims=True)
    refuse(largest[..., 0] == 0, "the sum of the weights", "is zero")
    values, vectors = np.linalg.eigh((q * (shares / largest)[..., None]).swapaxes(-1, -2) @ q)
    tied = values[..., 3] - values[..., 2] <= _TIE * values[..., 3]
    refuse(tied, "the set of rotations", "is spread so evenly that it has no one mean")
    return with_positive_w(vectors[..., 3])


@broadcasting("q", "axis")
def swing_twist(q: ArrayLike, axis: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """A rotation, split into a twist about an axis and then a swing of that axis.

    Where the swing is half a turn, any twist would do, and it is taken as none.

    Args:
        q: Rotations `(..., 4)`.
        axis: Non-zero vectors `(..., 3)`, in the body's frame.

    Returns:
        Unit quaternions `swing` and `twist` `(..., 4)`, whose product in that order is `q` at
        length 1.

    >>> import quatcore as qc
    >>> swing, twist = qc.swing_twist(qc.from_euler([0, 0.5, 0.2]), [1, 0, 0])
    >>> qc.to_rotvec([swing, twist]).round(9) + 0
    array([[0. , 0.5, 0. ],
           [0.2, 0. , 0. ]])
    """
    q, axis = rotations(q), unit(finite(axis, "axis", (3,)), "axis")
    twist = join(q[..., 0], inner(q[..., 1:], axis)[..., None] * axis)
    twist = rotations(np.where(length(twist)[..., None] < _NO_TWIST, (1.0, 0, 0, 0), twist))
    return hamilton(q, twist * CONJUGATE), twist


def integrate(
    times: ArrayLike, velocities: ArrayLike, start: ArrayLike = (1, 0, 0, 0), frame: str = "body"
) -> FloatArray:
    """The rotations that follow from angular velocities, such as a gyroscope's.

    The velocity is taken to change evenly between samples, so the error falls at least with the
    square of the step.

    Args:
        times: Increasing times `(n,)`. datetime64 and timedelta64 count in seconds.
        velocities: Radians per unit of time `(n, 3)`.
        start: The rotation `(4,)` at the first time.
        frame: "world" or "body": whose axes the turning is about. A gyroscope's are the body's,
            but a curve's `angular_velocity` is by default about the world's.

    Returns:
        Unit quaternions `(n, 4)`.

    >>> import quatcore as qc
    >>> qc.to_rotvec(qc.integrate([0, 1, 2], [[0, 0, 0], [0, 0, 1], [0, 0, 2]]))[:, 2].round(9)
    array([0. , 0.5, 2. ])
    """
    _refuse_masked(times=times, velocities=velocities)
    in_body, dates = is_body(frame), temporal(times)
    dated = dates is not None and dates.dtype.kind == "M" and dates.size
    t = checked_times(
        seconds(times, "times", dates.flat[0] if dates is not None and dated else None)
    )
    rates, first = finite(velocities, "velocity", (3,)), rotations(start, "start")
    if rates.shape != (len(t), 3):
        raise ValueError(f"velocities of shape {rates.shape} do not match times of shape {t.shape}")
    if first.shape != (4,):
        raise ValueError(f"start must have shape (4,), not {first.shape}")
    steps = np.diff(t)[:, None]
    before, after = rates[:-1] * steps, rates[1:] * steps
    # The cross product is what a turning axis adds, for a velocity that changes evenly.
    turns = from_rotvec((before + after) / 2 + cross(before, after) / (12 if in_body else -12))
    if in_body:
        return rotations(_running_product(np.vstack([first, turns])))
    return rotations(_running_product(np.vstack([first, turns]) * CONJUGATE) * CONJUGATE)


def _refuse_masked(**arguments: object) -> None:
    """What lies under a mask would spoil the rest of the result."""
    for name, values in arguments.items():
        if np.ma.is_masked(values):
            raise ValueError(f"{name} has masked entries: leave those rows out first")


def _running_product(q: FloatArray) -> FloatArray:
    """By pairs, so that it takes few calls and rounding grows only with the logarithm of n."""
    if len(q) > 1:
        q[1::2] = _running_product(multiply(q[:-1:2], q[1::2]))
        q[2::2] = multiply(q[1:-1:2], q[2::2])
    return q


def random(
    shape: int | tuple[int, ...] = (), rng: np.random.Generator | int | None = None
) -> FloatArray:
    """Rotations drawn uniformly.

    Args:
        shape: A count, or the leading axes of the result.
        rng: A NumPy `Generator` or a seed. By default, every call differs.

    Returns:
        Unit quaternions `(*shape, 4)`.

    >>> import quatcore as qc
    >>> qc.random((2, 3), rng=7).shape
    (2, 3, 4)
    """
    sizes = np.atleast_1d(shape)
    if sizes.size and (sizes.ndim > 1 or sizes.dtype.kind not in "iu" or (sizes < 0).any()):
        raise ValueError(f"shape must be whole numbers from 0, not {shape!r}")
    return rotations(np.random.default_rng(rng).standard_normal((*sizes.tolist(), 4)))
