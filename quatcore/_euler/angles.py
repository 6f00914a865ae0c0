"""Euler angles in all 24 conventions.

Extrinsic ABC is intrinsic CBA with the angles reversed, so the work is done in gimbal order:
outer ring, middle ring, inner ring.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from quatcore._base import symbolic
from quatcore._base.arrays import FloatArray, components, finite, gather, rotations
from quatcore._base.broadcasting import broadcasting

# Rounding alone leaves an exactly locked rotation about this far from lock, in half-angle
# radians. Any wider band would return a measurably different rotation.
_LOCK = 1e-15

TURN = 2 * np.pi


@dataclass(frozen=True)
class Convention:
    """The axes (0 to 2) of a gimbal's three rings, and the order its angles are listed in."""

    outer: int
    middle: int
    inner: int
    intrinsic: bool

    @classmethod
    def parse(cls, order: str, intrinsic: bool) -> Convention:
        """The convention for an axis string such as "ZYX"."""
        axes = ["XYZ".find(letter) for letter in order.upper()] if isinstance(order, str) else []
        if len(axes) != 3 or -1 in axes or axes[1] in (axes[0], axes[2]):
            raise ValueError(
                f"Euler order must be three of the letters X, Y and Z with no two neighbours "
                f"alike, such as 'ZYX' or 'ZXZ', not {order!r}"
            )
        outer, middle, inner = axes if intrinsic else axes[::-1]
        return cls(outer, middle, inner, bool(intrinsic))

    @property
    def repeats(self) -> bool:
        """Whether the inner ring has the outer ring's axis, as in ZXZ."""
        return self.outer == self.inner

    @property
    def third(self) -> int:
        """The axis that neither the outer nor the middle ring has."""
        return 3 - self.outer - self.middle

    @property
    def parity(self) -> int:
        """1 if outer x middle = third, otherwise -1."""
        return 1 if (self.middle - self.outer) % 3 == 1 else -1

    def reorder(self, angles: FloatArray) -> FloatArray:
        """From listed order to gimbal order along the last axis, or back."""
        return angles if self.intrinsic else angles[..., ::-1]


def from_euler(angles: ArrayLike, order: str = "ZYX", *, intrinsic: bool = True) -> FloatArray:
    """The rotation for three Euler angles. It follows them smoothly, so a whole turn negates it.

    Args:
        angles: Radians `(..., 3)`, listed as in `order`.
        order: Three axes, such as "ZYX" or "ZXZ".
        intrinsic: Whether the turns are about the body's own axes, and not the world's.

    Returns:
        Unit quaternions `(..., 4)`.

    >>> import numpy as np, quatcore as qc
    >>> qc.from_euler(np.radians([90, 90, 0]), "XYZ").round(9)
    array([0.5, 0.5, 0.5, 0.5])
    """
    convention = Convention.parse(order, intrinsic)
    if symbolic.has_symbols(angles):
        axes, way = (convention.outer, convention.middle, convention.inner), 1 if intrinsic else -1
        return symbolic.mapped(
            lambda listed: symbolic.from_turns(axes, listed[::way]), ("Euler angles", angles, 3)
        )
    return compose(convention.reorder(finite(angles, "Euler angles", (3,))), convention)


@broadcasting("q", "near")
def to_euler(
    q: ArrayLike, order: str = "ZYX", *, intrinsic: bool = True, near: ArrayLike | None = None
) -> FloatArray:
    """The Euler angles of a rotation.

    At gimbal lock the inner ring's angle is 0: the last if intrinsic, and otherwise the first.

    Args:
        q: Rotations `(..., 4)`.
        order, intrinsic: The Euler convention.
        near: Radians `(..., 3)`. If given, the result is the equivalent angles closest to these.

    Returns:
        Radians `(..., 3)`, listed as in `order`. The first and last are from -pi to pi. The middle
        one is from -pi/2 to pi/2, or from 0 to pi where an axis repeats.

    >>> import numpy as np, quatcore as qc
    >>> np.degrees(qc.to_euler([1, 1, 1, 1])).round(9) + 0
    array([90.,  0., 90.])
    """
    convention = Convention.parse(order, intrinsic)
    angles, lock = decompose(rotations(q), convention)
    if near is not None:
        target = convention.reorder(finite(near, "near", (3,)))
        angles = nearest(angles, lock, target, convention)
    return convention.reorder(angles)


