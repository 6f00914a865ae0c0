"""Replacing a dense recording with few keys."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.arrays import BoolArray, FloatArray, IndexArray
from quatlab.document.measures import against
from quatlab.document.methods import METHODS
from quatlab.document.scene import Scene
from quatlab.document.track import Track
from quatlab.errors import InputError

# Keys that are tried for removal together lie this far apart, beyond each other's reach.
_STRIDE = 4
_ROUNDING_DEGREES = 1e-9


def every_nth(scene: Scene, n: int) -> Scene:
    """Keeps the last key too."""
    recording = _recording(scene)
    kept = np.unique(np.append(np.arange(0, len(recording), n), len(recording) - 1))
    return replace(scene, track=_keys(recording, True).take(kept), recording=recording)


def within(scene: Scene, method: str, tolerance_degrees: float) -> Scene:
    """Keys through which `method` misses no recorded sample by more than the tolerance."""
    recording = _recording(scene)
    dense = _keys(recording, METHODS[method].uses_angles)

    def misses(kept: IndexArray) -> FloatArray:
        played = dense.take(kept).curve(method)(dense.times)
        degrees = np.degrees(qc.angle_between(played, dense.quats))
        degrees[kept] = 0
        return np.where(degrees > tolerance_degrees + _ROUNDING_DEGREES, degrees, 0)

    kept = np.array([0, len(dense) - 1])
    for attempt in range(len(dense)):
        progress.report(0.5 * (1 - 0.93**attempt))
        wrong = misses(kept)
        if not wrong.any():
            break
        kept = np.union1d(kept, _splits(kept, wrong))
    with progress.part(0.5, 1):
        for phase in progress.steps(range(2 * _STRIDE)):
            dropped = np.arange(len(kept)) % _STRIDE == phase % _STRIDE
            dropped[[0, -1]] = False
            kept = _pruned(kept, dropped, misses)
    return replace(scene, track=dense.take(kept), recording=recording)


def summary(scene: Scene, method: str) -> str:
    recording = _recording(scene)
    miss = against(scene.track, method, recording).max()
    return (
        f"Kept {len(scene.track):,} of {len(recording):,} keys. {METHODS[method].title} misses the "
        f"rest by at most {miss:.3g}°."
    )


def _recording(scene: Scene) -> Track:
    recording = scene.recording or scene.track
    if len(recording) < 3:
        raise InputError("There must be three keys or more to reduce.")
    return recording


def _keys(recording: Track, with_angles: bool) -> Track:
    """Angles that count the recording's whole turns, so that few keys can still follow them."""
    euler, typed = recording.euler, None
    if with_angles:
        typed = np.degrees(qc.key_angles(recording.quats, euler.order, intrinsic=euler.intrinsic))
    track = Track(recording.times, recording.quats, typed, euler, tension=recording.tension)
    return track.with_aligned_signs()


def _splits(kept: IndexArray, wrong: FloatArray) -> IndexArray:
    """Each faulty segment's worst sample, held to the middle half so that the work halves."""
    worst = np.maximum.reduceat(wrong, kept[:-1])
    segment = np.repeat(np.arange(len(worst)), np.diff(kept))
    found = np.flatnonzero((wrong[:-1] == worst[segment]) & (wrong[:-1] > 0))
    faulty, first = np.unique(segment[found], return_index=True)
    start, end = kept[faulty], kept[faulty + 1]
    margin = np.maximum((end - start) // 4, 1)
    return np.asarray(np.clip(found[first], start + margin, end - margin))


def _pruned(
    kept: IndexArray, dropped: BoolArray, misses: Callable[[IndexArray], FloatArray]
) -> IndexArray:
    """`kept`, without those of the `dropped` keys that turn out not to be needed."""
    while dropped.any():
        wrong = np.flatnonzero(misses(kept[~dropped]))
        if not len(wrong):
            break
        gone = np.flatnonzero(dropped)
        dropped[gone[np.searchsorted((kept[gone[:-1]] + kept[gone[1:]]) / 2, wrong)]] = False
    return kept[~dropped]
