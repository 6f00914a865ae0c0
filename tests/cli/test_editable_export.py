"""Fitted keys, played by SciPy. `tools/clients/check.py` plays them in the real programs."""

import ast
import base64
import json
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy.interpolate import BPoly, CubicHermiteSpline
from scipy.spatial.transform import Rotation

from helpers import assert_close, scipy_rotation
from quatlab import formats
from quatlab.document import AXES, EulerOrder, Scene, Track, methods_for
from quatlab.document.curves.eases import EASES
from quatlab.errors import InputError
from quatlab.formats import WriteOptions, scene_file
from quatlab.formats.blender import script as blender_script
from quatlab.output.motion import export

FRAMES = [0, 10, 16, 22, 36]
DEGREES = np.array([(0, 0, 0), (-40, -55, 20), (10, 20, -15), (85, 50, -60), (60, 10, -20)], float)
TIMINGS = {
    "steady": None,
    "eased": np.array([EASES[n] for n in ("anticipate", "in", "overshoot", "in-out", "linear")]),
    "held": np.array([EASES["out"], EASES["hold"], (0.9, 0.1, 0.3, 0.8), *[EASES["hold"]] * 2]),
}
PROBES = np.sort([*np.random.default_rng(0).uniform(0, 36, 1500), *FRAMES])


def swing(timing="steady", order="ZYX", axes="blender", start=0):
    euler, times = EulerOrder.parse(order), np.array(FRAMES) / 24 + start
    track = Track(times, euler.rotation(DEGREES), DEGREES, euler, eases=TIMINGS[timing])
    return Scene.lone("Swing", track, AXES[axes], fps=24)


def constants(text):
    lines = (line for line in ast.parse(text).body if isinstance(line, ast.Assign))
    named = {ast.unparse(line.targets[0]): line.value for line in lines}
    return {name: ast.literal_eval(value) for name, value in named.items() if name.isupper()}


def scripted(scene, method, **options):
    text, notes = blender_script.script(scene, WriteOptions((method,), **options))
    return constants(text), notes


def f_curve(keys, frames):
    values = np.full(len(frames), float(keys[-1][1]))
    for start, end in pairwise(keys):
        inside = (start[0] <= frames) & (frames < end[0])
        points = np.array([start[:2], start[3], end[2], end[:2]], float)
        curve = BPoly(points[:, None], [0, 1])(np.linspace(0, 1, 3000))
        curve = {"BEZIER": curve, "LINEAR": points[[0, 3]], "CONSTANT": points[:1]}[start[5]]
        values[inside] = np.interp(frames[inside], *curve.T)
    return values


def in_blender(script, frames):
    values, mode = np.array([f_curve(k, frames) for k in script["CURVES"]]), script["ROTATION_MODE"]
    if mode == "QUATERNION":
        return scipy_rotation(values.T)
    return Rotation.from_euler(mode.lower(), values[["XYZ".index(a) for a in mode]].T, degrees=True)


def miss(scene, method, played, frames=PROBES):
    true = scipy_rotation(scene.track.curve(method)(frames / 24))
    return np.degrees((true.inv() * played).magnitude().max())


