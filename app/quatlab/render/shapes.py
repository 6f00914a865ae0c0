"""The shapes that models are built from."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from quatlab.arrays import FloatArray
from quatlab.document import Mesh
from quatlab.document.mesh import unit
from quatlab.render.theme import Colour, rgb

ACCENT = "accent"
"""In place of a colour: whichever one the mesh is drawn with."""


def across(axis: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Two unit vectors `u` and `v` with `u × v` along `axis`."""
    x, y, z = unit(axis)
    crossing = np.array([(0, -z, y), (z, 0, -x), (-y, x, 0)])  # `np.cross` is slow on one vector.
    u = unit(crossing[np.argmin(np.abs(axis))])
    return u, crossing @ u


def circle(axis: ArrayLike, angles: FloatArray) -> FloatArray:
    """Points of the unit circle about `axis`, anticlockwise from its tip."""
    u, v = across(np.asarray(axis, float))
    return np.outer(np.cos(angles), u) + np.outer(np.sin(angles), v)


def paint(colour: Colour) -> tuple[float, ...]:
    """A row of `Mesh.colours`."""
    return (1.0, 1.0, 1.0, 1.0) if colour == ACCENT else (*rgb(colour), 0.0)


def skin(rings: FloatArray, colour: Colour | Sequence[Colour]) -> Mesh:
    """A smooth, outward-facing surface over closed `rings` `(n, sides, 3)`.

    `colour` is one for all, or one for each band between rings. A ring that is given twice makes
    a crease, and one shrunk to a point closes an end.
    """
    count, sides = rings.shape[:2]
    colours = [colour] * (count - 1) if isinstance(colour, str) else colour
    following = np.roll(rings, -1, axis=1)
    faces = np.cross(following[1:] - rings[:-1], rings[1:] - following[:-1])
    outward = (faces * (rings[1:] + following[:-1] - 2 * rings.mean(axis=(0, 1)))).sum() > 0
    faces = unit(faces if outward else -faces)
    around = faces + np.roll(faces, 1, axis=1)
    normals = np.pad(around, ((0, 1), (0, 0), (0, 0))) + np.pad(around, ((1, 0), (0, 0), (0, 0)))
    poles = np.ptp(rings, axis=1).max(axis=1) < 1e-9
    normals[poles] = normals[poles].mean(axis=1, keepdims=True)

    # Bands of one colour share their ring; a change of colour needs it twice, for a crisp edge.
    rows: list[tuple[int, Colour]] = []
    bands = []
    for ring, band_colour in enumerate(colours):
        if not faces[ring].any():
            continue
        if rows[-1:] != [(ring, band_colour)]:
            rows.append((ring, band_colour))
        bands.append(len(rows) - 1)
        rows.append((ring + 1, band_colour))
    a = np.array(bands)[:, None] * sides + np.arange(sides)
    b = np.roll(a, -1, axis=1)
    triangles = np.stack([a, b, b + sides, a, b + sides, a + sides], axis=-1).reshape(-1, 3)
    used = [ring for ring, _ in rows]
    return Mesh(
        rings[used].reshape(-1, 3),
        unit(normals[used]).reshape(-1, 3),
        np.repeat([paint(row_colour) for _, row_colour in rows], sides, axis=0),
        triangles if outward else triangles[:, ::-1],
    )


def lathe(
    profile: ArrayLike, axis: ArrayLike, colour: Colour | Sequence[Colour], sides: int = 16
) -> Mesh:
    """The solid swept about `axis` by a `profile` of (distance along, radius) points."""
    along, radius = np.asarray(profile, float).T
    ring = circle(axis, np.linspace(0, 2 * np.pi, sides, endpoint=False))
    centres = np.outer(along, unit(np.asarray(axis, float)))
    return skin(centres[:, None] + radius[:, None, None] * ring, colour)


def rod(axis: ArrayLike, start: float, end: float, radius: float, colour: Colour) -> Mesh:
    """A cylinder with flat ends."""
    corners = [(start, radius)] * 2 + [(end, radius)] * 2
    return lathe([(start, 0), *corners, (end, 0)], axis, colour, 14)


def arrow(axis: ArrayLike, length: float, radius: float, colour: Colour) -> Mesh:
    """An arrow from the origin."""
    neck = length - 6.5 * radius
    corners = [(0, radius), (neck, radius), (neck, 2.5 * radius)]
    return lathe([(0, 0), *np.repeat(corners, 2, axis=0), (length, 0)], axis, colour)


def ball(radius: float, colour: Colour, sides: int = 14) -> Mesh:
    angles = np.linspace(0, np.pi, sides // 2 + 2)
    profile = radius * np.column_stack([np.cos(angles), np.sin(angles)])
    return lathe(profile, (0, 0, 1), colour, sides)


def tube(path: FloatArray, radii: ArrayLike, normal: ArrayLike, colour: Colour) -> Mesh:
    """A round tube along a `path` that lies in the plane with unit `normal`."""
    normal = np.asarray(normal, float)
    sideways = unit(np.cross(np.gradient(path, axis=0), normal))
    angles = np.linspace(0, 2 * np.pi, 12, endpoint=False)[:, None]
    ring = np.cos(angles) * sideways[:, None] + np.sin(angles) * normal
    return skin(path[:, None] + np.reshape(radii, (-1, 1, 1)) * ring, colour)


def plate(corners: ArrayLike, colour: Colour) -> Mesh:
    """A flat convex polygon, seen from the side where its `corners` run anticlockwise."""
    points = np.asarray(corners, float)
    normal = unit(np.cross(points[1] - points[0], points[2] - points[0]))
    count = len(points)
    fan = np.array([(0, i, i + 1) for i in range(1, count - 1)])
    return Mesh(points, np.tile(normal, (count, 1)), np.tile(paint(colour), (count, 1)), fan)


def bezier(controls: ArrayLike, count: int) -> FloatArray:
    """`count` points along the cubic with four `controls`."""
    t = np.linspace(0, 1, count)[:, None]
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3])
    points: FloatArray = weights @ np.asarray(controls, float)
    return points
