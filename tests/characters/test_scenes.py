"""A character in a scene file."""

import numpy as np
import pytest

import rigging
from helpers import ROOT, assert_close, assert_same_track
from making import saved
from quatlab import formats
from quatlab.analysis import reducing
from quatlab.analysis.joints import mending, scope
from quatlab.document import SOURCE
from quatlab.document.rig.posing import Poses
from quatlab.errors import InputError
from quatlab.formats import scene_file


def edited(path):
    scene = mending.mend_all(formats.read_whole(path).scene, True)
    return scope.all_reduced(scene, lambda one: reducing.every_nth(one, 2))


def assert_same_work(back, scene):
    assert back.rig.skeleton.names == scene.rig.skeleton.names
    times = np.linspace(0, 2, 9)
    for old, new in zip(scene.rig.clips, back.rig.clips, strict=True):
        for before, after in zip(old.motions, new.motions, strict=True):
            assert_same_track(after.track, before.track)
            assert (after.recording is None) == (before.recording is None)
        pairs = (scene, old), (back, new)
        assert_close(*(Poses(s.rig.skeleton, clip, SOURCE).matrices(times) for s, clip in pairs))


@pytest.fixture(params=["bvh", "glb"])
def source(request, tmp_path):
    if request.param == "glb":
        return rigging.arm().save(tmp_path)
    return saved(tmp_path, "a.bvh", rigging.troubled_bvh())


def test_every_joint_s_edits_come_back(source):
    scene_file.write(scene := edited(source), path := source.with_name("a.quatlab"))
    opened = formats.read_whole(path)
    assert opened.notes == []
    assert_same_work(opened.scene, scene)
    assert (opened.scene.rig.skin is None) == (scene.rig.skin is None)


@pytest.mark.parametrize("harm", ["gone", "changed"])
def test_without_its_source_it_opens_and_says_what_is_missing(source, harm):
    scene_file.write(scene := edited(source), path := source.with_name("a.quatlab"))
    source.unlink() if harm == "gone" else source.write_bytes(source.read_bytes() + b"\n")
    opened = formats.read_whole(path)
    assert source.name in opened.notes[0]
    assert "all keys are here" in opened.notes[0]
    assert_same_work(opened.scene, scene)
    out = source.with_stem("out")
    notes = formats.write(opened.scene, out, formats.WriteOptions(whole=True))
    assert source.name in " ".join(notes)
    assert formats.read_whole(out).scene.is_character


def test_a_renamed_source_is_found_beside_the_scene(source):
    scene_file.write(edited(source), path := source.with_name("a.quatlab"))
    renamed = source.rename(source.with_stem("other"))
    assert formats.read_whole(path).scene.rig.source.path == renamed


def test_a_source_that_changes_while_it_is_open_is_not_copied_blindly(source):
    scene = edited(source)
    source.write_bytes(b"nothing")
    try:
        said = formats.write(scene, source.with_stem("out"), formats.WriteOptions(whole=True))
    except InputError as error:
        said = [str(error)]
    assert "changed" in " ".join(said)


def test_the_stored_character_of_version_2():
    scene = formats.read_whole(ROOT / "tests/fixtures/scene-v2-character.quatlab").scene
    assert [clip.name for clip in scene.rig.clips] == ["Wave", "Reach"]
    wave, reach = (Poses(scene.rig.skeleton, clip, SOURCE) for clip in scene.rig.clips)
    assert_close(wave.matrices(1.0)[rigging.WRIST, :3, 3], (-1, 1, 1), 1e-6)
    assert_close(reach.matrices(1.0)[rigging.STAND, :3, 3], (1.25, 0.75, -0.25), 1e-6)
