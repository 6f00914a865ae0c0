"""Small motions that are easily harmed on their way through a command."""

import io
import json

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from helpers import about_z, assert_close, assert_same_rotation, random_rotations, scipy_rotation
from making import embedded, gltf, saved
from quatlab import formats
from quatlab.document import AXES, METHODS, EulerOrder, Scene, Track
from quatlab.formats import scene_file


def yaws(folder, *rows):
    text = "".join(f"{time},{yaw},0,0\n" for time, yaw in rows)
    return saved(folder, "a.csv", "time,yaw (deg),pitch (deg),roll (deg)\n" + text)


def turning_gltf(folder, times, degrees, interpolation, **nodes):
    xyzw = np.roll(about_z(np.array(degrees, float)), -1, axis=1)
    if interpolation == "CUBICSPLINE":
        xyzw = np.stack([0 * xyzw, xyzw, 0 * xyzw], axis=1).reshape(-1, 4)
    document, data = gltf(times, xyzw, interpolation)
    return saved(folder, "a.gltf", embedded(document | nodes, data))


def turning_bvh(folder, frame_time, degrees):
    head = "HIERARCHY\nROOT a\n{\nOFFSET 0 0 0\nCHANNELS 3 Zrotation Xrotation Yrotation\n}\n"
    rows = "".join(f"{angle} 0 0\n" for angle in degrees)
    motion = f"MOTION\nFrames: {len(degrees)}\nFrame Time: {frame_time}\n{rows}"
    return saved(folder, "a.bvh", head + motion)


def bvh_angles(path):
    return np.loadtxt(io.StringIO(path.read_text().split("Frame Time")[1]), skiprows=1)[:, 3:]


def printed(result):
    assert result[0] == 0, result[2]
    return np.loadtxt(io.StringIO(result[1]), delimiter=",", skiprows=1, ndmin=2)


def kinds(quatlab, path):
    return [f["kind"] for f in json.loads(quatlab("check", path, "--json")[1])["findings"]]


def test_the_default_method_exports_a_wrapped_angle_without_its_jump(quatlab, tmp_path):
    source = yaws(tmp_path, (0, 170), (1, -170))
    quatlab("export", source, tmp_path / "o.bvh")
    quatlab("export", source, tmp_path / "o.csv", "--fields", "euler")
    table = np.loadtxt(tmp_path / "o.csv", delimiter=",", skiprows=1)
    for angles in (bvh_angles(tmp_path / "o.bvh"), table):
        assert_close(angles[:, 0], np.linspace(170, 190, 31), 1e-7)


@pytest.mark.parametrize("method", [name for name in METHODS if name != "step"])
@pytest.mark.parametrize("seed", range(4))
def test_every_method_exports_the_nearest_angles_to_the_frame_before(
    quatlab, tmp_path, method, seed
):
    track = Track(np.arange(4.0), random_rotations(4, seed))
    scene_file.write(Scene.lone("", track), tmp_path / "a.quatlab")
    quatlab("export", tmp_path / "a.quatlab", tmp_path / "o.bvh", "--method", method, "--fps", 400)
    angles = bvh_angles(tmp_path / "o.bvh")
    assert np.abs(np.diff(angles, axis=0)).max() < 90
    played = Rotation.from_euler("ZYX", angles, degrees=True).as_quat(scalar_first=True)
    assert_same_rotation(played, track.curve(method)(np.arange(1201) / 400), 1e-8)


