"""Which joints of a clip are in trouble, and how badly."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from quatlab import progress
from quatlab.analysis import gimbal, orders
from quatlab.analysis.diagnosis import Diagnosis, Finding, diagnose
from quatlab.analysis.joints import changes, mending
from quatlab.document import Axes, Clip, EulerOrder, Scene, Track

# Each kind's name in a row, and its share of trouble. A jump shows in any program. A drift or an
# overshoot shows only in a smooth method, and most recordings have some, so those count for none.
_KINDS = {
    "euler-wrap": ("wraps or flips", 0.7),
    "sign-flip": ("sign flips", 0.6),
    "lost-turn": ("lost turns", 0.6),
    "gimbal-lock": ("near lock", 0.0),
    "overshoot": ("overshoots", 0.0),
    "hold-drift": ("drifting holds", 0.0),
}
_SMOOTH_ONLY = ("overshoot", "hold-drift")
# The trouble of coming so many degrees near lock.
_LOCK_DEGREES = (0, gimbal.WARNING_DEGREES, 2 * gimbal.WARNING_DEGREES, mending.ROOMY_DEGREES, 90)
_LOCK_TROUBLE = (0.95, 0.7, 0.3, 0.03, 0)
# Quaternion keys lock only if someone turns them into angles.
_WITHOUT_ANGLES = 0.5


@dataclass(frozen=True)
class JointReport:
    """What is known of one joint's track."""

    node: int
    diagnosis: Diagnosis
    nearest_lock: float
    """Degrees, in its own order."""
    nearest_lock_time: float
    best_order: EulerOrder
    """Of the six with three axes."""
    best_order_degrees: float
    trouble: float
    """From 0 for none to 1 for the worst."""
    better_order: bool = False
    """Whether mending would give it another order, if that is asked for."""

    @property
    def keyed(self) -> bool:
        return len(self.diagnosis.track) > 0

    @property
    def near_lock(self) -> bool:
        """It can be so with no finding, where slerp passes lock and the angles go round it."""
        return self.nearest_lock < gimbal.WARNING_DEGREES

    def findings(self, smooth: bool) -> list[Finding]:
        """Those that matter to a method, which is `smooth` or not."""
        return [f for f in self.diagnosis.findings if smooth or f.kind not in _SMOOTH_ONLY]

    def rank(self, smooth: bool) -> tuple[bool, float, bool]:
        """Sorts the worst first. Those with a finding, or near lock, are worse than the rest."""
        return not (self.findings(smooth) or self.near_lock), -self.trouble, not self.keyed

    @property
    def findings_text(self) -> str:
        """The kinds of its findings in a few words, the gravest first."""
        found = Counter(finding.kind for finding in self.diagnosis.findings)
        words = {kind: name for kind, (name, _) in _KINDS.items() if kind in found}
        track = self.diagnosis.track
        if "euler-wrap" in words:
            counts = zip(changes.jumps(track), ("wrap", "flip"), strict=True)
            words["euler-wrap"] = ", ".join(changes.times_text(*pair) for pair in counts if pair[0])
        if "sign-flip" in words:
            words["sign-flip"] = changes.times_text(int(track.sign_faults.sum()), "sign flip")
        return ", ".join(words.values())


@dataclass(frozen=True)
class Survey:
    """A report on every joint of `clip`, in the order of the tree."""

    clip: Clip
    reports: dict[int, JointReport]
    trouble: tuple[float, ...]
    """For each node."""

    def worst_first(self, smooth: bool) -> list[JointReport]:
        return sorted(self.reports.values(), key=lambda report: report.rank(smooth))

    def with_findings(self, smooth: bool) -> int:
        """How many joints have any."""
        return sum(bool(report.findings(smooth)) for report in self.reports.values())


# A report holds its track, so it is kept only while the scene or the one before it has that track.
_known: dict[tuple[Track, Axes], JointReport] = {}
_last: list[set[Track]] = [set()]


def survey(scene: Scene) -> Survey:
    """Of the clip in hand. Only the tracks that are new since the last survey take any time."""
    tracks = {motion.track for clip in scene.rig.clips for motion in clip.motions}
    if tracks != _last[0]:
        for key in list(_known):
            if key[0] not in tracks and key[0] not in _last[0]:
                _known.pop(key, None)
        _last[0] = tracks
    reports = {}
    for node in progress.steps(scene.rig.skeleton.joints):
        key = scene.clip.motions[node].track, scene.axes
        with progress.reporting_to(None):
            report = _known[key] = _known.get(key) or _report(node, *key)
        reports[node] = report if report.node == node else replace(report, node=node)
    nodes = range(len(scene.rig.skeleton))
    return Survey(
        scene.clip, reports, tuple(reports[n].trouble if n in reports else 0.0 for n in nodes)
    )


def _report(node: int, track: Track, axes: Axes) -> JointReport:
    if not len(track):
        return JointReport(node, diagnose(track, axes), 90.0, 0.0, track.euler, 90.0, 0.0)
    path = orders.SlerpPath(track)
    nearest, time = path.nearest(track.euler)
    gaps = orders.lock_gaps(track)
    if gaps.min() < nearest - gimbal.LOCKED_DEGREES:
        time = _euler_lock_time(track, int(gaps.argmin()))
    nearest, best = min(nearest, float(gaps.min())), path.best(mending.joint_orders(track))
    diagnosis = diagnose(track, axes, best)
    lock = float(np.interp(nearest, _LOCK_DEGREES, _LOCK_TROUBLE))
    shares = [_KINDS[kind][1] for kind in {finding.kind for finding in diagnosis.findings}]
    shares.append(lock * (_WITHOUT_ANGLES if track.source else 1))
    trouble = 1 - float(np.prod(1 - np.sort(shares)))
    better = mending.better_order(track, path) is not None
    return JointReport(node, diagnosis, nearest, time, *best, trouble, better)


def _euler_lock_time(track: Track, segment: int) -> float:
    """When the angles pass lock in a segment where slerp goes round it."""
    times = np.linspace(track.times[segment], track.times[segment + 1], 201)
    return float(times[track.euler.lock_degrees(track.curve("euler")(times)).argmin()])
