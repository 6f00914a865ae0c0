"""A whole skeleton's pose at any time, by any method."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.document.rig.clip import Clip
from quatlab.document.rig.skeleton import Skeleton


def local_rotations(clip: Clip, method: str, times: ArrayLike) -> FloatArray:
    """How every node is turned in its parent, `(..., n, 4)`."""
    return np.stack([motion.track.curve(method)(times) for motion in clip.motions], axis=-2)


def world_matrices(
    skeleton: Skeleton,
    clip: Clip,
    method: str,
    times: ArrayLike,
    held: Mapping[int, FloatArray] | None = None,
) -> FloatArray:
    """Every node's matrix, `(..., n, 4, 4)`. The `held` nodes have those rotations instead."""
    times = np.asarray(times, float)
    rotations = local_rotations(clip, method, times)
    for node, q in (held or {}).items():
        rotations[..., node, :] = q
    return qc.forward_kinematics(skeleton.parents, rotations, *clip.travel.at(skeleton, times))
