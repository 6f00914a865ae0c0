import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from driving import LEFT, PLAIN, SHIFT, point
from helpers import ROOT, assert_close, assert_same_rotation, assert_same_track
from quatlab import formats
from quatlab.render.theme import DARK
from quatlab.ui.shell import help as help_menu
from quatlab.ui.shell.help import shortcuts
from quatlab.ui.timeline.ruler import KEY_ROW
from quatlab.views import PLOTS
from seeing import coloured


def lane(app, *times, shift=0):
    return [(app.window.timeline.ruler.axis.x(time) + shift, KEY_ROW) for time in times]


def drag_lane(app, *times, **how):
    app.drag(app.window.timeline.ruler, *lane(app, *times), **how)


def selected(app):
    return app.session.editor.keys.times.tolist()


def test_an_animation_built_by_hand_is_identical_when_saved_and_reopened(app, qtbot, tmp_path):
    app.press("Ctrl+N", "K")
    app.scrub(1)
    app.press("B")
    x, y = app.handle(0).centre
    app.drag(app.surface, (x, y), (x + 30, y - 20), (x + 60, y - 30))
    posed = app.pose.q
    assert coloured(app.look()[:50, 150:], DARK.warning).sum() > 500  # "Posed, not keyed"
    app.press("K", "H")
    app.scrub(2.5)
    app.press("I")
    app.type_into(app.window.inspector.euler.fields[0], "720")
    app.press("Esc", "K", ".", ".", ".", "Down", "Shift+H", "Shift+C")
    built = app.track
    assert_close(built.times, [0, 1, 2.6, 3.9])
    assert_same_rotation(built.quats[1], posed)
    assert (built.degrees[2, 0], built.closed) == (720, True)
    assert built.stops.tolist() == built.long_way.tolist() == [False, True, False, False]

    app.press("Ctrl+S")
    app.name_file(tmp_path / "my flip")
    qtbot.waitUntil(lambda: app.window.windowTitle() == "my flip.quatlab – Quatlab")
    app.press("Ctrl+N")
    assert len(app.track) == 0
    app.choose("File", "Open recent", str(tmp_path))
    qtbot.waitUntil(lambda: len(app.track) > 0)
    assert_same_track(app.track, built)


def test_click_shift_and_box_select(app):
    drag_lane(app, 2)
    assert (selected(app), app.time) == ([2], 2)
    drag_lane(app, 6, modifier=SHIFT)
    assert selected(app) == [2, 6]
    drag_lane(app, 3, 5, 7)
    assert selected(app) == [4, 6]
    drag_lane(app, 1)
    assert selected(app) == []


def test_a_drag_shows_at_once_avoids_other_keys_and_is_one_step(app):
    app.scrub(1)
    before = app.look()
    drag_lane(app, 2, 2.5, 3.5, 4, release=False)
    assert app.track.times.tolist() == [0, 3.5, 4, 6, 8]
    assert (app.look() != before).any()
    QTest.mouseRelease(app.window.timeline.ruler, LEFT, PLAIN, point(lane(app, 4)[0]))
    app.press("Ctrl+Z")
    assert app.track.times.tolist() == [0, 2, 4, 6, 8]
    app.press("Ctrl+Shift+Z")
    drag_lane(app, 6, 7, release=False)
    app.press("Esc")
    QTest.mouseRelease(app.window.timeline.ruler, LEFT, PLAIN, point(lane(app, 7)[0]))
    assert app.track.times.tolist() == [0, 3.5, 4, 6, 8]


def test_a_bracket_scales_the_selection(app):
    app.press("Ctrl+A")
    app.drag(app.window.timeline.ruler, *lane(app, 8, 6, 4, shift=13))
    assert app.track.times.tolist() == [0, 1, 2, 3, 4]


def test_keys_are_cut_and_pasted_at_the_playhead(app):
    app.press("Up", "Shift+Up", "Ctrl+X")
    app.scrub(3)
    app.press("Ctrl+V")
    assert app.track.times.tolist() == [0, 3, 5, 6, 8]
    assert app.track.degrees[1].tolist() == [135, 65, 150]
    QApplication.clipboard().setText("nonsense")
    app.press("Ctrl+V")
    assert "holds no keys" in app.window.caption.line.whole


def test_auto_key_makes_one_key_and_one_step_of_a_drag(app):
    app.scrub(1)
    app.press("Shift+K", "B")
    x, y = app.handle(0).centre
    app.drag(app.surface, (x, y), (x + 30, y), (x + 60, y))
    assert (len(app.track), app.session.poser.held.value) == (6, None)
    app.press("Ctrl+Z")
    assert (len(app.track), app.session.editor.undo_label) == (5, "")


