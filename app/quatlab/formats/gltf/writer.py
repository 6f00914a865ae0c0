"""Writing a model and its motion as glTF."""

import base64
import json
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.document import Mesh, Scene
from quatlab.document.axes import Y_UP
from quatlab.document.mesh import Material, Patch
from quatlab.errors import InputError
from quatlab.files import replacing
from quatlab.formats.common.writing import WriteOptions, Writer
from quatlab.formats.gltf import sampler
from quatlab.formats.gltf.buffer import INDICES, VERTICES, Buffer
from quatlab.formats.gltf.container import pack
from quatlab.formats.gltf.materials import MaterialLists, to_linear

_SPACING = 2.4
_SMALLEST = 1e-30


def write(scene: Scene, path: Path, options: WriteOptions) -> list[str]:
    """Each method's node keeps the scene's numbers, and its parent stands it upright in Y-up."""
    buffer, notes, count = Buffer(), list[str](), len(options.methods)
    shift = max(-scene.track.span[0], 0)
    if shift:
        notes.append(f"glTF has no negative times, so the motion starts {shift:g} s later.")
    upright = qc.to_xyzw(qc.from_matrix(Y_UP.basis @ scene.axes.basis.T)).tolist()
    mesh, name = options.mesh, scene.title or path.stem
    assert mesh is not None
    nodes, stands, samplers = [], [], []
    for i, method in enumerate(options.methods):
        with progress.part(i / count, (i + 1) / count):
            entry, first, remarks = sampler.add(buffer, scene, method, options, shift)
        samplers.append(entry)
        notes += remarks
        title = scene.track.method_title(method)
        own = f"{name}, {title}" if count > 1 else name
        node = {"name": own, "extras": {"quatlab_method": title}}
        nodes.append(node | {"mesh": i, "rotation": qc.to_xyzw(first).tolist()})
        place = [_SPACING * mesh.file_scale * (i - (count - 1) / 2), 0, 0]
        stands.append(
            {"name": f"{own} stand", "children": [i], "rotation": upright, "translation": place}
        )
    materials = MaterialLists(buffer)
    painted = _primitives(buffer, materials, mesh, [options.accents[m] for m in options.methods])
    channels = [{"sampler": i, "target": {"node": i, "path": "rotation"}} for i in range(count)]
    document = {
        "asset": {
            "version": "2.0",
            "generator": "Quatlab",
            "extras": {"quatlab_axes": scene.axes.name, "quatlab_fps": scene.fps},
        },
        "scene": 0,
        # three.js would rename a node that had the very name of its scene.
        "scenes": [{"name": f"{name} scene", "nodes": list(range(count, 2 * count))}],
        "nodes": nodes + stands,
        "animations": [{"name": name, "samplers": samplers, "channels": channels}],
        "meshes": [{"name": name, "primitives": primitives} for primitives in painted],
        **materials.entries,
        "accessors": buffer.accessors,
        "bufferViews": buffer.views,
    }
    store(document, bytes(buffer.data), path)
    return notes


def _primitives(
    buffer: Buffer, materials: MaterialLists, mesh: Mesh, accents: list[tuple[float, ...]]
) -> list[list[dict[str, Any]]]:
    """One shape at the size of its file, painted once for each method."""
    if not _SMALLEST < mesh.file_scale < 1 / _SMALLEST:
        raise InputError(f"glTF's 32-bit numbers cannot hold a model of size {mesh.file_scale:g}")
    normals = np.where(np.linalg.norm(mesh.normals, axis=1)[:, None] > 0.5, mesh.normals, (0, 0, 1))
    count, painted = len(mesh.positions), [list[dict[str, Any]]() for _ in accents]
    whole = Patch(
        Material(two_sided=mesh.two_sided), slice(None), slice(0, count), np.empty((count, 0, 2))
    )
    for patch in mesh.patches or [whole]:
        shared = {
            "POSITION": buffer.add(mesh.positions[patch.vertices] * mesh.file_scale, VERTICES),
            "NORMAL": buffer.add(normals[patch.vertices], VERTICES),
        }
        for i, uv in enumerate(patch.uv_sets.swapaxes(0, 1)):
            shared[f"TEXCOORD_{i}"] = buffer.add(uv, VERTICES)
        corners = mesh.triangles[patch.triangles].reshape(-1, 1) - patch.vertices.start
        indices = buffer.add(corners, INDICES)
        own, share = np.hsplit(mesh.colours[patch.vertices], [3])
        for accent, primitives in zip(accents, painted, strict=True):
            colours = to_linear(own + share * (accent - own))
            even = (colours == colours[0]).all()
            material = materials.add(
                patch.material, colours[0].round(7).tolist() if even else [1, 1, 1]
            )
            attributes = shared if even else shared | {"COLOR_0": buffer.add(colours, VERTICES)}
            primitives.append({"attributes": attributes, "indices": indices, "material": material})
    return painted


def store(document: dict[str, Any], data: bytes, path: Path) -> None:
    binary = path.suffix.lower() == ".glb"
    document["buffers"] = [{"byteLength": len(data)}]
    if not binary:
        uri = "data:application/octet-stream;base64," + base64.b64encode(data).decode()
        document["buffers"][0]["uri"] = uri
    text = json.dumps(document, indent=None if binary else 1, ensure_ascii=False)
    with replacing(path) as temporary, temporary.open("wb") as out:
        encoded = text.encode(errors="replace")
        out.writelines(pack(encoded, data) if binary else [encoded, b"\n"])


_WRITER = Writer(
    "glTF", write, sampler.OPTIONS, sampler.DESCRIPTION, several_methods=True, keying=sampler.KEYING
)
TEXT = replace(_WRITER, title="glTF, text (.gltf)")
BINARY = replace(_WRITER, title="glTF, binary (.glb)")
