"""`fix`, `export --all` and `check --all`, with their usual flags."""

import json
import re

import numpy as np
import pytest

import quatcore as qc
import rigging
from helpers import SAMPLES, assert_close, assert_same_rotation, needs_samples
from making import saved
from quatlab import formats
from quatlab.document import SOURCE
from quatlab.document.rig.posing import Poses
from rigging import ELBOW, SHOULDER, WRIST, arm, played_bvh, turn


@pytest.fixture
def capture(tmp_path):
    return saved(tmp_path, "in.bvh", rigging.troubled_bvh())


def degrees_apart(before, after):
    pairs = zip(played_bvh(before.read_text()), played_bvh(after.read_text()), strict=True)
    return max(np.degrees((a["turns"].inv() * b["turns"]).magnitude().max()) for a, b in pairs)


def cells(path):
    return np.array([line.split() for line in path.read_text().split("0.025\n")[1].splitlines()])


def parts(path):
    """A .glb file's JSON and its bytes."""
    data = path.read_bytes()
    length = int.from_bytes(data[12:16], "little")
    return json.loads(data[20 : 20 + length]), data[28 + length :]


def contents(path, accessor):
    document, data = parts(path)
    entry = document["accessors"][accessor]
    view = document["bufferViews"][entry["bufferView"]]
    return data[view.get("byteOffset", 0) :][: view["byteLength"]]


def rotations(path, clip, times):
    rig = formats.read_whole(path).scene.rig
    return Poses(rig.skeleton, rig.clips[clip], SOURCE).rotations(times)


def test_a_fixed_bvh_differs_only_in_the_angles_that_wrapped(quatlab, capture):
    out = capture.with_name("out.bvh")
    status, said, _ = quatlab("fix", capture, out)
    assert status == 0
    assert "Hips" in said.split("Still")[0]
    assert "LeftArm" in said.split("Still")[1]
    assert out.read_text().split("MOTION")[0] == capture.read_text().split("MOTION")[0]
    assert set(np.nonzero(cells(out) != cells(capture))[1]) == {3}
    assert_close(cells(out)[:, 3].astype(float), np.linspace(150, 210, 41), 1e-4)


def test_reordering_moves_a_joint_from_lock_and_changes_no_pose(quatlab, capture):
    out = capture.with_name("out.bvh")
    assert quatlab("fix", capture, out, "--reorder")[0] == 0
    assert degrees_apart(capture, out) < 1e-3
    assert np.abs(cells(out)[:, 7].astype(float)).max() < 45
    assert (cells(out)[:, :3] == cells(capture)[:, :3]).all()
    assert "CHANNELS 1 Zrotation" in out.read_text()
    assert quatlab("fix", out, again := out.with_name("again.bvh"), "--reorder")[0] == 0
    assert again.read_bytes() == out.read_bytes()


@pytest.mark.parametrize("flags", [(), ("--reorder",)])
def test_a_reduced_bvh_keeps_its_frames_and_the_tolerance(quatlab, capture, flags):
    out = capture.with_name("out.bvh")
    assert quatlab("fix", capture, out, "--reduce", 2, *flags)[0] == 0
    assert 0.2 < degrees_apart(capture, out) <= 2
    assert (cells(out)[:, :3] == cells(capture)[:, :3]).all()


@needs_samples
def test_the_elbow_of_the_public_capture(quatlab, tmp_path):
    source, out = SAMPLES / "bvh" / "pybvh_yxz.bvh", tmp_path / "out.bvh"
    assert quatlab("check", source, "--all")[1].splitlines()[1].split()[:2] == ["RightElbow", "9.4"]
    assert "RightElbow" in quatlab("fix", source, out, "--reorder")[1]
    assert degrees_apart(source, out) < 1e-3
    assert "near lock" not in quatlab("check", out, "--all")[1]


@pytest.mark.parametrize(("name", "words"), [("in.bvh", "replace"), ("out.glb", "export --all")])
def test_fix_refuses_its_input_and_another_kind(quatlab, capture, name, words):
    status, _, error = quatlab("fix", capture, capture.with_name(name))
    assert status != 0
    assert words in error
    assert capture.read_text() == rigging.troubled_bvh()
    assert not capture.with_name("out.glb").exists()


def flipped_arm():
    """The wrist's signs flip, and a morph's weights and a second clip share its accessors."""
    made, times = arm(), np.linspace(0, 2, 21)
    keys = [np.multiply(turn((0, 1, 0), 30 * t), (-1) ** i) for i, t in enumerate(times)]
    shared = made.accessor(times, bounded=True), made.accessor(keys)
    made.channel(0, WRIST, "rotation", *shared)
    made.channel(made.clip("Again"), ELBOW, "rotation", *shared, "STEP")
    made.channel(2, SHOULDER, "translation", shared[0], np.outer(times, (1, 2, 3)))
    made.document["nodes"][ELBOW]["extras"] = {"note": "<kept> é"}
    made.document["extensionsUsed"] = ["ACME_thing"]
    made.document["extensions"] = {"ACME_thing": {"accessor": made.accessor([(7, 8, 9)])}}
    return made


