"""How well each method recovers a reduced character's recording."""

from dataclasses import dataclass

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.analysis import measures
from quatlab.arrays import FloatArray
from quatlab.document import SOURCE, Clip, Scene, Skeleton, methods_for
from quatlab.document.rig.posing import Poses

# Poses are compared at no more times than this, and for about this many nodes at once.
_MOST_TIMES, _BLOCK = 2000, 20_000
# A first step is a leap if it is this long, and this many times as long as any other.
_LEAP_DEGREES, _LEAP_RATIO = 30, 5


@dataclass(frozen=True)
class Miss:
    """By how much one method misses the recording, between the keys that were kept."""

    mean_degrees: float
    largest_degrees: float
    """Of any reduced joint, in its parent."""
    mean_stray: float
    largest_stray: float
    """Of the ends of the limbs that those joints move, in the file's units."""
    size: float
    """The longest side of the box round the skeleton at rest."""
    worst_time: float
    worst_node: int
    """Of the largest stray."""

    @property
    def mean_share(self) -> float:
        return self.mean_stray / self.size if self.size else 0.0

    @property
    def largest_share(self) -> float:
        return self.largest_stray / self.size if self.size else 0.0


def compare(scene: Scene) -> dict[str, Miss]:
    """Over all the reduced joints of the clip in hand. Empty if there are none."""
    clip, skeleton = scene.clip, scene.rig.skeleton
    recordings = {node: m.recording for node, m in enumerate(clip.motions) if m.recording}
    if not recordings:
        return {}
    methods, misses = methods_for(clip.source), {}
    left_out = [
        np.setdiff1d(r.times, clip.motions[node].track.times) for node, r in recordings.items()
    ]
    times = np.unique(np.concatenate(left_out))
    times = times if len(times) else next(iter(recordings.values())).times
    if len(times) > _MOST_TIMES:  # Even steps could fall in with those of the keys.
        times = np.sort(np.random.default_rng(0).choice(times, _MOST_TIMES, replace=False))
    with progress.part(0, 0.7):
        ends = _ends(skeleton, list(recordings))
        strays = _strays(skeleton, clip, list(recordings), ends, methods, times)
    rest = skeleton.rest_matrices[skeleton.joints + _ends(skeleton, skeleton.joints), :3, 3]
    size = float(np.ptp(rest, axis=0).max())
    with progress.part(0.7, 1):
        for method, far in zip(progress.steps(methods), strays, strict=True):
            degrees = np.concatenate(
                [measures.against(clip.motions[n].track, method, r) for n, r in recordings.items()]
            )
            when, end = np.unravel_index(far.argmax(), far.shape)
            figures = float(degrees.mean()), float(degrees.max()), far.mean(), far.max()
            misses[method] = Miss(*figures, size, float(times[when]), ends[end])
    return misses


def starts_with_a_leap(clip: Clip) -> bool:
    """Whether a recording's first frame is no part of its motion, as a T-pose is not."""
    recordings = (m.recording.quats for m in clip.motions if m.recording and len(m.recording) > 2)
    steps = (np.degrees(qc.angle_between(q[:-1], q[1:])) for q in recordings)
    return any(each[0] > max(_LEAP_DEGREES, _LEAP_RATIO * each[1:].max()) for each in steps)


def _ends(skeleton: Skeleton, tops: list[int]) -> list[int]:
    """The nodes with no children, from `tops` down: hands or fingers, feet, a head, a tail."""
    seen, waiting = set(tops), list(tops)
    while waiting:
        below = [child for child in skeleton.children[waiting.pop()] if child not in seen]
        seen.update(below)
        waiting += below
    return sorted(node for node in seen if not skeleton.children[node])


def _strays(
    skeleton: Skeleton,
    clip: Clip,
    reduced: list[int],
    ends: list[int],
    methods: list[str],
    times: FloatArray,
) -> FloatArray:
    """`(methods, times, ends)`. The joints that were not reduced move as recorded."""
    recorded = Poses(skeleton, clip.recorded or clip, SOURCE)
    found = np.empty((len(methods), len(times), len(ends)))
    for block in progress.blocks(len(times), max(_BLOCK // len(skeleton), 1)):
        rotations = recorded.rotations(times[block])
        travel = clip.travel.at(skeleton, times[block])
        true = qc.forward_kinematics(skeleton.parents, rotations, *travel)[..., :3, 3][:, ends]
        for row, method in zip(found, methods, strict=True):
            for node in reduced:
                rotations[:, node] = clip.motions[node].track.curve(method)(times[block])
            played = qc.forward_kinematics(skeleton.parents, rotations, *travel)[..., :3, 3]
            row[block] = np.linalg.norm(played[:, ends] - true, axis=-1)
    return found
