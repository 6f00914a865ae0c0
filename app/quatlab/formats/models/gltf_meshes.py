"""The triangles of a glTF file's scene, each where its node puts it."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count, takewhile

import numpy as np

from quatlab import progress
from quatlab.arrays import FloatArray, IndexArray
from quatlab.formats.common import limits
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.common.reading import quoted
from quatlab.formats.gltf import nodes
from quatlab.formats.gltf.container import Gltf
from quatlab.formats.gltf.materials import TRANSFORM, to_srgb
from quatlab.formats.models.gltf_checks import FAN, STRIP, TRIANGLES, check
from quatlab.formats.models.gltf_materials import Materials
from quatlab.formats.models.surface import Part

_MOST_CORNERS = 3 * limits.MOST_TRIANGLES
# Many accessors may describe the same few bytes, so the file's size does not bound them.
_MOST_ELEMENTS = 5 * _MOST_CORNERS
_MOST_UV_SETS = _MOST_JOINT_SETS = 8
_UNDERSTOOD = (TRANSFORM, "KHR_mesh_quantization", "EXT_texture_webp", "KHR_lights_punctual")


def read(gltf: Gltf, notes: list[str]) -> list[Part]:
    check(gltf)
    parents, entries = nodes.parents(gltf.root["nodes"]), gltf.root["nodes"].items()
    meshes, parts, world = Meshes(gltf, notes), list[Part](), dict[int, FloatArray]()
    placed = nodes.in_scene(gltf.root, notes)
    for done, number in enumerate(placed):
        node = entries[number]
        world[number] = world.get(int(parents[number]), np.eye(4)) @ nodes.matrix(node)
        if not node["mesh"]:
            continue
        if node["skin"]:
            notes.append("The model's skeleton is left out, so it keeps its rest pose.")
        with progress.part(done / len(placed), done / len(placed)):
            parts += [_moved(part, world[number]) for part in meshes.parts(node)]
    return parts


def _moved(part: Part, matrix: FloatArray) -> Part:
    linear = matrix[:3, :3]
    # The cofactors carry normals as the inverse does, and exist even if the node is squashed flat.
    cofactors = np.cross(linear[[1, 2, 0]], linear[[2, 0, 1]])
    mirrored = cofactors[0] @ linear[0] < 0
    return replace(
        part,
        positions=part.positions @ linear.T + matrix[:3, 3],
        triangles=part.triangles[:, ::-1] if mirrored else part.triangles,
        normals=None if part.normals is None else part.normals @ cofactors.T * (1 - 2 * mirrored),
    )


class Meshes:
    """Reads each mesh and accessor once, however many nodes use it."""

    def __init__(self, gltf: Gltf, notes: list[str]) -> None:
        self._gltf, self._notes, self._materials = gltf, notes, Materials(gltf, notes)
        self._parts: dict[tuple[str, tuple[float, ...], bool], list[Part]] = {}
        self._accessors: dict[tuple[int, tuple[str, ...]], FloatArray] = {}
        self._elements = 0
        for name in map(Node.text, gltf.root["extensionsRequired"].items()):
            if name not in _UNDERSTOOD and not name.startswith("KHR_materials_"):
                notes.append(f"The model may look wrong: it needs the extension {quoted(name)}.")

    def parts(self, node: Node, weighted: bool = False) -> list[Part]:
        """In the mesh's own coordinates. If `weighted`, with all the joints that the file gives."""
        if node["extensions"]["EXT_mesh_gpu_instancing"]:
            self._notes.append("A mesh with GPU instances is drawn once, where its node is.")
        mesh = self._gltf.root["meshes"].at(node["mesh"])
        weights = tuple(weight.number() for weight in (node["weights"] or mesh["weights"]).items())
        key = mesh.place, weights, weighted
        if key not in self._parts:
            found = (self._part(each, weights, weighted) for each in mesh["primitives"].items())
            self._parts[key] = [part for part in found if part]
        return self._parts[key]

    def _part(self, primitive: Node, weights: tuple[float, ...], weighted: bool) -> Part | None:
        progress.report(0)
        attributes, mode = primitive["attributes"], primitive["mode"].whole(TRIANGLES)
        if mode > FAN:
            primitive["mode"].refuse(f"is {mode}, which glTF does not define")
        if mode < TRIANGLES or not attributes["POSITION"]:
            self._notes.append("Left out the model's points and lines.")
            return None
        total = len(self._numbers(attributes["POSITION"], "VEC3"))
        used, corners = self._corners(primitive["indices"], total)
        triangles = _triangles(corners, mode)

        def values(index: Node, *kinds: str) -> FloatArray:
            found = self._numbers(index, *kinds)
            if len(found) != total:
                index.refuse(f"has {len(found):,} elements, but there are {total:,} positions")
            return found[used]

        def morphed(name: str) -> FloatArray:
            found = values(attributes[name], "VEC3")
            for weight, target in zip(weights, primitive["targets"].items(), strict=False):
                if weight and target[name]:
                    found += weight * values(target[name], "VEC3")
            return found

        if primitive["targets"]:
            self._notes.append("The model's morph targets are fixed at their default weights.")
        part = Part(morphed("POSITION"), triangles)
        if attributes["NORMAL"]:
            part.normals = morphed("NORMAL")
        sets = list(takewhile(bool, (attributes[f"TEXCOORD_{i}"] for i in count())))
        limits.check_count(len(sets), _MOST_UV_SETS, "UV sets")
        if sets:
            part.uv_sets = np.stack([values(index, "VEC2") for index in sets], axis=1)
        colours = np.ones_like(part.positions)
        if attributes["COLOR_0"]:
            colours = values(attributes["COLOR_0"], "VEC3", "VEC4")[:, :3]
        if primitive["material"]:
            part.material, factor = self._materials.get(primitive["material"], len(sets))
            colours = colours * factor
        if primitive["material"] or attributes["COLOR_0"]:
            part.colours = to_srgb(colours)
        if weighted and attributes["JOINTS_0"] and attributes["WEIGHTS_0"]:
            part.joints, part.weights = _influences(attributes, values)
        return part

    def _corners(self, indices: Node, total: int) -> tuple[IndexArray, IndexArray]:
        """The vertices that are used, and which of those each corner is."""
        if not indices:
            return np.arange(total), np.arange(total)
        corners = self._numbers(indices, "SCALAR")[:, 0]
        if not ((corners >= 0) & (corners < total) & (corners % 1 == 0)).all():
            indices.refuse(f"names a vertex that is not among the {total:,} given")
        if total <= len(corners):
            return np.arange(total), corners.astype(np.intp)
        return np.unique(corners.astype(np.intp), return_inverse=True)

    def _numbers(self, index: Node, *kinds: str) -> FloatArray:
        key = index.whole(), kinds
        if key not in self._accessors:
            found = self._gltf.numbers(index, kinds, _MOST_CORNERS, "vertices", finite=False)
            self._accessors[key] = found
            self._elements += len(found)
            limits.check_count(self._elements, _MOST_ELEMENTS, "elements of accessors")
        return self._accessors[key]


def _influences(
    attributes: Node, values: Callable[[Node, str], FloatArray]
) -> tuple[IndexArray, FloatArray]:
    """Each vertex's joints and their weights, of all the sets."""
    sets = list(takewhile(lambda i: attributes[f"JOINTS_{i}"], count()))
    limits.check_count(len(sets), _MOST_JOINT_SETS, "sets of joints")
    joints, weights = (
        np.hstack([values(attributes[f"{name}_{i}"], "VEC4") for i in sets])
        for name in ("JOINTS", "WEIGHTS")
    )
    if not ((joints >= 0) & (joints < 2**32) & (joints % 1 == 0)).all():
        attributes.refuse("name a joint by something other than a whole number")
    return joints.astype(np.intp), weights


def _triangles(corners: IndexArray, mode: int) -> IndexArray:
    if mode == TRIANGLES:
        return corners[: len(corners) // 3 * 3].reshape(-1, 3)
    i = np.arange(max(len(corners) - 2, 0))
    places = (i, i + 1 + i % 2, i + 2 - i % 2) if mode == STRIP else (i + 1, i + 2, 0 * i)
    return np.asarray(corners[np.column_stack(places)])