@pytest.mark.parametrize("flags", [(), ("--reduce", 0.5)])
def test_a_fixed_gltf_keeps_all_else_and_no_dead_bytes(quatlab, tmp_path, flags):
    source, out = flipped_arm().save(tmp_path), tmp_path / "out.glb"
    status, said, _ = quatlab("fix", source, out, *flags)
    assert status == 0
    assert "Wrist" in said
    (before, _), (after, data) = parts(source), parts(out)
    for member in before.keys() - {"animations", "accessors", "bufferViews", "buffers"}:
        assert after[member] == before[member]
    kept = [
        before["extensions"]["ACME_thing"]["accessor"],
        before["skins"][0]["inverseBindMatrices"],
    ]
    kept += before["meshes"][0]["primitives"][0]["attributes"].values()
    for accessor in kept:
        assert contents(out, accessor) == contents(source, accessor)
    samplers = [s for animation in after["animations"] for s in animation["samplers"]]
    used = {*kept, *(s[end] for s in samplers for end in ("input", "output"))}
    used |= {*after["meshes"][1]["primitives"][0]["attributes"].values()}
    assert used == set(range(len(after["accessors"])))
    views = {a["bufferView"] for a in (*after["accessors"], *after["images"])}
    assert len(data) - sum(after["bufferViews"][v]["byteLength"] for v in views) < 4 * len(views)
    moved = after["animations"][2]["samplers"][1]
    assert contents(out, moved["input"]) == np.linspace(0, 2, 21, dtype="f4").tobytes()
    times = np.linspace(0.003, 2, 97)
    for clip in range(3):
        apart = qc.angle_between(rotations(source, clip, times), rotations(out, clip, times))
        assert np.degrees(apart.max()) <= (flags[1] if flags else 0.01)
    wrist = formats.read_whole(out).scene.rig.clips[0].motions[WRIST].track
    assert (qc.dot(wrist.quats[1:], wrist.quats[:-1]) > 0).all()
    assert len(wrist) < 5 if flags else len(wrist) == 21


@pytest.mark.parametrize("name", ["arm.glb", "arm.gltf"])
@pytest.mark.parametrize("suffix", [".glb", ".gltf"])
def test_either_kind_of_gltf_becomes_the_other(quatlab, tmp_path, name, suffix):
    source, out = flipped_arm().save(tmp_path, name), tmp_path / f"out{suffix}"
    assert quatlab("fix", source, out)[0] == 0
    old, new = (formats.read_whole(path).scene.rig for path in (source, out))
    assert_close(new.skin.mesh.positions, old.skin.mesh.positions)
    assert_same_rotation(rotations(out, 0, 0.7), rotations(source, 0, 0.7), 1e-6)


def test_a_bvh_becomes_a_gltf_skeleton(quatlab, capture):
    out = capture.with_name("out.glb")
    assert quatlab("export", capture, out, "--all")[0] == 0
    scene, expected = formats.read_whole(out).scene, played_bvh(capture.read_text())
    world = Poses(scene.rig.skeleton, scene.clip, SOURCE).matrices(np.arange(41) * 0.025)
    assert_close(world[:, :-1, :3, 3], np.stack([n["places"] for n in expected], axis=1), 1e-4)


def test_a_gltf_becomes_a_bvh(quatlab, tmp_path):
    out = tmp_path / "out.bvh"
    assert quatlab("export", arm().save(tmp_path), out, "--all", "--fps", 10)[0] == 0
    wrist = next(node for node in played_bvh(out.read_text()) if node["name"] == "Wrist")
    assert_close(wrist["places"][[0, 10]], [(0, 3, 0), (-1, 1, 1)], 1e-4)


def test_the_armature_script_holds_names_as_text(quatlab, tmp_path):
    made, name = arm(), '"), print(1) #\\ é {x}'
    made.document["nodes"][ELBOW]["name"] = name
    assert quatlab("export", made.save(tmp_path), tmp_path / "a.py", "--all")[0] == 0
    text, found = (tmp_path / "a.py").read_text(), {}
    compile(text, "a.py", "exec")
    exec(text[text.index("BONES = [") : text.index("scene, layer =")], found)
    assert name in [bone[0] for bone in found["BONES"]]


def test_check_all_gives_each_track_what_check_gives_it(quatlab, capture):
    tracks = json.loads(quatlab("check", capture, "--all", "--json")[1])["tracks"]
    assert [track["name"] for track in tracks] == ["Hips", "LeftArm", "LeftHand", "RightLeg"]
    for track in tracks:
        alone = json.loads(quatlab("check", capture, "--track", track["name"], "--json")[1])
        assert track == alone | {"name": track["name"]}


def test_check_all_ranks_the_methods_after_reducing(quatlab, capture):
    said = quatlab("check", capture, "--all", "--every", 10)[1].split("largest °")[1].split()
    assert said.index("spline") < said.index("slerp") < said.index("step")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
def test_a_capture_with_no_break_spaces_is_mended_as_a_plain_one_is(
    capture, tmp_path, quatlab, encoding
):
    odd = tmp_path / "odd.bvh"
    odd.write_bytes(re.sub(r"(?<=[Sn\d]) ", "\u00a0", capture.read_text()).encode(encoding))
    for source in (capture, odd):
        assert quatlab("fix", source, tmp_path / f"{source.stem}-out.bvh", "--reorder")[0] == 0
    mended = (tmp_path / "odd-out.bvh").read_text(encoding)
    assert mended.split() == (tmp_path / "in-out.bvh").read_text().split()
