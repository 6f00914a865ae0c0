"""Checked conversion of arguments to arrays, with errors that name the cause and the index."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quatcore._base.foreign import foreign

FloatArray = NDArray[np.float64]
BoolArray = NDArray[np.bool_]
IndexArray = NDArray[np.intp]

# Squared lengths outside this range have lost digits to underflow, or have overflowed.
SAFE_SQUARES = (1e-280, 1e280)
_BLOCK = 8192


def refuse(bad: NDArray[Any] | np.bool_, name: str, cause: str) -> None:
    """Raise `ValueError` for the first true entry of `bad`, if there is one."""
    if not bad.any():
        return
    index = tuple(int(i) for i in np.unravel_index(np.argmax(bad), np.shape(bad)))
    place = f" at index {index[0] if len(index) == 1 else index}" if index else ""
    raise ValueError(f"{name}{place} {cause}")


def shaped(values: ArrayLike, name: str, tail: tuple[int, ...] = ()) -> FloatArray:
    """`values` as float64, with a shape that ends in `tail`."""
    try:
        own = foreign(values) if tail == (4,) else None
        given = np.asarray(values) if own is None else own
        if given.dtype.kind == "c" or values is None:
            raise TypeError("got None" if values is None else "got complex numbers")
        if given.dtype.kind in "mM":
            raise TypeError(f"got {given.dtype}")
        array = given.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(
            f"{name} must be real numbers in an array of regular shape: {error}"
        ) from None
    if tail and array.shape[-len(tail) :] != tail:
        wanted = ", ".join(["...", *map(str, tail)])
        raise ValueError(f"{name} must have shape ({wanted}), not {array.shape}")
    return array


def seconds(times: ArrayLike, name: str, epoch: np.datetime64 | None) -> ArrayLike:
    """Durations as seconds, and dates as seconds from `epoch`. Plain numbers stay as they are."""
    given = temporal(times)
    if (given is not None and given.dtype.kind == "M") != (epoch is not None):
        kind = "numbers or timedelta64" if epoch is None else "datetime64"
        raise ValueError(f"{name} must be {kind}: datetime64 goes only with datetime64")
    if given is None:
        return times
    if given.dtype.kind == "M" and np.datetime_data(given.dtype)[0] in "YM":
        given = given.astype("datetime64[D]")  # Years and months have no one length.
    try:
        return np.asarray((given if epoch is None else given - epoch) / np.timedelta64(1, "s"))
    except TypeError:
        raise ValueError(f"{name} are {given.dtype}, which has no length in seconds") from None


def temporal(times: ArrayLike) -> NDArray[Any] | None:
    """`times` as an array, if they are datetime64 or timedelta64."""
    try:
        given = np.asarray(times)
    except (TypeError, ValueError):
        return None  # `shaped` names the cause.
    return given if given.dtype.kind in "mM" else None


def finite(values: ArrayLike, name: str, tail: tuple[int, ...] = ()) -> FloatArray:
    """As `shaped`, and free of NaN and infinity."""
    array = shaped(values, name, tail)
    if not np.isfinite(array).all():
        axes = tuple(range(-len(tail), 0))
        refuse(np.isnan(array).any(axis=axes), name, "is not finite: it contains NaN")
        refuse(np.isinf(array).any(axis=axes), name, "is not finite: it contains infinity")
    return array


def quaternions(q: ArrayLike, name: str = "quaternion") -> FloatArray:
    """Finite quaternions of any length."""
    return finite(q, name, (4,))


def rotations(q: ArrayLike, name: str = "quaternion") -> FloatArray:
    """Non-zero quaternions, scaled to unit length."""
    q = shaped(q, name, (4,))
    with np.errstate(all="ignore"):
        squares = inner(q, q)
    # Usual lengths also show that all is finite, which saves every other check.
    if usual(squares):
        return np.asarray(q / np.sqrt(squares)[..., None])
    return unit(quaternions(q, name), name)


def usual(squares: FloatArray) -> bool:
    """Whether all these squared lengths are finite, not zero, and have all their digits."""
    return bool(((squares > SAFE_SQUARES[0]) & (squares < SAFE_SQUARES[1])).all())


def unit(vectors: FloatArray, name: str) -> FloatArray:
    """`vectors` scaled to unit length, refusing any that is zero."""
    size = length(vectors)
    refuse(size == 0, name, "is zero, so it has no direction")
    return _shrunk(vectors, size)


def inner(a: FloatArray, b: FloatArray) -> FloatArray:
    """Dot product along the last axis."""
    product: FloatArray = np.einsum("...i,...i->...", a, b)
    return product


def length(vectors: FloatArray) -> FloatArray:
    """Length along the last axis, right also where the squares leave float64's range."""
    with np.errstate(over="ignore", under="ignore"):
        squares = inner(vectors, vectors)
    size: FloatArray = np.sqrt(squares)
    unsafe = (squares < SAFE_SQUARES[0]) | (squares > SAFE_SQUARES[1])
    if unsafe.any():
        if size.ndim == 0:
            size = np.hypot.reduce(vectors)
        else:
            size[unsafe] = np.hypot.reduce(vectors[unsafe], axis=-1)
    return size


def direction(vectors: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Unit directions and lengths of 3-vectors. A zero vector gets the X axis."""
    size = length(vectors)
    zero = size == 0
    if zero.any():
        return _shrunk(np.where(zero[..., None], (1, 0, 0), vectors), np.where(zero, 1, size)), size
    return _shrunk(vectors, size), size


def _shrunk(vectors: FloatArray, size: FloatArray) -> FloatArray:
    scaled = vectors / size[..., None]
    # A subnormal length has too few digits to divide by only once.
    return scaled / length(scaled)[..., None] if (size < 1e-300).any() else scaled


def blocks(count: int) -> Iterator[slice]:
    """Slices of `count` rows, so short that the temporaries stay in the processor's cache."""
    return (slice(start, start + _BLOCK) for start in range(0, count, _BLOCK))


def components(array: FloatArray) -> list[FloatArray]:
    """The entries along the last axis, ready to unpack."""
    return [array[..., i] for i in range(array.shape[-1])]


def gather(*parts: FloatArray) -> FloatArray:
    """The opposite of `components`, for parts of one shape."""
    array = np.empty((*parts[0].shape, len(parts)), parts[0].dtype)
    for i, part in enumerate(parts):
        array[..., i] = part
    return array


def join(scalar: FloatArray | float, vector: FloatArray) -> FloatArray:
    """Quaternions from their vector parts, and scalar parts that broadcast to them."""
    q = np.empty((*vector.shape[:-1], 4))
    q[..., 0] = scalar
    q[..., 1:] = vector
    return q


def cross(a: FloatArray, b: FloatArray) -> FloatArray:
    """Cross product; `np.cross` costs several times as much on a single pair."""
    ax, ay, az = components(a)
    bx, by, bz = components(b)
    return gather(ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx)
