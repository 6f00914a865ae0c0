"""The rotation-space view: every rotation is a point in a ball, and a motion is a path there."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.document import METHODS, sampling
from quatlab.document.frames import time_text
from quatlab.render import GAP, Colour, Memo, Pane, Rect, Strokes, Text, Theme, polylines, text
from quatlab.render.shapes import circle
from quatlab.views.key_handles import KeyDots
from quatlab.views.parts.gizmo import hoop
from quatlab.views.parts.headings import add_legend
from quatlab.views.parts.stage import MARGIN, Stage, add_hint, label
from quatlab.views.parts.tangents import add_key_marks, add_tangents, hint
from quatlab.views.parts.trails import Stretch
from quatlab.views.shot import PROJECTIONS, Shot, Size, SpaceOptions, ViewPicture

_SAMPLES = 1500
_MARKED_KEYS = 40
_LABEL_ROOM = (56, 14)
# A path that moves this far between samples has left the ball, and come back in on the far side.
_LEAP = 0.45
# Below this w, a rotation vector is so near 360° that the least turn sends it round the sphere.
_WHOLE_TURN = -0.999
_ONE_SIGN = {
    "vector": "A point is (x, y, z) of the quaternion with w ≥ 0: along the axis, as far as the "
    "sine of half the angle.",
    "rotvec": "A point lies along the rotation's axis, as far from the centre as its angle.",
    "stereographic": "A point is (x, y, z) / (1 + w), with w ≥ 0. Slerp's paths stay arcs of "
    "circles, and corners keep their angles.",
}
_BOTH_SIGNS = {
    "vector": "A point is the quaternion's (x, y, z), so q and −q lie opposite each other.",
    "rotvec": "A point lies along the axis, as far out as the angle. Where q turns by θ, −q turns "
    "by 360° − θ about the opposite axis.",
    "stereographic": "A point is (x, y, z) / (1 + w). One of q and −q is inside the sphere, and "
    "the other outside, as far as infinity.",
}
_ANTIPODES = (
    "Opposite points of the surface are one half turn: a path that leaves comes back there."
)
_LEGEND = "Rings are keys. Small dots on stalks are control points."


def project(q: FloatArray, options: SpaceOptions) -> FloatArray:
    """Where unit quaternions `(..., 4)` are drawn. Those too far out to draw are NaN."""
    return _place(q if options.both_signs else np.where(q[..., :1] < 0, -q, q), options)


@dataclass(frozen=True)
class _InBall:
    options: SpaceOptions

    def __call__(self, q: FloatArray, key: FloatArray, time: float) -> FloatArray:
        if not self.options.both_signs:
            return _place(-q if key[0] < 0 else q, self.options)
        lost = self.options.projection == "rotvec" and key[0] < _WHOLE_TURN
        return _place(q, self.options) * (np.nan if lost else 1)


def _place(q: FloatArray, options: SpaceOptions) -> FloatArray:
    """With no change of sign, so that it is smooth across the half turns."""
    scale = _half_turn_radius(options)
    if options.projection == "vector":
        return q[..., 1:]
    if options.projection == "rotvec":
        return scale * qc.log(q)[..., 1:] / (np.pi / 2)
    return scale * q[..., 1:] / np.where(q[..., :1] < -0.75, np.nan, 1 + q[..., :1])


def _half_turn_radius(options: SpaceOptions) -> float:
    return 0.5 if options.both_signs and options.projection != "vector" else 1


class SpaceView:
    """The ball with its paths, beside the model."""

    def __init__(self) -> None:
        self._memo = Memo()

    def picture(self, shot: Shot, size: Size) -> ViewPicture:
        (width, height), theme = size, shot.theme
        stage = Stage.of(shot)
        side = min(0.3 * width, 380)
        pane = stage.pane(Rect(0, 0, width - side - GAP, height), 1.2, None, 0)
        beside = stage.headed_pane(Rect(width - side, 0, side, height), 1.25)
        picture = ViewPicture(*size, theme.window, [pane, beside])
        track, methods = shot.track, shot.compare.methods
        _add_ball(pane, shot)
        stretch = Stretch.around(track, shot.time)
        for layer, method in enumerate(methods):
            thickness = 2 + 3.5 * (len(methods) - 1 - layer) / len(methods)
            if len(track) > 1:
                key = stretch, method, thickness, shot.space, theme
                path = self._memo.get(key, _path, *key)
                pane.add(Strokes(path, now=shot.time - stretch.span[0], depth_cue=0.3))
        if 0 < stretch.stop - stretch.first <= _MARKED_KEYS:
            picture.keys.append(_add_keys(pane, shot, stretch))
        for method in methods:
            q = shot.held.q if shot.held else track.curve(method)(shot.time)
            colour = theme.methods[method]
            places = _visible(project(_signed(q[None], shot.space), shot.space))
            pane.add(
                Strokes(polylines.dots(places, theme.pane, 17) + polylines.dots(places, colour, 13))
            )
        followed = shot.method if shot.method in methods else methods[0]
        q = shot.pose(followed).q
        stage.add_model(beside, shot.model, q, theme.methods[followed])
        stage.add_heading(
            beside, METHODS[followed].title, theme.methods[followed], note="the pose at its point"
        )
        if shot.interactive and followed == shot.method:
            picture.tangents += add_tangents(pane, shot, stretch, _InBall(shot.space), self._memo)
            add_hint(pane, hint(shot, stretch, picture.tangents), theme.quiet, MARGIN)
        picture.choices += add_legend(pane, shot, methods)
        _add_words(pane, shot)
        picture.panes.append(stage.add_compass(beside))
        self._memo.sweep()
        return picture


def _signed(quats: FloatArray, options: SpaceOptions) -> FloatArray:
    return np.concatenate([quats, -quats]) if options.both_signs else quats


def _visible(points: FloatArray) -> FloatArray:
    return np.asarray(points[~np.isnan(points[:, 0])])


def _unbroken(line: polylines.Polylines) -> polylines.Polylines:
    return polylines.Polylines(
        line.ends[np.linalg.norm(line.ends[:, 0, :3] - line.ends[:, 1, :3], axis=1) < _LEAP]
    )


def _path(
    stretch: Stretch, method: str, width: float, options: SpaceOptions, theme: Theme
) -> polylines.Polylines:
    track, colour = stretch.track, theme.methods[method]
    if track.jumps(method):
        return polylines.NO_LINES
    times = sampling.path_times(track, method, stretch.keys, _SAMPLES)
    quats, drawn = track.curve(method)(times), polylines.NO_LINES
    for sign in (1, -1) if options.both_signs else (1,):
        points, opacity = project(sign * quats, options), 1 if sign > 0 else 0.55
        wide = width if sign > 0 else 1.3
        line = polylines.polyline(points, colour, wide, opacity, times - times[0])
        drawn += _unbroken(stretch.without_jumps(line))
    if len(track) <= _MARKED_KEYS:
        drawn += _stalks(stretch, method, options, colour)
    return drawn


def _stalks(
    stretch: Stretch, method: str, options: SpaceOptions, colour: Colour
) -> polylines.Polylines:
    """Each control point, joined to its key."""
    track = stretch.track
    controls = track.curve(method).control_points()
    if not len(controls):
        return polylines.NO_LINES
    middles = (track.times[:-1] + np.diff(track.times) / 2)[track.column("long_way")[:-1]]
    keys = track.curve(method)(np.union1d(track.times, middles))
    drawn = polylines.dots(_visible(project(controls.reshape(-1, 4), options)), colour, 6)
    if len(keys) == len(controls) + 1:
        ends = np.stack([keys[:-1], keys[1:]], axis=1)
        arcs = qc.slerp(ends[..., None, :], controls[..., None, :], np.linspace(0, 1, 9))
        drawn += _unbroken(polylines.polyline(project(arcs, options), colour, 1, 0.8))
    return drawn


def _add_keys(pane: Pane, shot: Shot, stretch: Stretch) -> KeyDots:
    quats = shot.track.quats[stretch.keys]
    theme, places = shot.theme, project(_signed(quats, shot.space), shot.space)
    rings = polylines.dots(_visible(places), theme.text, 11) + polylines.dots(
        _visible(places), theme.pane, 6
    )
    pane.add(Strokes(rings))
    labelled = np.empty((0, 2))
    for i, place in enumerate(places[: len(quats) * (len(quats) <= 12)]):
        if np.isnan(place).any():
            continue
        at = pane.project(place)
        if not (np.abs(labelled - at) < _LABEL_ROOM).all(axis=1).any():
            labelled = np.vstack([labelled, at])
            time = float(shot.track.times[stretch.first + i])
            words = time_text(time, shot.counted_fps) if shot.counted_fps else f"{time:.3g} s"
            label(pane, words, place, theme.text, 11, lift=15)
    indices = np.resize(np.arange(stretch.first, stretch.stop), len(places))
    dots = KeyDots(pane, indices[~np.isnan(places[:, 0])], _visible(places))
    add_key_marks(shot, dots)
    return dots


def _add_ball(pane: Pane, shot: Shot) -> None:
    theme, radius, (right, up, back) = shot.theme, _half_turn_radius(shot.space), pane.view[:3, :3]
    pane.strokes += [
        Strokes(_frame(theme, radius), depth_cue=0.6),
        hoop(back, 1.01 * radius, theme.quiet, 1.5),
    ]
    corner = (right - up) / np.sqrt(2)
    label(pane, "180°", 1.13 * radius * corner, theme.quiet, 12)
    if radius < 1 and shot.space.projection == "rotvec":
        pane.add(hoop(back, 1.01, theme.line, 1.5))
        label(pane, "360°", 1.13 * corner, theme.quiet, 12)
    for letter, tip, colour in zip("XYZ", 1.12 * np.eye(3), theme.axes, strict=True):
        label(pane, letter, tip, colour, 14)


def _add_words(pane: Pane, shot: Shot) -> None:
    area, options = pane.rect, shot.space
    room = min((area.width - area.height / 1.2) / 2 - MARGIN, 280)
    words = [(_BOTH_SIGNS if options.both_signs else _ONE_SIGN)[options.projection]]
    words += ["Fine paths are −q." if options.both_signs else _ANTIPODES, _LEGEND]
    x, y = area.right - MARGIN, 10.0
    if room < 150:
        pane.add(Text(PROJECTIONS[options.projection], x, y, shot.theme.text, 14, True, (1, 0)))
        return
    pane.add(Text(PROJECTIONS[options.projection], x - room, y, shot.theme.text, 16, True))
    for sentence in words:
        pane.add(Text(sentence, x - room, y + 26, shot.theme.quiet, 12, wrap=room))
        y += text.measure(sentence, 12, wrap=room)[1] + 8


@lru_cache(maxsize=4)
def _frame(theme: Theme, radius: float) -> polylines.Polylines:
    drawn, around = polylines.NO_LINES, np.linspace(0, 2 * np.pi, 73)
    for axis, colour in zip(np.eye(3), theme.axes, strict=True):
        drawn += polylines.polyline(radius * circle(axis, around), theme.line, 1.2)
        drawn += polylines.polyline([-axis, 0 * axis, 1.05 * axis], colour, 1.2, [0.25, 0.6, 0.9])
    return drawn
