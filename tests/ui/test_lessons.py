import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QPlainTextEdit, QPushButton, QSlider

from driving import LEFT, Driver, point
from helpers import ROOT
from making import saved
from quatlab import formats
from quatlab.lessons import catalogue, files
from quatlab.lessons.lesson import LessonPosition
from quatlab.ui.lessons.glossary import GlossaryDialog
from seeing import pixels_of


def place(app):
    return app.session.course.position.value


def test_a_clicker_walks_every_step_of_every_lesson_in_full_screen(app):
    app.press("Ctrl+4", "F5")
    assert app.window.isFullScreen()
    assert (app.window.view_bar.isVisible(), app.lesson_panel.isVisible()) == (False, True)
    for lesson in map(files.built_in, catalogue.NAMES):
        for step in lesson.steps:
            assert place(app).step is step
            drawn = app.surface.frames_drawn
            app.qtbot.waitUntil(lambda drawn=drawn: app.surface.frames_drawn > drawn)
            app.press(*["PgDown"] * (1 + place(app).asking))
    app.press("PgUp", "Esc")
    assert place(app).step is lesson.steps[-2]
    assert app.window.view_bar.isVisible()


def test_unsaved_work_and_its_history_wait_through_a_lesson(app, qtbot):
    app.press("Right", "K", "1")
    track, camera = app.track, app.session.options.camera.value
    app.press("Ctrl+4", "PgDown", "K", "Ctrl+Z")
    qtbot.waitUntil(app.window.autosave.path.exists)
    assert len(formats.read(app.window.autosave.path).scene.track) == len(track)
    app.press("Ctrl+1")
    assert (app.track, app.session.options.camera.value, app.session.document.unsaved) == (
        track,
        camera,
        True,
    )
    app.press("Ctrl+Z")
    assert not app.session.document.unsaved


def test_a_knob_changes_the_numbers_and_the_picture(app):
    app.choose("Lessons", "8.")
    app.press("Space")
    before, slider = app.look(), app.lesson_panel.knobs["angle"].findChild(QSlider)
    QTest.keyClick(slider, Qt.Key.Key_End)
    assert place(app).numbers(app.session.on_show.shot)["omega"] == "170.0°"
    assert (app.look() != before).any()


def test_a_mistyped_city_is_named_and_the_route_stays(app):
    app.choose("Lessons", "15.")
    knob, route = app.lesson_panel.knobs["cities"], app.track
    knob.findChild(QPlainTextEdit).appendPlainText("Quito")
    assert any("Line 6" in label.text() for label in knob.findChildren(QLabel))
    assert app.track is route
    QTest.mouseClick(knob.findChild(QPlainTextEdit).viewport(), LEFT)
    app.press("Ctrl+End")
    QTest.keyClicks(knob.findChild(QPlainTextEdit), " 0 -78")
    assert len(app.track) == 6
    app.press("PgDown")
    assert place(app).index == 1


def test_the_rings_can_be_grabbed_in_a_lesson_with_large_text(app):
    app.choose("View", "Text size", "130%")
    app.choose("Lessons", "9.")
    handle = app.handle(("hoop", 0))
    path = 1.3 * handle.pane.project(handle.points)
    start = int(np.argmax(path[:, 0]))
    app.drag(app.surface, path[start], path[start] - (40, 0))
    assert abs(app.pose.degrees[0] + 85) > 5
    assert app.pose.degrees[1:].tolist() == [30, 20]


def test_the_julia_set_sharpens_at_rest_and_then_costs_nothing(app):
    app.choose("Lessons", "19.")
    seen = app.look()
    app.press("Ctrl+Shift+C")
    copied = pixels_of(QApplication.clipboard().image())
    assert np.abs(seen.astype(int) - copied).mean() < 0.1
    app.look()
    drawn = app.surface.frames_drawn
    app.qtbot.wait(300)
    assert app.surface.frames_drawn == drawn


def test_a_teachers_lesson_opens_like_any_file(app):
    app.window.opener.open_file(ROOT / "tests/fixtures/lesson-v1.quatlesson")
    assert (app.time, app.session.playback.playing.value) == (2, False)
    assert app.window.windowTitle().startswith("Mine <b>")
    app.press(*["PgDown"] * 5)
    assert place(app).index == 3
    assert not app.lesson_panel.next.isEnabled()


def test_the_first_start_offers_the_lessons_and_the_theme_is_remembered(qtbot, tmp_path):
    app = Driver(qtbot, tmp_path, first_start=True)
    QTest.mouseClick(app.window.welcome.start, LEFT)
    assert (place(app).index, app.window.welcome.isVisible()) == (0, False)
    app.choose("View", "Theme", "Light")
    app.close()
    again = Driver(qtbot, tmp_path)
    assert np.median(again.look()) == 255
    again.close()


def test_the_controls_keep_their_height_from_lesson_to_lesson(app):
    heights = set()
    for number in ("1.", "15."):
        app.choose("Lessons", number)
        app.qtbot.wait(50)
        heights.add(app.lesson_panel.height())
    assert len(heights) == 1


def go(app, name, step):
    app.session.course.go(LessonPosition(files.built_in(name), step - 1))
    app.session.playback.pause()


def grip(app, name):
    app.look()
    return next(g for g in app.window.pointer.grips if g.name == name).area


def test_a_choice_is_clicked_in_the_picture_and_then_it_plays(app):
    go(app, "rotation-matrices", 4)
    assert not app.lesson_panel.knobs
    QTest.mouseClick(app.surface, LEFT, pos=point(grip(app, ("choice", 2)).centre))
    assert place(app).verdict.right
    assert app.session.playback.playing.value
    assert list(app.lesson_panel.knobs) == ["angle"]


