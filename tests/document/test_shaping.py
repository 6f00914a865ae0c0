"""Handles, velocities and eases: what they do, how edits carry them, and how they are stored."""

import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline

import quatcore as qc
from helpers import ROOT, about_z, assert_close, assert_same_rotation, scipy_rotation, typed_track
from quatlab import formats
from quatlab.analysis.diagnosis import diagnose
from quatlab.document import METHODS, EulerOrder, Pose
from quatlab.document.axes import Z_UP
from quatlab.document.curves import eases
from quatlab.document.editing import edits, remedies, shaping
from quatlab.document.editing.edits import Selection
from quatlab.errors import InputError

YAW = typed_track((0, 0, 0, 0), (1, 60, 0, 0), (3, 80, 0, 0))
SWING = typed_track(
    (0, 0, 0, 0), (0.5, -50, 40, 10), (0.8, 20, 10, 70), (1, 100, -30, 40), (1.8, 120, -10, 0)
)
MOVING = [name for name in METHODS if name != "step"]


def chosen(track, *keys):
    return Selection(track, np.isin(np.arange(len(track)), keys))


def eased(track, ease, *keys):
    return shaping.set_ease(chosen(track, *keys), eases.EASES.get(ease, ease)).track


def yaw(track, method, t):
    return np.degrees(track.curve(method).euler_angles(t))[..., 0]


def apart(track, other, method):
    t = np.linspace(*track.span, 1201)[:-1] + 1e-4
    a, b = (scipy_rotation(k.curve(method)(t)) for k in (track, other))
    return np.degrees((a.inv() * b).magnitude().max())


@pytest.mark.parametrize(
    ("kind", "arriving", "leaving"),
    # The parabola's slope is (2 * 60 + 1 * 10) / 3, which clamping holds to 3 * 10.
    [("clamped", 30, 30), ("automatic", 130 / 3, 130 / 3), ("flat", 0, 0), ("linear", 60, 10)],
)
def test_each_kind_of_handle_gives_its_slopes(kind, arriving, leaving):
    middle = np.arange(9).reshape(3, 3) == 3
    track = shaping.set_handles(chosen(YAW), kind, middle).track
    assert_close(track.key_slopes[1, :, 0], [arriving, leaving], 1e-9)
    first = CubicHermiteSpline([0, 1], [0, 60], [0, arriving])(0.4)
    second = CubicHermiteSpline([1, 3], [60, 80], [leaving, 0])(1.5)
    assert_close(yaw(track, "euler-cubic", [0.4, 1.5]), [first, second], 1e-9)


def test_a_handle_turns_with_its_partner_until_it_is_broken():
    keys = shaping.set_slope(chosen(YAW), 1, 0, 1, 5)
    assert keys.track.key_slopes[1, :, 0].tolist() == [5, 5]
    keys = shaping.set_slope(keys, 1, 0, 1, -20, broken=True)
    keys = shaping.set_slope(keys, 1, 0, 0, 7)
    assert keys.track.key_slopes[1, :, 0].tolist() == [7, -20]


def test_setting_a_tangent_at_a_stop_says_that_the_stop_has_gone():
    stopped = chosen(replace(SWING, stops=np.ones(5, bool)), 2)
    keys = shaping.set_velocity(stopped, "squad", 2, 1, [1, 2, 3])
    assert "stop" in keys.note
    assert_close(keys.track.curve("squad").angular_velocity(0.8), [1, 2, 3], 1e-9)
    assert_close(shaping.set_slope(stopped, 2, 0, 1, 9).track.key_slopes[2, 0], [9, 0, 0])


def test_moving_one_key_leaves_its_hand_set_tangent_in_one_piece():
    keys = shaping.set_slope(chosen(YAW, 1), 1, 0, 1, 5)
    assert edits.shift(keys, 0.5).track.key_slopes[1, :, 0].tolist() == [5, 5]