def sampler(tmp_path, scene, method, **options):
    notes = export(scene, tmp_path / "a.gltf", WriteOptions((method,), **options))
    document = json.loads((tmp_path / "a.gltf").read_text("utf-8"))
    data = base64.b64decode(document["buffers"][0]["uri"].split(",")[1])
    entry = document["animations"][0]["samplers"][0]
    views = (document["accessors"][entry[k]]["bufferView"] for k in ("input", "output"))
    times, values = (
        np.frombuffer(data, "<f4", v["byteLength"] // 4, v["byteOffset"]).astype(float)
        for v in (document["bufferViews"][view] for view in views)
    )
    return entry["interpolation"], times, values.reshape(len(times), -1, 4), notes


def in_gltf(interpolation, times, rows, probes):
    probes = probes.clip(times[0], times[-1])
    if interpolation == "STEP":
        return Rotation.from_quat(rows[times.searchsorted(probes, "right") - 1, 0])
    if interpolation == "LINEAR":
        return Rotation.from_quat(np.array([np.interp(probes, times, v) for v in rows[:, 0].T]).T)
    values = np.empty((len(probes), 4))
    for i in range(len(times) - 1):
        cubic = CubicHermiteSpline(
            times[i : i + 2], rows[i : i + 2, 1], [rows[i, 2], rows[i + 1, 0]]
        )
        values[probes >= times[i]] = cubic(probes[probes >= times[i]])
    return Rotation.from_quat(values)


@pytest.mark.parametrize("timing", TIMINGS)
@pytest.mark.parametrize("method", methods_for(None))
def test_a_script_has_the_users_keys_and_a_few_more_on_frames(method, timing):
    scene = swing(timing)
    script, _ = scripted(scene, method)
    frames = [key[0] for key in script["CURVES"][0]]
    assert miss(scene, method, in_blender(script, PROBES)) <= 0.1
    assert set(FRAMES) <= set(frames) <= set(range(37))
    exact = method in ("euler", "step") or (
        method in ("lerp", "euler-cubic") and timing == "steady"
    )
    assert len(frames) <= (5 if exact else 16)
    assert (script["ROTATION_MODE"] == "XYZ") == method.startswith("euler")


def test_an_ease_becomes_the_handles_and_a_hold_is_constant():
    z = scripted(swing("held"), "euler")[0]["CURVES"][2]
    assert [key[5] for key in z[:4]] == ["BEZIER", "CONSTANT", "BEZIER", "CONSTANT"]
    assert_close(z[2][3], (16 + 0.9 * 6, 10 + 0.1 * 75), 1e-3)
    assert_close(z[3][2], (16 + 0.3 * 6, 10 + 0.8 * 75), 1e-3)


def test_smooth_keys_have_aligned_handles():
    curves = scripted(swing(), "euler-cubic")[0]["CURVES"]
    assert {key[4:] for keys in curves for key in keys} == {("ALIGNED", "BEZIER")}


@pytest.mark.parametrize("order", ["ZYX", "extrinsic YXZ", "XZY", "ZXZ"])
@pytest.mark.parametrize("axes", AXES)
def test_a_script_is_in_blenders_axes(axes, order):
    scene = swing(order=order, axes=axes)
    script, notes = scripted(scene, "euler")
    ahead_left_up = np.array([(0, -1, 0), (1, 0, 0), (0, 0, 1)])
    change = Rotation.from_matrix(scene.axes.basis @ ahead_left_up)
    assert miss(scene, "euler", change * in_blender(script, PROBES) * change.inv()) <= 0.1
    assert ("Blender has no ZXZ order" in notes[-1]) == (order == "ZXZ")


def test_the_title_stays_text():
    title = "a\"b'c\\ {x} é回 \"\"\" # ''' + 1"
    assert scripted(replace(swing(), title=title), "slerp")[0]["NAME"] == title
    assert scripted(replace(swing(), title="a\nb\0c\ud800"), "slerp")[0]["NAME"] == "a b c"


def test_times_that_blender_cannot_hold_are_moved_or_refused():
    script, notes = scripted(swing(start=1.7e9), "euler")
    assert [key[0] for key in script["CURVES"][0]] == pytest.approx(FRAMES, abs=1e-4)
    assert "is at frame 0" in notes[-1]
    with pytest.raises(InputError, match="outlasts Blender's"):
        scripted(swing(), "euler", fps=1e6)


@pytest.mark.parametrize("keys", ["dense", "few", "own", "frames"])
def test_one_key_is_exported_as_one(tmp_path, keys):
    scene = swing().with_track(swing().track.take(slice(1, 2)))
    assert [key[0] for key in scripted(scene, "squad", keys=keys)[0]["CURVES"][0]] == [10]
    assert sampler(tmp_path, scene, "squad", keys=keys)[2].shape == (1, 1, 4)


def test_keys_fall_between_frames_only_where_frames_are_too_far_apart():
    scene = swing("eased")
    script, notes = scripted(scene, "squad", fps=2)
    assert miss(scene, "squad", in_blender(script, PROBES / 12)) <= 0.1
    assert "between frames" in notes[1]


@pytest.mark.parametrize("keys", ["dense", "few"])
@pytest.mark.parametrize("timing", TIMINGS)
@pytest.mark.parametrize("method", ["euler", "slerp", "step", "spline"])
def test_gltf_follows_eases_and_jumps(tmp_path, method, timing, keys):
    scene = swing(timing)
    *made, _ = sampler(tmp_path, scene, method, keys=keys)
    assert made[0] == ("STEP" if method == "step" else "CUBICSPLINE" if keys == "few" else "LINEAR")
    assert miss(scene, method, in_gltf(*made, PROBES / 24)) <= 0.1
    assert len(made[1]) <= (20 if keys == "few" else 250)


def test_a_dense_hold_has_an_end_that_blender_does_not_merge_with_the_jump(tmp_path):
    _, times, rows, _ = sampler(tmp_path, swing("held"), "slerp")
    kept = (times * 24 > 10.01) & (times * 24 < 15.99)
    assert times[kept] * 24 == pytest.approx([16], abs=0.05)
    assert_close(rows[kept][0], rows[np.argmin(np.abs(times * 24 - 10))], 1e-7)


def test_whole_turns_survive_few_keys(tmp_path):
    degrees = np.array([(0, 0, 0), (0, 0, 1440.0)])
    track = Track(np.array([0, 1.5]), EulerOrder().rotation(degrees), degrees)
    scene = Scene.lone("", track, AXES["blender"], fps=24)
    *made, _ = sampler(tmp_path, scene, "euler", keys="few")
    assert miss(scene, "euler", in_gltf(*made, PROBES / 24)) <= 0.1
    assert [key[:2] for key in scripted(scene, "euler")[0]["CURVES"][0]] == [(0, 0), (36, 1440)]


@pytest.mark.parametrize(("keys", "frames"), [("own", FRAMES), ("frames", range(37))])
def test_own_keys_and_frames_report_their_true_error(tmp_path, keys, frames):
    scene = swing("eased")
    *made, notes = sampler(tmp_path, scene, "squad", keys=keys)
    script, remarks = scripted(scene, "squad", keys=keys)
    assert_close(made[1] * 24, list(frames), 1e-4)
    assert [key[0] for key in script["CURVES"][0]] == list(frames)
    for played, said in (in_gltf(*made, PROBES / 24), notes), (in_blender(script, PROBES), remarks):
        told = float(said[0].split()[-1].rstrip("°."))
        assert told == pytest.approx(miss(scene, "squad", played), rel=0.1)
        assert "over the tolerance" in said[1]


def test_the_command_follows_the_working_method_and_each_formats_usual_keys(quatlab, tmp_path):
    source, script = tmp_path / "a.quatlab", tmp_path / "a.py"
    scene_file.write(replace(swing(), method="euler-cubic", title="Untitled"), source)
    said = f"{script}: Euler cubic: 5 keys; the largest error is under 0.0001°.\n"
    assert quatlab("export", source, script) == (0, "", said)
    assert constants(script.read_text())["NAME"] == "a"
    assert quatlab("export", source, tmp_path / "a.glb") == (0, "", "")
    track = formats.read(tmp_path / "a.glb").scene.track
    assert track.source == "slerp"
    assert miss(swing(), "euler-cubic", scipy_rotation(track.curve("source")(PROBES / 24))) <= 0.1
    assert "without --keys few" in quatlab("export", source, tmp_path / "a.glb", "--fps", "9")[2]
    assert "no effect" in quatlab("export", source, tmp_path / "a.csv", "--keys", "few")[2]
    assert "takes one method" in quatlab("export", source, script, "--method", "all")[2]
