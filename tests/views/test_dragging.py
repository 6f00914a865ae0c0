"""What a drag saves on must come right when the hand pauses."""

from dataclasses import replace

import numpy as np
import pytest

import quatcore as qc
from helpers import assert_close
from quatlab.document import METHODS, Track
from quatlab.document.editing import edits, shaping
from quatlab.document.editing.edits import Selection
from quatlab.formats import demos
from quatlab.views import Shot
from quatlab.views.compare import CompareView

SIZE = 1200, 400


def trails(picture):
    return [pane.strokes[1].lines.ends for pane in picture.panes[::2]]


def afresh(track):
    """The same keys, with nothing worked out."""
    return replace(track, quats=track.quats.copy())


def test_every_trail_follows_a_drag_and_is_exact_once_the_hand_pauses(qapp):
    shot = Shot(demos.demo(demos.OPENING), 1, interactive=True, dragging=True)
    view, keys = CompareView(), Selection(shot.track, np.arange(len(shot.track)) == 1)
    before = trails(view.picture(shot, SIZE))
    for step in range(1, 7):
        moved = replace(shot, scene=shot.scene.with_track(edits.shift(keys, step / 20).track))
        picture = view.picture(moved, SIZE)
        assert picture.partial
    assert not any(map(np.array_equal, trails(picture), before))
    picture = view.picture(moved, SIZE)
    assert not picture.partial
    assert all(map(np.array_equal, trails(picture), trails(CompareView().picture(moved, SIZE))))


@pytest.mark.parametrize("count", [12, 6000])
def test_a_track_that_inherits_plays_as_one_that_does_not(count):
    times = np.arange(count) / 10
    track = Track(times, qc.from_euler(np.sin(np.outer(times, [0.7, 0.5, 0.9])) * [4, 1.2, 2]))
    keys, t = Selection(track, np.arange(count) == 5), np.linspace(0, 1.1, 50)
    raised = track.degrees.copy()
    raised[5] += (200, 10, 0)
    nudged = track.degrees + 3 * keys.selected[:, None]
    for method in METHODS:
        track.curve(method)(t)
    for edited in (
        edits.shift(keys, 0.04),
        edits.shift(keys, 0.24),
        shaping.set_velocity(keys, "squad", 5, 1, [1, 2, 3]),
        shaping.set_slope(keys, 5, 0, 1, 70),
        shaping.set_angles(keys, raised),
        shaping.set_angles(keys, nudged),
    ):
        edited.track.inherit(track)
        plain = afresh(edited.track)
        assert_close(edited.track.degrees, plain.degrees, 1e-9)
        assert_close(edited.track.slopes_of(slice(4, 7)), plain.key_slopes[4:7], 1e-6)
        for method in METHODS:
            assert_close(edited.track.curve(method)(t), plain.curve(method)(t))