def test_an_ease_is_a_bezier_curve_with_time_along_x():
    p = np.linspace(0, 1, 30)
    for x1, y1, x2, y2 in ((0.98, 0, 0.02, 1), (0.02, 2, 0.02, -1), (0.25, 0.1, 0.25, 1)):
        x, y = (3 * (1 - p) * p * ((1 - p) * a + p * b) + p**3 for a, b in ((x1, x2), (y1, y2)))
        assert_close(yaw(eased(YAW, (x1, y1, x2, y2), 0), "slerp", x), 60 * y, 1e-9)


@pytest.mark.parametrize("method", MOVING)
def test_an_ease_changes_when_and_only_in_its_own_segment(method):
    track, t = eased(SWING, "in", 1), np.linspace(0, 1.8, 37)
    u = (t - 0.5) / 0.3
    late = np.where((u > 0) & (u < 1), 0.5 + 0.3 * u * u, t)
    assert_same_rotation(track.curve(method)(t), SWING.curve(method)(late), 1e-9)


@pytest.mark.parametrize("method", ["euler", "slerp"])
def test_overshoot_and_anticipation_carry_a_straight_path_on(method):
    # At u = 0.8, 3 * 0.2 * 0.64 * 1.6 + 0.512 = 1.1264. At the last key too there is room.
    assert_close(yaw(eased(YAW, "overshoot", 0, 1, 2), method, [0.8, 2.6]), [67.584, 82.528], 1e-9)
    assert_same_rotation(eased(YAW, "anticipate", 0).curve(method)(0.2), about_z(-7.584), 1e-9)


@pytest.mark.parametrize("method", MOVING)
@pytest.mark.parametrize("ease", ["anticipate", "overshoot", (0.1, 2, 0.7, -1)])
def test_velocity_and_angles_agree_with_the_poses_past_a_key(method, ease):
    curve, t = eased(SWING, ease, *range(5)).curve(method), np.arange(0.0137, 1.8, 0.05)
    a, b = scipy_rotation(curve(t - 1e-7)), scipy_rotation(curve(t + 1e-7))
    for frame, turn in (("world", b * a.inv()), ("body", a.inv() * b)):
        assert_close(curve.angular_velocity(t, frame), turn.as_rotvec() / 2e-7, 1e-4)
    assert_same_rotation(qc.from_euler(curve.euler_angles(t)), curve(t), 1e-9)


@pytest.mark.parametrize("method", MOVING)
def test_a_hold_stays_and_then_jumps(method):
    assert_close(yaw(eased(YAW, "hold", 0), method, [0, 0.5, 0.999, 1]), [0, 0, 0, 60], 1e-9)


@pytest.mark.parametrize("method", ["euler", "slerp", "euler-cubic", "squad"])
def test_reversing_plays_tangents_and_eases_backwards(method):
    keys = shaping.set_slope(chosen(eased(SWING, "overshoot", 1)), 2, 1, 1, 200, broken=True)
    track, t = shaping.set_velocity(keys, "squad", 1, 0, [1, 0, 2], True).track, np.arange(19) / 10
    back = edits.reverse(chosen(track)).track
    assert_same_rotation(back.curve(method)(1.8 - t), track.curve(method)(t), 1e-9)
    assert eases.name_of(back.eases[2]) == "anticipate"


@pytest.mark.parametrize("method", MOVING)
@pytest.mark.parametrize("ease", eases.EASES)
@pytest.mark.parametrize("time", [0.3, 0.62, 0.74, 1.5])
def test_a_key_on_the_curve_keeps_the_shape(method, ease, time):
    track = eased(SWING, ease, *range(5))
    keys = edits.set_key(chosen(track), time, Pose.on(track, method, time), method)
    exact = method in ("euler", "slerp", "euler-cubic") and len(keys.track) == 6
    swings = ease in ("anticipate", "overshoot")
    assert apart(track, keys.track, method) < (1e-6 if exact and not swings else 0.1)
    assert swings or len(keys.track) == 6


def test_another_euler_order_says_that_the_handles_are_lost_unless_it_is_the_same_rings():
    keys = shaping.set_slope(chosen(SWING), 2, 0, 1, 500)
    same = edits.with_track(keys, remedies.in_order(keys.track, EulerOrder("XYZ", False)))
    assert not same.note
    assert apart(keys.track, same.track, "euler-cubic") < 1e-9
    assert (
        "handles" in edits.with_track(keys, remedies.in_order(keys.track, EulerOrder("YXZ"))).note
    )


