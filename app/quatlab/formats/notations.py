"""The ways to write one orientation as numbers, each readable and writable."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.document import gimbal
from quatlab.document.axes import Axes
from quatlab.document.pose import Pose
from quatlab.errors import InputError
from quatlab.formats.pasting import Numbers
from quatlab.formats.snippets import unity_basis

# Numbers rounded to four decimals are off by less than this; anything more gets a note.
_NOTICEABLE = 3e-4
# Columns further than this from right angles were never a rotation.
_MOST_SKEW = 0.1
_TURNS = {"yaw": "yaw", "heading": "yaw", "pitch": "pitch", "roll": "roll", "bank": "roll"}


@dataclass(frozen=True)
class Spelling:
    """The user's choice of how numbers are written."""

    xyzw: bool = False
    radians: bool = False

    @property
    def order(self) -> str:
        return "xyzw" if self.xyzw else "wxyz"

    @property
    def unit(self) -> str:
        return "radians" if self.radians else "degrees"

    def shown(self, degrees: FloatArray) -> FloatArray:
        return np.radians(degrees) if self.radians else degrees

    def degrees(self, typed: Numbers) -> FloatArray:
        """Typed angles, in the unit that they state or else in the chosen one."""
        radians = typed.unit == "rad" if typed.unit else self.radians
        return np.degrees(typed.values) if radians else typed.values


Read = tuple[Pose, str]
"""The new pose, and a note on anything that was changed to get it."""


@dataclass(frozen=True)
class Notation:
    counts: tuple[int, ...]
    write: Callable[[Pose, Spelling], FloatArray]
    read: Callable[[Numbers, Pose, Spelling, Axes], Read]


def _read_euler(typed: Numbers, pose: Pose, spelling: Spelling, axes: Axes) -> Read:
    rings = gimbal.listed_rings(pose.euler, axes)
    places, note = _by_label(typed, pose.euler.order, [ring.name for ring in rings])
    return Pose.from_degrees(spelling.degrees(typed)[places], pose.euler), note


def _by_label(typed: Numbers, letters: str, names: Sequence[str] = ()) -> tuple[list[int], str]:
    """Which of three numbers goes with each axis in `letters`, or each of `names`; and a note."""
    if len(typed.labels) < 2:
        return [0, 1, 2], ""
    given = [_meaning(label) for label in typed.labels]
    for wanted in (list(letters.lower()), list(names)):
        if given == wanted:
            return [0, 1, 2], ""
        if sorted(given) == sorted(set(wanted)) and len(given) == 3:
            return [given.index(name) for name in wanted], ""
    order = ", ".join(letters)
    if set(given) <= {*"xyz", *_TURNS.values()}:
        raise InputError(f"The labels {', '.join(typed.labels)} do not fit turns about {order}.")
    return [0, 1, 2], f"The labels were not understood, so the order was taken as {order}."


def _meaning(label: str) -> str:
    """A turn's name, or an axis's letter, from such as `yaw_deg`, `rot_x` or `rx`."""
    turn = next((name for word, name in _TURNS.items() if word in label), None)
    axis = re.fullmatch(r"(?:r|rot|rotate|rotation|angle|euler|\w*_)?([xyz])(?:_\w*)?", label)
    return turn or (axis[1] if axis else label)


def _read_quaternion(typed: Numbers, pose: Pose, spelling: Spelling, axes: Axes) -> Read:
    order = typed.order or spelling.order
    q = typed.values if order == "wxyz" else qc.from_xyzw(typed.values)
    notes = []
    if order == "unity":
        q = np.append(q[0], q[1:] @ unity_basis(axes))
        notes.append("Converted from Unity's left-handed axes.")
    length = float(qc.norm(q))
    if length == 0:
        raise InputError("A zero quaternion is no rotation.")
    if abs(length - 1) > _NOTICEABLE:
        notes.append(f"Normalised: its length was {length:.4g}.")
    return _fresh(pose, qc.normalize(q)), " ".join(notes)


def _write_axis_angle(pose: Pose, spelling: Spelling) -> FloatArray:
    axis, angle = qc.to_axis_angle(pose.q)
    return np.append(axis, spelling.shown(np.degrees(angle)))


def _read_axis_angle(typed: Numbers, pose: Pose, spelling: Spelling, _: Axes) -> Read:
    if typed.labels[:1] in (("angle",), ("theta",), ("θ",)):
        typed = replace(typed, values=np.roll(typed.values, -1))
    axis, length = typed.values[:3], float(np.linalg.norm(typed.values[:3]))
    if length == 0:
        raise InputError("The axis is zero, so it has no direction.")
    note = f"Normalised: the axis was {length:.4g} long." if abs(length - 1) > _NOTICEABLE else ""
    return _fresh(pose, qc.from_axis_angle(axis, np.radians(spelling.degrees(typed)[3]))), note


def _read_rotvec(typed: Numbers, pose: Pose, spelling: Spelling, _: Axes) -> Read:
    places, note = _by_label(typed, "XYZ")
    return _fresh(pose, qc.from_rotvec(np.radians(spelling.degrees(typed)[places]))), note


def _read_matrix(typed: Numbers, pose: Pose, _: Spelling, __: Axes) -> Read:
    side = 3 if len(typed.values) == 9 else 4
    m, notes = typed.values.reshape(side, side), []
    if side == 4:
        by_columns = bool(m[3, :3].any())  # The translation gives the layout away.
        notes.append(f"Took the rotation of a 4×4, read by {'columns' if by_columns else 'rows'}.")
        m = (m.T if by_columns else m)[:3, :3]
    lengths = np.linalg.norm(m, axis=0)
    columns = m / np.where(lengths == 0, 1, lengths)
    if np.abs(columns.T @ columns - np.eye(3)).max() > _MOST_SKEW:
        raise InputError("Not a rotation: the columns are not at right angles.")
    if np.linalg.det(columns) < 0:
        raise InputError("That is a reflection: its determinant is negative.")
    q = qc.from_matrix(columns)
    if np.abs(qc.to_matrix(q) - m).max() > _NOTICEABLE:
        notes.append("Normalised to the nearest rotation.")
    return _fresh(pose, q), " ".join(notes)


def _fresh(pose: Pose, q: FloatArray) -> Pose:
    return Pose(q, pose.euler.degrees(q), pose.euler)


EULER = Notation((3,), lambda pose, spelling: spelling.shown(pose.degrees), _read_euler)
QUATERNION = Notation(
    (4,), lambda pose, spelling: qc.to_xyzw(pose.q) if spelling.xyzw else pose.q, _read_quaternion
)
AXIS_ANGLE = Notation((4,), _write_axis_angle, _read_axis_angle)
ROTVEC = Notation(
    (3,), lambda pose, spelling: spelling.shown(np.degrees(qc.to_rotvec(pose.q))), _read_rotvec
)
MATRIX = Notation((9, 16), lambda pose, _: qc.to_matrix(pose.q), _read_matrix)