def compose(angles: FloatArray, convention: Convention) -> FloatArray:
    """The rotation for angles in gimbal order."""
    ca, cb, cc = components(np.cos(angles / 2))
    sa, sb, sc = components(np.sin(angles / 2))
    sign = convention.parity
    # The outer turn times the middle turn, along 1 and the outer, middle and third axes.
    w, i, j, k = ca * cb, sa * cb, ca * sb, sign * sa * sb
    if convention.repeats:
        parts = w * cc - i * sc, i * cc + w * sc, j * cc + sign * k * sc, k * cc - sign * j * sc
    else:
        parts = w * cc - k * sc, i * cc + sign * j * sc, j * cc - sign * i * sc, k * cc + w * sc
    slots = 0, 1 + convention.outer, 1 + convention.middle, 1 + convention.third
    return gather(*(parts[slots.index(slot)] for slot in range(4)))


def decompose(q: FloatArray, convention: Convention) -> tuple[FloatArray, FloatArray]:
    """The angles of unit `q` in gimbal order, and how it is locked.

    The lock is 0 where all angles count, 1 where only outer + inner does, and -1 where only
    outer - inner does.
    """
    sign = convention.parity
    w, i = q[..., 0], q[..., 1 + convention.outer]
    j, k = q[..., 1 + convention.middle], sign * q[..., 1 + convention.third]
    inner_sign = 1
    if not convention.repeats:
        # A further quarter turn about the middle axis lays the inner axis along the outer one.
        w, i, j, k = w - j, i - k, j + w, k + i
        inner_sign = -sign
    # Now (w, i) is cos(middle / 2) at half the angles' sum, and (j, k) is sin(middle / 2) at half
    # their difference. Near lock one pair is tiny, and its poor angle hardly moves the rotation.
    cosine, sine = np.hypot(w, i), np.hypot(j, k)
    half_sum, half_difference = np.arctan2(i, w), np.arctan2(k, j)
    only_sum, only_difference = sine <= _LOCK * cosine, cosine <= _LOCK * sine
    half_difference = np.where(only_sum, half_sum, half_difference)
    half_sum = np.where(only_difference, half_difference, half_sum)
    angles = gather(
        wrap(half_sum + half_difference),
        2 * np.arctan2(sine, cosine) - (0 if convention.repeats else np.pi / 2),
        wrap(inner_sign * (half_sum - half_difference)),
    )
    return angles + 0.0, inner_sign * (1.0 * only_sum - only_difference)  # + 0.0 clears any -0.0


def mirror(angles: FloatArray, convention: Convention) -> FloatArray:
    """The other setting of the gimbal that gives the same rotation."""
    return angles * (1, -1, 1) + (np.pi, 0 if convention.repeats else np.pi, np.pi)


def nearest(
    angles: FloatArray, lock: FloatArray, target: FloatArray, convention: Convention
) -> FloatArray:
    """Of all the settings equivalent to `decompose`'s result, the one closest to `target`."""
    direct, mirrored = unwind(angles, target), unwind(mirror(angles, convention), target)
    closer = ((mirrored - target) ** 2).sum(axis=-1) < ((direct - target) ** 2).sum(axis=-1)
    free = np.where(closer[..., None], mirrored, direct)
    if not lock.any():
        return free
    # At lock the outer and inner rings do one job, so each takes half of it.
    outer, _, inner = components(target)
    share = wrap(angles[..., 0] - outer - lock * inner) / 2
    locked = gather(outer + share, direct[..., 1], inner + lock * share)
    return np.where(lock[..., None] == 0, free, locked)


def unwind(angles: FloatArray, target: FloatArray) -> FloatArray:
    """`angles` plus the whole turns that bring each closest to its `target`."""
    return angles + TURN * np.round((target - angles) / TURN)


def wrap(angles: FloatArray) -> FloatArray:
    """`angles` brought into [-pi, pi] by whole turns."""
    return angles - TURN * np.round(angles / TURN)
