"""Rough continents, good to a few degrees: enough to know where on the globe one is."""

from functools import cache

import numpy as np

from quatlab.arrays import FloatArray
from quatlab.document import Mesh
from quatlab.lessons.exhibit import direction
from quatlab.render.shapes import ACCENT, paint

# Each coast is a list of longitudes and latitudes.
_COASTS = {
    "North America": """-168 66 -157 71 -128 70 -110 68 -95 70 -84 68 -94 60 -82 53 -77 55 -78 62
        -65 59 -56 52 -66 49 -62 45 -71 42 -76 35 -81 31 -80 25 -84 30 -95 29 -98 23 -95 18 -87 21
        -88 16 -83 15 -82 9 -77 9 -80 7 -86 11 -93 15 -105 19 -114 31 -110 23 -118 33 -124 40
        -123 49 -135 58 -148 61 -163 55 -158 59 -166 61""",
    "South America": """-77 8 -72 12 -61 10 -51 4 -49 -1 -35 -6 -39 -14 -41 -22 -48 -26 -54 -35
        -62 -39 -68 -50 -66 -55 -75 -51 -73 -37 -70 -19 -76 -14 -81 -5 -80 1""",
    "Greenland": "-72 78 -58 82 -25 83 -19 76 -23 70 -39 65 -44 60 -52 65 -57 75",
    "Baffin Island": "-89 73 -76 73 -62 67 -66 62 -77 65 -74 68",
    "Africa": """-6 36 10 37 11 34 19 30 22 33 32 31 38 18 44 11 51 12 47 4 39 -5 41 -15 35 -21
        33 -28 27 -34 19 -35 12 -18 13 -10 9 -1 9 4 4 6 -8 4 -17 13 -16 23 -10 30""",
    "Madagascar": "49 -12 50 -16 47 -25 44 -24 44 -17",
    "Eurasia": """-9 37 -9 43 -1 44 -4 48 8 54 9 57 11 54 21 55 24 59 30 60 22 60 21 63 25 65 22 66
        17 62 18 59 13 55 11 59 6 58 5 62 15 68 26 71 41 67 60 69 72 72 104 78 113 74 140 72 160 70
        180 69 180 63 164 60 162 55 157 51 156 57 160 61 143 59 136 55 141 52 135 43 128 40 129 35
        126 35 124 40 118 39 122 30 117 23 106 20 109 13 105 9 100 13 104 1 98 8 97 17 91 22 81 15
        78 8 72 21 66 25 57 26 49 30 52 24 57 25 60 22 55 17 44 13 39 21 33 30 36 36 27 37 26 41
        22 37 19 42 13 46 13 43 18 40 16 38 15 40 9 44 3 43 -2 37""",
    "Britain": "-5 50 1 51 0 54 -3 59 -6 58 -3 54",
    "Ireland": "-10 52 -6 52 -6 55 -9 55",
    "Iceland": "-23 64 -18 63 -14 65 -16 66 -23 66",
    "Japan": "130 31 135 33 141 36 142 41 145 43 142 45 140 42 139 38 131 35",
    "Sumatra and Java": "95 5 104 -1 106 -6 114 -7 114 -9 105 -7 101 -3",
    "Borneo": "109 1 117 7 119 4 116 -4 110 -3",
    "New Guinea": "131 -1 142 -3 150 -10 139 -8 137 -5",
    "Australia": """114 -22 122 -18 126 -14 132 -12 137 -12 136 -15 141 -17 142 -11 146 -19 153 -26
        150 -37 143 -39 138 -35 131 -31 116 -35""",
    "New Zealand": "173 -35 178 -38 174 -42 170 -47 166 -46 173 -40",
    "Antarctica": """-180 -90 180 -90 180 -78 164 -77 169 -71 135 -66 90 -66 70 -69 54 -66 0 -70
        -35 -78 -61 -74 -58 -64 -75 -72 -135 -75 -160 -78 -180 -78""",
}
# A triangle with shorter sides than this stays above the sea when it is laid on the globe.
_LONGEST_DEGREES = 14


@cache
def on_map() -> Mesh:
    """With longitudes for X, and latitudes for Y."""
    places = np.pad(_triangles().reshape(-1, 2), ((0, 0), (0, 1)))
    return _mesh(places, np.tile((0.0, 0, 1), (len(places), 1)))


@cache
def on_globe() -> Mesh:
    done, waiting = [], _triangles()
    while len(waiting):
        sides = np.linalg.norm(waiting - np.roll(waiting, -1, axis=1), axis=2)
        long = sides.max(axis=1) > _LONGEST_DEGREES
        done.append(waiting[~long])
        first = (sides.argmax(axis=1)[long, None] + np.arange(3)) % 3
        a, b, c = np.take_along_axis(waiting[long], first[..., None], axis=1).swapaxes(0, 1)
        halves = (a, (a + b) / 2, c), ((a + b) / 2, b, c)
        waiting = np.concatenate([np.stack(half, axis=1) for half in halves])
    points = direction(*np.concatenate(done).reshape(-1, 2).T)
    return _mesh(0.997 * points, points)


@cache
def _triangles() -> FloatArray:
    from mapbox_earcut import triangulate_float64

    coasts = [np.array(coast.split(), float).reshape(-1, 2) for coast in _COASTS.values()]
    corners = [c[triangulate_float64(c, np.array([len(c)], np.uint32))] for c in coasts]
    return np.concatenate(corners).reshape(-1, 3, 2)


def _mesh(points: FloatArray, normals: FloatArray) -> Mesh:
    colours = np.tile(paint(ACCENT), (len(points), 1))
    return Mesh(points, normals, colours, np.arange(len(points)).reshape(-1, 3), two_sided=True)
