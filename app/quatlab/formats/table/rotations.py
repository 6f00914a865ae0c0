"""Turning a table's numbers into rotations."""

import re
from collections.abc import Callable

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.arrays import IDENTITY, BoolArray, FloatArray, IndexArray
from quatlab.document import EulerOrder, Track
from quatlab.document.euler import ORDERS
from quatlab.errors import InputError
from quatlab.formats.common.reading import DEGREES, Advice, ReadOptions, UnsettledError
from quatlab.formats.table.candidates import Form
from quatlab.formats.table.inference.evidence import orthogonality_error
from quatlab.formats.table.inference.plan import TrackPlan
from quatlab.formats.table.inference.unnamed import columns_flag
from quatlab.formats.table.names import angle_unit
from quatlab.formats.table.parsing.rows import tally

# Sensors' quaternions and rounded matrices are off by less than this; anything more is told.
_NEARLY = 0.02
_LARGEST_ANGLE = 1e9
# A sensor's angles keep within a turn. Larger ones are a spin added up, or in a finer unit.
_LARGEST_DEGREES = 720


def convert(
    values: FloatArray, lines: IndexArray, plan: TrackPlan, options: ReadOptions, notes: list[str]
) -> Track:
    """The rows' rotations, as a track that has no times yet."""
    form, stored_degrees, euler = plan.rotation.form, None, options.euler_order or EulerOrder()
    if form is Form.RATES:  # They can be integrated only once the times are known.
        quats = np.tile(IDENTITY, (len(values), 1))
    elif form is Form.MATRIX:
        quats = _matrices(values, lines)
    elif form is Form.AXIS_ANGLE:
        angles = np.radians(_degrees(values[:, 3:], lines, plan, options, notes))
        axes = np.where(angles == 0, 1.0, values[:, :3])
        _refuse(np.abs(axes).max(axis=1) == 0, lines, "the axis is zero")
        quats = _in_blocks(lambda part: qc.from_axis_angle(axes[part], angles[part, 0]), len(axes))
    elif form is Form.ROTATION_VECTOR:
        vectors = np.radians(_degrees(values, lines, plan, options, notes))
        quats = _in_blocks(lambda part: qc.from_rotvec(vectors[part]), len(vectors))
    elif form is Form.VECTOR_PART:
        rest = 1 - (values.clip(-2, 2) ** 2).sum(axis=1)
        _refuse(rest < -2 * _NEARLY, lines, "x, y and z are too long to be part of a quaternion")
        notes.append("No column is w, so it was taken as what makes each quaternion unit length.")
        quats = qc.normalize(np.column_stack([np.sqrt(rest.clip(0)), values]))
    elif values.shape[1] == 3:
        angles, euler = _euler_angles(values, lines, plan, options, notes)
        stored_degrees = angles
        quats = _in_blocks(lambda part: euler.rotation(angles[part]), len(angles))
    else:
        quats = _quaternions(values, lines, form, options, notes)
    return Track(np.zeros(len(quats)), quats, stored_degrees, euler)


def _in_blocks(work: Callable[[slice], FloatArray], count: int) -> FloatArray:
    return np.concatenate([work(part) for part in progress.blocks(count)])


def _quaternions(
    values: FloatArray, lines: IndexArray, form: Form, options: ReadOptions, notes: list[str]
) -> FloatArray:
    order = options.quat_order
    if form is Form.QUATERNION_UNORDERED and order is None:
        raise UnsettledError(
            f"line {lines[0]}: the table does not say whether its four numbers are w, x, y, z "
            "or x, y, z, w",
            "Say which with --quat-order wxyz or --quat-order xyzw",
        )
    if form is Form.QUATERNION_FROM_0 and order is None:
        taken = "Components 0 to 3 were taken as w, x, y, z"
        notes.append(Advice(taken, "--quat-order xyzw changes that."))
    if form is Form.QUATERNION and order:
        notes.append("The columns' names give their order, so --quat-order was not used.")
    quats = qc.from_xyzw(values) if order == "xyzw" and form is not Form.QUATERNION else values
    lengths = qc.norm(quats)
    _refuse(lengths == 0, lines, "the quaternion is zero, which is no rotation")
    off = np.abs(lengths - 1) > _NEARLY
    if off.any():
        far = tally(lines[off], "quaternion", "far from unit length")
        notes.append(f"Normalised {far} (length {lengths[off][0]:.3g}).")
    # Dividing a unit quaternion by its rounded length would disturb its last digits.
    return quats / np.where(np.abs(lengths - 1) < 1e-15, 1, lengths)[:, None]


