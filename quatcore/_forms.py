"""Quaternions as matrices whose product is the quaternions' product."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quatcore._base.arrays import FloatArray, components, gather, quaternions


def to_complex_matrix(q: ArrayLike) -> NDArray[np.complex128]:
    """The 2x2 complex matrix that multiplies as the quaternion does.

    Args:
        q: Quaternions `(..., 4)`.

    Returns:
        `(..., 2, 2)`: `[[w + xi, y + zi], [-y + zi, w - xi]]`. Its determinant is `norm(q)**2`.

    >>> import quatcore as qc
    >>> qc.to_complex_matrix([1, 2, 3, 4])
    array([[ 1.+2.j,  3.+4.j],
           [-3.+4.j,  1.-2.j]])
    """
    w, x, y, z = components(quaternions(q))
    return gather(w, x, y, z, -y, z, w, -x).view(np.complex128).reshape(*w.shape, 2, 2)


def to_real_matrix(q: ArrayLike) -> FloatArray:
    """The 4x4 real matrix that multiplies as the quaternion does.

    Args:
        q: Quaternions `(..., 4)`.

    Returns:
        Matrices `m` `(..., 4, 4)`, for which `m @ p` is `multiply(q, p)`.

    >>> import quatcore as qc
    >>> qc.to_real_matrix([1, 2, 3, 4])[0]
    array([ 1., -2., -3., -4.])
    """
    w, x, y, z = components(quaternions(q))
    entries = gather(*(w, -x, -y, -z), *(x, w, -z, y), *(y, z, w, -x), *(z, -y, x, w))
    return entries.reshape(*w.shape, 4, 4)
