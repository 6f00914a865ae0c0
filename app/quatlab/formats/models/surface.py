"""From a file's triangles to a mesh that is centred, scaled, shaded and coloured."""

import math
from dataclasses import dataclass, replace

import numpy as np

from quatlab import progress
from quatlab.arrays import FloatArray, IndexArray
from quatlab.document import Mesh
from quatlab.document.mesh import CLAMP, COLOUR_MAP, MIRROR, Material, Patch, merge, unit
from quatlab.errors import InputError
from quatlab.formats.common import limits
from quatlab.formats.common.reading import counted

# A model without colours is pale, with some of its method's colour.
_UNPAINTED = (0.86, 0.87, 0.9, 0.4)
_CREASE = math.cos(math.radians(42))
_NEIGHBOURS = 16
_COARSE_TRIANGLES = 12_000
NO_MATERIAL = Material()


@dataclass
class Part:
    """A piece of a model as its file gives it, with sRGB colours from 0 to 1."""

    positions: FloatArray
    triangles: IndexArray
    colours: FloatArray | None = None
    face_colours: FloatArray | None = None
    normals: FloatArray | None = None
    uv_sets: FloatArray | None = None
    """`(vertices, sets, 2)`, with v running down. It has all the sets that `material` uses."""
    material: Material = NO_MATERIAL
    joints: IndexArray | None = None
    weights: FloatArray | None = None

    def picked(self, vertices: IndexArray, triangles: IndexArray) -> "Part":
        """With only these `vertices`, among which `triangles` counts."""
        colours, normals, uv_sets, weights = (
            None if values is None else values[vertices]
            for values in (self.colours, self.normals, self.uv_sets, self.weights)
        )
        return replace(
            self,
            positions=self.positions[vertices],
            triangles=triangles,
            colours=colours,
            normals=normals,
            uv_sets=uv_sets,
            joints=None if self.joints is None else self.joints[vertices],
            weights=weights,
        )

    def trimmed(self) -> "Part":
        """Without the vertices that no triangle uses."""
        if len(self.positions) > self.triangles.size:
            used, corners = np.unique(self.triangles, return_inverse=True)
            return self.picked(used, corners.reshape(-1, 3))
        wanted = np.bincount(self.triangles.ravel(), minlength=len(self.positions)) > 0
        return self.picked(np.flatnonzero(wanted), (np.cumsum(wanted) - 1)[self.triangles])


def finish(parts: list[Part], notes: list[str]) -> Mesh:
    parts = _drawable(parts, notes)
    centre, reach = _extent(np.concatenate([part.positions for part in parts]))
    if not reach > 1e-100:
        raise InputError("the model has no size: all its corners are one point")
    with progress.part(0, 0.7):
        mesh = _joined([replace(p, positions=(p.positions - centre) / reach) for p in parts], notes)
    mesh = replace(mesh, file_centre=tuple(centre.tolist()), file_scale=reach)
    with progress.part(0.7, 1):
        return replace(mesh, coarse=_coarse(mesh))


def finish_skinned(parts: list[Part], notes: list[str]) -> Mesh:
    """Of parts that all have joints and weights. Each keeps its own coordinates."""
    return _joined(_drawable(parts, notes), notes)


def undrawn(mesh: Mesh) -> list[str]:
    """Notes on what its materials have that is not drawn."""
    materials, notes = [patch.material for patch in mesh.patches], []
    if any(set(material.maps) - {COLOUR_MAP} for material in materials):
        notes.append("Only colour textures are drawn. A glTF export keeps the others.")
    if any(material.alpha_mode == "BLEND" for material in materials):
        notes.append("See-through materials are drawn solid. A glTF export keeps them as they are.")
    return notes


