import math

import pytest
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QProgressDialog

import making
from helpers import ROOT, about_z, assert_close, assert_same_rotation
from making import saved
from quatlab import formats
from quatlab.formats.common.writing import Writer
from quatlab.ui.files.importing import ImportDialog
from quatlab.ui.files.track_chooser import TrackChooser


def dialog_of(app, kind):
    app.qtbot.waitUntil(lambda: isinstance(app.asking, kind))
    return app.asking


def test_four_bare_numbers_are_asked_about_with_a_live_preview(app, tmp_path):
    app.window.opener.open_file(saved(tmp_path, "a.csv", "0,0,0,1\n0,0,0.6,0.8\n"))
    dialog = dialog_of(app, ImportDialog)
    assert not dialog.ok.isEnabled()
    assert "--" not in dialog.status.text()
    for order, first in (("w, x", (0, 0, 0, 1)), ("x, y", (1, 0, 0, 0))):
        app.pick(dialog.boxes["quat_order"], order)
        assert_close(dialog.preview.shot.track.quats[0], first)
    app.qtbot.waitUntil(lambda: dialog.preview.viewport.surface.frames_drawn > 1)
    dialog.ok.click()
    app.activate()
    assert_close(app.track.quats[1], (0.8, 0, 0, 0.6))
    app.choose("File", "Import settings")
    dialog = dialog_of(app, ImportDialog)
    dialog.rate.setValue(4)
    dialog.ok.click()
    assert app.track.times.tolist() == [0, 0.25]


def test_columns_can_be_named_one_by_one(app, tmp_path):
    app.window.opener.open_file(
        saved(tmp_path, "a.csv", "a,b,c,d,e,f\n7,0,90,0,0,1\n7,0,45,0,2,1\n")
    )
    dialog = dialog_of(app, ImportDialog)
    for box, meaning in zip(dialog.meanings[1:], ("roll", "yaw", "pitch", "time"), strict=False):
        box.setCurrentText(meaning)
        app.pick(box, meaning)
    dialog.ok.click()
    assert_same_rotation(app.track.quats[1], about_z(45))
    assert app.track.span == (0, 2)


def test_a_track_is_found_by_searching(app, tmp_path):
    head = "time,hip_yaw,hip_pitch,hip_roll,arm_yaw,arm_pitch,arm_roll"
    text = f"{head}\n0,10,20,30,40,50,60\n1,11,21,31,41,51,61\n"
    app.window.opener.open_file(saved(tmp_path, "a.csv", text))
    dialog = dialog_of(app, TrackChooser)
    QTest.keyClicks(dialog.search, "zz")
    assert not dialog.ok.isEnabled()
    dialog.search.setText("ARM")
    app.qtbot.waitUntil(dialog.ok.isEnabled)
    QTest.keyClick(dialog.search, Qt.Key.Key_Return)
    assert app.track.degrees[0].tolist() == [40, 50, 60]


def test_an_opened_mesh_becomes_the_model_and_can_be_turned_and_undone(app, tmp_path):
    track, before = app.track, app.look()
    app.window.opener.open_file(saved(tmp_path, "a.obj", making.OBJ))
    app.qtbot.waitUntil(lambda: app.session.editor.scene.value.model != "airplane")
    own = app.look()
    app.choose("View", "Model", "Its up", "+Z")
    assert app.track is track
    assert (own != before).any()
    assert (app.look() != own).any()
    app.activate()
    app.press("Ctrl+Z", "Ctrl+Z")
    assert app.session.editor.scene.value.model == "airplane"


def test_reducing_keeps_the_recording_and_ranks_the_methods(app, tmp_path):
    rows = "".join(f"{i / 50},{i * i / 100},0,0\n" for i in range(200))
    app.window.opener.open_file(saved(tmp_path, "a.csv", "time,yaw,pitch,roll\n" + rows))
    app.press("Shift+D")
    app.asking.ok.click()
    app.qtbot.waitUntil(lambda: len(app.track) < 20)
    app.qtbot.waitUntil(lambda: "Squad" in app.window.table.errors.text())
    assert len(app.session.editor.scene.value.recording) == 200
    app.activate()
    app.press("Ctrl+Z")
    assert (len(app.track), app.session.editor.scene.value.recording) == (200, None)


def export(app, keys, kind, path):
    app.press(keys)
    app.pick(app.asking.kind, kind)
    app.asking.ok.click()
    app.name_file(path, then_active=False)


def test_the_motion_and_a_picture_are_exported_from_the_window(app, tmp_path):
    for keys, kind, name in (("Ctrl+E", "glTF, b", "a.glb"), ("Ctrl+Shift+E", "Picture", "a.png")):
        export(app, keys, kind, tmp_path / "a")
        app.qtbot.waitUntil(
            lambda name=name: f"Wrote {name}" in app.session.editor.message.value, timeout=30_000
        )
        app.activate()
    assert formats.read(tmp_path / "a.glb").scene.track.span == pytest.approx(app.track.span)
    with Image.open(tmp_path / "a.png") as picture:
        assert picture.size == (1280, 720)


def test_a_dialog_starts_in_its_first_field(app):
    app.press("Ctrl+E")
    assert app.asking.focusWidget() is app.asking.kind
    app.asking.reject()


