"""The commonest operations on long arrays, a block at a time and a component at a time.

A kernel takes only usual numbers, and knows them by sums that it needs anyway. For anything else
it gives up, and its caller's general code names the fault or takes care of the special case.
"""

import math
from collections.abc import Callable

import numpy as np

from quatcore._base.arrays import SAFE_SQUARES, FloatArray

# Shorter arrays gain nothing. Longer blocks would leave the processor's cache.
_FEWEST, _BLOCK = 1024, 8192
# Closer to opposite than this, the way from one quaternion to another needs care.
_NEARLY_OPPOSITE = -0.999999

Kernel = Callable[..., bool]
"""Takes a block of the result and of each argument, all `(n, width)`. False is giving up."""


def run(kernel: Kernel, width: int, *arrays: FloatArray) -> FloatArray | None:
    """`(..., width)`, from `arrays` whose last axes are their own."""
    if max(array.size for array in arrays) < 4 * _FEWEST:
        return None
    shape = np.broadcast_shapes(*(array.shape[:-1] for array in arrays))
    rows = [np.broadcast_to(a, (*shape, a.shape[-1])).reshape(-1, a.shape[-1]) for a in arrays]
    result = np.empty((math.prod(shape), width))
    with np.errstate(all="ignore"):
        for start in range(0, len(result), _BLOCK):
            if not kernel(*(each[start : start + _BLOCK] for each in (result, *rows))):
                return None
    return result.reshape(*shape, width)


def multiply(out: FloatArray, p: FloatArray, q: FloatArray) -> bool:
    """As pairs of complex numbers: (a + b j)(c + d j) = (a c - b d*) + (a d + b c*) j."""
    left, right, both = (np.ascontiguousarray(each).view(np.complex128) for each in (p, q, out))
    (a, b), (c, d) = left.T, right.T
    part, other = a * c, d.conj()
    other *= b
    part -= other
    both[:, 0] = part
    finite = np.isfinite(part.sum())  # It has every part of both factors in it.
    np.conjugate(c, out=other)
    other *= b
    np.add(np.multiply(a, d, out=part), other, out=both[:, 1])
    return bool(finite)


def rotate(out: FloatArray, q: FloatArray, v: FloatArray) -> bool:
    q, v = _parts(q), _parts(v)
    squares = _dot(q, q)
    if not (_ordinary(squares) and np.isfinite(v).all()):
        return False
    twice = _cross(q[1:], v)
    twice *= 2 / squares
    turned = _cross(q[1:], twice)
    twice *= q[0]
    turned += twice
    turned += v
    _store(out, turned)
    return True


def angle_between(out: FloatArray, p: FloatArray, q: FloatArray) -> bool:
    """From the shorter chord, which keeps full precision near 0."""
    p, q = _parts(p), _parts(q)
    first, second = _dot(p, p), _dot(q, q)
    if not (_ordinary(first) and _ordinary(second)):
        return False
    q *= np.copysign(np.sqrt(first / second), _dot(p, q))  # As long as p, and on its side.
    q -= p
    chord = _dot(q, q)
    chord /= 4 * first
    np.multiply(np.arcsin(np.sqrt(chord, out=chord), out=chord), 4, out=out[:, 0])
    return True


def slerp(out: FloatArray, p: FloatArray, q: FloatArray, t: FloatArray, shortest: bool) -> bool:
    ends = _unit_ends(p, q, shortest)
    if ends is None or ends[2].min() < _NEARLY_OPPOSITE or not np.isfinite(t).all():
        return False
    p, across, cosine = ends
    across -= p if shortest else p * np.where(cosine < 0, -1, 1)
    across -= _dot(across, p) * p
    sine = np.sqrt(_dot(across, across))
    along, beside = _cosine_and_sine(np.arctan2(sine, cosine) * t[:, 0])
    beside /= np.maximum(sine, 1e-300)
    across *= beside
    p *= along
    p += across
    _store(out, p)
    return True


def exp(out: FloatArray, q: FloatArray) -> bool:
    q = _parts(q)
    squares, size = _dot(q[1:], q[1:]), np.exp(q[0])
    if not (squares.max() < SAFE_SQUARES[1] and _ordinary(size)):
        return False
    # Below this phase, its sine over itself is 1 to the last digit.
    phase = np.maximum(np.sqrt(squares), 1e-100)
    half = np.tan(0.5 * phase)  # As in `_cosine_and_sine`.
    size /= 1 + half * half
    np.multiply((1 - half) * (1 + half), size, out=out[:, 0])
    size *= half
    size /= phase
    size += size
    for i in (1, 2, 3):
        np.multiply(q[i], size, out=out[:, i])
    return True


def log(out: FloatArray, q: FloatArray) -> bool:
    q = _parts(q)
    squares = _dot(q[1:], q[1:])
    whole, tiny = squares + q[0] * q[0], squares < 1e-240
    if not _ordinary(whole) or (tiny.any() and (q[0, tiny] < 0).any()):
        return False
    sine = np.maximum(np.sqrt(squares), 1e-120)
    q[1:] *= np.arctan2(sine, q[0]) / sine
    np.multiply(np.log(whole), 0.5, out=q[0])
    _store(out, q)
    return True


def _unit_ends(
    p: FloatArray, q: FloatArray, shortest: bool
) -> tuple[FloatArray, FloatArray, FloatArray] | None:
    """By components, with their dot product."""
    p, q = _parts(p), _parts(q)
    first, second, cosine = _dot(p, p), _dot(q, q), _dot(p, q)
    if not (_ordinary(first) and _ordinary(second)):
        return None
    first, second = 1 / np.sqrt(first), 1 / np.sqrt(second)
    if shortest:
        np.copysign(second, cosine + 0.0, out=second)
    p *= first
    q *= second
    return p, q, cosine * first * second


def _cosine_and_sine(angle: FloatArray) -> tuple[FloatArray, FloatArray]:
    """One tangent gives both to within rounding, at a fraction of their cost."""
    half = np.tan(angle / 2)
    scale = 1 / (1 + half * half)
    return (1 - half) * (1 + half) * scale, 2 * half * scale


def _ordinary(squares: FloatArray) -> bool:
    """Whether they are so far inside float64's range that their products are too. NaN is not."""
    return bool(squares.min() > 1e-100 and squares.max() < 1e100)


def _parts(rows: FloatArray) -> FloatArray:
    return np.array(rows.T, order="C")


def _store(out: FloatArray, parts: FloatArray) -> None:
    for i, part in enumerate(parts):
        out[:, i] = part


def _dot(a: FloatArray, b: FloatArray) -> FloatArray:
    product: FloatArray = np.einsum("in,in->n", a, b)
    return product


def _cross(a: FloatArray, b: FloatArray) -> FloatArray:
    product = np.empty_like(b)
    for i, (j, k) in enumerate(((1, 2), (2, 0), (0, 1))):
        np.multiply(a[j], b[k], out=product[i])
        product[i] -= a[k] * b[j]
    return product
