import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from helpers import about_z, scipy_rotation, wxyz
from quatlab.analysis import reducing
from quatlab.document import METHODS, Scene, Track
from quatlab.document.curves import slopes
from quatlab.errors import InputError
from quatlab.formats import scene_file

TIMES = np.linspace(0, 10, 1501)
ANGLES = np.column_stack([2 * TIMES, np.sin(TIMES), np.sin(2.3 * TIMES)])
SMOOTH = Scene.lone("", Track(TIMES, wxyz(Rotation.from_euler("ZYX", ANGLES))))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("tolerance", [5, 0.2])
def test_no_sample_is_missed_by_more_than_the_tolerance(method, tolerance):
    scene = reducing.within(SMOOTH, method, tolerance)
    misses = scipy_rotation(scene.track.curve(method)(TIMES)).inv() * scipy_rotation(
        SMOOTH.track.quats
    )
    assert np.degrees(misses.magnitude().max()) <= tolerance + 1e-6
    assert scene.recording is SMOOTH.track
    assert len(scene.track) < 300 or method == "step"


def test_a_steady_spin_needs_only_enough_keys_to_keep_its_turns():
    spin = Scene.lone("", Track(TIMES, about_z(72 * TIMES)))
    assert len(reducing.within(spin, "euler", 0.01).track) == 2
    assert 5 <= len(reducing.within(spin, "slerp", 0.01).track) <= 9


def test_reducing_again_starts_from_the_recording():
    again = reducing.every_nth(reducing.every_nth(SMOOTH, 500), 700)
    assert again.track.times.tolist() == TIMES[[0, 700, 1400, 1500]].tolist()


def test_smooth_methods_recover_a_smooth_recording_best(quatlab, tmp_path):
    scene_file.write(SMOOTH, tmp_path / "a.quatlab")
    report = json.loads(quatlab("check", tmp_path / "a.quatlab", "--every", "25", "--json")[1])
    mean = {name: miss["mean"] for name, miss in report["recording_misses"].items()}
    assert mean["spline"] < mean["slerp"] < mean["step"]


def largest_miss(before, after, method):
    times = np.linspace(*before.span, 60_001)
    a, b = (scipy_rotation(track.curve(method)(times)) for track in (before, after))
    return np.degrees((a.inv() * b).magnitude().max())


@pytest.mark.parametrize("method", ["slerp", "squad", "euler-cubic"])
def test_a_count_of_keys_is_met_and_does_better_than_even_steps(method):
    track = reducing.to_count(SMOOTH, method, 21).track
    even = reducing.every_nth(SMOOTH, 75).track
    assert len(track) == len(even) == 21
    assert largest_miss(SMOOTH.track, track, method) < largest_miss(SMOOTH.track, even, method)


def test_a_count_finds_the_corners_and_cannot_leave_out_stops():
    track = Track(TIMES, about_z(np.interp(TIMES, [0, 1, 7, 10], [0, 90, 20, 60])))
    kept = reducing.to_count(Scene.lone("", track), "slerp", 4).track
    assert kept.times == pytest.approx([0, 1, 7, 10])
    with pytest.raises(InputError, match="At least 4 keys"):
        reducing.to_count(
            Scene.lone("", replace(track, stops=np.isin(np.arange(1501), [150, 1050]))), "slerp", 3
        )


@pytest.mark.parametrize("method", ["slerp", "squad", "spline", "euler-cubic"])
@pytest.mark.parametrize("seed", [0, 1])
def test_the_tolerance_holds_with_eases_and_hand_set_tangents(method, seed):
    rng, track = np.random.default_rng(seed), SMOOTH.track.take(slice(0, 600, 10))
    names = "eases", "velocities", "handles", "slopes"
    eases, velocities, handles, rates = columns = [track.column(name) for name in names]
    steep = [(0.02, 2, 0.02, 2), (0.98, -1, 0.02, 2), (1, 0, 1, 0), (1 / 3, 0, 2 / 3, 1)]
    eases[rng.choice(59, 8, replace=False)] = steep * 2
    velocities[rng.choice(60, 4)] = rng.normal(0, 9, (4, 2, 3))
    keys = rng.choice(60, 4)
    handles[keys], rates[keys] = slopes.BROKEN, rng.normal(0, 500, (4, 2, 3))
    before = Scene.lone("", replace(track, **dict(zip(names, columns, strict=True))))
    after = reducing.within(before, method, 12)
    assert len(after.track) < 50
    assert largest_miss(before.track, after.track, method) <= 12


def test_the_summary_counts_the_eases_and_tangents_that_went():
    track = SMOOTH.track.take(slice(21))
    eases, velocities = track.column("eases"), track.column("velocities")
    eases[3], velocities[[4, 5]] = (0.3, 0, 0.7, 1), 1
    before = Scene.lone("", replace(track, eases=eases, velocities=velocities))
    words = reducing.summary(before, reducing.every_nth(before, 10), ["squad"])
    assert "tangents that were left out: 2. Eases that were left out: 1." in words
