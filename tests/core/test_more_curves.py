import numpy as np
import pytest
from scipy.spatial.transform import RotationSpline

import quatcore as qc
from helpers import (
    about_z,
    assert_close,
    assert_same_rotation,
    random_rotations,
    scipy_rotation,
    wxyz,
)

SMOOTH = ["squad", "bezier", "spline", "euler-cubic"]


def yaw(curve, t):
    return np.degrees(np.unwrap(qc.to_euler(curve(np.atleast_1d(t)))[:, 0]))


def wild_keys(seed, count=8):
    return np.cumsum(10 ** np.random.default_rng(seed).uniform(-1, 1, count)), random_rotations(
        count, seed
    )


def acceleration(curve, t, h):
    """From one side only, to second order."""
    a, b, c = (curve.angular_velocity(t + k * h, "body") for k in (1e-6, 1, 2))
    return (-3 * a + 4 * b - c) / (2 * h)


def test_step_holds_each_key_until_the_next():
    curve = qc.interpolate("step", [0, 1, 3], about_z(np.array([0, 40, 90])))
    assert_close(yaw(curve, [-1, 0, np.nextafter(1, 0), 1, 2.9, 3, 4]), [0, 0, 0, 40, 40, 90, 90])
    assert not curve.angular_velocity([0.5, 1]).any()


def test_euler_cubic_is_flat_at_its_ends_and_peaks_and_never_overshoots():
    angles = np.radians([[0, 0, 0], [90, 5, 0], [90, 80, 0], [0, 81, 0]])
    curve = qc.interpolate("euler-cubic", [0, 1, 2, 3], angles=angles)
    path = np.degrees(curve.euler_angles(np.linspace(0, 3, 301)))
    assert_close(path[25, 0], 90 * (3 * 0.25**2 - 2 * 0.25**3))
    assert_close(path[100:201, 0], 90)
    assert (np.diff(path[:, 1]) >= 0).all()


@pytest.mark.parametrize("method", ["bezier", "spline"])
def test_two_keys_give_slerp(method):
    quats, t = random_rotations(2), np.linspace(0, 1, 9)
    assert_same_rotation(qc.interpolate(method, [0, 1], quats)(t), qc.slerp(*quats, t))


@pytest.mark.parametrize(("tension", "expected"), [(0, 0.53315), (1, 0.5 + 0.1 * 0.216)])
def test_bezier_about_one_axis_is_the_cardinal_cubic(tension, expected):
    quats = qc.exp(np.outer([0.1, 0.5, 0.6, 1.3], [0, 1, 0, 0]))
    assert_close(
        qc.log(qc.interpolate("bezier", range(4), quats, tension=tension)(1.3))[1], expected
    )


def test_bezier_is_de_casteljaus_construction_on_its_control_points():
    quats = qc.from_rotvec(np.random.default_rng(1).normal(size=(4, 3)) / 2)
    curve = qc.interpolate("bezier", range(4), quats)
    points = np.array([quats[1], *curve.control_points()[1], quats[2]])
    for _ in range(3):
        points = qc.slerp(points[:-1], points[1:], 0.3)
    assert_same_rotation(curve(1.3), points[0])


@pytest.mark.parametrize("seed", range(5))
def test_spline_agrees_with_scipy(seed, monkeypatch):
    monkeypatch.setattr(RotationSpline, "MAX_ITER", 200)
    monkeypatch.setattr(RotationSpline, "TOL", 1e-15)
    times, quats = (
        np.cumsum(np.random.default_rng(seed).uniform(0.5, 2, 9)),
        random_rotations(9, seed),
    )
    t = np.linspace(times[0], times[-1], 200)
    ours, theirs = (
        qc.interpolate("spline", times, quats),
        RotationSpline(times, scipy_rotation(quats)),
    )
    assert_same_rotation(ours(t), wxyz(theirs(t)), 1e-11)
    assert_close(ours.angular_velocity(t, "body"), theirs(t, 1), 1e-10)


@pytest.mark.parametrize("seed", range(40))
def test_spline_has_continuous_acceleration_on_wildly_uneven_keys_and_at_the_seam(seed):
    times, quats = wild_keys(seed)
    quats[-1] = quats[0]
    curve = qc.interpolate("spline", times, quats, closed=True)
    leaving = np.roll(acceleration(curve, times[:-1], 1e-5), -1, axis=0)
    assert_close(acceleration(curve, times[1:], -1e-5), leaving, 1e-4 * np.abs(leaving).max())


@pytest.mark.parametrize("method", SMOOTH)
@pytest.mark.parametrize("seed", range(10))
def test_smooth_methods_never_jump(method, seed):
    times, quats = wild_keys(seed)
    quats[-1] = quats[0]
    long_way = np.arange(7) % 3 == seed % 4
    curve = qc.interpolate(method, times, quats, closed=True, long_way=long_way)
    t = np.interp(np.linspace(0, 7, 7001), range(8), times)
    assert qc.angle_between(curve(t[:-1]), curve(t[1:])).max() < 0.6
    arriving = curve.angular_velocity(times[1:] - 1e-11)
    assert_close(arriving, np.roll(curve.angular_velocity(times[:-1]), -1, axis=0), 1e-5)


@pytest.mark.parametrize("method", SMOOTH)
def test_a_hold_between_stops_is_still(method):
    curve = qc.interpolate(method, range(4), about_z(np.array([0, 90, 90, 0])), stops=[0, 1, 1, 0])
    assert_close(yaw(curve, np.linspace(1, 2, 9)), 90)


@pytest.mark.parametrize("method", ["lerp", "slerp", "squad", "bezier", "spline"])
def test_the_long_way_goes_round_the_other_side(method):
    curve = qc.interpolate(method, range(3), about_z(np.array([0, 60, 20])), long_way=[1, 0])
    assert_close(yaw(curve, np.linspace(0, 2, 401))[[200, 400]], [-300, -340], 1e-9)


@pytest.mark.parametrize("method", ["lerp", "slerp", "squad", "bezier", "spline"])
def test_the_long_way_between_equal_keys_is_a_whole_roll(method):
    curve = qc.interpolate(method, [0, 1], [[1, 0, 0, 0]] * 2, long_way=[True])
    assert_same_rotation(curve(0.5), [0, 1, 0, 0])
    assert np.isfinite(curve.angular_velocity([0, 0.5, 1])).all()


@pytest.mark.parametrize(
    ("keywords", "message"),
    [({"long_way": [1, 0]}, "one per segment"), ({"tension": 2}, "from -1 to 1")],
)
def test_bad_settings_are_refused(keywords, message):
    with pytest.raises(ValueError, match=message):
        qc.interpolate("bezier", [0, 1], random_rotations(2), **keywords)
