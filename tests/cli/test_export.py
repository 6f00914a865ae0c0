import base64
import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation, Slerp

from helpers import (
    assert_close,
    assert_same_rotation,
    random_rotations,
    scipy_rotation,
    typed_track,
)
from quatlab import formats, progress
from quatlab.document import AXES, METHODS, EulerOrder, Scene, Track
from quatlab.formats import demos
from quatlab.output.motion import export

WILD = Track(
    np.array([0.3, 0.4, 2.1, 2.3, 7]),
    random_rotations(5, seed=3),
    eases=np.tile([1 / 3, 2 / 3, 2 / 3, 1], (5, 1)),
)


def played(tmp_path, scene, **options):
    """The file, and its first channel's times and rotations, read without Quatlab."""
    export(scene, tmp_path / "a.gltf", formats.WriteOptions(**options))
    document = json.loads((tmp_path / "a.gltf").read_text("utf-8"))
    data = base64.b64decode(document["buffers"][0]["uri"].split(",")[1])
    sampler = document["animations"][0]["samplers"][0]
    views = (
        document["bufferViews"][document["accessors"][sampler[k]]["bufferView"]]
        for k in ("input", "output")
    )
    times, values = (
        np.frombuffer(data, "<f4", v["byteLength"] // 4, v["byteOffset"]).astype(float)
        for v in views
    )
    return document, times, values.reshape(-1, 4)


@pytest.mark.parametrize("method", [m for m in METHODS if m != "step"])
@pytest.mark.parametrize("tolerance", [2, 0.1, 0.005])
def test_a_player_stays_within_the_tolerance_by_slerp_or_by_lerp(tmp_path, method, tolerance):
    _, times, values = played(
        tmp_path, Scene.lone("", WILD), methods=(method,), tolerance_degrees=tolerance
    )
    probes = np.linspace(times[0], times[-1], 8000)
    true = scipy_rotation(WILD.curve(method)(probes)).inv()
    lerped = Rotation.from_quat(np.column_stack([np.interp(probes, times, v) for v in values.T]))
    for player in (Slerp(times, Rotation.from_quat(values))(probes), lerped):
        assert np.degrees((true * player).magnitude().max()) <= tolerance


@pytest.mark.parametrize(("start", "end"), [(0, 360), (376, 132), (0, 3600)])
def test_whole_turns_survive(tmp_path, start, end):
    scene = Scene.lone("", typed_track((0, start, 0, 0), (1, end, 0, 0)))
    turns = Rotation.from_quat(played(tmp_path, scene, methods=("euler",), tolerance_degrees=30)[2])
    assert_close(
        (turns[:-1].inv() * turns[1:]).as_rotvec(degrees=True).sum(axis=0),
        (0, 0, end - start),
        1e-3,
    )


def test_a_step_has_jumped_when_its_keys_time_comes(tmp_path):
    document, times, values = played(tmp_path, Scene.lone("", WILD), methods=("step",))
    assert document["animations"][0]["samplers"][0]["interpolation"] == "STEP"
    assert (times <= WILD.times).all()
    assert_same_rotation(np.roll(values, 1, axis=1), WILD.quats, 1e-7)


@pytest.mark.parametrize("axes", AXES.values(), ids=AXES)
def test_models_stand_upright_side_by_side_and_read_back_in_their_axes(tmp_path, axes):
    document, *_ = played(tmp_path, Scene.lone("", WILD, axes), methods=("slerp", "squad"))
    stands = [document["nodes"][i] for i in document["scenes"][0]["nodes"]]
    assert stands[1]["translation"][0] - stands[0]["translation"][0] > 2
    assert_close(
        Rotation.from_quat(stands[0]["rotation"]).apply([axes.up, axes.forward]),
        [(0, 1, 0), (0, 0, 1)],
    )
    assert formats.read(tmp_path / "a.gltf", formats.ReadOptions("squad")).scene.axes == axes


def test_what_gltf_cannot_hold_is_told(tmp_path):
    for shift, words in ((-5, "no negative times"), (1e6, "too coarse")):
        scene = Scene.lone("", replace(WILD, times=WILD.times + shift))
        assert words in export(scene, tmp_path / "a.glb", formats.WriteOptions(("squad",)))[0]


@pytest.mark.parametrize("order", [EulerOrder("ZYX"), EulerOrder("XYZ", False), EulerOrder("ZXZ")])
@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("a.bvh", ()),
        ("a.csv", ("time", "euler")),
        ("a.csv", ("time", "xyzw", "speed")),
        ("a.csv", ("time", "matrix", "velocity")),
    ],
)
def test_samples_read_back_without_flags_and_never_jump(tmp_path, order, name, fields):
    track = typed_track((0, 0, 30, 0), (2, 720, 40, -400), euler=order)
    export(
        Scene.lone("", track),
        tmp_path / name,
        formats.WriteOptions(("euler",), fps=50, fields=fields),
    )
    back = formats.read(tmp_path / name).scene.track
    assert_close(back.times, np.linspace(0, 2, 101))
    assert_same_rotation(back.quats, track.curve("euler")(back.times), 1e-9)
    assert np.abs(np.diff(back.degrees, axis=0)).max() < 30
    assert not back.sign_flips.any()


