"""Arrays of fractions or symbols, which the algebra keeps exact."""

import numbers
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quatcore._base.arrays import quaternions, refuse
from quatcore._base.foreign import foreign

Objects = NDArray[Any]


def is_exact(q: ArrayLike) -> bool:
    """Whether `q` holds Python objects, and not machine numbers."""
    try:
        if foreign(q) is not None:
            return False
        array = np.asarray(q)
        return array.dtype == object and array.ndim > 0
    except ValueError:
        return False


def exact(q: ArrayLike, name: str = "quaternion") -> Objects:
    """`q` as objects. Whole numbers stay whole, so that they do not spoil a fraction."""
    if not is_exact(q):
        quaternions(q, name)
    array = np.asarray(q if (own := foreign(q)) is None else own, object)
    if array.shape[-1:] != (4,):
        raise ValueError(f"{name} must have shape (..., 4), not {array.shape}")
    refuse(~np.vectorize(is_real, [bool])(array).all(axis=-1), name, "must be real numbers")
    return array


def over_squared_norm(values: Objects, q: Objects, cause: str) -> Objects:
    """`values` `(..., n)`, each divided by its quaternion's squared length."""
    squares = (q * q).sum(axis=-1, keepdims=True)
    refuse(squares[..., 0] == 0, "quaternion", cause)
    return np.asarray(values / np.frompyfunc(_divisor, 1, 1)(squares))


def _divisor(value: object) -> object:
    return Fraction(value) if isinstance(value, int) else value


def is_real(value: object) -> bool:
    if isinstance(value, float):
        return bool(np.isfinite(value))
    return isinstance(value, numbers.Real) or (
        hasattr(value, "__neg__") and not isinstance(value, complex | np.ndarray)
    )
