import time

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QTextBrowser
from scipy.spatial.transform import Rotation, Slerp

from helpers import about_z, scipy_rotation, wxyz
from quatlab.document import Scene, Track
from quatlab.formats import Opened
from quatlab.render import Camera
from quatlab.render.models import MODELS
from quatlab.render.theme import DARK
from quatlab.views.compare import CompareView
from seeing import assert_bearing, bearing, coloured, expected_bearing

# Aerospace axes seen from above: forward is up the screen, and Y is to the right.
FROM_ABOVE = {"right": (0, 1, 0), "up": (1, 0, 0)}


def independent_rotation(track, method, t):
    if method == "euler":
        angles = [np.interp(t, track.times, column) for column in track.stored_degrees.T]
        return wxyz(Rotation.from_euler("ZYX", angles, degrees=True))
    if method == "slerp":
        return wxyz(Slerp(track.times, scipy_rotation(track.quats))(t))
    # From the textbook, on SciPy's rotations. At an open end, squad's control is the key itself.
    keys, i = (
        scipy_rotation(track.quats),
        min(track.times.searchsorted(t, "right"), len(track) - 1) - 1,
    )
    u = (t - track.times[i]) / (track.times[i + 1] - track.times[i])
    if method == "lerp":
        p, q = wxyz(keys[i : i + 2])
        return wxyz(scipy_rotation((1 - u) * p + u * np.sign(p @ q) * q))
    assert np.ptp(np.diff(track.times)) == 0, "the textbook squad is for evenly spaced keys"

    def control(n):
        if n in (0, len(track) - 1) and not track.closed:
            return keys[n]
        around = keys[[n - 1 if n else -2, n + 1 if n + 1 < len(track) else 1]]
        return keys[n] * Rotation.from_rotvec(-(keys[n].inv() * around).as_rotvec().sum(0) / 4)

    def between(p, q, share):
        """By the sine formula, which goes by the signs and does not choose the short way."""
        angle = np.arccos(p @ q)
        return (np.sin((1 - share) * angle) * p + np.sin(share * angle) * q) / np.sin(angle)

    p, q = wxyz(keys[i : i + 2])
    sign = np.sign(p @ q)
    inner = between(wxyz(control(i)), sign * wxyz(control(i + 1)), u)
    return between(between(p, sign * q, u), inner, 2 * u * (1 - u))


def assert_noses_point_true(app):
    pixels = app.look()
    for method, rect in zip(app.session.options.compare.value.methods, app.rects, strict=True):
        q = independent_rotation(app.track, method, app.time)
        expected = expected_bearing(q, (1, 0, 0), **FROM_ABOVE)
        assert_bearing(bearing(pixels, rect, DARK.methods[method]), expected)


@pytest.mark.parametrize("t", [0.3, 3.8, 4.8, 7])
def test_after_scrubbing_each_nose_points_where_the_mathematics_says(app, t):
    app.press("7", "T")
    app.scrub(t)
    assert app.time == pytest.approx(t, abs=0.01)
    assert_noses_point_true(app)


def test_playing_follows_the_clock_and_the_picture_follows_the_playhead(app, qtbot):
    assert app.played_at_once
    app.press("7", "T")
    app.scrub(4)
    started = time.perf_counter()
    app.press("Space")
    qtbot.waitUntil(lambda: app.time > 4.3)
    app.press("Space")
    assert app.time - 4 <= time.perf_counter() - started + 0.01
    assert_noses_point_true(app)


def test_paused_and_untouched_it_draws_nothing(app, qtbot):
    app.press("Space")
    qtbot.wait(100)
    app.press("Space")
    app.look()
    drawn = app.surface.frames_drawn
    qtbot.wait(300)
    assert app.surface.frames_drawn == drawn


def test_speeds_hold_long_enough_to_read_while_playing_and_are_exact_at_a_pause(app):
    def euler_speed(t):
        app.session.playback.time.set(t)
        pane = CompareView().picture(app.session.on_show.shot, (1280, 500)).panes[0]
        return next(item.text for item in pane.flat if getattr(item, "text", "").endswith("°/s"))

    def exact(t):
        return f"{app.track.speed('euler', t):.0f}°/s"

    app.session.playback.play()
    assert euler_speed(1.26) == euler_speed(1.34) == exact(1.3) != exact(1.34)
    redraws = []
    app.session.on_show.connect(lambda: redraws.append(app.time))
    app.session.playback.pause()
    assert redraws == [1.34]
    assert euler_speed(1.34) == exact(1.34)


