import errno
import os

import pytest

from helpers import ROOT, assert_same_track
from quatlab import formats
from quatlab.errors import InputError
from quatlab.formats import demos, scene_file

FIXTURE = ROOT / "tests" / "fixtures" / "scene-v1.quatlab"


def test_version_1_opens_whole_and_is_written_back_as_it_was(tmp_path):
    scene = formats.read(FIXTURE).scene
    assert (scene.axes.name, scene.model, scene.fps, scene.loop_range) == (
        "y-up",
        "teapot",
        24,
        (0.25, 2),
    )
    assert scene.track.degrees[0].tolist() == [0, 0, 720]
    assert scene.track.stops.tolist() == [True, False, False]
    assert scene.recording.tangents[0, 1].tolist() == [0, 0.5, 0, 0]
    scene_file.write(scene, tmp_path / "again.quatlab")
    assert (tmp_path / "again.quatlab").read_text("utf-8") == FIXTURE.read_text("utf-8")


@pytest.mark.parametrize("name", demos.NAMES)
def test_export_keeps_every_digit(quatlab, tmp_path, name):
    assert quatlab("export", "--demo", name, tmp_path / "a.quatlab")[0] == 0
    assert_same_track(formats.read(tmp_path / "a.quatlab").scene.track, demos.demo(name).track)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 3, "novelty": 1', "format version 3, from a newer Quatlab"),
        ('"stop"', '"stpo"', r"track.keys\[0\] has an unknown entry 'stpo'"),
        ("720.0", "700", "disagree"),
        ("0.30000000000000004", "3", r"keys\[2\] is not later"),
        ("-0.6, 0.0, -0.8", "0, 0, 0", "zero quaternion"),
        ("-0.6", "NaN", r"keys\[1\].quaternion\[0\] must be a finite number"),
        ('"fps": 24.0', '"fps": 0', "fps must be a number from"),
        ('"axes": "y-up",', '"axes": "y-up"', "line 7, column 3"),
    ],
)
def test_a_damaged_or_newer_file_is_refused_by_place_and_cause(tmp_path, old, new, message):
    (tmp_path / "a.quatlab").write_text(FIXTURE.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(InputError, match=message):
        formats.read(tmp_path / "a.quatlab")


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / "a.quatlab").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        scene_file.write(demos.demo(demos.OPENING), tmp_path / "a.quatlab")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_version_2_opens_whole_and_is_written_back_as_it_was(tmp_path):
    fixture = FIXTURE.with_stem("scene-v2")
    scene = formats.read(fixture).scene
    assert (scene.axes.forward, scene.motion.edited) == ((0, 0, -1), True)
    assert scene.track.breakdowns.tolist() == [False, True, False]
    assert scene.track.lengths[1] == pytest.approx(0.8**0.5)
    assert scene.imported_from == fixture.parent / "takes" / "camera.glb"
    assert "".join(scene_file.text_of(scene, fixture)) == fixture.read_text("utf-8")
