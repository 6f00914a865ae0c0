"""Reading a model through trimesh, after checking what trimesh would take on trust."""

import io
import logging
import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import numpy as np
import trimesh
from trimesh.resolvers import Resolver

from quatlab import progress
from quatlab.arrays import FloatArray
from quatlab.document.mesh import Mesh
from quatlab.errors import InputError
from quatlab.formats import gltf, images, limits
from quatlab.formats.models import gltf_checks, obj, ply
from quatlab.formats.models.surface import Part, finish
from quatlab.formats.text import decode

logging.getLogger("trimesh").propagate = False


class _Companions(Resolver):
    """Gives trimesh the files beside a model, and notes those that it cannot have."""

    def __init__(self, path: Path, notes: list[str]) -> None:
        self._path, self._notes = path, notes

    def get(self, key: str) -> bytes:
        name = unquote(key) if self._path.suffix.lower() in gltf.SUFFIXES else key.strip()
        try:
            return limits.read_companion(self._path, name)
        except InputError as error:
            self._notes.append(f"The model's material or texture {error}.")
            raise OSError(str(error)) from None

    def write(self, name: str, data: object) -> None:
        raise OSError("read-only")

    def namespaced(self, namespace: str) -> "_Companions":
        return self

    def keys(self) -> list[str]:
        return []


def load(path: Path, notes: list[str]) -> Mesh:
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        try:
            with progress.part(0, 0.6):
                parts = list(_parts(path, notes))
        except (InputError, OSError, progress.CancelledError):
            raise
        except Exception as error:  # trimesh has no error class of its own.
            kind = path.suffix[1:].upper()
            raise InputError(f"the {kind} data is damaged ({str(error)[:80]!r})") from None
        with progress.part(0.6, 1):
            return finish(parts, notes)


def _parts(path: Path, notes: list[str]) -> Iterator[Part]:
    kind = path.suffix[1:].lower()
    if kind == "ply":
        yield ply.read(limits.read_bytes(path), notes)
        return
    if kind == "obj":
        data = obj.triangulated(limits.read_bytes(path))
    elif kind == "stl":
        data = _checked_stl(limits.read_bytes(path))
    else:
        kind = gltf_checks.check(path)
        data = limits.read_bytes(path)
    progress.report(0.3)
    scene = trimesh.load_scene(io.BytesIO(data), kind, _Companions(path, notes), process=False)
    for node in scene.graph.nodes_geometry:
        matrix, name = scene.graph[node]
        shape = scene.geometry[name]
        if isinstance(shape, trimesh.Trimesh) and len(shape.faces):
            faces = np.asarray(shape.faces)
            part = Part(
                np.asarray(shape.vertices) @ matrix[:3, :3].T + matrix[:3, 3],
                faces[:, ::-1] if np.linalg.det(matrix) < 0 else faces,
            )
            _paint(part, shape.visual, kind in ("glb", "gltf"), notes)
            yield part


def _checked_stl(data: bytes) -> bytes:
    declared = int.from_bytes(data[80:84], "little")
    if 84 + 50 * declared <= len(data):  # Some programs leave bytes after the last triangle.
        limits.check_count(declared, limits.MOST_TRIANGLES, "triangles")
        return data[: 84 + 50 * declared]
    if not re.search(rb"(?i)facet", data[:2000].replace(b"\0", b"")):
        raise InputError(
            f"this is no text STL, and as a binary one it declares {declared:,} triangles, "
            f"which its {len(data):,} bytes do not hold"
        )
    text = decode(data).lower()
    limits.check_count(text.count("endloop"), limits.MOST_TRIANGLES, "triangles")
    if "endsolid" not in text[-999:]:
        raise InputError("the file is cut short: it has no 'endsolid'")
    return text.encode("ascii", errors="ignore")


def _paint(part: Part, visual: Any, linear: bool, notes: list[str]) -> None:
    """Take the colours and the texture. glTF's colours are linear, and all others sRGB."""
    colours = None
    if visual.kind == "vertex":
        colours = _shares(visual.vertex_colors)
    elif visual.kind == "face":
        part.face_colours = _shares(visual.face_colors)
    elif visual.kind == "texture":
        material = visual.material
        factor = material.baseColorFactor if linear else material.diffuse
        image = material.baseColorTexture if linear else material.image
        # For a face without a material, trimesh makes one up, with a tiny image.
        if not linear and image is not None and image.format is None:
            return
        if image is not None and visual.uv is not None:
            try:
                part.texture, part.uv = images.pixels(image, 1024), np.asarray(visual.uv)
            except InputError as error:
                notes.append(f"A texture was left out: {error}.")
        if factor is not None and (linear or part.texture is None):
            colours = np.broadcast_to(_shares(factor), part.positions.shape)
        own = visual.vertex_attributes.get("color")
        if own is not None:
            colours = _shares(own) * (1 if colours is None else colours)
    if colours is not None and linear:
        colours = np.where(
            colours < 0.0031308, 12.92 * colours, 1.055 * colours ** (1 / 2.4) - 0.055
        )
    part.colours = colours


def _shares(colours: Any) -> FloatArray:
    colours = np.asarray(colours)[..., :3]
    return np.asarray(colours / (1.0 if colours.dtype.kind == "f" else np.iinfo(colours.dtype).max))
