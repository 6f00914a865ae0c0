"""Smooth, Reduce and the table of Euler orders, in the window."""

import numpy as np
import pytest
from PySide6.QtTest import QTest

import quatcore as qc
from driving import LEFT
from helpers import about_z
from quatlab.document import Scene, Track
from quatlab.formats import Opened, demos
from quatlab.state.layout import FINDINGS

TIMES = np.arange(200) / 50
YAW = 60 * np.sin(TIMES)


@pytest.fixture
def noisy(app):
    app.session.open(
        Opened(Scene.lone("Noisy", Track(TIMES, about_z(YAW + 0.2 * (-1) ** np.arange(200)))))
    )
    app.session.poser.method.set("slerp")
    return app


def smooth(app):
    app.choose("Keys", "Smooth")
    return settled(app)


def settled(app):
    app.qtbot.waitUntil(lambda: not app.asking.working, timeout=30_000)
    return app.asking


def test_smoothing_is_previewed_during_playback_and_is_one_undo_step(noisy):
    editor, before = noisy.session.editor, noisy.track
    noisy.session.playback.play()
    dialog = smooth(noisy)
    for seconds in (3, 0.2):
        dialog.length.setValue(seconds)
    assert "Smoothed 200 keys" in settled(noisy).status.text()
    assert noisy.track.degrees[20:-20, 0] == pytest.approx(YAW[20:-20], abs=0.01)
    assert noisy.session.playback.playing.value
    dialog.ok.click()
    assert (editor.undo_label, editor.dragging.value) == ("Smooth the keys", False)
    editor.undo()
    assert (noisy.track, editor.undo_label) == (before, "")


def test_ok_before_the_preview_is_ready_uses_the_newest_setting(noisy):
    dialog = smooth(noisy)
    dialog.length.setValue(1e6)
    dialog.ok.click()
    noisy.qtbot.waitUntil(lambda: bool(noisy.session.editor.undo_label))
    assert np.ptp(noisy.track.chord_speeds) < 1e-4


@pytest.mark.parametrize("ready", [True, False])
def test_cancelling_a_reduction_restores_everything(noisy, ready):
    s = noisy.session
    before = s.editor.scene.value, s.options.compare.value, s.editor.message.value, "slerp"
    noisy.press("Shift+D")
    dialog = settled(noisy)
    assert dialog.method.currentText() == "Slerp"
    assert len(noisy.track) < 200
    noisy.pick(dialog.method, "Spline")
    if ready:
        assert "Spline strays" in settled(noisy).status.text()
    dialog.reject()
    noisy.qtbot.wait(150)
    after = s.editor.scene.value, s.options.compare.value, s.editor.message.value
    assert (*after, s.poser.method.value) == before
    assert (s.editor.undo_label, s.editor.dragging.value) == ("", False)


@pytest.mark.parametrize("ready", [True, False])
def test_reducing_to_a_count_by_another_method_makes_that_the_working_one(noisy, ready):
    editor = noisy.session.editor
    noisy.press("Shift+D")
    dialog = noisy.asking
    noisy.pick(dialog.way, "A number")
    noisy.pick(dialog.method, "Euler cubic")
    dialog.count.setValue(7)
    (settled(noisy) if ready else dialog).ok.click()
    noisy.qtbot.waitUntil(lambda: bool(editor.undo_label), timeout=30_000)
    assert (len(noisy.track), noisy.session.poser.method.value) == (7, "euler-cubic")
    assert "Kept 7 of 200" in editor.message.value
    editor.undo()
    assert (len(noisy.track), editor.undo_label) == (200, "")


def test_too_few_keys_are_explained_in_the_dialog(app):
    app.session.open(Opened(demos.demo("two-turns")))
    dialog = smooth(app)
    assert ("three keys" in dialog.status.text(), dialog.ok.isEnabled()) == (True, False)
    dialog.reject()


def test_any_order_can_be_used_and_findings_count_time_as_the_user_does(app):
    app.session.open(Opened(demos.demo("two-turns")))
    app.session.layout.show(FINDINGS)
    panel, before, times = app.window.findings, app.track, app.session.times
    app.qtbot.waitUntil(lambda: panel.orders.current and bool(panel.cards))
    assert panel.cards[0].go.text().endswith(" s")
    times.in_frames.set(True)
    assert ", frames " in panel.cards[0].go.text()
    row = next(row for row in panel.orders.rows if row.euler.order == "YZY")
    QTest.mouseClick(row.use, LEFT)
    app.qtbot.waitUntil(lambda: app.track.euler.order == "YZY" and panel.orders.current)
    assert qc.angle_between(app.track.curve("slerp")(before.times), before.quats).max() < 1e-9
    assert [row.euler.order for row in panel.orders.rows if not row.use.isEnabled()] == ["YZY"]
    app.press("Ctrl+Z")
    assert app.track is before
