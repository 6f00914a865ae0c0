import random
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

import quatcore as qc
from helpers import (
    assert_close,
    assert_same_rotation,
    assert_same_track,
    random_rotations,
    typed_track,
)
from quatlab.document import METHODS, EulerOrder, Pose, Scene, Track
from quatlab.document.curves.eases import EASES
from quatlab.document.editing import edits
from quatlab.document.editing.edits import Selection
from quatlab.errors import InputError
from quatlab.state import Editor
from quatlab.state.observe import LessonLayer

TRACK = typed_track((0, 0, 0, 0), (1, 10, 0, 0), (2, 40, 0, 0), (6, 100, 0, 0))


def select(*indices, track=TRACK):
    return Selection(track, np.isin(np.arange(len(track)), indices))


def pose(*degrees):
    return Pose.from_degrees(degrees, EulerOrder())


def test_a_key_keeps_its_angles_as_typed_and_replaces_one_at_its_time():
    keys = edits.set_key(edits.set_key(select(), 3, pose(1, 2, 3)), 3 + 1e-9, pose(720, 0, 0))
    assert keys.track.times.tolist() == [0, 1, 2, 3, 6]
    assert keys.track.degrees[3].tolist() == [720, 0, 0]
    assert keys.times.tolist() == [3]


def test_keys_pass_each_other_but_never_share_a_time():
    assert edits.shift(select(1), 2).track.degrees[:, 0].tolist() == [0, 40, 10, 100]
    with pytest.raises(InputError, match="share a time"):
        edits.shift(select(1), 1)
    assert edits.nudge(select(1), 1, fps=1).times.tolist() == [3]


@pytest.mark.parametrize(
    ("edit", "times"),
    [
        (edits.space_evenly, [0, 2, 4, 6]),
        (edits.constant_speed, [0, 0.6, 2.4, 6]),
        (edits.reverse, [0, 4, 5, 6]),
        (lambda keys: edits.scale(select(0, 1, 2), 2, 0), [0, 2, 4, 6]),
        (lambda keys: edits.duplicate(select(3), 30), [0, 1, 2, 6, 7]),
        (lambda keys: edits.duplicate(select(0), 30), [0, 0.5, 1, 2, 6]),
        (lambda keys: edits.paste(keys, edits.copied(select(0, 1)), 5), [0, 1, 2, 5, 6]),
        (lambda keys: edits.delete(select(0, 2)), [1, 6]),
    ],
)
def test_edits_put_keys_at_the_right_times(edit, times):
    assert_close(edit(select()).track.times, times)


@pytest.mark.parametrize("method", [name for name in METHODS if name not in ("step", "spline")])
def test_reversed_keys_play_backwards_with_their_stops_and_long_ways(method):
    track = Track(TRACK.times, random_rotations(4), stops=np.array([1, 0, 0, 0], bool))
    track = replace(track, stored_degrees=track.degrees, long_way=np.array([1, 0, 0, 0], bool))
    t = np.linspace(0, 6, 25)
    assert_same_rotation(
        edits.reverse(select(track=track)).track.curve(method)(6 - t), track.curve(method)(t), 1e-9
    )


def test_a_closed_loop_keeps_its_ends_together_until_one_is_removed():
    keys = edits.set_key(edits.set_closed(select(), True), 0, pose(5, 6, 7))
    assert keys.track.closed
    assert keys.track.times[-1] == 7
    assert_same_rotation(keys.track.quats[-1], pose(5, 6, 7).q)
    assert not edits.delete(keys).track.closed


@pytest.mark.parametrize("easing", ["linear", "in", "out", "in-out"])
@pytest.mark.parametrize("method", ["euler", "slerp", "squad"])
def test_easing_changes_the_clock_of_every_method_alike(easing, method):
    share = {"linear": 0.25, "in": 0.0625, "out": 0.4375, "in-out": 0.15625}[easing]
    curve = replace(TRACK, eases=np.tile(EASES[easing], (len(TRACK), 1))).curve(method)
    assert_same_rotation(curve([2, 3, 6]), TRACK.curve(method)([2, 2 + 4 * share, 6]))
    assert_close(
        np.linalg.norm(curve.angular_velocity(3.0)),
        qc.angle_between(curve(3 - 1e-6), curve(3 + 1e-6)) / 2e-6,
        1e-8,
    )


def random_edit(keys, rng):
    time, on = rng.randrange(300) / 30, rng.random() < 0.6
    return rng.choice(
        [
            *[lambda: edits.set_key(keys, time, pose(*(rng.uniform(-400, 400) for _ in "ypr")))]
            * 3,
            lambda: edits.set_key(
                keys, time, pose(0, 0, 0).turned_to(random_rotations(1, int(time))[0])
            ),
            lambda: edits.delete(keys),
            lambda: edits.shift(keys, time - 5),
            lambda: edits.nudge(keys, 1, 30),
            lambda: edits.scale(keys, time / 5, 1, 30),
            lambda: edits.reverse(keys),
            lambda: edits.space_evenly(keys),
            lambda: edits.constant_speed(keys),
            lambda: edits.duplicate(keys, 30),
            lambda: edits.paste(keys, edits.copied(keys), time),
            lambda: edits.set_flag(keys, rng.choice(["stops", "long_way"]), on),
            lambda: edits.set_closed(keys, on),
        ]
    )()


@pytest.mark.parametrize("seed", range(8))
def test_random_edits_undo_to_their_start_and_redo_to_their_end(seed):
    rng = random.Random(seed)
    editor, history = Editor(Scene.lone("", Track.empty()), LessonLayer()), [Track.empty()]
    for _ in range(80):
        editor.select(np.array([rng.random() < 0.35 for _ in range(len(history[-1]))], bool))
        with suppress(InputError):
            editor.edit("edit", random_edit(editor.keys, rng))
            track = editor.keys.track
            history.append(track.take(np.arange(len(track))))
            assert (np.diff(track.times) > 0).all()
            assert np.isfinite(track.curve(rng.choice(list(METHODS)))([0, 3.3])).all()
    assert len(history) > 40
    for track in history[-2::-1]:
        editor.undo()
        assert_same_track(editor.keys.track, track)
    assert not editor.undo_label
    while editor.redo_label:
        editor.redo()
    assert_same_track(editor.keys.track, history[-1])