@pytest.mark.parametrize("axes", AXES.values(), ids=AXES)
@pytest.mark.parametrize("euler", [EulerOrder(), EulerOrder("XYZ", False), EulerOrder("ZXZ")])
def test_an_upright_bvh_turns_the_nose_and_the_top_as_the_scene_does(
    quatlab, tmp_path, axes, euler
):
    track = Track(np.arange(3.0), random_rotations(3), euler=euler)
    scene_file.write(Scene.lone("", track, axes, fps=1), tmp_path / "a.quatlab")
    quatlab("export", tmp_path / "a.quatlab", tmp_path / "o.bvh", "--upright")
    channels = (tmp_path / "o.bvh").read_text().split("Zposition")[1].split()[:3]
    order = "".join(channel[0] for channel in channels)
    played = Rotation.from_euler(order, bvh_angles(tmp_path / "o.bvh"), degrees=True)
    left = np.cross(axes.up, axes.forward)
    for ours, theirs in ((axes.forward, (0, 0, 1)), (axes.up, (0, 1, 0))):
        # In BVH's usual axes, X is left, Y up and Z forward.
        expected = (
            scipy_rotation(track.quats).apply(ours) @ np.array([left, axes.up, axes.forward]).T
        )
        assert_close(played.apply(theirs), expected, 1e-8)


@pytest.mark.parametrize("fps", [24, 25, 30, 60, 30000 / 1001])
@pytest.mark.parametrize("first", [0, 1, 1000])
def test_a_stepped_gltf_opens_at_its_rate_and_is_never_a_frame_late(quatlab, tmp_path, fps, first):
    degrees = 5.0 * np.arange(50)
    path = turning_gltf(tmp_path, (first + np.arange(50)) / fps, degrees, "STEP")
    assert formats.read(path).scene.fps == pytest.approx(fps)
    for skip in (1, 2):
        rows = printed(quatlab("sample", path, "--fps", fps / skip))
        assert_same_rotation(rows[:, 1:], about_z(degrees[::skip]), 1e-6)
    quatlab("export", path, tmp_path / "o.bvh")
    assert_close(bvh_angles(tmp_path / "o.bvh")[:, 0], degrees, 1e-4)


@pytest.mark.parametrize(("frames", "fps"), [([1, 13, 40], 24), ([0, 7, 31], 25), ([0, 30], 30)])
def test_a_few_keys_far_apart_tell_their_rate(tmp_path, frames, fps):
    path = turning_gltf(tmp_path, np.array(frames) / fps, frames, "LINEAR")
    assert formats.read(path).scene.fps == fps


@pytest.mark.parametrize("decimals", [3, 4, 6])
def test_a_table_with_rounded_times_keeps_its_frames(quatlab, tmp_path, decimals):
    path = yaws(tmp_path, *((round(n / 24, decimals), 3 * n) for n in range(41)))
    quatlab("export", path, tmp_path / "o.bvh", "--method", "step")
    assert_close(bvh_angles(tmp_path / "o.bvh")[:, 0], 3 * np.arange(41), 1e-7)


@pytest.mark.parametrize(
    ("frame_time", "fps"),
    [("0.041667", 24), ("0.008333", 120), (".0083333", 120), ("0.033367", 30000 / 1001)],
)
@pytest.mark.parametrize("method", [[], ["--method", "step"]])
def test_a_bvh_comes_out_with_the_frames_it_had(quatlab, tmp_path, frame_time, fps, method):
    degrees = (50 * np.sin(np.arange(30_000))).round(3)
    path = turning_bvh(tmp_path, frame_time, degrees)
    quatlab("export", path, tmp_path / "o.bvh", *method)
    assert formats.read(tmp_path / "o.bvh").scene.fps == pytest.approx(fps)
    assert_close(bvh_angles(tmp_path / "o.bvh")[:, 0], degrees, 1e-7)


def test_our_own_gltf_keeps_its_frame_rate(quatlab, tmp_path):
    quatlab("export", turning_bvh(tmp_path, 0.02, [0, 5, 9]), tmp_path / "o.glb")
    assert formats.read(tmp_path / "o.glb").scene.fps == 50


@pytest.mark.parametrize(
    "nodes",
    [
        [{"camera": 0}],
        [{"children": [1]}, {"camera": 0}],
        [{"extensions": {"KHR_lights_punctual": {"light": 0}}}],
    ],
)
def test_a_gltf_camera_looks_along_minus_z(tmp_path, nodes):
    scene = formats.read(turning_gltf(tmp_path, [0, 1], [0, 9], "LINEAR", nodes=nodes)).scene
    assert (scene.axes.forward, scene.axes.up) == ((0, 0, -1), (0, 1, 0))


