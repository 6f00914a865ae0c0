import subprocess
import sys

from quatlab.formats import Opened, demos
from quatlab.lessons import catalogue, files
from quatlab.lessons.lesson import LessonPosition
from quatlab.state import Signal, Value
from quatlab.state.session import Session


def values(session):
    return {
        (model, name): value.value
        for model, fields in vars(session).items()
        for name, value in vars(fields).items()
        if isinstance(value, Value)
    }


def test_no_lesson_leaves_a_trace_in_any_model():
    session = Session(Opened(demos.demo("long-way")))
    session.playback.stop_at(1.5)
    session.poser.set_key()
    session.options.compare.change(methods=("squad",))
    session.poser.method.set("lerp")
    session.poser.hold(session.poser.pose.with_angle(0, 33))
    session.editor.message.set("")
    before, work = values(session), session.editor.scene.value
    for name in catalogue.NAMES:
        session.course.go(LessonPosition(files.built_in(name)))
        session.course.turn_page(1)
        assert (session.document.work, session.document.unsaved) == (work, True)
        assert not session.editor.undo_label
    session.course.leave()
    assert values(session) == before
    session.editor.undo()
    assert not session.document.unsaved


def test_a_listener_can_be_disconnected():
    heard, signal = [], Signal()
    signal.connect(listener := lambda: heard.append(1))
    signal.emit()
    signal.disconnect(listener)
    signal.emit()
    assert heard == [1]


def test_the_models_load_no_qt():
    code = "import sys, quatlab.state.session; sys.exit('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_going_back_to_an_exercise_shows_the_solution_that_was_left():
    course = Session(Opened(demos.demo("long-way"))).course
    course.go(LessonPosition(files.built_in("rotation-matrices"), 4))
    asked = course.position.value.question
    for direction in (1, 1, -1):
        course.turn_page(direction)
    assert (course.position.value.question, course.position.value.answered) == (asked, True)
