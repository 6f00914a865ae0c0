"""The sphere of the inner axis's directions, shaded by how fast the rings must turn there."""

from functools import lru_cache

import numpy as np

import quatcore as qc
from quatlab.analysis import gimbal
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import Mesh, Pose, Track, sampling
from quatlab.render import Box, Colour, Memo, Pane, Rect, Solid, Strokes, Text, Theme, polylines
from quatlab.render.shapes import circle, lathe
from quatlab.render.theme import mix
from quatlab.views.parts.stage import MARGIN, Stage
from quatlab.views.shot import Shot

# The outer ring needs up to this many times the model's speed in each band: 1 / sin(from lock).
GAINS = (1, 1.5, 2, 4, 10)
_SAMPLES, _RADIUS = 400, 0.985


def lock_map(shot: Shot, pose: Pose, rect: Rect, memo: Memo) -> Pane:
    theme, euler, stage = shot.theme, pose.euler, Stage.of(shot)
    outer, _, inner = gimbal.rings(euler, shot.scene.axes)
    own = np.eye(3)[inner.axis]
    whose = "the nose" if own @ shot.scene.axes.forward == 1 else f"the {inner.name} axis"
    pane = stage.pane(rect._replace(y=rect.y + 44, height=max(rect.height - 82, 1)), 1.04, None, 0)
    pane.projection = _widened(pane, rect)
    pane.rect = rect
    pane.add(Solid(_bands(outer.axis, theme), qc.gl.model_matrix(IDENTITY), glow=0.3))
    pane.add(Strokes(_parallels(outer.axis, theme)))
    ink, key = theme.methods[shot.method], (shot.track, shot.method, euler, theme)
    path = memo.get(key, _path, shot.track, shot.method, own, ink)
    here = polylines.dots([1.02 * qc.rotate(pose.q, own)], theme.text, 13)
    pane.strokes += [Strokes(lines, depth_cue=0.75, on_top=True) for lines in (path, here)]
    stage.add_heading(pane, "Lock map", theme.text, note=f"where {whose} points")
    width = (rect.width - 2 * MARGIN) / len(GAINS)
    pane.add(
        Text(
            "ring speed needed, from",
            rect.x + MARGIN,
            rect.bottom - 24,
            theme.quiet,
            12,
            anchor=(0, 1),
        )
    )
    for i, (gain, colour) in enumerate(zip(GAINS, _colours(theme), strict=True)):
        swatch = Rect(rect.x + MARGIN + i * width, rect.bottom - 22, width, 17)
        letters = theme.pane if i > 2 else theme.text
        pane.flat += [
            Box(swatch, colour),
            Text(f"{gain:g}×", *swatch.centre, letters, 12, True, (0.5, 0.5)),
        ]
    return pane


def _widened(pane: Pane, rect: Rect) -> FloatArray:
    """The projection that draws the same in a taller `rect`."""
    projection = pane.projection.copy()
    projection[1] *= pane.rect.height / max(rect.height, 1)
    projection[1] -= (
        2 * (pane.rect.centre[1] - rect.centre[1]) / max(rect.height, 1) * projection[3]
    )
    return projection


def _colours(theme: Theme) -> list[Colour]:
    return [mix(theme.line, theme.warning, share) for share in (0, 0.2, 0.4, 0.7, 1)]


def _edges() -> FloatArray:
    """Of the bands, as angles from one pole to the other."""
    near = np.arcsin(1 / np.array(GAINS[:0:-1]))
    return np.concatenate([[0], near, np.pi - near[::-1], [np.pi]])


@lru_cache(maxsize=4)
def _bands(axis: int, theme: Theme) -> Mesh:
    angles = np.union1d(_edges(), np.linspace(0, np.pi, 20))
    bands = np.searchsorted(GAINS, 1 / np.sin((angles[1:] + angles[:-1]) / 2), "right") - 1
    profile = _RADIUS * np.column_stack([np.cos(angles), np.sin(angles)])
    return lathe(profile, np.eye(3)[axis], [_colours(theme)[band] for band in bands], 32)


@lru_cache(maxsize=4)
def _parallels(axis: int, theme: Theme) -> polylines.Polylines:
    pole, angles = np.eye(3)[axis], np.append(_edges()[1:-1], np.pi / 2)[:, None, None]
    around = circle(pole, np.linspace(0, 2 * np.pi, 49))
    return polylines.polyline(
        0.99 * (np.cos(angles) * pole + np.sin(angles) * around), theme.pane, 1, 0.5
    )


def _path(track: Track, method: str, own: FloatArray, ink: Colour) -> polylines.Polylines:
    if len(track) < 2:
        return polylines.NO_LINES
    times = sampling.plot_times(track, *track.span, _SAMPLES)
    return polylines.polyline(qc.rotate(track.curve(method)(times), own), ink, 3)
