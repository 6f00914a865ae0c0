"""A character's nodes in a scene file, a line for each."""

import json
from typing import Any

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY
from quatlab.document.rig.skeleton import MOST_JOINTS, MOST_NODES, Skeleton
from quatlab.formats.common import limits
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.common.reading import quoted
from quatlab.formats.scene_file.travel import LARGEST

# Each of a node's vectors, with what it is where the file says nothing.
_USUAL = {"offset": [0.0] * 3, "rotation": IDENTITY.tolist(), "scale": [1.0] * 3}


def skeleton_from(nodes: Node) -> Skeleton:
    items = [item.only("name", "parent", *_USUAL, "joint") for item in nodes.items()]
    limits.check_count(len(items), MOST_NODES, "nodes")
    is_joint = np.array([item["joint"].flag(True) for item in items], bool)
    limits.check_count(int(is_joint.sum()), MOST_JOINTS, "joints")
    if not is_joint.any():
        nodes.refuse("must list at least one joint")
    names = tuple(item["name"].text("") for item in items)
    parents = [index_from(item["parent"], nodes) if item["parent"] else -1 for item in items]
    offsets, rotations, scales = (
        np.array(
            [item[name].numbers(len(usual), LARGEST) if item[name] else usual for item in items]
        )
        for name, usual in _USUAL.items()
    )
    lengths = qc.norm(rotations)
    if not lengths.all():
        items[int(lengths.argmin())].refuse("has a zero quaternion, which is no rotation")
    rotations = np.where(np.abs(lengths[:, None] - 1) < 1e-12, rotations, qc.normalize(rotations))
    if (looped := _in_cycle(parents)) is not None:
        items[looped].refuse(
            f"({quoted(names[looped])}) is its own ancestor: the nodes form a cycle"
        )
    return Skeleton(names, np.array(parents), offsets, rotations, scales, is_joint)


def index_from(index: Node, entries: Node) -> int:
    """The number of an entry that exists."""
    entries.at(index)
    return index.whole()


def _in_cycle(parents: list[int]) -> int | None:
    """A node that is its own ancestor, if there is one."""
    # Each step doubles how far up a node looks, and the roots' -1 leads to itself.
    above = np.array([*parents, -1])
    for _ in range(len(above).bit_length()):
        above = above[above]
    return int(above.max()) if above.max() >= 0 else None


def node_lines(skeleton: Skeleton) -> list[str]:
    lines = []
    vectors = skeleton.offsets.tolist(), skeleton.rotations.tolist(), skeleton.scales.tolist()
    for node, (name, parent) in enumerate(
        zip(skeleton.names, skeleton.parents.tolist(), strict=True)
    ):
        entry: dict[str, Any] = {"name": name} | ({"parent": parent} if parent >= 0 else {})
        for (key, usual), values in zip(_USUAL.items(), vectors, strict=True):
            entry |= {} if values[node] == usual else {key: values[node]}
        entry |= {} if skeleton.is_joint[node] else {"joint": False}
        lines.append(json.dumps(entry, ensure_ascii=False))
    return lines
