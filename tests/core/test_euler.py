import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import quatcore as qc
from helpers import (
    assert_close,
    assert_same_rotation,
    each_convention,
    random_rotations,
    scipy_order,
    scipy_rotation,
    wxyz,
)


def lock_angles(order):
    return (0, np.pi) if order[0] == order[2] else (-np.pi / 2, np.pi / 2)


def random_angles(count, seed=0, reach=10):
    return np.random.default_rng(seed).uniform(-reach, reach, (count, 3))


@each_convention
def test_euler_angles_agree_with_scipy(order, intrinsic):
    angles, q, name = random_angles(300), random_rotations(300), scipy_order(order, intrinsic)
    expected = wxyz(Rotation.from_euler(name, angles))
    assert_same_rotation(qc.from_euler(angles, order, intrinsic=intrinsic), expected)
    assert_close(qc.to_euler(q, order, intrinsic=intrinsic), scipy_rotation(q).as_euler(name))


@each_convention
def test_the_round_trip_is_exact_at_and_near_lock(order, intrinsic):
    gaps = np.array([0, *10.0 ** np.arange(-17, -1), np.radians(0.22)])
    middles = np.add.outer(lock_angles(order), [gaps, -gaps]).ravel().repeat(10)
    angles = random_angles(len(middles), reach=np.pi)
    angles[:, 1] = middles
    q = qc.from_euler(angles, order, intrinsic=intrinsic)
    for near in (None, random_angles(len(q), 1, np.pi)):
        back = qc.to_euler(q, order, intrinsic=intrinsic, near=near)
        assert_same_rotation(qc.from_euler(back, order, intrinsic=intrinsic), q, 4e-15)


@each_convention
def test_at_lock_the_inner_angle_is_zero(order, intrinsic):
    angles = random_angles(40, reach=np.pi)
    angles[:, 1] = lock_angles(order) * 20
    q = qc.from_euler(angles, order, intrinsic=intrinsic)
    assert (qc.to_euler(q, order, intrinsic=intrinsic)[:, 2 if intrinsic else 0] == 0).all()


@each_convention
def test_near_recovers_angles_of_any_size_also_at_lock(order, intrinsic):
    angles = random_angles(200)
    q = qc.from_euler(angles, order, intrinsic=intrinsic)
    assert_close(qc.to_euler(q, order, intrinsic=intrinsic, near=angles + 0.4), angles, 1e-11)
    angles[:, 1] = lock_angles(order) * 100
    q = qc.from_euler(angles, order, intrinsic=intrinsic)
    assert_close(qc.to_euler(q, order, intrinsic=intrinsic, near=angles), angles)


def test_at_lock_near_shares_the_turn_between_the_two_rings():
    q = qc.from_euler(np.radians([40, 0, 0]), "ZXZ")
    assert_close(np.degrees(qc.to_euler(q, "ZXZ", near=np.radians([10, 0, 10]))), [20, 0, 20])


def test_worked_cases():
    angles = np.radians([90, 90, 0])
    assert_close(qc.from_euler(angles, "XYZ"), [0.5, 0.5, 0.5, 0.5])
    assert_close(qc.from_euler(angles, "XYZ", intrinsic=False), [0.5, 0.5, 0.5, -0.5])
    assert_close(np.degrees(qc.to_euler(qc.from_euler(np.radians([45, -90, 0])))), [45, -90, 0])


def test_letter_case_means_nothing():
    assert_close(qc.from_euler([1, 2, 3], "xyz"), qc.from_euler([1, 2, 3], "XYZ"), 0)


def test_key_angles_filter_a_wrap():
    q = qc.from_euler(np.radians([[179, 0, 0], [-179, 0, 0]]))
    assert_close(np.degrees(qc.key_angles(q)), [[179, 0, 0], [181, 0, 0]])


@each_convention
@pytest.mark.parametrize("typed_share", [0, 0.2])
def test_each_key_without_angles_is_nearest_the_previous(order, intrinsic, typed_share):
    rng = np.random.default_rng(5)
    angles = random_angles(60)
    locked = rng.random(60) < 0.5
    angles[locked, 1] = rng.choice(lock_angles(order), locked.sum())
    q = qc.from_euler(angles, order, intrinsic=intrinsic)
    angles[rng.random(60) >= typed_share] = np.nan
    expected, previous = [], None
    for key, typed in zip(q, angles, strict=True):
        found = qc.to_euler(key, order, intrinsic=intrinsic, near=previous)
        previous = found if np.isnan(typed[0]) else typed
        expected.append(previous)
    path = qc.key_angles(q, order, intrinsic=intrinsic, angles=angles)
    assert_same_rotation(qc.from_euler(path, order, intrinsic=intrinsic), q)
    # From one pole of lock to the other, both ways are equally near.
    assert_close(path[:, [0, 2]], np.array(expected)[:, [0, 2]], 1e-9)
    if not typed_share:
        assert_close(np.abs(np.diff(path[:, 1])), np.abs(np.diff(np.array(expected)[:, 1])), 1e-9)
