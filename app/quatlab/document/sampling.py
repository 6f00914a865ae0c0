"""Choosing the times at which to sample a track for drawing."""

from collections.abc import Callable

import numpy as np

from quatlab.arrays import FloatArray
from quatlab.document.track import SAME_TIME, Track

# A path looks round when it turns no more than this between samples.
_DEGREES_PER_SAMPLE = 2.0


def keys_between(track: Track, start: float, end: float) -> slice:
    """The keys from `start` to `end`, both included."""
    first = int(np.searchsorted(track.times, start, side="left"))
    return slice(first, int(np.searchsorted(track.times, end, side="right")))


def path_times(track: Track, method: str, keys: slice, budget: int) -> FloatArray:
    """Times through `keys`, closest where the motion is fastest, about `budget` at most."""
    times = track.times[keys]
    if not 2 <= len(times) <= budget / 2:
        return times
    durations = np.diff(times)
    probes = times[:-1] + np.outer([0.1, 0.5, 0.9], durations)
    wanted = track.speed(method, probes).max(axis=0) * durations / _DEGREES_PER_SAMPLE + 8
    counts = np.ceil(wanted * min(1, budget / wanted.sum())).astype(int)
    ends = np.concatenate([[0], np.cumsum(counts)])
    return np.interp(np.arange(ends[-1] + 1), ends, times)


def plot_times(track: Track, start: float, end: float, count: int) -> FloatArray:
    """About `count` times from `start` to `end`, with both sides of each key so jumps are sheer."""
    start, end = max(start, track.span[0]), min(end, track.span[1])
    if end <= start:
        return np.empty(0)
    times = np.linspace(start, end, count)
    shown = keys_between(track, start, end)
    keys = track.times[shown]
    if len(keys) > count:
        # Even steps would miss the spikes in a dense recording, so each run shows its extremes.
        chord_speeds = track.chord_speeds[shown.start : shown.stop - 1]
        run = -(-2 * len(keys) // count)
        runs = np.pad(chord_speeds, (0, -len(chord_speeds) % run), "edge").reshape(-1, run)
        extremes = np.stack([runs.argmin(axis=1), runs.argmax(axis=1)])
        picked = (run * np.arange(len(runs)) + extremes).astype(np.intp).ravel()
        return _distinct(np.concatenate([[start, end], (keys[picked] + keys[picked + 1]) / 2]))
    return _distinct(np.concatenate([times, keys, np.nextafter(keys[keys > start], -np.inf)]))


def _distinct(times: FloatArray) -> FloatArray:
    """As `np.unique`, whose first call imports `numpy.ma` and so would slow the launch."""
    times = np.sort(times)
    return np.asarray(times[np.append(True, times[1:] > times[:-1])])


def slope(
    values: Callable[[FloatArray], FloatArray], track: Track, times: FloatArray
) -> FloatArray:
    """The rate of change of `values` `(n, k)`, by differences that never reach across a key."""
    if len(track) < 2:
        return 0 * values(times)
    segment = np.searchsorted(track.times[1:-1], times, side="right")
    start, end = track.times[segment], track.times[segment + 1]
    reach = 1e-5 * (end - start)
    before = np.maximum(times - reach, start)
    after = np.minimum(times + reach, np.nextafter(end, -np.inf))
    return np.asarray(
        (values(after) - values(before)) / np.maximum(after - before, 1e-300)[:, None]
    )


def within_segments(track: Track, fractions: FloatArray) -> FloatArray:
    """The times `(segments, len(fractions))` that lie those fractions through each segment."""
    times = track.times[:-1, None] + np.outer(np.diff(track.times), fractions)
    return np.asarray(np.minimum(times, np.nextafter(track.times[1:, None], -np.inf)))


def nearest_key(track: Track, time: float) -> int | None:
    if not len(track):
        return None
    first = max(int(np.searchsorted(track.times, time)) - 1, 0)
    return first + int(np.argmin(np.abs(track.times[first : first + 2] - time)))


def key_at(track: Track, time: float) -> int | None:
    """The key at `time`, if there is one."""
    key = nearest_key(track, time)
    return key if key is not None and abs(track.times[key] - time) < SAME_TIME else None
