"""What is wrong with a motion, in plain words, and what would mend it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.analysis import gimbal, orders, swings
from quatlab.arrays import BoolArray, FloatArray, IndexArray
from quatlab.document import METHODS, Axes, EulerOrder, Track, sampling
from quatlab.document.editing import remedies

# More findings of one kind than this are gathered into `_GROUPS`, parted at the longest lulls.
_MOST_APART = 5
_GROUPS = 3
_DRIFT_DEGREES = 0.1
# Any smooth curve swings a little where it turns back. It is a fault beyond both of these: degrees,
# and a share of the segment's own turn.
_OVERSHOOT_DEGREES, _OVERSHOOT_SHARE = 5, 0.25
SMOOTH = ("squad", "bezier", "spline")
"""The methods that can drift or overshoot."""
_TITLES = {
    "gimbal-lock": "Near gimbal lock",
    "euler-wrap": "An angle wraps round",
    "lost-turn": "A turn is lost",
    "sign-flip": "A sign flips",
    "hold-drift": "A hold drifts",
    "overshoot": "A quaternion curve overshoots",
}


@dataclass(frozen=True)
class Remedy:
    """An edit that would mend a finding."""

    title: str
    apply: Callable[[], Track]


@dataclass(frozen=True)
class Finding:
    """One fault, from `start` to `end` seconds."""

    kind: str
    start: float
    end: float
    message: str
    remedy: Remedy | None
    """None only where no Euler order is farther from lock than the present one."""

    @property
    def title(self) -> str:
        return _TITLES[self.kind]


@dataclass(frozen=True)
class Diagnosis:
    """All that was found in `track`."""

    track: Track
    findings: list[Finding]
    best_order: EulerOrder
    best_order_degrees: float


def diagnose(track: Track, axes: Axes, order: tuple[EulerOrder, float] | None = None) -> Diagnosis:
    """`order` is the one to advise, with its room; by default the best of all."""
    best, room = order or orders.best_order(track)
    findings = list(_locks(track, axes, best, room)) if len(track) else []
    if len(track) > 1:
        for find in progress.steps((_wraps, _lost_turns, _sign_flips, _drifts, _overshoots)):
            findings += find(track, axes)
    return Diagnosis(track, sorted(findings, key=lambda finding: finding.start), best, room)


def _groups(starts: FloatArray, ends: FloatArray) -> list[slice]:
    """Which of some events, in time order, are told together."""
    if len(starts) <= _MOST_APART:
        return [slice(i, i + 1) for i in range(len(starts))]
    lulls = starts[1:] - ends[:-1]
    longest = np.argsort(-lulls, kind="stable")[: _GROUPS - 1]
    cuts = [0, *np.sort(longest[lulls[longest] > 2 * np.median(lulls)] + 1).tolist(), len(starts)]
    return [slice(cuts[i], cuts[i + 1]) for i in range(len(cuts) - 1)]


def _again(count: int) -> str:
    return f" This happens {count:,} times here." if count > 1 else ""


def _by_segment(
    track: Track,
    kind: str,
    faulty: BoolArray,
    describe: Callable[[int], str],
    title: str,
    mend: Callable[[Track, BoolArray], Track],
) -> Iterator[Finding]:
    found = np.flatnonzero(faulty)
    for group in _groups(track.times[found], track.times[found + 1]):
        chosen, segments = found[group], np.zeros(len(faulty), bool)
        segments[chosen] = True
        start, end = track.times[[chosen[0], chosen[-1] + 1]].tolist()
        message = describe(int(chosen[0])) + _again(len(chosen))
        yield Finding(kind, start, end, message, Remedy(title, partial(mend, track, segments)))


def _name(track: Track, axes: Axes, angle: int) -> str:
    return next(ring.name for ring in gimbal.rings(track.euler, axes) if ring.angle == angle)


def _journey(track: Track, axes: Axes, segment: int, angles: BoolArray) -> tuple[str, float]:
    """Words for what the first of the flagged `angles` does, and its step."""
    angle = int(np.argmax(angles))
    a, b = track.degrees[segment : segment + 2, angle].tolist()
    name = _name(track, axes, angle).capitalize()
    return f"{name} goes from {gimbal.angle_text(a)} to {gimbal.angle_text(b)}", b - a


def _locks(track: Track, axes: Axes, best: EulerOrder, room: float) -> Iterator[Finding]:
    limit, gaps = gimbal.WARNING_DEGREES, orders.lock_gaps(track)
    near = np.flatnonzero(gaps < limit)
    if not len(near):
        return
    middle = track.euler.from_lock(track.degrees[:, 1])
    inside = np.abs(middle - 180 * np.round(middle / 180)) < limit
    first = near[~inside[near] | (near == 0)]
    after = np.minimum(near + 1, len(track) - 1)
    last = after[~inside[after] | (after == len(track) - 1)]
    starts = _edges(track, first, np.minimum(first + 1, len(track) - 1), inside)
    ends = _edges(track, last, np.maximum(last - 1, 0), inside)
    remedy = Remedy(f"Use {best}", partial(remedies.in_order, track, best))
    better = best != track.euler
    advice = (
        f"In {best} it stays {room:.0f}° away."
        if better
        else "No other Euler order keeps farther away, so use a quaternion method."
    )
    outer, _, inner = gimbal.rings(track.euler, axes)
    for group in _groups(starts, ends):
        gap = gaps[first[group][0] : max(last[group][-1], 1)].min()
        how = "reaches" if gap < gimbal.LOCKED_DEGREES else f"comes within {gap:.1f}° of"
        message = (
            f"The Euler path {how} gimbal lock, where {outer.name} and {inner.name} turn about "
            f"one axis.{_again(len(starts[group]))} {advice}"
        )
        start, end = float(starts[group][0]), float(ends[group][-1])
        yield Finding("gimbal-lock", start, end, message, remedy if better else None)


def _edges(track: Track, keys: IndexArray, others: IndexArray, inside: BoolArray) -> FloatArray:
    """Going from each of `keys` towards its neighbour, the time when lock first comes near."""
    middle, curve = track.degrees[:, 1], track.curve("euler")
    way = np.sign(middle[others] - middle[keys])
    from_lock = way * track.euler.from_lock(middle[keys])
    travel = 180 * np.ceil(from_lock / 180) - gimbal.WARNING_DEGREES - from_lock
    clear, near = track.times[keys], track.times[others]
    for _ in range(40):
        between = (clear + near) / 2
        arrived = way * (np.degrees(curve.euler_angles(between)[:, 1]) - middle[keys]) >= travel
        clear, near = np.where(arrived, clear, between), np.where(arrived, between, near)
    return np.where(inside[keys], track.times[keys], near.round(9))


def _wraps(track: Track, axes: Axes) -> Iterator[Finding]:
    wraps, flips = remedies.wraps(track), remedies.flips(track)

    def describe(segment: int) -> str:
        if flips[segment]:
            apart = np.degrees(qc.angle_between(*track.quats[segment : segment + 2]))
            return (
                f"The keys are only {apart:.0f}° apart, but {_name(track, axes, 0)} and "
                f"{_name(track, axes, 2)} both jump by about half a turn, so Euler takes a detour."
            )
        words, step = _journey(track, axes, segment, wraps[segment])
        short = gimbal.angle_text(360 - abs(step))
        return f"{words}, so Euler turns {abs(step):.0f}° where {short} would do."

    faulty = wraps.any(axis=1) | flips
    return _by_segment(
        track, "euler-wrap", faulty, describe, "Apply the Euler filter", remedies.euler_filter
    )


def _lost_turns(track: Track, axes: Axes) -> Iterator[Finding]:
    lost = remedies.lost_turns(track)

    def describe(segment: int) -> str:
        short = np.degrees(qc.angle_between(*track.quats[segment : segment + 2]))
        short = 360 - short if track.column("long_way")[segment] else short
        words, _ = _journey(track, axes, segment, lost[segment])
        return f"{words}, but the quaternion methods turn only {short:.0f}°."

    return _by_segment(
        track, "lost-turn", np.any(lost, axis=1), describe, "Add keys", remedies.add_keys
    )


def _sign_flips(track: Track, _: Axes) -> Iterator[Finding]:
    message = (
        "The next key's quaternion has the opposite sign. That is the same rotation, but a program "
        "that blends the four numbers as they stand goes the long way round."
    )

    def align(track: Track, _: BoolArray) -> Track:
        return track.with_aligned_signs()

    faulty = track.sign_faults
    return _by_segment(track, "sign-flip", faulty, lambda _: message, "Align the signs", align)


def _drifts(track: Track, _: Axes) -> Iterator[Finding]:
    holds = remedies.holds(track)
    methods = SMOOTH[: 1 if len(track) > orders.DENSE_KEYS else 3]
    drift = np.zeros((len(methods), len(holds)))
    starts, finishes = track.quats[:-1], track.quats[1:]
    gaps = qc.angle_between(starts, finishes)
    holds &= swings.reach(track) > _DRIFT_DEGREES
    if holds.any():
        times = sampling.within_segments(track, np.arange(1, 12) / 12)[holds]
        for row, method in zip(drift, methods, strict=True):
            played = track.curve(method)(times)
            ends = [qc.angle_between(played, q[holds, None]) for q in (starts, finishes)]
            # On the way from one key to the other, the two distances add up to the gap.
            row[holds] = np.degrees((ends[0] + ends[1]).max(axis=1) - gaps[holds]) / 2

    def describe(segment: int) -> str:
        worst = int(np.argmax(drift[:, segment] > _DRIFT_DEGREES))
        apart = round(float(np.degrees(gaps[segment])), 2)
        keys = f"only {apart:g}° apart" if apart else "the same pose"
        return (
            f"These two keys are {keys}, but {METHODS[methods[worst]].title} strays "
            f"{drift[worst, segment]:.1f}° between them."
        )

    faulty = drift.max(axis=0) > _DRIFT_DEGREES
    return _by_segment(
        track, "hold-drift", faulty, describe, "Stop at both keys", remedies.add_stops
    )


def _overshoots(track: Track, _: Axes) -> Iterator[Finding]:
    """Swings that come of automatic tangents. Those of an ease or a hand-set tangent are meant."""
    meant = ~np.isnan(track.column("velocities")[:, 0, 0])
    spared = meant[:-1] | meant[1:] | remedies.holds(track) | track.held_segments
    spared |= track.column("long_way")[:-1] | remedies.lost_turns(track).any(axis=1)
    spared |= swings.reach(track) <= _OVERSHOOT_DEGREES
    if track.clamped or spared.all():
        return iter(())
    methods, times = SMOOTH[: 1 if len(track) > orders.DENSE_KEYS else 3], track.eased_times
    turns = np.degrees(qc.angle_between(track.quats[:-1], track.quats[1:]))
    # A curve cannot swing far unless a key beside it is passed at speed.
    speeds = np.pad(turns / np.diff(times), 1, "wrap" if track.closed else "edge")
    reach = np.maximum(speeds[:-2], speeds[2:]) * np.diff(times)
    tried = np.flatnonzero(~spared & ((reach > _OVERSHOOT_DEGREES) | (len(methods) > 1)))
    past = np.zeros((len(methods), len(turns)))
    for block in progress.blocks(len(tried), 10_000):
        for row, method in zip(past, methods, strict=True):
            row[tried[block]] = swings.past_keys(track, method, tried[block])

    def describe(segment: int) -> str:
        worst = int(np.argmax(past[:, segment]))
        return (
            f"These two keys are {turns[segment]:.0f}° apart, but {METHODS[methods[worst]].title} "
            f"swings {past[worst, segment]:.0f}° past one of them."
        )

    def clamp(track: Track, _: BoolArray) -> Track:
        return replace(track, clamped=True)

    faulty = past.max(axis=0) > np.maximum(_OVERSHOOT_DEGREES, _OVERSHOOT_SHARE * turns)
    return _by_segment(track, "overshoot", faulty, describe, "Clamp the quaternion tangents", clamp)