def _drawable(parts: list[Part], notes: list[str]) -> list[Part]:
    total = sum(len(part.triangles) for part in parts)
    limits.check_count(total, limits.MOST_TRIANGLES, "triangles")
    for part in parts:
        if ((part.triangles < 0) | (part.triangles >= len(part.positions))).any():
            raise InputError("a face names a vertex that does not exist")
        sound = np.all(np.abs(part.positions) < 1e100, axis=1)
        keep = sound[part.triangles].all(axis=1)
        part.positions = np.where(sound[:, None], part.positions, 0)
        part.triangles = part.triangles[keep]
        part.face_colours = None if part.face_colours is None else part.face_colours[keep]
    parts = [part.trimmed() for part in parts if len(part.triangles)]
    if not parts:
        raise InputError("there are no faces to draw")
    if dropped := total - sum(len(part.triangles) for part in parts):
        notes.append(f"Left out {counted(dropped, 'triangle')} with a corner that is no number.")
    return parts


def _extent(points: FloatArray) -> tuple[FloatArray, float]:
    """Their centre, and how far they reach from it."""
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    return centre, float(np.linalg.norm(points - centre, axis=1).max())


def _joined(parts: list[Part], notes: list[str]) -> Mesh:
    """One mesh, with a patch for each material."""
    alike: dict[tuple[Material, int], list[tuple[Mesh, FloatArray]]] = {}
    for i, part in enumerate(parts):
        with progress.part(i / len(parts), (i + 1) / len(parts)):
            piece, uv_sets = _mesh(part, notes)
        alike.setdefault((part.material, uv_sets.shape[1]), []).append((piece, uv_sets))
    patches, triangle, vertex = [], 0, 0
    for (material, _), pieces in alike.items():
        uv_sets = np.concatenate([uv for _, uv in pieces])
        triangles = slice(triangle, triangle + sum(len(piece.triangles) for piece, _ in pieces))
        patches.append(Patch(material, triangles, slice(vertex, vertex + len(uv_sets)), uv_sets))
        triangle, vertex = triangles.stop, vertex + len(uv_sets)
    meshes = [piece for pieces in alike.values() for piece, _ in pieces]
    joints = [mesh.joints for mesh in meshes if mesh.joints is not None]
    weights = [mesh.weights for mesh in meshes if mesh.weights is not None]
    return replace(
        merge(*meshes),
        patches=tuple(patches),
        joints=np.concatenate(joints) if joints else None,
        weights=np.concatenate(weights) if weights else None,
    )


def _mesh(part: Part, notes: list[str]) -> tuple[Mesh, FloatArray]:
    """The part's mesh, and its UV sets."""
    if part.face_colours is not None:
        corners = part.triangles.ravel()
        part = part.picked(corners, np.arange(len(corners)).reshape(-1, 3))
        part.colours = np.repeat(np.asarray(part.face_colours), 3, axis=0)
    normals = None if part.normals is None else unit(part.normals)
    if normals is not None and not (np.abs(np.linalg.norm(normals, axis=1) - 1) < 1e-6).all():
        notes.append("Made normals afresh where some of the file's have no direction.")
        normals = None
    if normals is None:
        points, weld = part.positions, part.colours is None and part.uv_sets is None
        if part.joints is not None:
            # Shading needs a size of 1, and two vertices at one place may be moved apart.
            centre, reach = _extent(points)
            points, weld = (points - centre) / (reach or 1), False
        source, normals, triangles = _shade(points, part.triangles, weld)
        part = part.picked(source, triangles)
    count = len(part.positions)
    if part.colours is not None:
        colours = np.pad(np.nan_to_num(part.colours).clip(0, 1), ((0, 0), (0, 1)))
    else:
        colours = np.tile(_UNPAINTED, (count, 1))
    uv_sets = np.empty((count, 0, 2)) if part.uv_sets is None else part.uv_sets
    mesh = Mesh(part.positions, normals, colours, part.triangles, True)
    mesh = replace(mesh, joints=part.joints, weights=part.weights)
    return mesh, np.nan_to_num(uv_sets).clip(-1e15, 1e15)


def _with_textures(mesh: Mesh) -> FloatArray:
    """Each vertex's colour, times that of its texture there."""
    colours = mesh.colours.copy()
    for patch in mesh.patches:
        if (texture := patch.texture) and (pixels := texture.bitmap.pixels) is not None:
            x, y = (
                (_wrapped(along, wrap) * size).astype(int).clip(0, size - 1)
                for along, wrap, size in zip(
                    texture.placed(patch.uv_sets).T, texture.wraps, pixels.shape[1::-1], strict=True
                )
            )
            colours[patch.vertices, :3] *= pixels[y, x, :3] / 255
    return colours


