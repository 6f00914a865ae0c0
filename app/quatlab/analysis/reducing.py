"""Replacing many keys with few. Those that are kept keep all their settings, as does the track."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.arrays import BoolArray, FloatArray, IndexArray
from quatlab.document import METHODS, Motion, Scene, Track, sampling
from quatlab.document.curves import eases
from quatlab.errors import InputError

FEWEST = 3
"""Fewer keys than this cannot be reduced or smoothed."""
# Keys that are tried for removal together lie this far apart, beyond each other's reach.
_STRIDE = 4
# The motion is compared at about this many times, within these limits for each segment.
_PROBES, _FEWEST_PROBES, _MOST_PROBES = 20_000, 3, 48
# Between the closest probes, a miss may be a little more than at them.
_SAFETY = 0.995
# Degrees of miss that are only rounding.
_EXACT = 1e-7
# How many spacings are tried for a count of keys; and tolerances too, with fewer keys than this.
_ROUNDS, _MOST_SEARCHED = 6, 50_000
# With fewer keys than this, spacings are tried for a tolerance too.
_MOST_SPREAD = 20_000
# Eases are probed at about this many times in all, within these limits for each.
_EASE_PROBES, _FEWEST_EASE_PROBES, _MOST_EASE_PROBES = 200_000, 8, 400

Misses = Callable[[IndexArray], FloatArray]
"""Given the kept keys: for each key of all, the miss that leads from it, or 0 if that will do."""


def starting_track(motion: Motion) -> Track:
    """What a reduction starts from: the recording, unless the keys have been edited since."""
    return motion.recording if motion.recording and not motion.edited else motion.track


def original(scene: Scene) -> Track:
    track = starting_track(scene.motion)
    if len(track) < FEWEST:
        raise InputError("There must be three keys or more to reduce.")
    return track


def every_nth(scene: Scene, n: int) -> Scene:
    """Keeps the last key too."""
    count = len(original(scene))
    return _reduced(scene, np.unique(np.append(np.arange(0, count, n), count - 1)))


def within(scene: Scene, method: str, tolerance_degrees: float, also: Sequence[str] = ()) -> Scene:
    """Keys through which `method` never strays more than the tolerance from its former motion.

    More are kept until the same is true of the methods in `also`.
    """
    trial, limit = _Trial(original(scene), method), _SAFETY * tolerance_degrees
    with progress.part(0, 0.4):
        kept = trial.fewest(limit)
    # On a smooth motion, keys that are spread out do better than keys put at the worst misses.
    low, rounds = int(trial.needed.sum()), _ROUNDS * (len(trial.track) < _MOST_SPREAD)
    with progress.part(0.4, 0.8):
        for _ in progress.steps(range(rounds)):
            if low < len(kept):
                count = (low + len(kept)) // 2
                spread, miss = trial.spread(count)
                low, kept = (low, spread) if miss <= limit else (count + 1, kept)
    trials = [trial, *(_Trial(trial.track, other) for other in also)]
    with progress.part(0.8, 1):
        kept = _grown(kept, lambda kept: np.max([t.closely(limit, kept) for t in trials], axis=0))
    return _reduced(scene, kept)


def to_count(scene: Scene, method: str, count: int) -> Scene:
    """`count` keys, placed so that `method` strays little. Fewer, if fewer make no miss at all."""
    trial = _Trial(original(scene), method)
    count, needed = min(count, len(trial.track)), np.flatnonzero(trial.needed)
    if count < len(needed):
        raise InputError(
            f"At least {len(needed):,} keys must stay: the ends, the stops, and those of turns the "
            "long way round."
        )
    with progress.part(0, 0.2):
        best, least = trial.filled(needed, count)
    if least > _EXACT:
        with progress.part(0.2, 0.4):
            kept, miss = trial.spread(count)
        best, least = (kept, miss) if miss < least else (best, least)
    # Neither way lands on corners as well as a tolerance does, so look for one that leaves as many.
    low, high = least / 8, 1.5 * least
    rounds = _ROUNDS if least > _EXACT and len(trial.track) < _MOST_SEARCHED else 0
    for attempt in range(rounds):
        with progress.part(0.4 + 0.6 * attempt / rounds, 0.4 + 0.6 * (attempt + 1) / rounds):
            limit = float(np.sqrt(low * high))
            kept = trial.fewest(limit)
            if len(kept) > count:
                low = limit
                continue
            (kept, miss), high = trial.filled(kept, count), limit
            best, least = (kept, miss) if miss < least else (best, least)
    return _reduced(scene, best)


def shaped_by_hand(track: Track) -> BoolArray:
    """The keys that have a tangent of the user's own."""
    shaped = np.zeros(len(track), bool)
    for rates in (track.velocities, track.slopes):
        if rates is not None:
            shaped |= ~np.isnan(rates).all(axis=(1, 2))
    return shaped


