"""The functions that need sines and logarithms, on SymPy symbols.

SymPy is never imported here: whoever has a symbol has imported it already.
"""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from quatcore._base.exact import Objects, is_real
from quatcore._base.foreign import foreign

Parts = list[Any]
Argument = tuple[str, ArrayLike, int]
"""A name, the values, and the length of their last axis, or 0 for plain numbers."""


def has_symbols(*arguments: ArrayLike) -> bool:
    """Whether any holds a SymPy symbol. SymPy's plain numbers, such as pi, count as floats."""
    if "sympy" not in sys.modules:
        return False
    for values in arguments:
        try:
            array = np.asarray(values if foreign(values) is None else 0)
        except ValueError:
            return False
        if array.dtype == object and any(getattr(v, "free_symbols", ()) for v in array.flat):
            return True
    return False


def mapped(function: Callable[..., Parts], *arguments: Argument) -> Objects:
    """`function` gets each argument's parts and gives a quaternion's, over all leading axes."""
    sympy, arrays = sys.modules["sympy"], []
    for name, values, size in arguments:
        array = np.asarray(values if (own := foreign(values)) is None else own, object)
        if size and array.shape[-1:] != (size,):
            raise ValueError(f"{name} must have shape (..., {size}), not {array.shape}")
        if not all(map(is_real, array.flat)):
            raise ValueError(f"{name} must be real numbers")
        arrays.append(array if size else array[..., None])
    shape = np.broadcast_shapes(*(array.shape[:-1] for array in arrays))
    arrays = [np.broadcast_to(array, (*shape, array.shape[-1])) for array in arrays]
    result = np.empty((*shape, 4), object)
    for index in np.ndindex(shape):
        result[index] = function(*([sympy.sympify(v) for v in array[index]] for array in arrays))
    return result


def exp(q: Parts) -> Parts:
    axis, phase = _split(q[1:])
    return _polar(sys.modules["sympy"].exp(q[0]), phase, axis)


def log(q: Parts) -> Parts:
    size = _length(q, "quaternion is zero, so it has no logarithm")
    axis, phase = _axis_and_phase(q)
    return [sys.modules["sympy"].log(size), *(phase * part for part in axis)]


def power(q: Parts, t: Parts) -> Parts:
    axis, phase = _axis_and_phase(q)
    return _polar(_length(q, "quaternion is zero") ** t[0], phase * t[0], axis)


def from_axis_angle(axis: Parts, angle: Parts) -> Parts:
    return _polar(1, angle[0] / 2, _unit(axis, "axis"))


def from_turns(axes: tuple[int, int, int], angles: Parts) -> Parts:
    """The product of turns about coordinate axes, with the first on the left."""
    first, second, third = (
        _polar(1, angle / 2, [int(i == axis) for i in range(3)])
        for axis, angle in zip(axes, angles, strict=True)
    )
    return [part.expand(deep=False) for part in _product(_product(first, second), third)]


def slerp(p: Parts, q: Parts, t: Parts, *, shortest: bool) -> Parts:
    p, q = _unit(p, "quaternion p"), _unit(q, "quaternion q")
    turn = _product([p[0], *(-part for part in p[1:])], q)
    sign = sys.modules["sympy"].Piecewise((-1, turn[0] < 0), (1, True)) if shortest else 1
    axis, phase = _axis_and_phase([sign * turn[0], *turn[1:]])
    return _product(p, _polar(1, phase * t[0], [sign * part for part in axis]))


def _product(p: Parts, q: Parts) -> Parts:
    u, v = np.array(p[1:], object), np.array(q[1:], object)
    return [p[0] * q[0] - u @ v, *(v * p[0] + u * q[0] + np.cross(u, v))]


def _polar(size: Any, phase: Any, axis: Parts) -> Parts:
    sympy = sys.modules["sympy"]
    return [size * sympy.cos(phase), *(size * sympy.sin(phase) * part for part in axis)]


def _axis_and_phase(q: Parts) -> tuple[Parts, Any]:
    axis, sine = _split(q[1:])
    return axis, sys.modules["sympy"].atan2(sine, q[0])


def _split(vector: Parts) -> tuple[Parts, Any]:
    """A direction and a length of either sign, which spares the result an absolute value."""
    sympy = sys.modules["sympy"]
    factors = sympy.Mul.make_args(sympy.factor_terms(_squares(vector)))
    powers = [factor.as_base_exp() for factor in factors]
    size = sympy.Mul(*(b ** (e / 2) if e.is_even else sympy.sqrt(b**e) for b, e in powers))
    return ([1, 0, 0], size) if size.is_zero else ([part / size for part in vector], size)


def _unit(parts: Parts, name: str) -> Parts:
    size = _length(parts, f"{name} is zero, so it has no direction")
    return [part / size for part in parts]


def _length(parts: Parts, complaint: str) -> Any:
    if (squares := _squares(parts)).is_zero:
        raise ValueError(complaint)
    return sys.modules["sympy"].sqrt(squares)


def _squares(parts: Parts) -> Any:
    """Sines and cosines that add up to 1 are seen to, where that is quick."""
    sympy = sys.modules["sympy"]
    total = sympy.Add(*(part**2 for part in parts))
    return sympy.trigsimp(total) if total.count_ops() < 40 else total