def test_an_exercise_is_typed_marked_renewed_and_remembered(qtbot, tmp_path):
    app = Driver(qtbot, tmp_path)
    go(app, "quaternion-product", 10)
    first = place(app).question
    app.type_into(app.lesson_panel.answer.field, "1 2")
    assert "w, x, y, z" in app.lesson_panel.answer.remark.whole
    app.type_into(app.lesson_panel.answer.field, " ".join(map(str, first.slips[0][0])))
    assert "reversed" in place(app).verdict.words
    app.lesson_panel.again.click()
    assert place(app).question.given != first.given
    app.type_into(
        app.lesson_panel.answer.field, " ".join(str(-v) for v in place(app).question.answer)
    )
    assert place(app).verdict.right
    app.close()
    again = Driver(qtbot, tmp_path)
    again.press("Ctrl+4")
    assert (place(again).index, place(again).seed) == (9, 3)
    assert again.session.course.progress.score("quaternion-product") == (1, 3)
    again.close()


def test_a_pose_is_dragged_in_and_a_wrong_one_is_a_ghost(app):
    app.window.opener.open_file(ROOT / "tests/fixtures/lesson-v2.quatlesson")
    app.qtbot.waitUntil(lambda: place(app) is not None)
    for degrees, right in ((90, True), (-60, False)):
        app.session.course.go(LessonPosition(place(app).lesson, 4))
        ring, angles = app.handle(("answer", 2)), np.radians(np.linspace(-60, degrees - 60, 12))
        path = ring.radius * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
        app.drag(app.surface, *ring.pane.project(path))
        app.lesson_panel.answer.buttons["Check"].click()
        assert place(app).verdict.right == right
    ghost = app.window.pointer.picture((1280, 500)).panes[0].solids[-1]
    assert ghost.opacity < 1
    assert np.degrees(np.arctan2(*ghost.matrix[1::-1, 0])) == pytest.approx(-60, abs=3)


def test_keys_and_plots_are_dragged_and_the_camera_stays(app):
    go(app, "squad", 1)
    camera, (x, y) = app.session.options.camera.value, grip(app, "second").centre
    app.drag(app.surface, (x, y), (x, y + 60))
    assert (
        app.lesson_panel.knobs["second"].findChild(QSlider).value()
        == place(app).values["second"]
        < 25
    )
    assert app.session.options.camera.value == camera
    go(app, "gimbal-lock", 3)
    plot = grip(app, "chart")
    app.drag(app.surface, (plot.x + 5, plot.centre[1]), plot.centre)
    assert app.time == pytest.approx(3, abs=0.02)


def test_a_term_leads_to_the_glossary_and_that_to_its_step(app):
    go(app, "squad", 1)
    QTest.mouseClick(app.surface, LEFT, pos=point(grip(app, ("term", "slerp")).centre))
    assert isinstance(app.asking, GlossaryDialog)
    assert "arc" in app.asking.meaning.text()
    app.asking.go.click()
    assert (place(app).lesson.name, place(app).index) == ("double-cover", 3)


def test_a_saved_lesson_reloads_and_a_mistake_leaves_the_last_good_one(app, tmp_path):
    text = '{"format": "quatlab-lesson", "version": 2, "steps": [{}, {"formula": ["%s"]}]}'
    app.window.opener.open_file(path := saved(tmp_path, "a.quatlesson", text % "a"))
    app.qtbot.waitUntil(lambda: place(app) is not None)
    app.press("PgDown", "F5")
    path.write_text(text % r"\\oops")
    app.qtbot.waitUntil(lambda: "step 2" in app.session.editor.message.value)
    assert app.window.caption.isVisible()
    assert place(app).step.formula == ("a",)
    path.write_text(text % "b + c")
    app.qtbot.waitUntil(lambda: place(app).step.formula == ("b + c",))
    assert not app.session.editor.message.value


def test_the_lock_map_marks_where_the_nose_points(app):
    app.press("Ctrl+2")
    app.choose("View", "Lock map")
    app.press("Ctrl+0")
    lock_map = app.window.pointer.picture((1000, 500)).panes[-1]
    assert np.allclose(lock_map.strokes[-1].lines.ends[0, 0, :3], (1.02, 0, 0))
    assert "Lock map" in [getattr(item, "text", "") for item in lock_map.flat]


def test_a_click_on_the_time_slider_goes_there(app):
    app.session.course.go(LessonPosition(files.built_in("euler-trouble"), 1))
    slider = app.lesson_panel.time
    app.look()
    app.drag(slider, (slider.width() / 2, slider.height() / 2))
    assert app.time == pytest.approx(2.5, abs=0.05)


@pytest.mark.parametrize("presenting", [False, True])
def test_a_second_click_where_the_answer_was_shown_goes_on(app, presenting):
    app.session.course.go(LessonPosition(files.built_in("order-matters")))
    app.session.options.presenting.set(presenting)
    app.look()
    before = app.lesson_panel.next.geometry()
    app.lesson_panel.next.click()
    app.session.playback.pause()
    app.look()
    after = app.lesson_panel.next.geometry()
    assert (after.left(), after.right()) == (before.left(), before.right())


def test_the_keypad_checks_an_answer_and_lets_page_down_through(app):
    quarter_turn = LessonPosition(files.built_in("turning-the-plane"), 2)
    app.session.course.go(quarter_turn)
    menu = app.lesson_panel.answer.buttons["Keypad"].menu()
    keys = {key.text().strip(): key for key in menu.findChildren(QPushButton)}
    for key in ("-", ".", "5", ",", "1", "Check"):
        keys[key].click()
    assert place(app).verdict.right
    app.session.course.ask_again()
    QTest.keyClick(app.lesson_panel.answer.buttons["Keypad"].menu(), Qt.Key.Key_PageDown)
    assert not place(app).asking