def test_keys_step_and_jump(app):
    app.press("Right", "Right", "Right", "Left")
    assert app.time == pytest.approx(2 / 30)
    app.press("End")
    assert app.window.timeline.transport.clock.text() == "8.00 / 8.00 s"
    app.press("Home")
    assert app.time == 0


def test_the_plot_shares_the_rulers_axis_and_playhead(app):
    plot, ruler = app.window.timeline.plot, app.window.timeline.ruler
    for t in (0, 3, 8):
        x = plot.getViewBox().mapViewToScene(QPointF(t, 0)).x()
        assert x == pytest.approx(ruler.axis.x(t), abs=1.5)
    app.drag(plot.viewport(), (200, 30), (ruler.axis.x(5), 30))
    assert plot.playhead.value() == app.time == pytest.approx(5, abs=0.01)
    first, second = scipy_rotation(app.track.quats[:2])
    steady = np.degrees((first.inv() * second).magnitude()) / 2
    assert np.interp(1, *plot.lines["Slerp"].getData()) == pytest.approx(steady)


def test_one_camera_orbits_zooms_pans_and_resets_for_all_panes(app):
    before = app.look()
    app.drag(app.surface, (20, 70), (70, 80), (120, 90))
    app.scroll(app.surface, (20, 70), 2)
    app.drag(app.surface, (20, 70), (50, 70), button=Qt.MouseButton.MiddleButton)
    camera = app.session.options.camera.value
    assert camera.azimuth_degrees == pytest.approx(Camera().azimuth_degrees - 40)
    assert camera.zoom > 1.2
    assert camera.pan[0] < 0
    changed = (app.look() != before).any(axis=(0, 2))
    assert all(changed[round(rect.centre[0])] for rect in app.rects)
    app.press("0")
    assert (app.look() == before).all()


def test_double_click_enlarges_a_pane_and_escape_restores(app):
    app.double_click(app.surface, app.rects[1].centre)
    pixels = app.look()
    assert coloured(pixels, DARK.methods["lerp"]).sum() > 1000
    assert not coloured(pixels, DARK.methods["euler"]).any()
    app.press("Esc")
    assert len(app.rects) == 4


def test_the_overlay_shows_every_method_in_one_pane(app):
    app.scrub(1)
    app.press("O", "T")
    centre = app.look()[:, app.surface.width() // 3 : 2 * app.surface.width() // 3]
    assert len(app.rects) == 1
    assert coloured(centre, DARK.methods["euler"]).sum() > 500
    assert coloured(centre, DARK.methods["squad"]).sum() > 500


def test_each_view_setting_changes_the_picture(app):
    pictures = [app.look()]
    for keys in ("G", "T", "1", "3", "+"):
        app.press(keys)
        pictures.append(app.look())
    for name in list(MODELS)[1:]:
        app.choose("View", "Model", name.capitalize())
        pictures.append(app.look())
    assert len({picture.tobytes() for picture in pictures}) == len(pictures)


def test_changing_the_axes_keeps_the_keys(app):
    track = app.track
    app.choose("View", "Axes", "Y up")
    assert app.session.editor.scene.value.axes.name == "y-up"
    assert app.track is track


def test_the_shortcut_sheet_lists_the_menus_keys(app):
    app.press("F1")
    text = app.window.findChild(QTextBrowser).toPlainText()
    assert "Space" in text
    assert "Play or pause" in text


def test_the_trails_come_back_after_a_leap_through_a_long_recording(app):
    times = np.arange(9000) / 100
    app.session.open(Opened(Scene.lone("", Track(times, about_z(20 * times)))))
    app.session.playback.pause()
    app.look()
    app.scrub(60)
    at_rest = app.look()
    app.press("T")
    assert (app.look() != at_rest).any(axis=2).sum() > 1000