def _matrices(values: FloatArray, lines: IndexArray) -> FloatArray:
    def checked(part: slice) -> FloatArray:
        m = values[part].reshape(-1, 3, 3).clip(-2, 2)
        skew = orthogonality_error(m)
        _refuse(skew > 5 * _NEARLY, lines[part], "the nine numbers are not a rotation matrix")
        _refuse(np.linalg.det(m) < 0, lines[part], "the matrix is a reflection, not a rotation")
        return qc.from_matrix(m)

    # A matrix has no sign, so its quaternion takes the one that is continuous.
    return qc.align_signs(_in_blocks(checked, len(values)))


def _euler_angles(
    values: FloatArray, lines: IndexArray, plan: TrackPlan, options: ReadOptions, notes: list[str]
) -> tuple[FloatArray, EulerOrder]:
    """The angles in degrees, listed as in the order that is returned with them."""
    form, euler = plan.rotation.form, options.euler_order
    stated = re.search(r"(?i)(in|ex)trinsic[ _-]([xyz]{3})", plan.names[plan.rotation.columns[0]])
    if euler is None and stated and stated[2].upper() in ORDERS:
        euler = EulerOrder(stated[2].upper(), stated[1].lower() == "in")
    if euler is None:
        if form is not Form.YAW_PITCH_ROLL:
            vector = columns_flag(["rotvec_x", "rotvec_y", "rotvec_z"], plan.rotation.columns)
            raise UnsettledError(
                f"line {lines[0]}: the table does not say in which order its three angles turn, "
                "or whether they are a rotation vector: columns rotvec_x, rotvec_y and rotvec_z",
                "Say so as in --euler-order ZYX, or --euler-order extrinsic-XYZ for Blender's XYZ, "
                f"or {vector}",
            )
        euler, taken = EulerOrder(), "Yaw, pitch and roll were taken as intrinsic ZYX"
        notes.append(Advice(taken, "--euler-order changes that."))
    degrees = _degrees(values, lines, plan, options, notes)
    if form is Form.EULER_UNORDERED:
        return degrees, euler
    if euler.order[0] == euler.order[2]:  # Names by axis cannot tell the two like axes apart.
        return degrees[:, np.argsort(plan.rotation.columns)], euler
    return degrees[:, ["XYZ".index(axis) for axis in euler.order]], euler


def _degrees(
    values: FloatArray, lines: IndexArray, plan: TrackPlan, options: ReadOptions, notes: list[str]
) -> FloatArray:
    """`values` are the last of the plan's columns."""
    _refuse(np.abs(values).max(axis=1) > _LARGEST_ANGLE, lines, "the angle is too large")
    columns = plan.rotation.columns[-values.shape[1] :]
    units = [options.angle_unit or angle_unit(plan.names[c]) for c in columns]
    usual = next(filter(None, units), None)
    if usual is None:
        small = np.abs(values).max() <= 2 * np.pi + _NEARLY
        vector = plan.rotation.form is Form.ROTATION_VECTOR
        # Phones call a quaternion's x, y and z a "rotation vector".
        if vector and "vector" in plan.rotation.stem and (values**2).sum(axis=1).max() <= 1:
            raise UnsettledError(
                f"line {lines[0]}: this rotation vector may be an axis times an angle, or a "
                "quaternion without its w",
                f"Say which with --angle-unit rad or {columns_flag(['qx', 'qy', 'qz'], columns)}",
            )
        if small and not vector:
            raise UnsettledError(
                f"line {lines[0]}: the angles name no unit, and are small enough to be degrees or "
                "radians",
                "Say which with --angle-unit deg or --angle-unit rad",
            )
        usual, name = ("rad", "radians") if small else ("deg", "degrees")
        taken = f"The angles name no unit, and were taken as {name}"
        notes.append(Advice(taken, "--angle-unit sets one."))
        if (largest := np.abs(values).max()) > _LARGEST_DEGREES:
            doubt = f"They reach {largest:.0f}, so they may be tenths or hundredths of a degree"
            notes.append(Advice(doubt, "--angle-unit ddeg or cdeg says so."))
    return values * [DEGREES[unit or usual] for unit in units]


def _refuse(bad: BoolArray, lines: IndexArray, cause: str) -> None:
    if bad.any():
        raise InputError(f"line {lines[np.argmax(bad)]}: {cause}")