def test_hovering_reads_the_plot(app):
    timeline = app.window.timeline
    app.pick(timeline.kind, "Euler angles")
    app.look()
    QTest.mouseMove(timeline.graph.canvas, point((timeline.ruler.axis.x(5), 30)))
    app.qtbot.waitUntil(lambda: ">Y</b> -12." in timeline.legend.text())


@pytest.mark.parametrize("empty", [False, True])
def test_every_plot_page_and_view_draws_with_six_panes(app, empty):
    app.press(*["Ctrl+N"] * empty)
    for method in ("Step", "Spline"):
        app.choose("View", "Methods", method)
    assert len(app.rects) == 6
    for name in PLOTS:
        app.session.options.plot.set(name)
        assert all(np.isfinite(line.values).all() for line in app.window.timeline.plot.shown)
    app.press("N", "Shift+F", "M", "Ctrl+3")
    assert coloured(app.look(), DARK.methods["spline"]).sum() > 50


def test_a_pane_title_chooses_its_method(app):
    app.look()
    QTest.mouseClick(app.surface, LEFT, PLAIN, point(app.window.pointer.titles[1][0].centre))
    menu = QApplication.activePopupWidget()
    menu.setActiveAction(next(a for a in menu.actions() if a.text().startswith("Bézier")))
    QTest.keyClick(menu, Qt.Key.Key_Return)
    assert app.session.options.compare.value.methods == ("euler", "bezier", "slerp", "squad")


def test_the_loop_range_zoom_and_frames(app):
    ruler = app.window.timeline.ruler
    app.drag(ruler, (ruler.axis.x(1), 8), (ruler.axis.x(3), 8), modifier=SHIFT)
    assert app.session.playback.span.value == (1, 3)
    x = ruler.axis.x(2)
    app.scroll(ruler, (x, 8), 3)
    assert ruler.axis.x(2) == pytest.approx(x)
    assert ruler.axis.end < 6
    app.press("Home", "Ctrl+T")
    assert app.window.timeline.transport.clock.text() == "frame 30 / 240"


def test_a_finding_leads_to_its_place_and_one_click_mends_it(app, qtbot):
    app.choose("File", "Demos", "Five faults")
    app.press("Shift+F")
    panel = app.window.findings
    qtbot.waitUntil(lambda: len(panel.cards) == 5)
    QTest.mouseClick(panel.cards[0].go, LEFT)
    assert (app.time, selected(app)) == (1.5, [1, 2])
    while panel.cards:
        QTest.mouseClick(panel.cards[-1].mend, LEFT)
        qtbot.waitUntil(lambda: app.session.findings.value.track is app.track)
    while app.session.editor.undo_label:
        app.press("Ctrl+Z")
    qtbot.waitUntil(lambda: len(panel.cards) == 5)


def test_no_two_commands_share_a_shortcut(app):
    keys = [k.toString() for a in help_menu.shortcuts(app.window.menuBar()) for k in a.shortcuts()]
    assert len(keys) > 60
    assert len(keys) == len(set(keys))


def test_the_manual_lists_every_shortcut(app):
    page = (ROOT / "docs/shortcuts.md").read_text("utf-8")
    keys = [action.shortcut().toString() for action in shortcuts(app.window.menuBar())]
    assert len(keys) > 70
    assert [key for key in keys if f"`{key}`" not in page] == []


def test_the_manuals_barrel_roll_is_exported_as_a_whole_turn(app, tmp_path):
    app.press("Ctrl+N", "K")
    app.scrub(2)
    app.press("I")
    app.type_into(app.window.inspector.euler.fields[2], "360")
    app.press("K")
    app.choose("View", "Findings")
    app.qtbot.waitUntil(lambda: len(app.window.findings.cards) == 1)
    app.window.findings.cards[0].mend.click()
    app.press("Ctrl+E")
    app.asking.ok.click()
    app.name_file(tmp_path / "roll.glb", then_active=False)
    app.qtbot.waitUntil(lambda: "Wrote" in app.session.editor.message.value)
    track = formats.read(tmp_path / "roll.glb").scene.track
    assert track.degrees[-1] == pytest.approx([0, 0, 360], abs=1e-3)


def test_a_playhead_far_outside_the_view_comes_back(app):
    app.session.playback.seek(1e9)
    app.session.times.visible.set((0.0, 1.0))
    app.window.timeline.ruler.repaint()
    app.press("Home")
    assert app.time == 0
