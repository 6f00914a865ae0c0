import numpy as np
import pytest

import quatcore as qc
from helpers import ROOT
from quatlab.document import sampling
from quatlab.formats import demos


def test_every_demo_file_is_listed():
    assert {path.stem for path in (ROOT / "assets" / "demos").iterdir()} == set(demos.NAMES)


def test_the_opening_demo_shows_what_its_caption_says():
    track = demos.demo(demos.OPENING).track
    t = np.linspace(*track.span, 801)

    def apart(method):
        return np.degrees(qc.angle_between(track.curve(method)(t), track.curve("slerp")(t))).max()

    def jumps(method):
        velocity = track.curve(method).angular_velocity
        keys = track.times[1:-1]
        return np.degrees(np.linalg.norm(velocity(keys) - velocity(keys - 1e-9), axis=1))

    assert apart("euler") > 45
    assert apart("squad") > 15
    assert track.speed("lerp", 3) > 1.7 * track.speed("lerp", 2)
    assert track.speed("slerp", 3) == pytest.approx(track.speed("slerp", 2))
    assert jumps("slerp").min() > 30
    assert jumps("squad").max() < 1e-5


def test_a_path_is_sampled_finely_where_it_turns_fast():
    track = demos.demo("two-turns").track
    path = track.curve("euler")(sampling.path_times(track, "euler", slice(None), 1000))
    assert np.degrees(qc.angle_between(path[:-1], path[1:])).max() < 2.01
