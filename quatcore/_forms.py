"""Quaternions as matrices whose product is the quaternions' product."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quatcore._arrays import FloatArray, components, gather, quaternions


def to_complex_matrix(q: ArrayLike) -> NDArray[np.complex128]:
    """`[[w + xi, y + zi], [-y + zi, w - xi]]`, `(..., 2, 2)`. Its determinant is `norm(q)**2`."""
    w, x, y, z = components(quaternions(q))
    return gather(w, x, y, z, -y, z, w, -x).view(np.complex128).reshape(*w.shape, 2, 2)


def to_real_matrix(q: ArrayLike) -> FloatArray:
    """The `(..., 4, 4)` matrix `m` for which `m @ p` is `multiply(q, p)`."""
    w, x, y, z = components(quaternions(q))
    entries = gather(*(w, -x, -y, -z), *(x, w, -z, y), *(y, z, w, -x), *(z, -y, x, w))
    return entries.reshape(*w.shape, 4, 4)
