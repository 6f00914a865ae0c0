"""A rotation as someone wrote it down, which may say more than a quaternion can."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.document.euler import EulerOrder
from quatlab.document.pose import Pose
from quatlab.errors import InputError

# Numbers rounded to four decimals are off by less than this; anything more gets a note.
_NOTICEABLE = 3e-4
# Columns further than this from right angles were never a rotation.
_MOST_SKEW = 0.1
# A half turn, even in radians rounded upwards, is not the long way round.
HALF_TURN_DEGREES = 180.1


@dataclass(frozen=True, eq=False)
class Turn:
    """A rotation, the steps that it was written as, and notes on what was changed to get it."""

    q: FloatArray
    steps: FloatArray = field(default_factory=lambda: np.zeros((0, 3)))
    """Rotation vectors in degrees, from the outer ring in. They keep whole turns."""
    notes: tuple[str, ...] = ()

    @classmethod
    def from_quaternion(cls, q: FloatArray) -> "Turn":
        length = float(qc.norm(q))
        if length == 0:
            raise InputError("A zero quaternion is no rotation.")
        turn = cls(qc.normalize(q))
        return turn.noting(f"Normalised: its length was {length:.4g}.", length - 1)

    @classmethod
    def from_euler(cls, degrees: ArrayLike, euler: EulerOrder) -> "Turn":
        steps = np.array([np.eye(3)["XYZ".index(axis)] for axis in euler.order])
        return cls(euler.rotation(degrees), (steps.T * degrees).T[list(euler.nesting)])

    @classmethod
    def from_rotvec(cls, degrees: FloatArray) -> "Turn":
        return cls(qc.from_rotvec(np.radians(degrees)), degrees[None])

    @classmethod
    def from_axis_angle(cls, axis: FloatArray, degrees: float) -> "Turn":
        length = float(np.linalg.norm(axis))
        if length == 0:
            raise InputError("The axis is zero, so it has no direction.")
        turn = cls.from_rotvec(axis / length * degrees)
        return turn.noting(f"Normalised: the axis was {length:.4g} long.", length - 1)

    @classmethod
    def from_matrix(cls, values: FloatArray, by_columns: bool = False) -> "Turn":
        """From the 9 or 16 numbers of a matrix for column vectors. A shift shows their order."""
        side = 3 if values.size == 9 else 4
        m, note = values.reshape(side, side), "Read by columns." * by_columns
        if side == 4:
            by_columns = bool(m[3, :3].any() or (by_columns and not m[:3, 3].any()))
            note = f"Took the rotation of a 4×4, read by {'columns' if by_columns else 'rows'}."
        m = (m.T if by_columns else m)[:3, :3]
        lengths = np.linalg.norm(m, axis=0)
        columns = m / np.where(lengths == 0, 1, lengths)
        if np.abs(columns.T @ columns - np.eye(3)).max() > _MOST_SKEW:
            raise InputError("Not a rotation: the columns are not at right angles.")
        if np.linalg.det(columns) < 0:
            raise InputError("That is a reflection: its determinant is negative.")
        q = qc.from_matrix(columns)
        miss = np.abs(qc.to_matrix(q) - m).max()
        return cls(q).noting(note).noting("Normalised to the nearest rotation.", miss)

    def noting(self, note: str, change: float = np.inf) -> "Turn":
        """With one more note, unless the `change` that it tells of is only rounding."""
        told = note and abs(change) > _NOTICEABLE
        return replace(self, notes=(*self.notes, note)) if told else self

    def __mul__(self, inner: "Turn") -> "Turn":
        steps = np.vstack([self.steps, inner.steps])
        return Turn(qc.multiply(self.q, inner.q), steps, self.notes + inner.notes)

    def in_axes(self, change: FloatArray) -> "Turn":
        """The same turn, where the matrix `change` takes each axis of rotation to new axes."""
        return Turn(np.append(self.q[0], change @ self.q[1:]), self.steps @ change.T, self.notes)

    def pose(self, euler: EulerOrder) -> tuple[Pose, str]:
        """The pose in an order of rings, and all the notes. A ring keeps the turns about it."""
        written, free, notes = np.zeros(3), list(euler.nesting), self.notes
        for step in self.steps[self.steps.any(axis=1)]:
            axis = int(np.abs(step).argmax())
            ring = next((i for i in free if euler.order[i] == "XYZ"[axis]), None)
            if ring is not None and np.count_nonzero(step) == 1:
                written[ring] = step[axis]
                at = free.index(ring)
                free = free[at + 1 :] + free[:at]
            elif np.linalg.norm(step) > HALF_TURN_DEGREES:
                notes = (*self.notes, "No ring has that axis, so turns past 180° are not kept.")
        if self.steps.size and qc.angle_between(euler.rotation(written), self.q) < 1e-9:
            return Pose(self.q, written, euler, has_angles=True), " ".join(notes)
        degrees = euler.degrees(self.q)
        turns = np.round((written - degrees) / 360) * (np.abs(written) > HALF_TURN_DEGREES)
        return Pose(self.q, degrees + 360 * turns, euler, bool(turns.any())), " ".join(notes)
