"""The rotation that best matches two sets of vectors."""

import numpy as np
from numpy.typing import ArrayLike

from quatcore._arrays import FloatArray, finite, refuse
from quatcore._convert import outer_product_form, with_positive_w

# With the two best eigenvalues closer than this share of their range, rounding picks the answer.
_TIE = 1e-12


def fit_rotation(a: ArrayLike, b: ArrayLike) -> FloatArray:
    """The rotation that takes the vectors `a` `(..., n, 3)` nearest to `b`, by least squares.

    This is Horn's closed form. For points, first take each set's mean away. Collinear vectors
    are refused, since any further turn about their line would fit as well.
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


def _scaled(m: FloatArray) -> FloatArray:
    largest = np.abs(m).max(axis=(-2, -1), keepdims=True, initial=0)
    return np.asarray(m / np.where(largest == 0, 1, largest))
