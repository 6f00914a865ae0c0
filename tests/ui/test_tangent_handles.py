"""The working method's pane, and shaping a path with the mouse."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from driving import LEFT, PLAIN, SHIFT, point
from helpers import assert_close, scipy_rotation
from quatlab.document.curves import eases
from quatlab.document.editing import shaping
from quatlab.render import Rect, Text
from quatlab.render.theme import DARK
from quatlab.views import VIEWS, Stage
from quatlab.views.parts.trails import ModelPoint, Stretch, trail
from quatlab.views.shot import PROJECTIONS
from seeing import coloured


def enter(app, view):
    next(workspace for workspace in app.window.workspaces if workspace.view == view).enter()


def picture(app, **changes):
    app.look()
    on_show, size = app.session.on_show, (app.surface.width(), app.surface.height())
    return VIEWS[on_show.view].make().picture(replace(on_show.shot, **changes), size)


def words(pane):
    return [part.text for part in pane.flat if isinstance(part, Text)]


def click(app, place, modifier=PLAIN):
    app.look()
    app.drag(app.surface, place, modifier=modifier)


def tip(app, key, side):
    app.look()
    return next(h for h in app.window.pointer.tangents if (h.key, h.side) == (key, side))


def select(app, method, key):
    app.session.poser.method.set(method)
    app.session.editor.select(np.arange(len(app.track)) == key)


def test_a_click_chooses_the_working_pane_and_a_drag_only_orbits(app):
    method, camera = app.session.poser.method, app.session.options.camera
    before, (x, y) = camera.value, app.rects[2].centre
    app.look()
    app.drag(app.surface, (x, y), (x + 2, y + 1))  # No hand is quite still.
    assert (method.value, camera.value) == ("slerp", before)
    assert ["Working" in words(pane) for pane in picture(app).panes[::2]] == [0, 0, 1, 0]
    app.drag(app.surface, app.rects[1].centre, (x, y))
    assert method.value == "slerp"
    assert camera.value != before


@pytest.mark.parametrize("view", ["compare", "space"])
def test_a_row_of_the_legend_chooses_its_method(app, view):
    app.session.options.compare.change(overlay=True)
    enter(app, view)
    click(app, picture(app).choices[3][0].centre)
    assert app.session.poser.method.value == "squad"
    assert "Working" in words(picture(app).panes[0])


@pytest.mark.parametrize("view", ["compare", "animate", "space"])
def test_exported_and_copied_pictures_are_unmarked(app, view):
    enter(app, view)
    select(app, "squad", 1)
    for shown in (picture(app, interactive=False), app.window.pointer.unmarked((1280, 400))):
        assert not shown.tangents
        assert not shown.handles
        assert not any("Working" in words(pane) for pane in shown.panes)


def test_animate_poses_at_once_and_its_title_chooses_the_method(app):
    enter(app, "animate")
    app.session.playback.seek(1)
    ring, count = app.handle((0, 0)), len(app.track)
    app.drag(app.surface, *ring.pane.project(ring.points[20:40:4]))
    assert app.session.poser.held.value
    app.press("K")
    assert len(app.track) == count + 1
    click(app, app.window.pointer.titles[0][0].centre)
    menu = QApplication.activePopupWidget()
    menu.setActiveAction(next(a for a in menu.actions() if a.text().startswith("Spline")))
    QTest.keyClick(menu, Qt.Key.Key_Return)
    assert app.session.poser.method.value == "spline"
    app.double_click(app.surface, (300, 150))
    assert app.session.options.compare.value.enlarged is None


@pytest.mark.parametrize("view", ["compare", "animate", "space"])
def test_a_click_on_a_dot_selects_its_key_and_shift_adds(app, view):
    enter(app, view)
    dots = picture(app).keys[0]
    places = dots.pane.project(dots.points)
    click(app, places[1])
    assert np.flatnonzero(app.session.editor.keys.selected).tolist() == [1]
    click(app, places[2], SHIFT)
    assert np.flatnonzero(app.session.editor.keys.selected).tolist() == [1, 2]
    assert not app.session.poser.held.value


@pytest.mark.parametrize("method", ["squad", "bezier", "spline"])
def test_a_tip_on_the_trail_follows_the_cursor_and_keeps_the_twist(app, method):
    enter(app, "animate")
    select(app, method, 3)
    before, handle = app.track, tip(app, 3, 1)
    start = handle.place.round()
    app.drag(app.surface, start, np.add(start, (10, 5)), np.add(start, (30, -25)))
    assert_close(tip(app, 3, 1).place, np.add(handle.place, (30, -25)), 0.1)

    def velocity(track):  # By SciPy, from two poses just after the key.
        now, soon = scipy_rotation(track.curve(method)(track.times[3] + np.array([0, 1e-6])))
        return (soon * now.inv()).as_rotvec() / 1e-6

    nose = scipy_rotation(before.quats[3]).apply(app.session.on_show.shot.model.tracers[0])
    assert velocity(app.track) @ nose == pytest.approx(velocity(before) @ nose, abs=1e-4)
    third = (before.times[4] - before.times[3]) / 3
    assert_close(tip(app, 3, 1).tip, nose + third * np.cross(velocity(app.track), nose), 1e-4)
    assert_close(*app.track.velocities[3])
    app.press("Ctrl+Z")
    assert app.track is before


@pytest.mark.parametrize("both_signs", [False, True])
@pytest.mark.parametrize("projection", PROJECTIONS)
def test_a_tip_in_the_ball_follows_the_cursor(app, projection, both_signs):
    enter(app, "space")
    app.session.options.space.change(projection=projection, both_signs=both_signs)
    select(app, "squad", 2)
    handle = tip(app, 2, 0)
    start = handle.place.round()
    app.drag(app.surface, start, np.add(start, (-25, 30)))
    assert_close(tip(app, 2, 0).place, np.add(handle.place, (-25, 30)), 0.1)


def test_shift_breaks_a_tangent_and_escape_cancels(app):
    select(app, "squad", 3)
    before, start, other = app.track, tip(app, 3, 1).place, tip(app, 3, 0).place
    assert not coloured(app.look(), DARK.warning)[:, round(app.rects[3].x) :].any()
    app.drag(app.surface, start, np.add(start, (20, 20)), release=False)
    assert app.track is not before
    app.press("Esc")
    QTest.mouseRelease(app.surface, LEFT, PLAIN, point(start))
    assert app.track is before
    assert not app.session.editor.undo_label
    for modifier in (SHIFT, PLAIN):  # Once broken, it stays so.
        start = tip(app, 3, 1).place
        app.drag(app.surface, start, np.add(start, (0, 20)), modifier=modifier)
        assert_close(tip(app, 3, 0).place, other, 1e-3)
    assert coloured(app.look(), DARK.warning)[:, round(app.rects[3].x) :].sum() > 100


def test_a_trail_has_no_line_across_a_hold(app):
    select(app, "squad", 1)
    track = shaping.set_ease(app.session.editor.keys, eases.EASES["hold"]).track
    ends = trail(Stretch.around(track, 0), "squad", [ModelPoint((1, 0, 0))], DARK).lines.ends
    lengths = np.linalg.norm(ends[:, 0, :3] - ends[:, 1, :3], axis=1)
    assert 0 < lengths.max() < 0.1


@pytest.mark.parametrize("size", [(317, 410), (480, 205), (320, 205), (640, 400), (1280, 300)])
def test_the_model_s_ball_is_clear_of_the_subtitle(app, size):
    pane = Stage.of(app.session.on_show.shot).headed_pane(Rect(0, 0, *size), 1)
    around = np.linspace(0, 2 * np.pi, 360)
    x, y = pane.project(np.column_stack([np.cos(around), np.sin(around)]) @ pane.view[:2, :3]).T
    assert not ((x < 260) & (y < 49)).any()
    assert y.max() < size[1]


def test_a_stop_s_tangent_can_be_pulled_out_of_its_key(app):
    enter(app, "animate")
    select(app, "squad", 3)
    editor = app.session.editor
    editor.edit("Stop", editor.keys._replace(track=replace(app.track, stops=editor.keys.selected)))
    start = tip(app, 3, 1).place.round()
    app.drag(app.surface, start, np.add(start, (30, -10)))
    assert not app.track.stopping.any()
    assert_close(tip(app, 3, 1).place, np.add(start, (30, -10)), 0.6)


def test_a_new_scene_can_be_keyed_in_animate(app):
    app.press("Ctrl+N")
    enter(app, "animate")
    app.session.poser.method.set("spline")
    for time in (0, 1):
        app.session.playback.seek(time)
        ring = app.handle((0, 2))
        app.drag(app.surface, *ring.pane.project(ring.points[20:60:4]))
        app.press("K")
    app.look()
    assert [(h.key, h.side) for h in app.window.pointer.tangents] == [(1, 0)]
