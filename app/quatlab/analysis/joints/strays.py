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
        strays = _strays(skeleton, clip, list(recordings), methods, times)
    rest = skeleton.rest_matrices[skeleton.joints + _ends(skeleton, skeleton.joints), :3, 3]
    size = float(np.ptp(rest, axis=0).max())
    with progress.part(0.7, 1):
        for method, far in zip(progress.steps(methods), strays, strict=True):
            degrees = np.concatenate(
                [measures.against(clip.motions[n].track, method, r) for n, r in recordings.items()]
            )
            worst = times[far.max(axis=1).argmax()]
            figures = degrees.mean(), degrees.max(), far.mean(), far.max(), size, worst
            misses[method] = Miss(*map(float, figures))
    return misses


def _ends(skeleton: Skeleton, tops: list[int]) -> list[int]:
    """The nodes with no children, from `tops` down: hands or fingers, feet, a head, a tail."""
    seen, waiting = set(tops), list(tops)
    while waiting:
        below = [child for child in skeleton.children[waiting.pop()] if child not in seen]
        seen.update(below)
        waiting += below
    return sorted(node for node in seen if not skeleton.children[node])


def _strays(
    skeleton: Skeleton, clip: Clip, reduced: list[int], methods: list[str], times: FloatArray
) -> FloatArray:
    """`(methods, times, ends)`. The joints that were not reduced move as recorded."""
    ends, recorded = _ends(skeleton, reduced), Poses(skeleton, clip.recorded or clip, SOURCE)
    found = np.empty((len(methods), len(times), len(ends)))
    for block in progress.blocks(len(times), max(_BLOCK // len(skeleton), 1)):
        rotations = recorded.rotations(times[block])
        travel = clip.travel.at(skeleton, times[block])
        true = qc.forward_kinematics(skeleton.parents, rotations, *travel)[:, ends][..., :3, 3]
        for row, method in zip(found, methods, strict=True):
            for node in reduced:
                rotations[:, node] = clip.motions[node].track.curve(method)(times[block])
            played = qc.forward_kinematics(skeleton.parents, rotations, *travel)[:, ends][
                ..., :3, 3
            ]
            row[block] = np.linalg.norm(played - true, axis=-1)
    return found
