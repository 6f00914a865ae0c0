import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import quatcore as qc
from helpers import assert_close, each_convention, scipy_order

ANGLES, RATES = np.random.default_rng(0).uniform(-7, 7, (2, 40, 3))


def numerical_velocity(name, angles, rates, h=1e-6):
    before, after = (Rotation.from_euler(name, angles + s * h * rates) for s in (-1, 1))
    return (after * before.inv()).as_rotvec() / (2 * h)


@each_convention
def test_each_axis_is_the_derivative_by_its_angle(order, intrinsic):
    axes = qc.gimbal_axes(ANGLES, order, intrinsic=intrinsic)
    for i, rate in enumerate(np.eye(3)):
        assert_close(
            axes[:, i], numerical_velocity(scipy_order(order, intrinsic), ANGLES, rate), 1e-8
        )


@each_convention
def test_the_axes_flatten_as_the_distance_from_lock_shrinks(order, intrinsic):
    q = qc.from_euler(ANGLES, order, intrinsic=intrinsic)
    volume = np.abs(np.linalg.det(qc.gimbal_axes(ANGLES, order, intrinsic=intrinsic)))
    assert_close(np.sin(qc.lock_distance(q, order, intrinsic=intrinsic)), volume)


@each_convention
@pytest.mark.parametrize("frame", ["world", "body"])
def test_euler_rates_convert_to_angular_velocity_and_back(order, intrinsic, frame):
    name, how = scipy_order(order, intrinsic), {"intrinsic": intrinsic, "frame": frame}
    expected = numerical_velocity(name, ANGLES, RATES)
    if frame == "body":
        expected = Rotation.from_euler(name, ANGLES).inv().apply(expected)
    velocity = qc.from_euler_rates(ANGLES, RATES, order, **how)
    assert_close(velocity, expected, 1e-7)
    assert_close(qc.to_euler_rates(ANGLES, velocity, order, **how), RATES, 1e-10)


def test_the_distance_from_lock_keeps_its_digits():
    q = qc.from_euler([[1, np.pi / 2 - 1e-9, 2], [1, np.radians(100), 2]])
    assert_close(qc.lock_distance(q), [1e-9, np.radians(10)], 1e-15)


def test_rates_at_lock_are_refused_by_index():
    with pytest.raises(ValueError, match="index 1 are in gimbal lock"):
        qc.to_euler_rates([[0, 1, 0], [0, np.pi / 2, 0]], [1, 0, 0])
