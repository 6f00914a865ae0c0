"""Vertex data on the graphics card."""

import ctypes
import weakref
from collections.abc import Sequence

import numpy as np
import OpenGL.raw.GL.VERSION.GL_1_1 as raw
from OpenGL import GL

from quatlab.arrays import FloatArray, IndexArray
from quatlab.document import Mesh
from quatlab.render.polylines import Polylines


class Geometry:
    """Indexed triangles whose vertices have float attributes of the given `sizes`."""

    def __init__(self, sizes: Sequence[int]) -> None:
        self._array = int(GL.glGenVertexArrays(1))
        self._buffers = GL.glGenBuffers(2)
        self._count = 0
        GL.glBindVertexArray(self._array)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._buffers[0])
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, self._buffers[1])
        for location, size in enumerate(sizes):
            offset = ctypes.c_void_p(4 * sum(sizes[:location]))
            GL.glEnableVertexAttribArray(location)
            GL.glVertexAttribPointer(location, size, GL.GL_FLOAT, False, 4 * sum(sizes), offset)

    def fill(self, vertices: FloatArray, triangles: IndexArray) -> "Geometry":
        GL.glBindVertexArray(self._array)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._buffers[0])
        for target, data in (
            (GL.GL_ARRAY_BUFFER, np.ascontiguousarray(vertices, np.float32)),
            (GL.GL_ELEMENT_ARRAY_BUFFER, np.ascontiguousarray(triangles, np.uint32)),
        ):
            GL.glBufferData(target, data.nbytes, data, GL.GL_STATIC_DRAW)
        self._count = triangles.size
        return self

    def draw(self, triangles: slice | None = None) -> None:
        start, stop = (3 * triangles.start, 3 * triangles.stop) if triangles else (0, self._count)
        GL.glBindVertexArray(self._array)
        raw.glDrawElements(
            GL.GL_TRIANGLES, stop - start, GL.GL_UNSIGNED_INT, ctypes.c_void_p(4 * start)
        )

    def delete(self) -> None:
        GL.glDeleteVertexArrays(1, [self._array])
        GL.glDeleteBuffers(2, self._buffers)


class GeometryCache:
    """Uploads each mesh and set of lines once, and frees it after its owner lets go of it."""

    def __init__(self) -> None:
        self._uploaded: dict[weakref.ref[Mesh | Polylines], Geometry] = {}

    def __len__(self) -> int:
        return len(self._uploaded)

    def get(self, source: Mesh | Polylines) -> Geometry:
        key = weakref.ref(source)
        if key not in self._uploaded:
            self._uploaded[key] = _mesh(source) if isinstance(source, Mesh) else _ribbons(source)
        return self._uploaded[key]

    def sweep(self, everything: bool = False) -> None:
        for key in [key for key in self._uploaded if everything or key() is None]:
            self._uploaded.pop(key).delete()


def quads(count: int) -> IndexArray:
    """The triangles of `count` quads, each of four vertices in zigzag order."""
    return np.arange(4 * count).reshape(-1, 4)[:, [0, 1, 2, 2, 1, 3]]


def _mesh(mesh: Mesh) -> Geometry:
    columns = [mesh.positions, mesh.normals, mesh.colours]
    if mesh.textured or mesh.joints is not None:
        columns.append(uv := np.zeros((len(mesh.positions), 2)))
        for patch in mesh.patches:
            if patch.texture:
                uv[patch.vertices] = patch.texture.placed(patch.uv_sets).clip(-1e15, 1e15)
    if mesh.joints is not None and mesh.weights is not None:
        columns += [mesh.joints.astype(float), mesh.weights]
    sizes = [column.shape[1] for column in columns]
    return Geometry(sizes).fill(np.hstack(columns), mesh.triangles)


def _ribbons(lines: Polylines) -> Geometry:
    """A quad for each segment, since core OpenGL draws only one-pixel lines."""
    vertices = np.empty((len(lines.ends), 4, 14))
    vertices[..., :9] = lines.ends[:, [0, 0, 1, 1]]
    vertices[..., 9:12] = lines.ends[:, [1, 1, 0, 0], :3]
    vertices[..., 12:] = [(-1, -1), (-1, 1), (1, -1), (1, 1)]
    return Geometry((3, 4, 2, 3, 2)).fill(vertices, quads(len(vertices)))
