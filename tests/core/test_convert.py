import numpy as np
import pytest
from scipy.linalg import polar
from scipy.spatial.transform import Rotation

import quatcore as qc
from helpers import assert_close, assert_same_rotation, random_rotations, scipy_rotation, wxyz

Q = random_rotations(1000)


def test_conversions_agree_with_scipy():
    r = scipy_rotation(Q)
    assert_close(qc.to_matrix(2 * Q), r.as_matrix())
    assert_close(qc.to_rotvec(2 * Q), r.as_rotvec())
    assert_close(qc.to_xyzw(Q), r.as_quat())
    assert_close(qc.from_xyzw(r.as_quat()), Q)
    assert_same_rotation(qc.from_matrix(r.as_matrix()), Q)
    assert_same_rotation(qc.from_rotvec(9 * Q[:, :3]), wxyz(Rotation.from_rotvec(9 * Q[:, :3])))
    axis, angle = qc.to_axis_angle(Q)
    assert_close(angle, r.magnitude())
    assert_same_rotation(qc.from_axis_angle(5 * axis, angle), Q)


def test_sixty_degrees_about_x():
    assert_close(qc.from_axis_angle([1, 0, 0], np.pi / 3), [np.sqrt(3) / 2, 0.5, 0, 0])


def test_no_turn_has_a_unit_axis_and_a_zero_vector():
    assert_close(qc.to_axis_angle([-1, 0, 0, 0])[0], [1, 0, 0])
    assert_close(qc.to_rotvec([-1, 0, 0, 0]), 0)
    assert_close(qc.from_rotvec([0, 0, 0]), [1, 0, 0, 0])


def test_a_tiny_rotation_vector_keeps_its_digits():
    v = np.array([1e-170, -2e-170, 0])
    np.testing.assert_allclose(qc.to_rotvec(qc.from_rotvec(v)), v, rtol=1e-14)


@pytest.mark.parametrize("short_by", [0, 1e-15, 1e-9, 1e-4])
def test_matrices_are_stable_at_half_a_turn(short_by):
    axes = Q[:, :3] / np.linalg.norm(Q[:, :3], axis=1, keepdims=True)
    r = Rotation.from_rotvec(axes * (np.pi - short_by))
    assert_same_rotation(qc.from_matrix(r.as_matrix()), wxyz(r), 2e-15)


def test_half_a_turn_about_x():
    assert_close(qc.from_matrix(np.diag([1, -1, -1])), [0, 1, 0, 0])


@pytest.mark.parametrize(
    "spoil",
    [
        lambda m: m.astype(np.float32),
        lambda m: m.round(3),
        lambda m: m * 1e-30,
        lambda m: m @ [[2, 0.5, 0], [0, 1, 0], [0, 0, 0.3]],
    ],
    ids=["float32", "three decimals", "scaled", "sheared"],
)
def test_an_inexact_matrix_gives_the_nearest_rotation(spoil):
    matrices = spoil(scipy_rotation(Q[:50]).as_matrix())
    nearest = [polar(m.astype(float))[0] for m in matrices]
    assert_close(qc.to_matrix(qc.from_matrix(matrices)), nearest)


def test_long_arrays_convert_whole_and_a_late_fault_keeps_its_index():
    q = random_rotations(20_000)
    matrices = qc.to_matrix(q * np.where(np.arange(20_000) == 15_000, 1e-200, 1)[:, None])
    assert_same_rotation(qc.from_matrix(matrices), q)
    matrices[17_000] *= -1
    with pytest.raises(ValueError, match="index 17000 is a reflection"):
        qc.from_matrix(matrices)
