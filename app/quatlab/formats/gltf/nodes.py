"""A glTF file's tree of nodes."""

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY, FloatArray, IndexArray
from quatlab.formats.common import limits
from quatlab.formats.common.json_nodes import Node

# Matrices in files are rounded, often to six digits.
_SHEAR = 1e-4


def parents(nodes: Node) -> IndexArray:
    """-1 for a root. Nodes that make no tree are refused."""
    children = [node["children"].items() for node in nodes.items()]
    found = np.full(len(children), -1, np.intp)
    for parent, family in enumerate(children):
        for child in family:
            nodes.at(child)
            if found[child.whole()] >= 0:
                child.refuse("names a node that has a parent already")
            found[child.whole()] = parent
    level, reached, depth = np.flatnonzero(found < 0).tolist(), 0, 0
    while level:
        reached, depth = reached + len(level), depth + 1
        limits.check_count(depth, limits.DEEPEST_NESTING, "levels of nodes")
        level = [child.whole() for parent in level for child in children[parent]]
    if reached < len(children):
        nodes.refuse("hold a cycle: one is its own ancestor")
    return found


def in_scene(root: Node, notes: list[str]) -> list[int]:
    """The nodes of the default scene, each before its children."""
    nodes, scenes = root["nodes"], root["scenes"].items()
    if scenes:
        tops = (root["scenes"].at(root["scene"]) if root["scene"] else scenes[0])["nodes"].items()
        if len(scenes) > 1:
            notes.append(f"Read only the default one of the file's {len(scenes):,} scenes.")
    else:
        tops = [Node(i) for i in np.flatnonzero(parents(nodes) < 0).tolist()]
    waiting, found = tops[::-1], dict[int, None]()
    while waiting:
        index = waiting.pop()
        if index.whole() not in found:
            found[index.whole()] = None
            waiting += reversed(nodes.at(index)["children"].items())
    return list(found)


def matrix(node: Node) -> FloatArray:
    """In its parent's frame."""
    if node["matrix"]:
        return np.array(node["matrix"].numbers(16)).reshape(4, 4).T
    offset, rotation, scale = placement(node)
    found = np.eye(4)
    found[:3, :3], found[:3, 3] = qc.to_matrix(rotation) * scale, offset
    return found


def placement(node: Node) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Its offset, rotation and scale; of a matrix, the nearest that there are."""
    if node["matrix"]:
        whole = matrix(node)
        return whole[:3, 3], *split(whole[:3, :3])
    rotation = IDENTITY
    if node["rotation"]:
        q = np.roll(node["rotation"].numbers(4), 1)
        if not qc.norm(q) > 1e-9:
            node["rotation"].refuse("is a zero quaternion, which is no rotation")
        rotation = qc.normalize(q)
    scale = node["scale"].numbers(3) if node["scale"] else [1.0] * 3
    offset = node["translation"].numbers(3) if node["translation"] else [0.0] * 3
    return np.array(offset), rotation, np.array(scale)


def is_sheared(node: Node) -> bool:
    """Whether it has a matrix that its `placement` does not make up."""
    if not node["matrix"]:
        return False
    linear = matrix(node)[:3, :3]
    rotation, scale = split(linear)
    return bool((np.abs(qc.to_matrix(rotation) * scale - linear) > _SHEAR * np.abs(scale)).any())


def split(linear: FloatArray) -> tuple[FloatArray, FloatArray]:
    """A rotation, and the scale before it. A mirror goes into the scale along X."""
    axes = linear / np.maximum(np.linalg.norm(linear, axis=0), 1e-300)
    axes[:, 0] *= -1 if np.linalg.det(axes) < 0 else 1
    # The decomposition makes up any axis that is scaled to nothing.
    left, _, right = np.linalg.svd(axes)
    left[:, 2] *= np.sign(np.linalg.det(left @ right))
    turn = left @ right
    return qc.from_matrix(turn), np.einsum("ij,ij->j", turn, linear)
