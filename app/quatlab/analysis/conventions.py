"""The ways in which a list of numbers can stand for a rotation."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from itertools import permutations, product

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.document import EulerOrder

UNITS = {"deg": ("degrees", np.pi / 180), "rad": ("radians", 1.0)}


@dataclass(frozen=True, eq=False)
class Reading:
    """One way, with how far it is from the commonest."""

    words: str
    cost: float
    read: Callable[[FloatArray], FloatArray]
    write: Callable[[FloatArray], FloatArray]
    unit: str = ""
    """Of its angles, if it has any."""
    unit_part: slice | None = None
    """The numbers that must have length 1."""


@dataclass(frozen=True, eq=False)
class Change:
    """What lies between two programs' rotations, once both are read."""

    axes: FloatArray
    """The matrix that takes the first's axes of rotation to the second's."""
    inverse: bool

    def __call__(self, q: FloatArray) -> FloatArray:
        vector = q[..., 1:] @ self.axes.T * (-1 if self.inverse else 1)
        return np.concatenate([q[..., :1], vector], axis=-1)

    @property
    def cost(self) -> float:
        moved = np.count_nonzero(self.axes.diagonal() != 1)
        return 1.5 * self.inverse + (1.2 + 0.2 * moved) * bool(moved)

    @property
    def words(self) -> list[str]:
        found = [
            "B is the inverse of A: one turns the frame, and the other the point."
        ] * self.inverse
        if np.trace(self.axes) < 3:
            # Reversing all three axes changes no rotation, so the fewer minus signs are shown.
            mirror = (self.axes < 0).sum() > 1
            rows = -self.axes if mirror else self.axes
            names = ["−" * bool(row.sum() < 0) + "XYZ"[np.abs(row).argmax()] for row in rows]
            hand = ", so one is left-handed" * bool(mirror)
            other = ", ".join(name[1:] or "−" + name for name in names)
            found.append(
                f"B's X, Y, Z are A's {', '.join(names)}{hand}. "
                f"(Rotations cannot tell that from {other}.)"
            )
        return found or ["They have the same axes."]


@cache
def changes() -> list[Change]:
    ways = product(permutations(np.eye(3)), product((1, -1), repeat=3))
    matrices = (np.array(rows) * np.array(signs)[:, None] for rows, signs in ways)
    return [Change(m, back) for m in matrices if np.linalg.det(m) > 0 for back in (False, True)]


@cache
def readings(count: int) -> list[Reading]:
    """Of 3, 4 or 9 numbers."""
    if count == 9:
        words = "a matrix by rows, for column vectors"
        return [
            Reading(
                words,
                0,
                lambda v: qc.from_matrix(v.reshape(3, 3)),
                lambda q: qc.to_matrix(q).ravel(),
            )
        ]
    found, whole = [], slice(None)
    if count == 4:
        found.append(
            Reading(
                "a quaternion listed w, x, y, z (wxyz)", 0, qc.normalize, qc.normalize, "", whole
            )
        )
        found.append(
            Reading("a quaternion listed x, y, z, w (xyzw)", 0.1, _from_xyzw, qc.to_xyzw, "", whole)
        )
    for unit, (name, scale) in UNITS.items():
        if count == 4:
            for shift, words in (
                (0, "an axis and then an angle"),
                (1, "an angle and then an axis"),
            ):
                ways = partial(_from_axis, shift, scale), partial(_to_axis, shift, scale)
                found.append(Reading(f"{words} in {name}", 2, *ways, unit, slice(shift, shift + 3)))
        else:
            ways = partial(_from_rotvec, scale), partial(_to_rotvec, scale)
            found.append(Reading(f"a rotation vector in {name}", 1, *ways, unit))
            found += (_euler(order, listing, unit) for order, listing in _euler_listings())
    return found


def _euler_listings() -> list[tuple[str, tuple[int, ...]]]:
    """Each intrinsic order, with the places of its angles in the list."""
    orders = ["".join(axes) for axes in product("ZYX", repeat=3) if axes[0] != axes[1] != axes[2]]
    both_ways = [(0, 1, 2), (2, 1, 0)]
    return [
        (order, places)
        for order in orders
        for places in (both_ways if order[0] == order[2] else permutations(range(3)))
    ]


def _euler(order: str, places: tuple[int, ...], unit: str) -> Reading:
    (name, scale), listed = UNITS[unit], "".join(order[places.index(i)] for i in range(3))
    words, cost = f"Euler angles in {name}, {EulerOrder(order)}", 0.0
    if places == (2, 1, 0):
        words = f"Euler angles in {name}, {EulerOrder(listed, intrinsic=False)}"
    elif places != (0, 1, 2):
        words += (
            f" (which is {EulerOrder(order[::-1], intrinsic=False)}), listed {', '.join(listed)}"
        )
        cost = 0.3 if listed == "XYZ" else 2
    cost += 0.5 * (order[0] == order[2]) + 0.1 * (order != "ZYX") + 0.05 * (unit == "rad")
    return Reading(
        words,
        cost,
        lambda v: qc.from_euler(scale * v[list(places)], order),
        lambda q: qc.to_euler(q, order)[np.argsort(places)] / scale,
        unit,
    )


def _from_xyzw(values: FloatArray) -> FloatArray:
    return qc.normalize(qc.from_xyzw(values))


def _from_rotvec(scale: float, values: FloatArray) -> FloatArray:
    return qc.from_rotvec(scale * values)


def _to_rotvec(scale: float, q: FloatArray) -> FloatArray:
    return qc.to_rotvec(q) / scale


def _from_axis(shift: int, scale: float, values: FloatArray) -> FloatArray:
    *axis, angle = np.roll(values, -shift)
    return qc.from_axis_angle(axis, scale * angle)


def _to_axis(shift: int, scale: float, q: FloatArray) -> FloatArray:
    axis, angle = qc.to_axis_angle(q)
    return np.roll(np.append(axis, angle / scale), shift)
