"""Long arrays take other code than short ones, and must give the same results and errors."""

import numpy as np
import pytest
import quaternion
from scipy.spatial.transform import Rotation

import quatcore as qc
from helpers import assert_close, random_rotations

COUNT = 9001
FUNCTIONS = {
    "multiply": qc.multiply,
    "rotate": lambda p, q: qc.rotate(p, np.asarray(qc.conjugate(q))[..., 1:]),
    "angle_between": qc.angle_between,
    "slerp": lambda p, q: qc.slerp(p, q, 0.3),
    "long slerp": lambda p, q: qc.slerp(p, q, 1.3, shortest=False),
    "exp": lambda p, _: qc.exp(p),
    "log": lambda p, _: qc.log(p),
}
each_function = pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)


def in_pieces(function, p, q):
    return np.concatenate([function(p[i : i + 500], q[i : i + 500]) for i in range(0, COUNT, 500)])


@each_function
@pytest.mark.parametrize("special", [None, (1, 0, 0, 0), (-1, 0, 0, 0), (1e-200, 0, 1e-200, 0)])
def test_they_agree_with_short_ones(function, special):
    p, q = np.random.default_rng(0).normal(size=(2, COUNT, 4))
    q[:100], q[100:200] = p[:100], 2 * p[100:200] + 1e-9 * q[100:200]
    if special:
        p[5000], q[300] = special, -p[300]
    p.flags.writeable = q.flags.writeable = False
    expected = in_pieces(function, p, q)
    np.testing.assert_allclose(function(p, q), expected, rtol=1e-12, atol=1e-13)
    np.testing.assert_allclose(
        function(np.asfortranarray(p), q[7]), in_pieces(function, p, 0 * q + q[7]), 1e-12, 1e-13
    )


def test_a_tiny_angle_keeps_its_digits():
    p = np.tile((1.0, 0, 0, 0), (COUNT, 1))
    assert_close(qc.angle_between(p, qc.from_axis_angle((1, 2, 3), 1e-12)) / 1e-12, 1)
    assert_close(qc.log(qc.exp(p * 0 + (0, 1e-30, 0, 0)))[:, 1] / 1e-30, 1)


@each_function
@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("part", range(4))
def test_a_bad_number_is_still_found(function, bad, part):
    p, q = random_rotations(COUNT), np.tile((1.0, 0, 0, 0), (COUNT, 1))
    p[8500, part] = bad
    with pytest.raises(ValueError, match="index 8500"):
        function(p, q)


def test_shuffled_times_find_their_segments_among_crowded_keys():
    rng = np.random.default_rng(1)
    times = np.cumsum(10 ** rng.uniform(-7, 1, 300))
    t = np.concatenate([times, np.nextafter(times, 0), rng.uniform(-1, times[-1] + 1, COUNT)])
    keys = random_rotations(300)
    found = qc.interpolate("step", times, keys)(t)
    assert_close(qc.angle_between(found, keys[(np.searchsorted(times, t, "right") - 1).clip(0)]), 0)


OF_QUATERNIONS = [
    *(qc.conjugate, qc.inverse, qc.norm, qc.normalize, qc.exp, qc.log, qc.to_matrix, qc.to_euler),
    *(qc.to_rotvec, qc.to_xyzw, qc.align_signs, qc.mean, qc.key_angles, qc.lock_distance),
    *(qc.to_real_matrix, qc.gl.model_matrix),
    lambda q: qc.multiply(q, q),
    lambda q: qc.slerp(q[0], q, 0.3),
    lambda q: qc.squad(q, q[0], q[1], q[2], 0.3),
    lambda q: qc.rotate(q[1], (1, 2, 3)),
    lambda q: qc.swing_twist(q, (1, 0, 0)),
    lambda q: qc.smooth([0, 1, 2], q, 5),
    lambda q: qc.interpolate("squad", [0, 1, 2], [q[0], q[1], q[2]])(0.7),
    lambda q: qc.forward_kinematics([-1, 0, 1], q, np.eye(3)),
]


@pytest.mark.parametrize("function", OF_QUATERNIONS)
def test_other_libraries_rotations_are_taken(function):
    q = random_rotations(3)
    for theirs in (Rotation.from_quat(q, scalar_first=True), quaternion.from_float_array(q)):
        assert_close(function(theirs), function(q))
        assert_close(qc.from_xyzw(theirs), q)
