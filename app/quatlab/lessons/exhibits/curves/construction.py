"""Squad and the spherical Bézier, built up from slerps.

The keys have no z part, so they and all their slerps lie on an ordinary sphere: the picture is
exact, and not a projection.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import count, pairwise
from typing import Any, ClassVar

import numpy as np

import quatcore as qc
from quatlab.analysis.measures import measure
from quatlab.arrays import FloatArray
from quatlab.document import METHODS, Track
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit, direction
from quatlab.lessons.knobs import Choice, Knob, Slider
from quatlab.render import Camera, Colour, Pane, Rect
from quatlab.views import Shot, Stage
from quatlab.views.parts.headings import speed_text

_SECONDS = 4.0
_ALONG = np.linspace(0, 1, 25)
_SHOWN = {"slerp": "slerp", "squad": "squad", "squad and Bézier": "bezier"}
# The curves take their control points with the signs that they have.
_slerp = partial(qc.slerp, shortest=False)
Arc = tuple[FloatArray, FloatArray]


def _height(knob: str, point: FloatArray) -> dict[str, float]:
    return {knob: float(np.degrees(np.arctan2(point[2], np.hypot(*point[:2]))))}


def _within_reach(height: float, other: float) -> float:
    """The middle keys stay under 90° apart, or slerp would go round the back of the sphere."""
    if height * other >= 0:
        return height
    most = math.floor(math.degrees(math.atan(0.49 / math.tan(math.radians(abs(other))))))
    return math.copysign(min(abs(height), most), height)


def arcs(track: Track, method: str, segment: int, u: float) -> list[list[Arc]]:
    """The ends of each slerp, layer by layer. The curve's point lies on the last."""
    (p, q), (a, b) = (
        track.quats[segment : segment + 2],
        track.curve(method).control_points()[segment],
    )
    layers = [[(p, q), (a, b)] if method == "squad" else list(pairwise([p, a, b, q]))]
    while len(layers[-1]) > 1:
        layers.append(list(pairwise(_slerp(*ends, u) for ends in layers[-1])))
    return layers


