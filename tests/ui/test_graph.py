"""The graph editor and the timing curve, on five keys two seconds apart.

Their yaw is 0, 135, 120, 55, 0; their pitch 0, 65, 0, -25, 0; their roll 0, 150, -25, 20, 0.
"""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from driving import LEFT, PLAIN, SHIFT, point
from helpers import assert_close
from quatlab.document import EulerOrder, Scene, Track
from quatlab.render.theme import DARK
from quatlab.ui.graph import painting
from quatlab.ui.graph.marks import Dot
from seeing import coloured, pixels_of

CONTROL = Qt.KeyboardModifier.ControlModifier
YAW, PITCH, ROLL = range(3)


@pytest.fixture
def graph(app):
    app.press("Ctrl+5")
    app.look()
    return app.window.timeline.graph


def at(graph, time, degrees, channel=YAW):
    frame = graph.canvas.frame
    return float(frame.x(time)), float(frame.y(degrees)[channel])


def picked(graph):
    return [tuple(dot) for dot in np.argwhere(graph.model.picked).tolist()]


def angle(app, time, channel):
    return np.degrees(app.track.curve("euler-cubic").euler_angles(time))[channel]


def rates(app, time, channel, step=1e-6):
    """Arriving and leaving, by differences."""
    return np.diff([angle(app, time + way * step, channel) for way in (-1, 0, 1)]) / step


def load(app, times, degrees):
    track = Track(times, EulerOrder().rotation(degrees), degrees)
    app.session.editor.load(Scene.lone("Test", track))
    app.session.times.fit()


def test_animate_has_a_tall_graph_and_gives_the_plot_back(app, graph):
    assert graph.canvas.height() > 170
    assert app.window.keys.isVisible()
    assert app.window.keys.minimumSizeHint().height() <= app.window.keys.parent().height()
    app.pick(app.window.workspace.method, "Spline")
    assert app.session.poser.method.value == "spline"
    app.press("Ctrl+1")
    assert (app.session.options.plot.value, graph.isVisible()) == ("speed", False)


def test_large_text_does_not_widen_the_window(app, graph):
    app.session.options.text_scale.set(1.5)
    app.press("Ctrl+A")
    app.look()
    width = app.window.width()
    app.session.options.text_scale.set(1)
    assert width == 1280


def test_picking_by_click_shift_click_box_and_the_ruler(app, graph):
    app.drag(graph.canvas, at(graph, 2, 65))
    assert (picked(graph), app.time) == ([(1, PITCH)], 2)
    app.drag(graph.canvas, at(graph, 6, 55), modifier=SHIFT)
    assert picked(graph) == [(1, PITCH), (3, YAW)]
    app.drag(graph.canvas, at(graph, 2, 65), modifier=SHIFT)
    assert picked(graph) == [(3, YAW)]
    app.drag(graph.canvas, at(graph, 3, 30), at(graph, 7, -10))
    assert picked(graph) == [(2, PITCH), (3, ROLL)]
    assert app.session.editor.keys.times.tolist() == [4, 6]
    app.double_click(graph.canvas, at(graph, 2, 65))
    assert picked(graph) == [(key, PITCH) for key in range(5)]
    app.press("Ctrl+A")
    assert len(picked(graph)) == 15


def test_a_drag_moves_time_and_angle_as_one_step_and_escape_cancels(app, graph):
    before = app.track
    path = at(graph, 4, 120), at(graph, 4.5, 100), at(graph, 5.01, 70)
    app.drag(graph.canvas, *path)
    assert app.track.times[2] == 5
    assert_close(app.track.degrees[2], [70, 0, -25], 1)
    app.press("Ctrl+Z")
    assert (app.track, app.session.editor.undo_label) == (before, "")
    app.look()
    app.drag(graph.canvas, *path, release=False)
    app.press("Esc")
    QTest.mouseRelease(graph.canvas, LEFT, PLAIN, point(path[-1]))
    assert (app.track, app.session.editor.undo_label) == (before, "")