def test_an_overshoot_is_found_and_clamping_mends_it():
    whip = typed_track((0, 0, 0, 0), (2, 10, 0, 0), (2.1, 60, 0, 0), (4, 70, 0, 0))
    found = diagnose(whip, Z_UP).findings
    assert [(f.kind, f.start, f.end) for f in found] == [("overshoot", 0, 2), ("overshoot", 2.1, 4)]
    mended = found[0].remedy.apply()
    assert not diagnose(mended, Z_UP).findings
    for method in ("squad", "bezier", "spline"):
        assert np.diff(yaw(mended, method, np.linspace(0, 4, 400))).min() > -1e-9
    assert not diagnose(eased(YAW, "overshoot", 0), Z_UP).findings, "that one is meant"


def read(tmp_path, track, version=2):
    path = tmp_path / "a.quatlab"
    path.write_text(json.dumps({"format": "quatlab-scene", "version": version, "track": track}))
    return formats.read(path).scene.track


@pytest.mark.parametrize(("easing", "share"), [("in", 1 / 16), ("out", 7 / 16), ("in-out", 5 / 32)])
def test_version_1_easing_becomes_every_segments_ease(tmp_path, easing, share):
    keys = [{"time": 4 * i, "euler": [64 * i, 0, 0]} for i in range(3)]
    track = read(tmp_path, {"easing": easing, "keys": keys}, 1)
    assert_close(yaw(track, "slerp", [1, 5]), 64 * (share + np.arange(2)), 1e-9)


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ({"ease": "bounce"}, "one of linear"),
        ({"ease": [0.5, 0, 1.5, 1]}, "each x from"),
        ({"ease": [0.5, 0]}, "4 numbers"),
        ({"velocity": [1, 2]}, "three numbers"),
        ({"velocity": [1, None, 2]}, "missing"),
        ({"velocity": [[1, 2, 3], 4]}, "a list"),
        ({"slopes": [1, "steep", 2]}, "number"),
        ({"slopes": [[1, 1, 1], [None, 1, 1]]}, "both sides"),
        ({"handles": ["flat"]}, "three"),
        ({"handles": ["aligned", "flat", "flat"]}, "needs a slope"),
        ({"handles": ["flat"] * 3, "slopes": [1, 2, 3]}, "takes no slope"),
        ({"handles": ["aligned"] * 3, "slopes": [[1, 2, 3], [1, 2, 4]]}, "differ"),
    ],
)
def test_bad_tangents_and_eases_are_refused_by_key(tmp_path, entry, words):
    keys = [{"time": 0, "euler": [0, 0, 0]}, {"time": 1, "euler": [9, 0, 0], **entry}]
    with pytest.raises(InputError, match=rf"keys\[1\].*{words}"):
        read(tmp_path, {"keys": keys})


def test_the_fixture_with_shaped_curves_opens_whole():
    track = formats.read(ROOT / "tests/fixtures/scene-v2-shaped.quatlab").scene.track
    assert [eases.name_of(row) for row in track.eases] == ["overshoot", None, "hold", "linear"]
    assert_close(track.key_slopes[1], [[40, 0, -30], [-10, 0, 15]], 1e-9)
    assert_close(track.key_velocities("squad", 1), [[0, 0, 1], [0, 1, 0]], 1e-9)
    assert track.clamped


@pytest.mark.parametrize("method", ["euler-cubic", "squad"])
def test_a_key_in_a_long_track_sets_only_the_tangents_beside_it(method):
    degrees = np.random.default_rng(0).uniform(-30, 30, (6000, 3))
    track, t = typed_track(*np.column_stack([np.arange(6000), degrees])), np.arange(2995, 3005, 0.1)
    after = edits.set_key(chosen(track), 3000.4, Pose.on(track, method, 3000.4), method).track
    assert_same_rotation(after.curve(method)(t), track.curve(method)(t), 5e-4)
    rates = after.slopes if method == "euler-cubic" else after.velocities
    assert set(np.argwhere(~np.isnan(rates))[:, 0]) <= {3000, 3001, 3002}
