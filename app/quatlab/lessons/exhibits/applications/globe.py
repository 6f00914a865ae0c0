"""A route through cities, as the path of a turning globe's X axis."""

import re
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.document import EulerOrder, Track
from quatlab.document.mesh import unit
from quatlab.errors import InputError
from quatlab.formats.media import geojson
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit, direction
from quatlab.lessons.exhibits.applications import land
from quatlab.lessons.knobs import Choice, File, Knob, Lines, entries
from quatlab.render import Camera, Colour, Pane, Rect, Solid, Strokes, Theme, polylines
from quatlab.render.shapes import across
from quatlab.render.theme import mix
from quatlab.views import Shot
from quatlab.views.parts.stage import label, sheet

_CITIES = (
    "London, 51.5, -0.1\nVancouver, 49.3, -123.1\nTokyo, 35.7, 139.7\n"
    "Sydney, -33.9, 151.2\nNairobi, -1.3, 36.8"
)
_ANGLE = r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))\s*°?\s*"
_CITY = re.compile(rf"(.*?)[,;\s]\s*{_ANGLE}([NS]?)[,;\s]\s*{_ANGLE}([EW]?)", re.IGNORECASE)
_LEG_SECONDS, _SAMPLES_PER_LEG = 3.0, 96
_EARTH_KILOMETRES = 6371
_SHOWN = {
    "slerp and Euler": ("euler", "slerp"),
    "slerp and lerp": ("lerp", "slerp"),
    "slerp and squad": ("slerp", "squad"),
    "with and without twist": ("twisted", "slerp"),
}
_TITLES = {"euler": "Blending latitude and longitude", "twisted": "Slerp between north-up keys"}
_EXAMPLES = {
    "Five cities": _CITIES,
    "Far apart": "Lima, -12.0, -77.0\nBeijing, 39.9, 116.4\nCape Town, -33.9, 18.4",
    "Close together": "Lisbon, 38.7, -9.1\nHelsinki, 60.2, 24.9\nCairo, 30.0, 31.2",
    "Along the equator": "Quito, 0, -78.5\nKampala, 0, 32.6\nSingapore, 0, 103.8",
    "A zigzag": "Lima, -12, -77\nOslo, 60, 11\nCape Town, -34, 18\nDelhi, 29, 77\nPerth, -32, 116",
}


@dataclass(frozen=True)
class City:
    """A named place on the globe."""

    name: str
    latitude: float
    longitude: float


def cities(typed: str) -> list[City]:
    found = []
    for number, line in entries(typed, 2, 30, "cities"):
        parts = _CITY.fullmatch(" " + line[:200].replace("−", "-"))
        if not parts:
            raise InputError(f"Line {number}: write name, latitude, longitude")
        north, east = (
            float(parts[i]) * (-1 if parts[i + 1].upper() in ("S", "W") else 1) for i in (2, 4)
        )
        if abs(north) > 90 or abs(east) > 360:
            raise InputError(f"Line {number}: a latitude is at most 90°, and a longitude 360°.")
        found.append(City(parts[1].strip(" ,;"), north, east))
    return found


