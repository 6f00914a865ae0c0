"""Triangle meshes, their materials, and the files that they come from."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from quatlab.arrays import FloatArray, IndexArray, Pixels
from quatlab.errors import InputError

DIRECTIONS = ("+x", "-x", "+y", "-y", "+z", "-z")
ORIGIN, CENTRE = PIVOTS = ("origin", "centre")
FARTHEST_PIVOT = 1e15
Pivot = str | tuple[float, ...]
"""One of `PIVOTS`, or a point in the coordinates of the model's file."""
# glTF numbers the ways of wrapping as OpenGL does.
REPEAT, CLAMP, MIRROR = WRAPS = (10497, 33071, 33648)
COLOUR_MAP = "baseColorTexture"


@dataclass(frozen=True, eq=False)
class Bitmap:
    """A texture's picture."""

    encoded: bytes
    """As PNG or JPEG, at its full size."""
    pixels: Pixels | None
    """Red, green, blue and alpha, if it is drawn."""


@dataclass(frozen=True, eq=False)
class Texture:
    """A bitmap and how it lies on a surface, in glTF's terms: v runs down from the top."""

    bitmap: Bitmap
    uv_set: int = 0
    wraps: tuple[int, ...] = (REPEAT, REPEAT)
    blocky: bool = False
    """Whether its pixels stay squares when it is magnified."""
    offset: tuple[float, ...] = (0, 0)
    rotation: float = 0
    scale: tuple[float, ...] = (1, 1)
    strength: float = 1
    """Of a normal map or an occlusion map."""

    def placed(self, uv_sets: FloatArray) -> FloatArray:
        """Where in the bitmap each vertex of `uv_sets` `(n, sets, 2)` lies."""
        cos, sin = math.cos(self.rotation), math.sin(self.rotation)
        turn = np.array([[cos, -sin], [sin, cos]])
        return np.asarray(uv_sets[:, self.uv_set] * self.scale @ turn + self.offset, float)


@dataclass(frozen=True, eq=False)
class Material:
    """A surface, but for its colour. Only its `COLOUR_MAP` is drawn; the rest is for exports."""

    name: str = ""
    maps: Mapping[str, Texture] = field(default_factory=dict)
    """By glTF's names for them."""
    metallic: float = 0
    roughness: float = 0.6
    emission: tuple[float, ...] = (0, 0, 0)
    opacity: float = 1
    alpha_mode: str = "OPAQUE"
    alpha_cutoff: float = 0.5
    two_sided: bool = True


@dataclass(frozen=True, eq=False)
class Patch:
    """A run of a mesh's triangles that has one material, and vertices of its own."""

    material: Material
    triangles: slice
    vertices: slice
    uv_sets: FloatArray
    """`(vertices, sets, 2)`."""

    @property
    def texture(self) -> Texture | None:
        return self.material.maps.get(COLOUR_MAP)


@dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles, with a normal and a colour at each vertex."""

    positions: FloatArray
    normals: FloatArray
    colours: FloatArray
    """Red, green, blue, and the share of the accent colour."""
    triangles: IndexArray
    """Anticlockwise from outside."""
    two_sided: bool = False
    coarse: "Mesh | None" = None
    """A stand-in for a huge mesh, to draw while things move."""
    patches: tuple[Patch, ...] = ()
    """All of it, in order, if it comes from a file."""
    file_centre: tuple[float, ...] = (0, 0, 0)
    """The point of its file that is at 0 here."""
    file_scale: float = 1
    """The length in its file that is 1 here."""
    joints: IndexArray | None = None
    """If it is skinned: for each vertex, the four matrices of a palette that move it."""
    weights: FloatArray | None = None
    """Their shares, `(n, 4)`, which add up to 1."""

    @cached_property
    def textured(self) -> bool:
        return any(patch.texture for patch in self.patches)

    def about(self, pivot: Pivot) -> "Mesh":
        """A centred mesh from a file, with `pivot` at 0 and still reaching to 1."""
        if pivot == CENTRE:
            return self
        point = (0, 0, 0) if isinstance(pivot, str) else pivot
        shift = np.subtract(self.file_centre, point) / self.file_scale
        reach = float(np.linalg.norm(self.positions + shift, axis=1).max())

        def placed(mesh: Mesh) -> Mesh:
            coarse = mesh.coarse and placed(mesh.coarse)
            return replace(mesh, positions=(mesh.positions + shift) / reach, coarse=coarse)

        return replace(placed(self), file_centre=point, file_scale=self.file_scale * reach)

    def moved(self, matrix: ArrayLike | None = None, shift: ArrayLike = 0) -> "Mesh":
        """A copy through a 3x3 `matrix`, which may stretch or mirror, and then shifted."""
        linear = np.eye(3) if matrix is None else np.asarray(matrix, float)
        return replace(
            self,
            positions=self.positions @ linear.T + np.asarray(shift, float),
            normals=unit(self.normals @ np.linalg.inv(linear)),
            triangles=self.triangles[:, ::-1] if np.linalg.det(linear) < 0 else self.triangles,
            coarse=self.coarse and self.coarse.moved(matrix, shift),
        )


@dataclass(frozen=True)
class ModelFile:
    """A user's model, which of its own `DIRECTIONS` are forward and up, and what it turns about."""

    path: Path
    forward: str
    up: str
    mesh: Mesh | None
    """Centred, and reaching to 1. None if the file could not be read."""
    pivot: Pivot = CENTRE

    def __post_init__(self) -> None:
        if self.forward[1] == self.up[1]:
            raise InputError(
                f"the model's forward ({self.forward}) and up ({self.up}) must be different axes"
            )

    @property
    def basis(self) -> FloatArray:
        """The matrix whose columns are forward, left and up."""
        forward, up = (
            np.eye(3)["xyz".index(name[1])] * int(name[0] + "1") for name in (self.forward, self.up)
        )
        return np.column_stack([forward, np.cross(up, forward), up])

    def facing(self, forward: str | None = None, up: str | None = None) -> "ModelFile":
        """If only one is given and it takes the other's axis, the other gives way."""
        new_forward, new_up = forward or self.forward, up or self.up
        if new_forward[1] == new_up[1] and not (forward and up):
            new_forward, new_up = forward or self.up, up or self.forward
        return replace(self, forward=new_forward, up=new_up)


def unit(vectors: FloatArray) -> FloatArray:
    """`vectors` scaled to length 1; zero stays zero."""
    scaled: FloatArray = vectors / np.maximum(np.linalg.norm(vectors, axis=-1)[..., None], 1e-300)
    return scaled


def merge(*meshes: Mesh) -> Mesh:
    """One mesh, which is skinned if all of them are."""
    joints = [mesh.joints for mesh in meshes if mesh.joints is not None]
    weights = [mesh.weights for mesh in meshes if mesh.weights is not None]
    skinned = len(joints) == len(meshes)
    starts = np.cumsum([0, *(len(mesh.positions) for mesh in meshes)])
    return Mesh(
        np.concatenate([mesh.positions for mesh in meshes]),
        np.concatenate([mesh.normals for mesh in meshes]),
        np.concatenate([mesh.colours for mesh in meshes]),
        np.concatenate([mesh.triangles + n for mesh, n in zip(meshes, starts, strict=False)]),
        any(mesh.two_sided for mesh in meshes),
        joints=np.concatenate(joints) if skinned else None,
        weights=np.concatenate(weights) if skinned else None,
    )