def test_shift_constrains_and_picked_dots_pass_other_keys_together(app, graph):
    app.drag(graph.canvas, at(graph, 4, 120), at(graph, 4.1, 60), modifier=SHIFT)
    assert app.track.times[2] == 4
    assert app.track.degrees[2, YAW] == pytest.approx(60, abs=1)
    app.drag(graph.canvas, at(graph, 2, 65), at(graph, 5, 90), modifier=SHIFT)
    assert app.track.times.tolist() == [0, 5, 6, 7, 8]
    assert app.track.degrees[1].tolist() == [135, 65, 150]
    assert picked(graph) == [(1, PITCH), (3, YAW)]


def test_a_handle_turns_both_sides_until_shift_breaks_it(app, graph):
    app.drag(graph.canvas, at(graph, 2, 65))
    assert graph.canvas.handles == []
    graph.fields.get_handles.click()
    app.look()
    arriving, leaving = graph.canvas.handles
    assert (arriving.dot, leaving.side) == (Dot(1, PITCH), 1)
    app.drag(graph.canvas, leaving.tip, at(graph, 3, 105))
    assert_close(rates(app, 2, PITCH), [40, 40], 0.01)
    app.drag(graph.canvas, graph.canvas.handles[0].tip, at(graph, 1, 85), modifier=SHIFT)
    assert_close(rates(app, 2, PITCH), [-20, 40], 0.01)
    assert graph.fields.kind.currentText() == "Broken"
    app.press("Shift+J")
    assert_close(rates(app, 2, PITCH), [32.5, -32.5], 0.01)
    assert_close(rates(app, 2, YAW), [0, 0], 0.01)


def test_typed_time_angle_and_slope(app, graph):
    app.session.poser.method.set("euler-cubic")
    app.drag(graph.canvas, at(graph, 2, 65))
    app.look()
    fields = graph.fields
    for field, text in ((fields.time, "1.5"), (fields.angle, "40"), (fields.slopes[1], "-12")):
        app.type_into(field, text)
    assert app.track.degrees[1].tolist() == [135, 40, 150]
    assert_close(rates(app, 1.5, PITCH), [-12, -12], 0.01)
    for field, text, cause in ((fields.time, "4", "share a time"), (fields.angle, "up", "number")):
        app.type_into(field, text)
        assert cause in app.session.editor.message.value
    app.press("Esc", "Alt+Up")
    assert app.track.degrees[1].tolist() == [135, 41, 150]


def test_a_hidden_channel_is_neither_drawn_nor_edited(app, graph):
    def drawn():
        pixels = pixels_of(graph.canvas.grab().toImage())
        return [bool(coloured(pixels, ink).any()) for ink in DARK.axes[::-1]]

    app.press("Alt+1", "Ctrl+A", "Alt+Up")
    assert drawn() == [False, True, True]
    assert app.track.degrees[1].tolist() == [135, 66, 151]
    QTest.mouseClick(graph.channels[ROLL], LEFT, CONTROL)
    assert drawn() == [False, False, True]
    app.press("/")
    assert drawn() == [True, True, True]


def test_normalised_a_small_curve_is_edited_beside_a_whole_roll(app, graph):
    load(app, np.arange(3.0), np.array([[0.0, 0, 0], [0, 5, 100], [0, 1, 360]]))
    app.press("Shift+N")
    assert at(graph, 1, 5, PITCH)[1] == pytest.approx(at(graph, 2, 360, ROLL)[1])
    app.drag(graph.canvas, at(graph, 1, 5, PITCH), at(graph, 1, 3.25, PITCH))
    assert_close(app.track.degrees[1], [0, 3.25, 100], 0.01)


def test_zooming_panning_and_framing(app, graph):
    whole, place = at(graph, 2, 65), at(graph, 4, 120)
    app.scroll(graph.canvas, place, 3, CONTROL)
    assert at(graph, 4, 120) == pytest.approx(place)
    assert at(graph, 2, 65)[1] - place[1] == pytest.approx((whole[1] - place[1]) * 1.25**3)
    app.drag(graph.canvas, (300, 50), (330, 70), button=Qt.MouseButton.MiddleButton)
    assert at(graph, 4, 120) == pytest.approx((place[0] + 30, place[1] + 20))
    app.press("F")
    assert at(graph, 2, 65) == pytest.approx(whole)
    app.drag(graph.canvas, at(graph, 3, 140), at(graph, 7, 40))
    app.press("Ctrl+F")
    assert_close(graph.model.limits[YAW], [55, 120])
    assert_close(app.session.times.visible.value, [4, 6], 0.2)


