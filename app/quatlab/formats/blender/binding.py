"""The rest pose that Blender's importers give an armature."""

from contextlib import suppress

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.document import Scene, Skeleton
from quatlab.document.rig.skeleton import MOST_NODES
from quatlab.errors import InputError
from quatlab.formats.common import original
from quatlab.formats.gltf import SUFFIXES
from quatlab.formats.gltf.container import Gltf


def holder(skeleton: Skeleton) -> int:
    """The node that becomes the armature's object: the lowest above all the joints, or -1."""
    tops = [joint for joint in skeleton.joints if skeleton.joint_above(joint) < 0]
    lines = []
    for node in tops:
        lines.append([node := int(skeleton.parents[node])])
        while node >= 0:
            lines[-1].append(node := int(skeleton.parents[node]))
    return next(node for node in lines[0] if all(node in line for line in lines))


def bound(scene: Scene, top: int) -> FloatArray:
    """Each node's matrix at rest in the frame of `top`, and last that of the world, for -1.

    A glTF's bones rest in the pose that its skin was bound in, where the file gives that.
    """
    skeleton, inverses = scene.rig.skeleton, _inverse_binds(scene)
    columns = skeleton.rotations, skeleton.offsets, skeleton.scales
    local = qc.forward_kinematics(np.full(len(skeleton), -1), *columns)
    found = np.tile(np.eye(4), (len(skeleton) + 1, 1, 1))
    for node in skeleton.top_down:
        parent = int(skeleton.parents[node])
        if node in inverses and parent in inverses:
            local[node] = inverses[parent] @ np.linalg.pinv(inverses[node])
        found[node] = np.eye(4) if node == top else found[parent] @ local[node]
    return found


def _inverse_binds(scene: Scene) -> dict[int, FloatArray]:
    found = {-1: np.eye(4)}
    if scene.rig.source and original.can_copy(scene, *SUFFIXES):
        with suppress(InputError):  # The reader has told of a damaged skin.
            gltf = Gltf(scene.rig.source.path)
            for skin in gltf.root["skins"].items():
                if index := skin["inverseBindMatrices"]:
                    rows = gltf.numbers(index, ("MAT4",), MOST_NODES, "joints")
                    joints = (joint.whole() for joint in skin["joints"].items())
                    found |= zip(joints, rows.reshape(-1, 4, 4).transpose(0, 2, 1), strict=False)
    return found