class _Trial:
    """Plays some of a track's keys by one method, and compares that with all of them."""

    def __init__(self, track: Track, method: str) -> None:
        self.track, self._method = track, method
        by_angles = METHODS[method].uses_angles
        self._angled = replace(track, stored_degrees=track.degrees) if by_angles else track
        long_way = track.column("long_way")[:-1]
        self.needed = track.column("stops") | np.append(long_way, True) | np.append(True, long_way)
        # A recording's samples are so close that they can stand for its motion, until the end.
        self._probes = _probe_times(track, _PROBES // len(track))
        self._true = track.curve(method)(self._probes)

    def roughly(self, limit: float, kept: IndexArray) -> FloatArray:
        played = self._angled.take(kept).curve(self._method)(self._probes)
        degrees = np.degrees(qc.angle_between(played, self._true)).max(axis=1)
        return np.where(degrees > limit, degrees, 0)

    def closely(self, limit: float, kept: IndexArray) -> FloatArray:
        degrees = _misses(self.track, self._angled.take(kept), self._method, limit / 2)
        return np.where(degrees > limit, degrees, 0)

    def fewest(self, limit: float) -> IndexArray:
        """Keys that stay within `limit` degrees, as far as the probes can tell."""
        misses = partial(self.roughly, limit)
        with progress.part(0, 0.5):
            kept = _grown(np.flatnonzero(self.needed), misses)
        with progress.part(0.5, 1):
            for phase in progress.steps(range(2 * _STRIDE)):
                dropped = (np.arange(len(kept)) % _STRIDE == phase % _STRIDE) & ~self.needed[kept]
                kept = _pruned(kept, dropped, misses)
        return kept

    def spread(self, count: int) -> tuple[IndexArray, float]:
        """`count` keys, evenly spaced and then drawn towards the misses; and the miss left."""
        needed, tried = np.flatnonzero(self.needed), []
        kept, shares = needed[[0, -1]], np.ones(1)
        for attempt in range(_ROUNDS):
            along = np.append(0, np.cumsum(shares))
            places = np.interp(np.linspace(0, along[-1], count - len(needed) + 2), along, kept)
            with progress.part(attempt / _ROUNDS, (attempt + 1) / _ROUNDS):
                kept, miss = self.filled(np.union1d(needed, places.round().astype(np.intp)), count)
            tried.append((kept, miss))
            # A miss grows with a segment's length to the power of 2 to 4, by the method.
            by_segment = np.maximum.reduceat(self.roughly(0, kept), kept[:-1])
            shares = (by_segment + miss / 100 + _EXACT) ** 0.25
        return min(tried, key=lambda pair: pair[1])

    def filled(self, kept: IndexArray, count: int) -> tuple[IndexArray, float]:
        """`kept` and more, up to `count`, where the miss is worst; and the miss that is left."""
        while True:
            progress.report(len(kept) / count)
            wrong = self.roughly(_EXACT, kept)
            if len(kept) >= min(count, len(self.track)) or not wrong.any():
                return kept, float(wrong.max())
            by_segment = np.maximum.reduceat(wrong, kept[:-1])
            # Only half the spare keys are spent at once, and only on the worst segments.
            room = -(-(count - len(kept)) // 2)
            worst = np.argsort(-by_segment, kind="stable")[:room]
            split = np.zeros(len(by_segment), bool)
            split[worst[by_segment[worst] > by_segment.max() / 4]] = True
            added = np.unique(_splits(kept, wrong * np.repeat(split, np.diff(kept))))
            kept = np.union1d(kept, added[: count - len(kept)])


def summary(before: Scene, after: Scene, methods: Sequence[str]) -> str:
    """How far each of `methods` strays after a reduction, and what was left out."""
    track, kept = original(before), after.track
    what = "the keys as edited" if before.motion.edited else "the motion"
    words = [f"Kept {len(kept):,} of {len(track):,} keys."]
    for method in methods:
        title = track.method_title(method)
        miss = largest_miss(track, kept, method)
        words.append(f"{title} strays from {what} by at most {round(miss, 6):.3g}°.")
    return " ".join(words + left_out([(track, kept)]))


def largest_miss(track: Track, kept: Track, method: str) -> float:
    return float(_misses(track, kept, method).max())


def left_out(pairs: Sequence[tuple[Track, Track]]) -> list[str]:
    """What these tracks, each with its reduction, have lost besides keys."""
    lost = Counter[str]()
    for track, kept in pairs:
        lost += Counter(_features(track)) - Counter(_features(kept))
    return [f"{name} that were left out: {count:,}." for name, count in lost.items()]


def _features(track: Track) -> dict[str, int]:
    """How many there are of each thing that a reduction should not lose unsaid."""
    eased = track.anchors[:-1] & ~np.isnan(track.column("eases")[:-1, 0])
    return {
        "Stops": int(track.column("stops")[:-1].sum()),
        "Turns the long way round": int(track.column("long_way")[:-1].sum()),
        "Keys with hand-set tangents": int(shaped_by_hand(track).sum()),
        "Eases": int(eased.sum()),
    }


def _reduced(scene: Scene, kept: IndexArray) -> Scene:
    whole = original(scene)
    track = whole.take(kept)
    if track.long_way is not None:
        track = replace(track, long_way=track.long_way & np.append(np.diff(kept) == 1, False))
    track = (track if track.is_cubic else track.with_aligned_signs()).keeping(whole.degrees[kept])
    reduced = scene.motion.reduced if scene.motion.edited else track
    return scene.with_motions({scene.joint: Motion(track, scene.recording or whole, reduced)})


def _probe_times(track: Track, count: int) -> FloatArray:
    """`(segments, probes)`: each segment's start, and times within it that no rhythm can match."""
    count = min(count, _MOST_PROBES)
    nodes = np.polynomial.legendre.leggauss(count)[0] if count else np.empty(0)
    return sampling.within_segments(track, np.append(0, (nodes + 1) / 2))


def _misses(track: Track, other: Track, method: str, matters: float | None = None) -> FloatArray:
    """The most degrees between the two motions in each of `track`'s segments.

    Those that seem over `matters`, or else near the worst, are looked at closely.
    """
    curves, segments = (track.curve(method), other.curve(method)), np.arange(len(track) - 1)

    def worst(some: IndexArray, shares: FloatArray) -> FloatArray:
        found = np.empty(len(some))
        for block in progress.blocks(len(some), 200_000 // len(shares)):
            start, end = track.times[some[block], None], track.times[some[block] + 1, None]
            times = np.minimum(start + (end - start) * shares, np.nextafter(end, -np.inf))
            found[block] = qc.angle_between(*(curve(times) for curve in curves)).max(axis=1)
        return np.degrees(found)

    count = min(max(_PROBES // len(track), _FEWEST_PROBES), _MOST_PROBES)
    with progress.part(0, 0.5):
        misses = worst(segments, np.linspace(0, 1, count + 2))
    close = segments[misses > (misses.max() / 2 if matters is None else matters)]
    shaped = shaped_by_hand(track)
    looping = segments[shaped[:-1] | shaped[1:]]  # A long tangent can fit a loop between probes.
    finest = min(max(_EASE_PROBES // max(len(looping), 1), count), _MOST_EASE_PROBES)
    with progress.part(0.5, 1):
        for some, probes in ((close, 7 * count + 4), (looping, finest)):
            misses[some] = np.maximum(misses[some], worst(some, np.linspace(0, 1, probes)))
    for times in map(_ease_times, (track, other)):
        for block in progress.blocks(len(times), 200_000):
            apart = np.degrees(qc.angle_between(*(curve(times[block]) for curve in curves)))
            np.maximum.at(misses, track.times[1:-1].searchsorted(times[block], "right"), apart)
    return misses


def _ease_times(track: Track) -> FloatArray:
    """Times that crowd where an ease is steep, which even ones would step over."""
    if track.eases is None:
        return np.empty(0)
    times, rows = track.times[track.anchors], track.eases[track.anchors][:-1]
    eased = np.flatnonzero(~np.isnan(rows[:, 0]) & ~eases.is_hold(rows))
    count = min(max(_EASE_PROBES // max(len(eased), 1), _FEWEST_EASE_PROBES), _MOST_EASE_PROBES)
    u = (np.arange(count) + 0.5) / count
    shares = 3 * u * (1 - u) * ((1 - u) * rows[eased, :1] + u * rows[eased, 2:3]) + u**3
    return np.ravel(times[eased, None] + np.diff(times)[eased, None] * shares)


def _grown(kept: IndexArray, misses: Misses) -> IndexArray:
    """`kept`, and as many more keys as leave no miss. With all of them there can be none."""
    for attempt in range(10_000):
        with progress.part(1 - 0.9**attempt, 1 - 0.9 ** (attempt + 1)):
            wrong = misses(kept)
        if not wrong.any() or len(kept) > len(wrong):
            return kept
        kept = np.union1d(kept, _splits(kept, wrong))
    return np.arange(kept[-1] + 1)


def _splits(kept: IndexArray, wrong: FloatArray) -> IndexArray:
    """Each faulty segment's worst key, held to the middle half so that the work halves."""
    worst = np.maximum.reduceat(wrong, kept[:-1])
    segment = np.repeat(np.arange(len(worst)), np.diff(kept))
    found = np.flatnonzero((wrong == worst[segment]) & (wrong > 0))
    faulty, first = np.unique(segment[found], return_index=True)
    start, end = kept[faulty], kept[faulty + 1]
    margin, whole = np.maximum((end - start) // 4, 1), end - start == 1
    # A segment that has lost no key is bent by its neighbours, so it is they that need more.
    spare = np.setdiff1d(np.arange(kept[-1]), kept, assume_unique=True)
    beside = spare.take(spare.searchsorted(start[whole]) - np.array([[1], [0]]), mode="wrap")
    return np.append(np.clip(found[first], start + margin, end - margin)[~whole], beside)


def _pruned(kept: IndexArray, dropped: BoolArray, misses: Misses) -> IndexArray:
    """`kept`, without those of the `dropped` keys that turn out not to be needed."""
    while dropped.any():
        wrong = np.flatnonzero(misses(kept[~dropped]))
        if not len(wrong):
            break
        gone = np.flatnonzero(dropped)
        dropped[gone[np.searchsorted((kept[gone[:-1]] + kept[gone[1:]]) / 2, wrong)]] = False
    return kept[~dropped]