def _wrapped(along: FloatArray, wrap: int) -> FloatArray:
    if wrap == MIRROR:
        return 1 - np.abs(along % 2 - 1)
    return along.clip(0, 1) if wrap == CLAMP else np.where(along == 1, 1, along % 1)


def _cells(positions: FloatArray, per_unit: float) -> tuple[IndexArray, IndexArray]:
    """A vertex for each occupied cell of a grid, and each vertex's cell."""
    x, y, z = ((positions.clip(-1, 1) + 1) * per_unit).round().astype(np.int64).T
    return np.unique(x << 42 | y << 21 | z, return_index=True, return_inverse=True)[1:]


def _sums(groups: IndexArray, values: FloatArray) -> FloatArray:
    return np.column_stack([np.bincount(groups, column) for column in values.T])


def _shade(
    positions: FloatArray, triangles: IndexArray, weld: bool
) -> tuple[IndexArray, FloatArray, IndexArray]:
    """New vertices (as indices of the old), their normals, and the triangles between them.

    A surface is smooth except across creases. With `weld`, vertices at one place become one.
    """
    first, cell = _cells(positions, 2**19)
    progress.report(0.3)
    a, b, c = positions[triangles.T]
    areas = np.cross(b - a, c - a)
    corners, flat = triangles.ravel(), unit(areas)
    place, weighted = cell[corners], areas.repeat(3, axis=0)
    mean = unit(_sums(place, weighted))
    progress.report(0.6)
    facing = np.einsum("nki,ni->nk", mean[place].reshape(-1, 3, 3), flat)
    bent = (facing < math.cos(math.acos(_CREASE) / 2)) & np.any(areas, axis=1)[:, None]
    creased = np.bincount(place, bent.ravel())[place] > 0

    # At a crease, each corner takes in only the faces that nearly agree with its own.
    sharp = np.flatnonzero(creased)
    sharp = sharp[np.argsort(place[sharp], kind="stable")]
    own, at = weighted[sharp], place[sharp]
    for step in range(1, _NEIGHBOURS):
        progress.report(0.8)
        i = np.flatnonzero(at[step:] == at[: max(len(at) - step, 0)])
        i = i[np.einsum("ni,ni->n", flat[sharp[i] // 3], flat[sharp[i + step] // 3]) > _CREASE]
        own[i] += weighted[sharp[i + step]]
        own[i + step] += weighted[sharp[i]]

    corners = first[place] if weld else corners
    shared = np.flatnonzero(np.bincount(corners[~creased], minlength=1))
    numbers = np.zeros(len(positions), np.intp)
    numbers[shared] = np.arange(len(shared))
    new = numbers[corners]
    new[sharp] = len(shared) + np.arange(len(sharp))
    normals = np.concatenate([mean[cell[shared]], unit(own)])
    normals[~normals.any(axis=1)] = (0, 0, 1)
    return np.concatenate([shared, corners[sharp]]), normals, new.reshape(-1, 3)


def _coarse(mesh: Mesh) -> Mesh | None:
    """The mesh with all the vertices in each cell of a grid merged, and colours for textures."""
    if len(mesh.triangles) <= 2 * _COARSE_TRIANGLES:
        return None
    positions, triangles, per_unit = mesh.positions, mesh.triangles, 64.0
    colours = _with_textures(mesh)
    while len(triangles) > _COARSE_TRIANGLES:
        progress.report(0)
        cell = _cells(positions, per_unit)[1]
        counts = np.bincount(cell)[:, None]
        positions, colours = _sums(cell, positions) / counts, _sums(cell, colours) / counts
        triangles = cell[triangles]
        triangles = triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]
        per_unit *= min(math.sqrt(_COARSE_TRIANGLES / max(len(triangles), 1)), 0.8)
    if not len(triangles):
        return None
    source, normals, triangles = _shade(positions, triangles, weld=False)
    return Mesh(positions[source], normals, colours[source], triangles, True)
