"""Turning a table's numbers into rotations."""

import re

import numpy as np

import quatcore as qc
from quatlab.arrays import BoolArray, FloatArray, IndexArray
from quatlab.document.euler import ORDERS, EulerOrder
from quatlab.document.track import Track
from quatlab.errors import InputError
from quatlab.formats.reading import ReadOptions, UnsettledError, counted
from quatlab.formats.table.names import Form, angle_unit
from quatlab.formats.table.plan import Plan

# Sensors' quaternions and rounded matrices are off by less than this; anything more is told.
_NEARLY = 0.02
_LARGEST_ANGLE = 1e9


def quaternions(
    values: FloatArray, lines: IndexArray, form: Form, options: ReadOptions, notes: list[str]
) -> FloatArray:
    order = options.quat_order
    if form is Form.QUATERNION_UNORDERED and order is None:
        raise UnsettledError(
            f"line {lines[0]}: the table does not say whether its four numbers are w, x, y, z "
            "or x, y, z, w. Say which with --quat-order wxyz or --quat-order xyzw"
        )
    if form is Form.QUATERNION_FROM_0 and order is None:
        notes.append("Components 0 to 3 were taken as w, x, y, z; --quat-order xyzw changes that.")
    if form is Form.QUATERNION and order:
        notes.append("The columns' names give their order, so --quat-order was not used.")
    quats = qc.from_xyzw(values) if order == "xyzw" and form is not Form.QUATERNION else values
    lengths = qc.norm(quats)
    _refuse(lengths == 0, lines, "the quaternion is zero, which is no rotation")
    off = np.abs(lengths - 1) > _NEARLY
    if off.any():
        notes.append(
            f"Normalised {counted(off.sum(), 'quaternion')} far from unit length, the first at "
            f"line {lines[off][0]} (length {lengths[off][0]:.3g})."
        )
    # Dividing a unit quaternion by its rounded length would disturb its last digits.
    return quats / np.where(np.abs(lengths - 1) < 1e-15, 1, lengths)[:, None]


def matrices(values: FloatArray, lines: IndexArray) -> FloatArray:
    m = values.reshape(-1, 3, 3).clip(-2, 2)
    skew = np.abs(m @ m.swapaxes(1, 2) - np.eye(3)).max(axis=(1, 2))
    _refuse(skew > 5 * _NEARLY, lines, "the nine numbers are not a rotation matrix")
    _refuse(np.linalg.det(m) < 0, lines, "the matrix is a reflection, not a rotation")
    # A matrix has no sign, so its quaternion takes the one that is continuous.
    return Track(np.zeros(len(m)), qc.from_matrix(m)).with_aligned_signs().quats


def euler_angles(
    values: FloatArray, lines: IndexArray, plan: Plan, options: ReadOptions, notes: list[str]
) -> tuple[FloatArray, EulerOrder]:
    """The angles in degrees, listed as in the order that is returned with them."""
    form, euler = plan.rotation.form, options.euler_order
    stated = re.search(r"(?i)(in|ex)trinsic[ _-]([xyz]{3})", plan.names[plan.rotation.columns[0]])
    if euler is None and stated and stated[2].upper() in ORDERS:
        euler = EulerOrder(stated[2].upper(), stated[1].lower() == "in")
    if euler is None:
        if form is not Form.YAW_PITCH_ROLL:
            raise UnsettledError(
                f"line {lines[0]}: the table does not say in which order its three angles turn. "
                "Say so as in --euler-order ZYX, or --euler-order extrinsic-XYZ for Blender's XYZ"
            )
        euler = EulerOrder()
        notes.append("Yaw, pitch and roll were taken as intrinsic ZYX; --euler-order changes that.")
    _refuse(np.abs(values).max(axis=1) > _LARGEST_ANGLE, lines, "the angle is too large")

    units = [options.angle_unit or angle_unit(plan.names[c]) for c in plan.rotation.columns]
    usual = next(filter(None, units), None)
    if usual is None:
        if np.abs(values).max() <= 2 * np.pi + _NEARLY:
            raise UnsettledError(
                f"line {lines[0]}: the angles name no unit, and are small enough to be either. "
                "Say which with --angle-unit deg or --angle-unit rad"
            )
        notes.append("The angles name no unit, and were taken as degrees; --angle-unit sets one.")
    degrees = np.where([(unit or usual) == "rad" for unit in units], np.degrees(values), values)
    if form is Form.EULER_UNORDERED:
        return degrees, euler
    if euler.order[0] == euler.order[2]:  # Names by axis cannot tell the two like axes apart.
        return degrees[:, np.argsort(plan.rotation.columns)], euler
    return degrees[:, ["XYZ".index(axis) for axis in euler.order]], euler


def _refuse(bad: BoolArray, lines: IndexArray, cause: str) -> None:
    if bad.any():
        raise InputError(f"line {lines[np.argmax(bad)]}: {cause}")