class Globe(Exhibit):
    """The route on the globe and on a map."""

    knobs: ClassVar[dict[str, Knob]] = {
        "cities": Lines("City, latitude, longitude", _CITIES, cities, _EXAMPLES),
        "show": Choice("Show", tuple(_SHOWN)),
        "outline": File("Load an outline (GeoJSON)…", geojson.SUFFIXES, geojson.read),
    }
    camera = Camera(0, 0)

    def motion(self) -> Track:
        self._cities = cities(self.values["cities"])
        east, north = np.array([(city.longitude, city.latitude) for city in self._cities]).T
        self._points = direction(east, north)
        angles = np.column_stack([np.unwrap(east, period=360), -north, 0 * east])
        # Each key is the last one carried along the great circle, with no twist about the vertical.
        quats = [EulerOrder().rotation(angles[0])]
        for a, b in zip(self._points, self._points[1:], strict=False):
            normal = np.cross(a, b)
            sine = float(np.linalg.norm(normal))
            turn = qc.from_axis_angle(
                normal if sine > 1e-12 else across(a)[0], np.arctan2(sine, a @ b)
            )
            quats.append(qc.multiply(turn, quats[-1]))
        times = np.arange(len(east), dtype=np.float64) * _LEG_SECONDS
        track = Track(times, np.array(quats))
        plain = Track(times, EulerOrder().rotation(angles), angles)
        self._curves = {m: track.curve(m) for m in ("lerp", "slerp", "squad")} | {
            "euler": plain.curve("euler"),
            "twisted": plain.curve("slerp"),
        }
        self._times = np.linspace(0, times[-1], (len(times) - 1) * _SAMPLES_PER_LEG + 1)
        self._paths = {method: self.where(method, self._times) for method in self._curves}
        return track

    def where(self, method: str, times: FloatArray | float) -> FloatArray:
        return qc.rotate(self._curves[method](times), (1, 0, 0))

    def numbers(self, shot: Shot) -> dict[str, str]:
        def kilometres(path: FloatArray) -> str:
            chords = np.linalg.norm(np.diff(path, axis=0), axis=1).clip(0, 2)
            return f"{round(2 * np.arcsin(chords / 2).sum() * _EARTH_KILOMETRES, -1):,.0f} km"

        pair = np.array([self.where(method, shot.time) for method in ("lerp", "slerp")])
        east, north = _degrees(pair[1])
        return {f"{method}_length": kilometres(path) for method, path in self._paths.items()} | {
            "apart": kilometres(pair),
            "latitude": formula.degrees(north, 1),
            "longitude": formula.degrees(east, 1),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        theme, (top, bottom) = shot.theme, drawing.rows(area, 2, 3)
        methods = _SHOWN[self.values["show"]]
        note = "it turns to follow the route"
        globe = drawing.stage(shot, top, "The globe", theme.text, note, reach=1.02, floor=None)
        east, north = _degrees(self.where("squad", shot.time))
        matrix = qc.gl.model_matrix(qc.from_euler(np.radians([0.6 * north, -east, 0]), "YZX"))
        globe.add(Solid(drawing.sphere(), matrix, mix(theme.pane, theme.accent, 0.12), glow=0.5))
        globe.add(Strokes(drawing.graticule(theme.quiet), matrix))
        globe.add(Strokes(self.memo.get(theme, self._lines, theme, None), matrix))

        flat = sheet(bottom, theme.pane)
        width = max(min(bottom.width - 8, 2 * (bottom.height - 6)), 2)
        chart = Rect(bottom.centre[0] - width / 2, bottom.centre[1] - width / 4, width, width / 2)
        if self.values["outline"] is None:
            ink, placing = (
                mix(theme.pane, theme.quiet, 0.3),
                np.diag([width / 360, -width / 360, 1, 1]),
            )
            placing[:3, 3] = *chart.centre, -0.5
            globe.add(Solid(land.on_globe(), matrix, mix(theme.pane, theme.quiet, 0.4), glow=0.6))
            flat.add(Solid(land.on_map(), placing, ink, glow=0.6))
        flat.add(Strokes(self.memo.get((theme, chart), self._lines, theme, chart)))
        for city, point in zip(self._cities, self._points, strict=True):
            label(flat, city.name, _mapped(point, chart), theme.text, 13, lift=13)
            turned = matrix[:3, :3] @ point
            if turned @ globe.view[2, :3] > 0.2:
                label(globe, city.name, turned, theme.text, 14, lift=15)
        for layer, method in enumerate(methods):
            here, colour = self.where(method, shot.time), _colour(theme, method)
            drawing.dots(globe, [1.02 * matrix[:3, :3] @ here], colour, 17 - 5 * layer)
            drawing.dots(flat, [_mapped(here, chart)], colour, 13 - 4 * layer)
        titles = ((_TITLES.get(m, m.capitalize()), _colour(theme, m)) for m in methods)
        drawing.legend(globe, *titles)
        return [globe, flat]

    def _lines(self, theme: Theme, chart: Rect | None) -> polylines.Polylines:
        """All that stays still, on the globe or else on the map."""

        def placed(points: FloatArray) -> FloatArray:
            return 1.003 * points if chart is None else _mapped(points, chart)

        def unbroken(drawn: polylines.Polylines) -> polylines.Polylines:
            leaps = np.abs(drawn.ends[:, 0, 0] - drawn.ends[:, 1, 0]) > (
                chart.width / 2 if chart else 9
            )
            return polylines.Polylines(drawn.ends[~leaps])

        drawn = polylines.NO_LINES
        if chart:
            xs, ys = np.linspace(chart.x, chart.right, 13), np.linspace(chart.y, chart.bottom, 7)
            grid = np.stack([*np.meshgrid(xs, ys), np.zeros((7, 13))], axis=-1)
            drawn += polylines.polyline(grid, theme.line, 1) + polylines.polyline(
                grid.swapaxes(0, 1), theme.line, 1
            )
        if (outline := self.values["outline"]) is not None:
            ends = direction(outline[..., 0], outline[..., 1])
            drawn += unbroken(polylines.segments(placed(ends), theme.text, 1, 0.7))
        for layer, method in enumerate(_SHOWN[self.values["show"]]):
            path, colour = placed(self._paths[method]), _colour(theme, method)
            size = (0.9 if chart else 0.7) * (1.4 - 0.5 * layer)
            drawn += unbroken(polylines.polyline(path, colour, 2.4 * size))
            # Each has its ticks on its own side, so that those of one route do not merge.
            points, every = self._paths[method], slice(None, None, _SAMPLES_PER_LEG // 6)
            side = (0.07 - 0.14 * layer) * unit(np.cross(points, np.gradient(points, axis=0)))
            ticks = np.stack([points, unit(points + side)], axis=1)[every]
            drawn += unbroken(polylines.segments(placed(ticks), colour, 2.5))
        return drawn + polylines.dots(placed(1.004 * self._points), theme.text, 6 if chart else 10)


def _colour(theme: Theme, method: str) -> Colour:
    return theme.methods.get(method, theme.methods["spline"])


def _degrees(points: FloatArray) -> FloatArray:
    """Longitudes and latitudes, along the first axis."""
    x, y, z = np.moveaxis(unit(points), -1, 0)
    return np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])


def _mapped(points: FloatArray, chart: Rect) -> FloatArray:
    east, north = _degrees(points) * chart.width / 360
    return np.stack([chart.centre[0] + east, chart.centre[1] - north, 0 * east], axis=-1)
