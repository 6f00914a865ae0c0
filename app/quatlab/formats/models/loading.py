"""Reading a model of any kind."""

import struct
from pathlib import Path

import numpy as np

from quatlab import progress
from quatlab.document import Mesh
from quatlab.errors import InputError
from quatlab.formats.common import kinds
from quatlab.formats.gltf.container import Gltf
from quatlab.formats.models import gltf_meshes, obj, ply, stl
from quatlab.formats.models.surface import Part, finish, undrawn


def load(path: Path, data: bytes, notes: list[str]) -> Mesh:
    """The mesh in `data`, which is what the file at `path` holds."""
    kind = kinds.kind_of(path)[1:]
    with np.errstate(all="ignore"):
        try:
            with progress.part(0, 0.6):
                parts = _parts(kind, path, data, notes)
        except InputError:
            raise
        except (ValueError, IndexError, OverflowError, struct.error) as error:
            raise InputError(f"the {kind.upper()} data is damaged ({str(error)[:80]!r})") from None
        with progress.part(0.6, 1):
            mesh = finish(parts, notes)
    notes += undrawn(mesh)
    return mesh


def _parts(kind: str, path: Path, data: bytes, notes: list[str]) -> list[Part]:
    if kind == "ply":
        return [ply.read(data, notes)]
    if kind == "stl":
        return [stl.read(data)]
    if kind == "obj":
        return obj.read(path, data, notes)
    return gltf_meshes.read(Gltf(path, data), notes)
