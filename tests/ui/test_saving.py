import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtWidgets import QFileDialog

from driving import Driver, dispose
from helpers import ROOT
from quatlab import formats
from quatlab.ui.settings import Settings
from quatlab.ui.shell.window import MainWindow

EDITOR = """
from quatlab.formats import Opened, demos
from quatlab.ui.shell.application import start_qt
from quatlab.ui.settings import Settings, home_folder
from quatlab.ui.shell.window import MainWindow
application = start_qt()
window = MainWindow(Opened(demos.demo("long-way")), Settings(home_folder()))
window.session.playback.seek(7)
window.session.poser.set_key()
application.exec()
"""


def test_work_comes_back_after_its_process_is_killed(app, qtbot, tmp_path):
    folder = tmp_path / "home" / "autosave"
    with subprocess.Popen([sys.executable, "-c", EDITOR]) as editor:
        try:
            qtbot.waitUntil(lambda: any(folder.glob("[!.]*.quatlab")), timeout=30_000)
            app.window.autosave.offer_recovery(app.session.open)
            assert not app.asking, "the work of a living process is left alone"
        finally:
            editor.kill()
    app.window.autosave.offer_recovery(app.session.open)
    app.answer("Recover")
    qtbot.waitUntil(lambda: app.track.times.tolist() == [0, 3, 7])
    assert app.track.degrees[0, 0] == 350
    assert app.session.document.unsaved
    assert list(folder.glob("*.quatlab")) == [app.window.autosave.path]
    app.press("Ctrl+N")
    app.answer("Discard")
    assert not list(folder.glob("*.quatlab"))


def test_closing_with_unsaved_changes_asks(app, qtbot, tmp_path):
    app.press("Right", "K", "Ctrl+Q")
    assert "Save the changes" in app.answer("Cancel")
    assert app.window.isVisible()
    app.press("Ctrl+Q")
    app.answer("Save", then_active=False)
    app.name_file(tmp_path / "kept.quatlab", then_active=False)
    qtbot.waitUntil(lambda: not app.window.isVisible())
    assert len(formats.read(tmp_path / "kept.quatlab").scene.track) == 6


def test_a_failed_save_says_why_and_the_work_stays_unsaved(app, tmp_path):
    app.session.document.opened.set(
        formats.Opened(app.session.editor.scene.value, path=tmp_path / "gone" / "a.quatlab")
    )
    app.press("Right", "K", "Ctrl+S")
    assert "its folder does not exist" in app.answer()
    assert app.session.document.unsaved


def test_the_layout_is_remembered(app, qtbot, tmp_path):
    app.press("Ctrl+T", "N")
    app.window.rows.setSizes([300, 340])
    sizes = app.window.rows.sizes()
    app.window.close()
    again = Driver(qtbot, tmp_path / "home")
    assert (again.session.times.in_frames.value, again.session.layout.page.title) == (True, "Keys")
    assert again.window.rows.sizes() == pytest.approx(sizes, abs=4)
    again.close()


def test_settings_from_the_first_release_come_back(qtbot, tmp_path):
    shutil.copy(ROOT / "tests/fixtures/settings-v1.json", tmp_path / "settings.json")
    (tmp_path / "turn.csv").write_text("time,qw,qx,qy,qz\n0,1,0,0,0\n1,0,1,0,0\n")
    window = MainWindow(formats.read(tmp_path / "turn.csv"), Settings(tmp_path))
    session, options = window.session, window.session.options
    assert (session.times.snap.value, session.times.in_frames.value) == (False, True)
    assert (options.compare.value.methods, options.plot.value) == (("squad", "slerp"), "euler")
    assert (window.appearance.choice.value, options.text_scale.value) == ("light", 1.15)
    assert session.layout.page.title == "Keys"
    window.close_unasked()
    dispose(window)


def test_a_learners_stored_progress_comes_back(qtbot, tmp_path):
    """It goes by the steps' titles, so a title that changes needs a migration."""
    shutil.copy(ROOT / "tests/fixtures/settings-v2.json", tmp_path / "settings.json")
    driver = Driver(qtbot, tmp_path)
    course = driver.session.course
    assert [course.progress.score(n)[0] for n in ("order-matters", "rotation-matrices")] == [1, 2]
    driver.press("Ctrl+4")
    assert course.position.value.step.title == "Two names for one rotation"
    driver.close()


def test_an_autosave_from_the_first_release_is_recovered(app, qtbot, tmp_path):
    folder = tmp_path / "home" / "autosave"
    folder.mkdir(exist_ok=True)
    shutil.copy(ROOT / "tests/fixtures/autosave-v1.quatlab", folder / "left.quatlab")
    app.window.autosave.offer_recovery(app.session.open)
    assert "From 350° to 10°" in app.answer("Recover")
    qtbot.waitUntil(lambda: app.track.times.tolist() == [0, 3, 7])
    assert app.track.degrees[:2, 0].tolist() == [350, 10]


@pytest.mark.parametrize(
    "text", ["{", "[]", '{"geometry": "\\ud800x", "methods": [1, "x"], "recent": 3}']
)
def test_corrupt_settings_give_the_defaults(qtbot, tmp_path, text):
    (tmp_path / "settings.json").write_text(text)
    app = Driver(qtbot, tmp_path)
    assert len(app.rects) == 4
    app.close()


def test_a_saved_scene_goes_by_its_name_and_exports_spare_other_files(app, qtbot, tmp_path):
    app.press("Ctrl+N", "K", "Right", "K", "Ctrl+S")
    app.name_file(tmp_path / "mine.quatlab", then_active=False)
    qtbot.waitUntil(lambda: not app.session.document.unsaved)
    app.activate()
    (tmp_path / "mine.glb").write_text("someone's work")
    for _ in range(2):  # The second time, its own export is offered again.
        app.press("Ctrl+E")
        app.asking.ok.click()
        qtbot.waitUntil(lambda: isinstance(app.asking, QFileDialog))
        assert Path(app.asking.selectedFiles()[0]) == tmp_path / "mine-2.glb"
        app.asking.setOption(QFileDialog.Option.DontConfirmOverwrite)
        app.session.editor.message.set("")
        app.name_file(tmp_path / "mine-2.glb", then_active=False)
        qtbot.waitUntil(lambda: "Wrote" in app.session.editor.message.value)
        app.activate()