def test_reducing_keeps_whole_turns(quatlab, tmp_path):
    path = yaws(tmp_path, (0, 0), (1, 360), (2, 720))
    args = "--method", "euler", "--reduce", 1
    assert_same_rotation(
        printed(quatlab("sample", path, "--times", 0.25, *args))[:, 1:], about_z(90)
    )
    quatlab("export", path, tmp_path / "o.quatlab", "--reduce", 1)
    assert formats.read(tmp_path / "o.quatlab").scene.track.degrees[:, 0].tolist() == [0, 720]


def test_reducing_keeps_a_files_steps_and_its_cubic(quatlab, tmp_path):
    path = turning_gltf(tmp_path, np.arange(25) / 24, 40 * (np.arange(25) // 8), "STEP")
    quatlab("export", path, tmp_path / "o.glb", "--reduce", 0.1)
    track = formats.read(tmp_path / "o.glb").scene.track
    assert (track.source, (24 * track.times).round().tolist()) == ("step", [0, 8, 16, 24])
    path = turning_gltf(tmp_path, [0, 1, 2], [0, 60, 120], "CUBICSPLINE")
    share = 3 * 0.25**2 - 2 * 0.25**3
    blend = (1 - share) * about_z(0) + share * about_z(60)
    rows = printed(quatlab("sample", path, "--times", 0.25, "--reduce", 0.1))
    assert_same_rotation(rows[:, 1:], blend / np.linalg.norm(blend), 1e-6)


def test_reducing_says_how_far_it_strays_between_the_keys(quatlab, tmp_path):
    path = yaws(tmp_path, (0, 0), (1, 90), (2, 0))
    assert "Slerp strays from the motion by at most 90°" in quatlab("keys", path, "--every", 2)[2]


@pytest.mark.parametrize("step", [0.1, 1])
@pytest.mark.parametrize("log", [[358, 359, 360, 0, 1, 2], [2, 1, 0, 360, 359, 358]])
def test_a_compass_that_reads_360_and_then_0_has_wrapped(quatlab, tmp_path, step, log):
    assert kinds(quatlab, yaws(tmp_path, *zip(step * np.arange(6), log, strict=True))) == [
        "euler-wrap"
    ]


def test_keys_typed_a_turn_apart_mean_that_turn(quatlab, tmp_path):
    assert kinds(quatlab, yaws(tmp_path, (0, 0), (1, 0), (3, 360), (4, 360))) == ["lost-turn"]


@pytest.mark.parametrize("gap", [0, 0.02, 0.5])
def test_a_hold_that_is_not_quite_still_drifts_too(quatlab, tmp_path, gap):
    assert kinds(quatlab, yaws(tmp_path, (0, 0), (1, 60), (5, 60 + gap), (6, 120))) == [
        "hold-drift"
    ]


@pytest.mark.parametrize(
    ("unit", "value", "flags"),
    [("(mrad)", 500 * np.pi, []), ("cdeg", 9000, []), ("", 900, ["--angle-unit", "ddeg"])],
)
def test_fine_units_of_angle_are_read(quatlab, tmp_path, unit, value, flags):
    path = saved(tmp_path, "a.csv", f"time,roll {unit},pitch {unit},yaw {unit}\n0,0,0,{value}\n")
    assert_same_rotation(printed(quatlab("keys", path, *flags))[:, 1:], about_z(90))
    assert ("tenths" in quatlab("keys", path)[2]) == bool(flags)


def test_an_aircrafts_log_climbs_when_its_pitch_is_positive(tmp_path):
    text = "time,compass_heading (deg),pitch (deg),roll (deg)\n0,0,30,0\n"
    scene = formats.read(saved(tmp_path, "a.csv", text)).scene
    nose = scipy_rotation(scene.track.quats[0]).apply(scene.axes.forward)
    assert nose @ scene.axes.up == pytest.approx(0.5)
