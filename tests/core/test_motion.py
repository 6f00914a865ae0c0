import numpy as np
import pytest
from scipy import stats
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation, RotationSpline

import quatcore as qc
from helpers import assert_close, assert_same_rotation, random_rotations, wxyz

METHODS = "euler", "lerp", "slerp", "squad", "step", "euler-cubic", "bezier", "spline"


def test_the_mean_is_scipys_whatever_the_signs():
    rng = np.random.default_rng(0)
    q, weights = rng.normal(size=(30, 4)) * 0.4 + (1, 0, 1, 0), rng.random(30)
    expected = Rotation.from_quat(q, scalar_first=True).mean(weights)
    assert_same_rotation(qc.mean(q * rng.choice((1, -1), (30, 1)), weights), wxyz(expected))
    assert qc.mean([q, q]).shape == (2, 4)


def test_swing_and_twist_make_the_rotation_also_at_a_half_turn():
    q, axis = np.vstack([random_rotations(50), np.eye(4)]), np.array([0, 0, 2])
    swing, twist = qc.swing_twist(q, axis)
    assert_close(qc.multiply(swing, twist), q)
    assert_close(swing[:, 3], 0)
    assert_close(twist[:, 1:3], 0)


@pytest.mark.parametrize("frame", ["body", "world"])
def test_integration_converges_on_scipys_solution_with_the_square_of_the_step(frame):
    def rate(t):
        return np.stack([np.sin(3 * t), 2 * np.cos(t), 1 + t], axis=-1)

    def slope(t, m):
        spin, m = np.cross(np.eye(3), rate(t)), m.reshape(3, 3)
        return (m @ spin if frame == "body" else spin @ m).ravel()

    start = Rotation.from_rotvec([1, 2, 0])
    end = solve_ivp(slope, (0, 2), start.as_matrix().ravel(), rtol=1e-11, atol=1e-12).y[:, -1]
    misses = []
    for count in (50, 100, 5000):
        times = 2 * np.linspace(0, 1, count + 1) ** 1.3
        found = qc.integrate(times, rate(times), start, frame)
        misses.append(qc.angle_between(found[-1], Rotation.from_matrix(end.reshape(3, 3))))
    assert misses[1] < misses[0] / 3.9
    assert misses[2] < 1e-6


def test_random_rotations_are_uniform_and_seeded():
    q = qc.random(20_000, rng=1)
    angles = qc.to_axis_angle(q)[1]
    assert stats.kstest(angles, lambda a: (a - np.sin(a)) / np.pi).pvalue > 0.01
    assert stats.kstest(qc.rotate(q, (1, 0, 0))[:, 2], "uniform", (-1, 2)).pvalue > 0.01
    assert_close(qc.random(rng=np.random.default_rng(1)), q[0])


def test_the_splines_acceleration_is_scipys():
    times, keys, t = [0, 1, 2.5, 3], random_rotations(4), np.linspace(0, 3, 31)
    expected = RotationSpline(times, Rotation.from_quat(keys, scalar_first=True))(t, 2)
    found = qc.interpolate("spline", times, keys).angular_acceleration(t, "body")
    assert_close(found, expected, 1e-5)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("frame", ["world", "body"])
def test_acceleration_is_the_velocitys_rate_and_does_not_cross_a_key(method, frame):
    curve = qc.interpolate(method, [0, 1, 2.5, 3], random_rotations(4), stops=[0, 0, 1, 0])
    t, h = np.array([0, 0.4, 1, 1.7, 2.5, 2.9]), 1e-7
    expected = (curve.angular_velocity(t + h, frame) - curve.angular_velocity(t, frame)) / h
    assert_close(curve.angular_acceleration(t, frame), expected, 1e-3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: qc.mean(np.empty((0, 4))), "empty"),
        (lambda: qc.mean(np.eye(4)[:2]), "no one mean"),
        (lambda: qc.mean(np.eye(4), [1, -1, 0, 0]), "negative"),
        (lambda: qc.mean(np.eye(4), [1, 1]), "weights of shape .* quats"),
        (lambda: qc.integrate([0, 1], np.eye(3)), "velocities of shape .* times"),
        (lambda: qc.integrate([0, 1, 1], np.eye(3)), "out of order"),
        (lambda: qc.swing_twist([1, 0, 0, 0], [0, 0, 0]), "axis is zero"),
        (lambda: qc.random(-1), "shape"),
        (
            lambda: qc.multiply(np.eye(4), np.eye(4)[:3]),
            r"p of shape \(4, 4\) and q of shape \(3, 4\)",
        ),
        (lambda: qc.rotate(np.ones((5000, 4)), np.ones((7, 3))), "q of shape .* v of shape"),
        (lambda: qc.slerp(np.eye(4), np.eye(4), [0, 1]), r"t of shape \(2,\)"),
        (lambda: qc.from_axis_angle(np.eye(3), [0, 1]), "axis of shape .* angle of shape"),
        (lambda: qc.dot(np.eye(4), np.eye(4)[:3]), "p of shape"),
        (lambda: qc.from_two_vectors(np.eye(3), np.eye(3)[:2]), "a of shape"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_what_lies_under_a_mask_is_not_averaged_or_integrated():
    rows = np.ma.masked_equal([[1, 0, 0, 0], [-999] * 4], -999)
    with pytest.raises(ValueError, match="quats has masked entries"):
        qc.mean(rows)
    with pytest.raises(ValueError, match="velocities has masked entries"):
        qc.integrate([0, 1], rows[:, 1:])