def test_a_cancelled_movie_leaves_nothing_behind(app, tmp_path):
    (folder := tmp_path / "out").mkdir()
    export(app, "Ctrl+Shift+E", "Video", folder / "a.mp4")
    dialog = dialog_of(app, QProgressDialog)
    app.qtbot.waitUntil(lambda: dialog.value() > 0, timeout=30_000)
    dialog.close()
    app.qtbot.waitUntil(lambda: not any(folder.iterdir()))


def test_a_tables_devices_are_chosen_among_and_kept_by_the_import_settings(app):
    app.window.opener.open_file(ROOT / "tests/fixtures/tables/witmotion_two_devices.csv")
    dialog = dialog_of(app, TrackChooser)
    dialog.search.setText("unit-b")
    app.qtbot.waitUntil(lambda: dialog.ok.isEnabled() and "Track 1" in dialog.status.text())
    dialog.ok.click()
    app.activate()
    assert_close(app.track.degrees[0], (150, -40, 0), 1e-4)
    app.choose("File", "Import settings")
    dialog = dialog_of(app, ImportDialog)
    assert dialog.tracks.currentText() == "unit-b"
    app.pick(dialog.tracks, "unit-a")
    dialog.ok.click()
    assert_close(app.track.degrees[0], (20, -8, 5), 1e-4)


def test_a_track_that_leaves_something_open_leads_to_the_import_dialog(app, tmp_path):
    content = "time,w,x,y,z,arm_rx,arm_ry,arm_rz\n0,1,0,0,0,0,0,0.1\n1,0,1,0,0,0,0,0.5\n"
    app.window.opener.open_file(saved(tmp_path, "a.csv", content))
    chooser = dialog_of(app, TrackChooser)
    chooser.search.setText("arm")
    app.qtbot.waitUntil(lambda: "Open it to choose" in chooser.status.text())
    chooser.ok.click()
    dialog = dialog_of(app, ImportDialog)
    for box, axis in zip(dialog.meanings[5:], "xyz", strict=True):
        box.setCurrentText(f"rotvec_{axis}")
        app.pick(box, f"rotvec_{axis}")
    dialog.ok.click()
    assert_same_rotation(app.track.quats[1], about_z(math.degrees(0.5)))


def test_a_lesson_opens_under_any_name(app, tmp_path):
    lesson = (ROOT / "tests/fixtures/lesson-v1.quatlesson").read_bytes()
    app.window.opener.open_file(saved(tmp_path, "a.txt", lesson))
    app.qtbot.waitUntil(lambda: app.session.course.position.value is not None)


def test_a_column_that_is_named_like_a_flag_is_shown_whole(app, tmp_path):
    text = "a,b; --track,c,d,e,f\n7,0,90,0,0,1\n7,0,45,0,2,1\n"
    app.window.opener.open_file(saved(tmp_path, "a.csv", text))
    words = dialog_of(app, ImportDialog).status.text()
    assert words.endswith("'a', 'b; --track', 'c', 'd', 'e', 'f'. Choose above.")


@pytest.fixture
def toy(monkeypatch):
    def write(scene, path, options):
        path.write_text(f"{options.methods[0]} at {options.fps:g}")
        return ["Only a toy."]

    writer = Writer("Toy", write, ("method", "fps"), "A format for play.")
    monkeypatch.setitem(formats.WRITERS, ".toy", writer)


def test_a_new_writer_appears_in_the_command(toy, quatlab, tmp_path):
    usage = " ".join(quatlab("export", "--help")[1].split())
    assert ".quatlab, .toy" in usage
    assert "BVH, CSV and Toy: frames a second" in usage
    out = tmp_path / "a.toy"
    export = "export", "--demo", "long-way", out, "--fps", "12", "--method"
    said = f"{out}: Only a toy.\n{out}: --upright has no effect on a .toy file.\n"
    assert quatlab(*export, "squad", "--upright") == (0, "", said)
    assert out.read_text() == "squad at 12"
    said = "quatlab: a Toy file takes one method; glTF and CSV take several\n"
    assert quatlab(*export, "all") == (2, "", said)


def test_a_new_writer_appears_in_the_dialog(toy, app, tmp_path):
    app.choose("File", "Export the motion")
    dialog = app.asking
    titles = [dialog.kind.itemText(i) for i in range(dialog.kind.count())]
    assert titles == [
        "glTF, binary (.glb)",
        "glTF, text (.gltf)",
        "Blender script (.py)",
        "BVH",
        "CSV",
        "Toy",
    ]
    app.pick(dialog.kind, "Toy")
    assert dialog.status.text() == "A format for play."
    rows = dialog.fps, dialog.tolerance, dialog.upright, dialog.fields["time"]
    assert [row.isVisible() for row in rows] == [True, False, False, False]
    app.pick(dialog.method, "All")
    assert (dialog.status.text(), dialog.ok.isEnabled()) == ("A Toy file takes one method.", False)
    app.pick(dialog.method, "Squad")
    dialog.fps.setValue(12)
    dialog.ok.click()
    app.name_file(tmp_path / "a.toy")
    app.qtbot.waitUntil(lambda: "Only a toy." in app.session.editor.message.value)
    assert (tmp_path / "a.toy").read_text() == "squad at 12"
