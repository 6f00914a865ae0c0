"""The rotation that best matches two sets of vectors."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from quatcore._base.arrays import (
    FloatArray,
    cross,
    finite,
    inner,
    join,
    length,
    refuse,
    rotations,
    unit,
)
from quatcore._base.broadcasting import broadcasting
from quatcore._convert import from_matrix, outer_product_form, with_positive_w

# With the two best eigenvalues closer than this share of their range, rounding picks the answer.
_TIE = 1e-12
# The same for a shape's spreads along its own axes, and for its lopsidedness along them.
_SYMMETRIC = 1e-9
# The ways to point three axes that keep them right-handed.
_FLIPS = np.array([(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)], float)


@broadcasting("a", "b")
def fit_rotation(a: ArrayLike, b: ArrayLike) -> FloatArray:
    """The rotation that takes vectors nearest to their matches, by least squares.

    This is Horn's closed form. For points, first take each set's mean away. Collinear vectors are
    refused, since any further turn about their line would fit as well.

    Args:
        a, b: Vectors `(..., n, 3)`, before and after.

    Returns:
        Unit quaternions `(..., 4)`, with w >= 0.

    >>> import quatcore as qc
    >>> qc.fit_rotation([[1, 0, 0], [0, 1, 0]], [[0, 1, 0], [0, 0, 1]]).round(9)
    array([0.5, 0.5, 0.5, 0.5])
    """
    a, b = finite(a, "vectors a", (3,)), finite(b, "vectors b", (3,))
    if min(a.ndim, b.ndim) < 2 or a.shape[-2] != b.shape[-2]:
        raise ValueError(
            f"a and b must have shape (..., n, 3) with the same n, not {a.shape} and {b.shape}"
        )
    sums = _scaled(_scaled(b).swapaxes(-1, -2) @ _scaled(a))
    form = outer_product_form(sums.reshape(-1, 9)).reshape(*sums.shape[:-2], 4, 4)
    values, vectors = np.linalg.eigh(form)
    refuse(
        values[..., 3] - values[..., 2] <= _TIE * (values[..., 3] - values[..., 0]),
        "the set of vectors",
        "is collinear, zero or an even mirror image, so no one rotation fits best",
    )
    return with_positive_w(vectors[..., -1])


@broadcasting("a", "b")
def fit_rotation_by_moments(a: ArrayLike, b: ArrayLike) -> FloatArray:
    """The rotation between two clouds of one shape, whose points are not matched.

    The second moments give each shape's own axes, and the third which way each axis points. An
    exactly symmetric shape is refused; near symmetry, noise decides the answer.

    Args:
        a, b: Points `(..., n, 3)` and `(..., m, 3)`, in any order. Each cloud is centred first.

    Returns:
        Unit quaternions `(..., 4)`, with w >= 0.

    >>> import numpy as np, quatcore as qc
    >>> a = np.array([[0, 0, 0], [4, 0, 0], [0, 2, 0], [0, 0, 1]])
    >>> qc.fit_rotation_by_moments(a, qc.rotate([1, 1, 1, 1], a[::-1])).round(9)
    array([0.5, 0.5, 0.5, 0.5])
    """
    a, b = finite(a, "points a", (3,)), finite(b, "points b", (3,))
    if min(a.ndim, b.ndim) < 2 or min(a.shape[-2], b.shape[-2]) < 3:
        raise ValueError(
            f"a and b must have shape (..., n, 3) with n from 3, not {a.shape} and {b.shape}"
        )
    (axes_a, thirds_a), (axes_b, thirds_b) = _moments(a, "points a"), _moments(b, "points b")
    scores = np.einsum("...ijk,fi,fj,fk->...f", thirds_a * thirds_b, _FLIPS, _FLIPS, _FLIPS)
    ranked = np.sort(scores)
    refuse(
        ranked[..., -1] - ranked[..., -2] <= _SYMMETRIC**2 + _SYMMETRIC * ranked[..., -1],
        "the shape",
        "is too symmetric: its third moments are the same after a half turn",
    )
    flips = _FLIPS[np.argmax(scores, axis=-1)]
    return from_matrix((axes_b * flips[..., None, :]) @ axes_a.swapaxes(-1, -2))


def _moments(points: FloatArray, name: str) -> tuple[FloatArray, FloatArray]:
    """A shape's own axes as right-handed columns, and its third moments along them."""
    points = _scaled(points)
    points = _scaled(points - points.mean(axis=-2, keepdims=True))
    spreads, axes = np.linalg.eigh(points.swapaxes(-1, -2) @ points)
    refuse(
        np.diff(spreads).min(axis=-1) <= _SYMMETRIC * spreads[..., -1],
        f"the shape of {name}",
        "is too symmetric: it spreads equally along two axes, so they cannot be told apart",
    )
    axes = axes * np.sign(np.linalg.det(axes))[..., None, None]
    own = points @ axes
    return axes, np.einsum("...ni,...nj,...nk->...ijk", own, own, own) / points.shape[-2]


@broadcasting("a", "b")
def from_two_vectors(a: ArrayLike, b: ArrayLike) -> FloatArray:
    """The shortest turn from one direction to another.

    Between opposite ones it is a half turn about an axis at right angles to them.

    Args:
        a, b: Non-zero vectors `(..., 3)`.

    Returns:
        Unit quaternions `(..., 4)`, with w >= 0.

    >>> import quatcore as qc
    >>> qc.from_two_vectors([2, 0, 0], [0, 5, 0]).round(4) + 0
    array([0.7071, 0.    , 0.    , 0.7071])
    """
    a, b = (unit(finite(v, name, (3,)), name) for v, name in ((a, "vector a"), (b, "vector b")))
    a, b = np.broadcast_arrays(a, b)
    # For nearly opposite vectors the sum is exact, where their own cross product would cancel.
    between = a + b
    axis, cosine = cross(a, np.where(inner(a, b)[..., None] < 0, between, b - a)), length(between)
    any_across = cross(a, np.eye(3)[np.argmin(np.abs(a), axis=-1)])
    axis = unit(np.where(length(axis)[..., None] == 0, any_across, axis), "axis")
    return rotations(join(cosine, axis * length(a - b)[..., None]))


def _scaled(m: FloatArray) -> FloatArray:
    largest = np.abs(m).max(axis=(-2, -1), keepdims=True, initial=0)
    return np.asarray(m / np.where(largest == 0, 1, largest))