def test_a_double_click_adds_a_key_and_the_menu_deletes_it(app, graph):
    app.double_click(graph.canvas, at(graph, 5, 87.5))
    assert app.track.times[3] == 5
    assert_close(app.track.degrees[3], [87.5, -12.5, -2.5])
    assert picked(graph) == [(3, YAW)]
    app.drag(graph.canvas, at(graph, 2, 65), button=Qt.MouseButton.RightButton)
    QTest.keyClick(QApplication.activePopupWidget(), "d")
    assert app.track.times.tolist() == [0, 4, 5, 6, 8]


def test_a_long_recording_is_boxed_and_dragged(app, graph):
    times = np.arange(100_000) / 100
    degrees = np.column_stack([times / 10, 0 * times - 30, 0 * times - 60])
    load(app, times, degrees)
    app.look()
    app.drag(graph.canvas, at(graph, 200, -20), at(graph, 400, -40))
    assert graph.model.picked.sum(axis=0) == pytest.approx([0, 20_000, 0], abs=300)
    app.drag(graph.canvas, at(graph, 300, -30), at(graph, 300, 0), modifier=SHIFT)
    assert_close(app.track.degrees[[10_000, 30_000]], [[10, -30, -60], [30, 0, -60]], 1)
    app.session.poser.method.set("euler-cubic")
    app.session.times.visible.set((499.9, 500.1))
    app.drag(graph.canvas, at(graph, 500, 50))
    assert [field.text() for field in graph.fields.slopes] == ["0.1", "0.1"]


def test_an_ease_from_a_preset_and_from_its_handles(app, graph):
    def yaw(time):
        return np.degrees(app.track.curve("euler").euler_angles(time))[YAW]

    panel = app.window.keys
    assert not panel.ease.isEnabled()
    app.drag(graph.canvas, at(graph, 4, 120))
    app.choose("Keys", "Easing", "Hold")
    assert (yaw(5.9), panel.timing.points) == (pytest.approx(120), [])
    app.pick(panel.ease, "Ease in")
    assert yaw(5) == pytest.approx(120 - 65 / 4)
    places = (panel.timing.place(*p).toTuple() for p in ((1 / 3, 0), (0.4, -0.2), (0.5, -0.5)))
    app.drag(panel.timing, *places)
    assert_close(app.track.eases[2], [0.5, -0.5, 2 / 3, 1 / 3])
    assert yaw(4.3) > 120
    assert (panel.ease.currentIndex(), panel.ease.placeholderText()) == (-1, "Custom")
    app.press("Ctrl+Z")
    assert panel.ease.currentText() == "Ease in"
    panel.clamped.click()
    assert app.track.clamped


def test_after_typing_an_angle_space_plays(app, graph):
    app.drag(graph.canvas, at(graph, 2, 65))
    field = graph.fields.angle
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, "70\r")
    app.press("Space")
    assert (app.track.degrees[1, PITCH], app.session.playback.playing.value) == (70, True)


def test_reducing_leaves_the_graph_on_show(app, graph, qtbot):
    app.press("Shift+D")
    qtbot.waitUntil(lambda: not app.asking.working)
    app.asking.ok.click()
    assert app.session.editor.undo_label.startswith("Reduce")
    assert graph.canvas.isVisible()


def test_a_curve_is_drawn_through_fewer_points_but_keeps_its_shape_and_its_spikes():
    xs = np.arange(903.0)
    ys = 100 * np.sin(xs / 90) + 50 * (xs == 301)
    kept = painting._needed(xs, ys)
    assert kept.sum() < 250
    assert np.abs(np.interp(xs, xs[kept], ys[kept]) - ys).max() <= 0.15