class Construction(Exhibit):
    """One segment, with each of its slerps drawn."""

    knobs: ClassVar[dict[str, Knob]] = {
        "second": Slider("Height of the second key", 30, -45, 45, 1, "°"),
        "third": Slider("Height of the third key", 22, -45, 45, 1, "°"),
        "tension": Slider("Bézier tension", 0, -1, 1, 0.05),
        "show": Choice("Show", tuple(_SHOWN)),
    }
    camera = Camera(0, 0)

    @classmethod
    def settled(cls, values: Mapping[str, Any], turned: Mapping[str, Any]) -> Mapping[str, Any]:
        others = {"second": "third", "third": "second"}
        return {
            name: _within_reach(to, {**values, **turned}[others[name]]) if name in others else to
            for name, to in turned.items()
        }

    def motion(self) -> Track:
        second = self.values["second"]
        third = _within_reach(self.values["third"], second)
        self._places = np.array([(-42, -30, 30, 38), (-32, second, third, -36)], float)
        points = direction(*self._places)
        times, quats = np.linspace(0, 3 * _SECONDS, 4), np.pad(points, ((0, 0), (0, 1)))
        track = Track(times, quats, tension=self.values["tension"])
        self._jumps = {
            m: measure(track, m).largest_velocity_jump or 0 for m in ("slerp", "squad", "bezier")
        }
        return track

    def numbers(self, shot: Shot) -> dict[str, str]:
        u = self._segment(shot)[1]
        curves = (self.track.curve(method)(shot.time) for method in ("squad", "bezier"))
        return {f"{m}_jump": speed_text(jump) for m, jump in self._jumps.items()} | {
            "t": formula.fixed(u),
            "blend": formula.fixed(2 * u * (1 - u)),
            "apart": formula.degrees(np.degrees(qc.angle_between(*curves)), 1),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        method, theme = _SHOWN[self.values["show"]], shot.theme
        if method == "bezier":  # Its six slerps need all the room that there is.
            around, height, reach = self._close_up(shot.time)
            raised = replace(shot, camera=shot.camera.orbited(-around, height + 3))
            return [self._sphere(raised, area, method, reach)]
        (left, right), colour = drawing.columns(area, 7, 3), theme.methods[method]
        reading = speed_text(float(self.track.speed(method, shot.time)))
        pane = drawing.stage(shot, right, "Its pose", colour, "", reading, reach=1.05)
        Stage.of(shot).add_model(pane, shot.model, self.track.curve(method)(shot.time), colour)
        return [self._sphere(shot, left, method, 1.05), pane]

    def _close_up(self, time: float) -> list[float]:
        """Degrees round and up to the segment in hand, and the reach. It draws back at a key."""
        chords = np.linalg.norm(np.diff(self.track.quats, axis=0), axis=1)
        middles = (self._places[:, :-1] + self._places[:, 1:]) / 2
        place = np.interp(time / _SECONDS, (0.9, 1.1, 1.9, 2.1), (0, 1, 1, 2))
        # The outer segments stand upright, and a pane is wider than it is high.
        reaches = 0.15 + chords * (0.55, 0.45, 0.55)
        around, up, reach = (np.interp(place, range(3), each) for each in (*middles, reaches))
        return [float(around), float(up), float(reach + 0.3 * abs(np.sin(np.pi * place)))]

    def _segment(self, shot: Shot) -> tuple[int, float]:
        place = min(max(shot.time / _SECONDS, 0), 3)
        return min(int(place), 2), place - min(int(place), 2)

    def _sphere(self, shot: Shot, rect: Rect, method: str, reach: float) -> Pane:
        theme, curve, colour = shot.theme, self.track.curve(method), shot.theme.methods[method]
        note = "unit quaternions with no k part"
        pane = drawing.ball_pane(shot, rect, METHODS[method].title, colour, note, reach)
        for name, key in zip(("second", "third"), self.track.quats[1:3], strict=True):
            self.add_grip(pane, shot, name, key[:3], partial(_height, name))
        if method == "bezier":
            other = self.track.curve("squad")(np.linspace(*self.track.span, 121))
            drawing.line(pane, other[:, :3], theme.methods["squad"], 1.5)
            drawing.legend(pane, ("Bézier", colour), ("Squad", theme.methods["squad"]))

        def arc(p: FloatArray, q: FloatArray, ink: Colour, width: float = 2) -> None:
            drawing.line(pane, _slerp(p, q, _ALONG)[:, :3], ink, width)

        def point(q: FloatArray, ink: Colour, symbol: str = "", lift: float = 17) -> None:
            drawing.dots(pane, 1.004 * q[None, :3], ink, 11)
            if symbol:
                drawing.name(pane, symbol, q[:3], ink, lift)

        drawing.line(pane, curve(np.linspace(*self.track.span, 121))[:, :3], colour, 4, 0.8)
        drawing.dots(pane, self.track.quats[:, :3], theme.text, 11)
        if method != "slerp":
            (segment, u), ink = self._segment(shot), theme.methods
            (p, q) = self.track.quats[segment : segment + 2]
            (a, b) = curve.control_points()[segment]
            layers = arcs(self.track, method, segment, u)
            if method == "squad":
                inks = [[ink["slerp"], ink["lerp"]], [ink["euler"]]]
            else:
                inks = [[ink["lerp"]] * 3, [ink["slerp"]] * 2, [ink["euler"]]]
            numbers = map(str, count(1))
            for depth, (layer, colours) in enumerate(zip(layers, inks, strict=True)):
                for (start, end), shade, symbol in zip(layer, colours, "PA ", strict=False):
                    arc(start, end, shade)
                    if method == "bezier":
                        lift = -20 if depth else 20
                        point(_slerp(start, end, u), shade, next(numbers), lift)
                    elif len(layer) > 1:
                        lift = 17 if symbol == "A" else -17
                        point(_slerp(start, end, u), shade, symbol * (0.1 < u < 0.9), lift)
            for where, symbol in ((p, "p"), (q, "q")):
                point(where, theme.text, symbol, -17)
            for where, symbol in ((a, "a"), (b, "b")):
                point(where, ink["lerp"], symbol)
        drawing.dots(pane, 1.008 * curve(shot.time)[None, :3], colour, 17)
        return pane