@pytest.mark.parametrize("name", ["a.glb", "a.bvh", "a.csv", "a.quatlab"])
def test_a_cancelled_export_leaves_the_old_file_and_nothing_else(tmp_path, name):
    def cancel(_):
        raise progress.CancelledError

    (tmp_path / name).write_text("old")
    with pytest.raises(progress.CancelledError), progress.reporting_to(cancel):
        export(demos.demo("four-ways"), tmp_path / name, formats.WriteOptions())
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "old")]


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["a.fbx"], "must end in one of"),
        (["a.glb", "--tolerance", "1e-9"], "32-bit"),
        (["a.bvh", "--method", "all"], "one method"),
        (["a.csv", "--fps", "1e9"], "more than 10,000,000"),
        (["a.csv", "--fields", "time,colour"], "'colour' is not one of"),
        (["a.glb", "--model", "dragon"], "teapot"),
    ],
)
def test_a_refused_export_names_the_cause(quatlab, tmp_path, args, cause):
    status, _, err = quatlab("export", "--demo", "four-ways", tmp_path / args[0], *args[1:])
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert cause in err


@pytest.mark.parametrize("name", ["a.csv", "a.bvh", "a.glb"])
def test_an_export_never_replaces_its_source(quatlab, tmp_path, name):
    quatlab("export", "--demo", "four-ways", path := tmp_path / name)
    before = path.read_bytes()
    status, _, err = quatlab("export", path, tmp_path / "." / name, "--every", "2")
    assert (status, path.read_bytes()) == (2, before)
    assert "would replace an input" in err


def test_an_export_spares_its_model_and_a_scene_may_replace_itself(quatlab, tmp_path):
    model, scene = tmp_path / "a.glb", tmp_path / "a.quatlab"
    quatlab("export", "--demo", "four-ways", model)
    quatlab("export", "--demo", "four-ways", scene, "--model", model)
    assert "would replace an input" in quatlab("export", scene, model)[2]
    assert quatlab("export", scene, scene, "--model", "cube")[0] == 0
    assert formats.read(scene).scene.model == "cube"


@pytest.mark.parametrize(
    ("args", "advice"),
    [
        (["export", "a.csv"], "then the file to write"),
        (["render", "a.csv"], "then the file to write"),
        (["exprot", "a.csv", "b.csv"], "Did you mean export?"),
    ],
)
def test_a_slip_on_the_command_line_is_named(quatlab, args, advice):
    status, _, err = quatlab(*args)
    assert status == 2
    assert advice in err
