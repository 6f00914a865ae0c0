"""The meshes of a glTF file's scene, as one surface that its nodes move."""

from collections import Counter
from dataclasses import replace

import numpy as np

from quatlab import progress
from quatlab.arrays import FloatArray, IndexArray
from quatlab.document.rig.skeleton import MOST_NODES, Skeleton
from quatlab.document.rig.skin import Skin
from quatlab.formats.common import limits
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.gltf import nodes
from quatlab.formats.gltf.container import Gltf
from quatlab.formats.models import gltf_checks, surface
from quatlab.formats.models.gltf_meshes import Meshes
from quatlab.formats.models.surface import Part

# OpenGL 3.3 promises a buffer texture with room for 16,384 matrices.
MOST_MATRICES = 16_000
_INFLUENCES = 4
# Weights that are stored in bytes may miss 1 by a few 255ths.
_ROUNDING = 0.02
_LARGEST = 1e15

_UNSOUND = "Left out weights that are negative or no number, at {}."
_UNKNOWN = "Left out weights for a joint that the skin does not have, at {}."
_WEIGHTLESS = "The weights add up to zero at {}. Each follows the first joint that it names."
_UNEVEN = "Scaled the weights to add up to 1 at {}."
_CROWDED = "Only the 4 heaviest joints are played at {} with more."
_UNBOUND = "A skinned mesh has no joints and weights at {}. Each follows the mesh's own node."


def read(gltf: Gltf, skeleton: Skeleton, notes: list[str]) -> Skin | None:
    """None if the scene has no triangles."""
    entries = gltf.root["nodes"].items()
    placed = [number for number in nodes.in_scene(gltf.root, notes) if entries[number]["mesh"]]
    if not placed:
        return None
    gltf_checks.check_meshes(gltf.root)
    meshes, binder, parts = Meshes(gltf, notes), _Binder(gltf, len(skeleton)), list[Part]()
    with np.errstate(all="ignore"):
        for done, number in enumerate(placed):
            skin = entries[number]["skin"]
            with progress.part(0.6 * done / len(placed), 0.6 * done / len(placed)):
                found = meshes.parts(entries[number], weighted=bool(skin))
            parts += [binder.bound(part, number, skin) for part in found]
        if not any(len(part.triangles) for part in parts):
            return None
        notes += binder.notes
        with progress.part(0.6, 1):
            mesh = surface.finish_skinned(parts, notes)
    notes += surface.undrawn(mesh)
    assert mesh.joints is not None
    # Skins often share their joints, and meshes use only a few of them.
    used, joints = np.unique(mesh.joints, return_inverse=True)
    rows = np.column_stack([binder.nodes, np.reshape(binder.inverse_binds, (-1, 16))])
    rows, same = np.unique(rows[used], axis=0, return_inverse=True)
    limits.check_count(len(rows), MOST_MATRICES, "joints of skins and rigid meshes")
    joints = same.ravel()[joints].reshape(mesh.joints.shape)
    whole = Skin(mesh, rows[:, 0].astype(np.intp), rows[:, 1:].reshape(-1, 4, 4))
    mirrors = np.linalg.det(whole.palette(skeleton.rest_matrices)) < 0
    mirrored = mirrors[joints[mesh.triangles[:, :1], 0]]
    triangles = np.where(mirrored, mesh.triangles[:, ::-1], mesh.triangles)
    return replace(whole, mesh=replace(mesh, joints=joints, triangles=triangles))


class _Binder:
    """Gathers one palette of matrices, and ties each vertex to four of them."""

    def __init__(self, gltf: Gltf, node_count: int) -> None:
        self._gltf, self._node_count = gltf, node_count
        self.nodes: list[int] = []
        self.inverse_binds: list[FloatArray] = []
        self._skins: dict[int, IndexArray] = {}
        self._mended = Counter[str]()

    @property
    def notes(self) -> list[str]:
        return [
            note.format("1 vertex" if count == 1 else f"{count:,} vertices")
            for note, count in self._mended.items()
            if count
        ]

    def bound(self, part: Part, node: int, skin: Node) -> Part:
        """A skinned part takes no account of where its own `node` is."""
        if part.joints is not None and part.weights is not None:
            joints, weights = self._influences(part.joints, part.weights, self._places(skin))
            return replace(part, joints=joints, weights=weights)
        count = len(part.positions)
        self._mended[_UNBOUND] += count * bool(skin)
        joints = np.full((count, _INFLUENCES), self._add(node, np.eye(4)))
        return replace(part, joints=joints, weights=np.tile(np.eye(_INFLUENCES)[0], (count, 1)))

    def _add(self, node: int, inverse_bind: FloatArray) -> int:
        self.nodes.append(node)
        self.inverse_binds.append(inverse_bind)
        return len(self.nodes) - 1

    def _places(self, index: Node) -> IndexArray:
        """Where each joint of a skin is in the palette; -1 for one that is missing."""
        if index.whole() not in self._skins:
            skin = self._gltf.root["skins"].at(index)
            joints = [joint.whole() for joint in skin["joints"].items()]
            if not any(joint < self._node_count for joint in joints):
                skin.refuse("names no joint that exists")
            places = [
                self._add(joint, matrix) if joint < self._node_count else -1
                for joint, matrix in zip(joints, self._matrices(skin, len(joints)), strict=False)
            ]
            self._skins[index.whole()] = np.array(places)
        return self._skins[index.whole()]

    def _matrices(self, skin: Node, count: int) -> FloatArray:
        index = skin["inverseBindMatrices"]
        if not index:
            return np.broadcast_to(np.eye(4), (count, 4, 4))
        found = self._gltf.numbers(index, ("MAT4",), MOST_NODES, "inverse bind matrices")
        if len(found) < count:
            index.refuse(f"are {len(found):,}, but the skin has {count:,} joints")
        if np.abs(found).max() > _LARGEST:
            index.refuse("hold a number that is too large")
        matrices = found[:count].reshape(-1, 4, 4).transpose(0, 2, 1).copy()
        matrices[:, 3] = 0, 0, 0, 1
        return matrices

    def _influences(
        self, joints: IndexArray, weights: FloatArray, places: IndexArray
    ) -> tuple[IndexArray, FloatArray]:
        """The four heaviest of each vertex, the heaviest first, with weights that add up to 1."""
        joints = np.append(places, -1)[np.minimum(joints, len(places))]
        unsound = ~(np.isfinite(weights) & (weights >= 0))
        unknown = (joints < 0) & (weights > 0) & ~unsound
        weights = np.where(unsound | unknown, 0, weights)
        total = weights.sum(axis=1)
        whole = ~(unsound | unknown).any(axis=1) & (total > 0)
        for note, vertices in (
            (_UNSOUND, unsound.any(axis=1)),
            (_UNKNOWN, unknown.any(axis=1)),
            (_WEIGHTLESS, total == 0),
            (_UNEVEN, whole & (np.abs(total - 1) > _ROUNDING)),
            (_CROWDED, (weights > 0).sum(axis=1) > _INFLUENCES),
        ):
            self._mended[note] += int(vertices.sum())
        weightless = np.flatnonzero(total == 0)
        weights[weightless, np.argmax(joints[weightless] >= 0, axis=1)] = 1
        joints = np.where(joints < 0, places[places >= 0][0], joints)
        heaviest = np.argsort(-weights, axis=1, kind="stable")[:, :_INFLUENCES]
        joints = np.take_along_axis(joints, heaviest, 1)
        weights = np.take_along_axis(weights, heaviest, 1)
        joints = np.where(weights > 0, joints, joints[:, :1])
        return joints, weights / weights.sum(axis=1, keepdims=True)
