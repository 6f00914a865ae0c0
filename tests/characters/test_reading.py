"""Whole characters from BVH and glTF. SciPy and plain geometry give the expected values."""

import numpy as np
import pytest

import making
import quatcore as qc
import rigging
from helpers import SAMPLES, assert_close, assert_same_rotation, needs_samples, wxyz
from making import saved
from quatlab import formats
from quatlab.document import SOURCE, methods_for
from quatlab.document.rig.posing import Poses
from quatlab.document.rig.skeleton import MOST_JOINTS
from quatlab.errors import InputError
from rigging import BATON, ELBOW, SHOULDER, STAND, WRIST, Rigged, arm, turn


def poses(scene, method=SOURCE, clip=0):
    return Poses(scene.rig.skeleton, scene.rig.clips[clip], method)


def assert_plays_as_scipy_does(path):
    scene, expected = formats.read_whole(path).scene, rigging.played_bvh(path.read_text())
    for method in methods_for(None):
        world = poses(scene, method).matrices(scene.clip.densest.times)
        assert_close(world[..., :3, 3], np.stack([n["places"] for n in expected], axis=1), 1e-7)


@pytest.mark.parametrize("text", [making.BVH, rigging.troubled_bvh()])
def test_a_bvh_stands_on_its_frames_by_every_method(tmp_path, text):
    assert_plays_as_scipy_does(saved(tmp_path, "a.bvh", text))


@needs_samples
@pytest.mark.parametrize("name", ["cmu_12_01_walk", "pybvh_mixed_orders", "pybvh_yxz"])
def test_the_public_captures(name):
    assert_plays_as_scipy_does(SAMPLES / "bvh" / f"{name}.bvh")


def test_a_bvh_with_two_roots_like_names_and_a_joint_with_no_channels(tmp_path):
    root = "ROOT A\n{\nOFFSET 0 0 0\nCHANNELS 1 Zrotation\n"
    fixed = "JOINT A\n{\nOFFSET 1 0 0\nCHANNELS 0\nEnd Site\n{\nOFFSET 1 0 0\n}\n}\n}\n"
    text = f"HIERARCHY\n{root}{fixed}{root}{fixed}MOTION\nFrames: 2\nFrame Time: 1\n0 0\n90 180\n"
    scene = formats.read_whole(saved(tmp_path, "a.bvh", text)).scene
    skeleton = scene.rig.skeleton
    assert len({skeleton.titles[joint] for joint in skeleton.joints}) == 4
    assert_close(poses(scene).matrices(1.0)[[2, 5], :3, 3], [(0, 2, 0), (-2, 0, 0)])


def test_a_gltf_carries_its_joints_skin_and_rigid_parts(tmp_path):
    scene = formats.read_whole(arm().save(tmp_path)).scene
    assert [clip.name for clip in scene.rig.clips] == ["Wave", "Reach"]
    world = poses(scene).matrices(1.0)
    # The shoulder lays the arm along -X, and the elbow bends it up to +Z.
    joints = world[[SHOULDER, ELBOW, WRIST], :3, 3]
    assert_close(joints, [(0, 1, 0), (-1, 1, 0), (-1, 1, 1)], 1e-6)
    points = scene.rig.skin.positions(world)
    cuff, baton_tip = (-1, 1.25, 1), (-1, 1, 1.5)
    for expected in (cuff, baton_tip, (0, 0.75, 0)):
        assert np.linalg.norm(points - expected, axis=1).min() < 1e-6
    assert_close(world[BATON, :3, 0], (0, 0.5, 0), 1e-6)


def test_positions_and_scales_are_played_as_the_file_says(tmp_path):
    scene = formats.read_whole(arm().save(tmp_path)).scene
    played = poses(scene, clip=1)
    world = played.matrices(1.0)
    # Hermite's weights halfway are 1/2, 1/8, 1/2 and -1/8, and the segment lasts 2 s.
    expected = np.array([2, 0, 1]) / 2 + (np.array([1, 2, 0]) - (0, -1, 3)) * 2 / 8
    assert_close(world[STAND, :3, 3], expected, 1e-6)
    assert_close(np.linalg.norm(world[ELBOW, :3, :3], axis=0), (4 / 3, 7 / 6, 5 / 6), 1e-6)
    assert_same_rotation(played.rotations(0.99)[ELBOW], qc.from_xyzw(turn((0, 0, 1), 20)), 1e-6)


def test_each_method_plays_every_joint_by_its_own_curve(tmp_path):
    scene, times = formats.read_whole(arm().save(tmp_path)).scene, np.linspace(-1, 3, 17)
    for method in methods_for("slerp"):
        for index, clip in enumerate(scene.rig.clips):
            found = poses(scene, method, index).rotations(times)
            for node, motion in enumerate(clip.motions):
                if len(motion.track):
                    assert_same_rotation(found[:, node], motion.track.curve(method)(times), 1e-9)


def test_a_joint_alone_is_what_the_one_track_reader_gives(tmp_path):
    path = saved(tmp_path, "a.bvh", rigging.troubled_bvh())
    options = formats.ReadOptions(track="LeftArm")
    whole, one = formats.read_whole(path, options).scene, formats.read(path, options).scene
    assert whole.rig.skeleton.names[whole.joint] == "LeftArm"
    assert_close(whole.track.degrees, one.track.degrees)
    assert_same_rotation(whole.track.quats, wxyz(rigging.played_bvh(path.read_text())[1]["turns"]))


def cycle(made):
    made.document["nodes"][WRIST]["children"].append(STAND)


def missing_joint(made):
    made.document["skins"][0]["joints"][1] = 99


def no_weights(made):
    attributes = made.document["meshes"][0]["primitives"][0]["attributes"]
    attributes["WEIGHTS_0"] = made.accessor(np.zeros((12, 4)))


@pytest.mark.parametrize(
    ("harm", "words"), [(cycle, "cycle"), (missing_joint, "99"), (no_weights, "weights")]
)
def test_a_faulty_rig_is_named_and_its_keys_still_open(tmp_path, harm, words):
    harm(made := arm())
    opened = formats.read_whole(made.save(tmp_path))
    assert words in " ".join(opened.notes)
    assert len(opened.scene.track) == 3
    if skin := opened.scene.rig.skin:
        assert np.isfinite(skin.positions(poses(opened.scene).matrices(1.0))).all()


def test_too_many_joints_are_refused_with_the_limit(tmp_path):
    made, parent = Rigged(), None
    for _ in range(MOST_JOINTS + 1):
        parent = made.node(parent=parent, translation=[0, 1, 0])
    clip, times = made.clip(), made.accessor([0, 1], bounded=True)
    made.skin(range(MOST_JOINTS + 1))
    for node in (0, 1):
        made.channel(clip, node, "rotation", times, [turn((0, 0, 1), a) for a in (0, 9)])
    with pytest.raises(InputError, match=f"{MOST_JOINTS:,}"):
        formats.read_whole(made.save(tmp_path), insist=True)
