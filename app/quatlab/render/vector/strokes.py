"""A pane's lines as runs of points on the page, less the parts that solids hide."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from quatlab.arrays import FloatArray
from quatlab.render.camera import DISTANCE
from quatlab.render.picture import Pane, Strokes

# A line that solids may hide is tested in pieces this many pixels long.
_PIECE_PIXELS, _MOST_PIECES = 1.5, 1000
_OPACITY_LEVELS = 24
# As in polylines.vert.
_YET_TO_COME, _FAR = 0.42, (-0.6, 0.8)


class Run(NamedTuple):
    """Points `(n, 2)` that one pen joins. A single point is a dot."""

    points: FloatArray
    rgba: tuple[float, ...]
    width: float


def runs(pane: Pane, strokes: Strokes, depths: FloatArray | None, ratio: float) -> Iterator[Run]:
    """`depths` has `ratio` pixels to each of the picture's."""
    ends, matrix = strokes.lines.ends, pane.projection @ pane.view
    matrix = matrix if strokes.matrix is None else matrix @ strokes.matrix
    clip = ends[..., :3] @ matrix[:, :3].T + matrix[:, 3]
    ends = _clipped(np.concatenate([clip, ends[..., 3:]], axis=-1))
    tested = depths is not None and not strokes.on_top
    lengths = np.linalg.norm(np.diff(_on_page(pane, ends), axis=1)[:, 0], axis=-1)
    pixels = _PIECE_PIXELS if tested else np.where(ends[:, 0, 7] == ends[:, 1, 7], np.inf, 12)
    counts = np.ceil(lengths / pixels).clip(1, _MOST_PIECES).astype(int)
    source = np.repeat(np.arange(len(ends)), counts)
    order = np.arange(len(source)) - (np.cumsum(counts) - counts)[source]
    shares = ((order[:, None] + (0, 1)) / counts[source, None])[..., None]
    pieces = ends[source, :1] * (1 - shares) + ends[source, 1:] * shares

    middle, places = pieces.mean(axis=1), _on_page(pane, pieces)
    far = ((middle[:, 3] - DISTANCE - _FAR[0]) / (_FAR[1] - _FAR[0])).clip(0, 1)
    opacity = middle[:, 7] * (1 - strokes.depth_cue * far**2 * (3 - 2 * far))
    opacity *= np.where(middle[:, 9] > strokes.now, _YET_TO_COME, 1)
    opacity = np.round(opacity * _OPACITY_LEVELS) / _OPACITY_LEVELS
    corner = np.array(pane.rect[:2])
    seen = (opacity > 0) & (places.max(axis=1) > corner - 9).all(axis=1)
    seen &= (places.min(axis=1) < corner + pane.rect[2:] + 9).all(axis=1)
    if depths is not None and tested:
        x, y = (places.mean(axis=1) * ratio).clip(0, np.array(depths.shape[::-1]) - 1).astype(int).T
        seen &= (middle[:, 2] / middle[:, 3] + 1) / 2 <= depths[y, x] + 1e-4
    pens = np.column_stack([middle[:, 4:7], opacity, middle[:, 8]]).round(3)[seen]
    places, source, is_dot = places[seen], source[seen], lengths[source[seen]] == 0
    joined = np.isclose(places[1:, 0], places[:-1, 1]).all(axis=1) & ~is_dot[1:] & ~is_dot[:-1]
    starts = np.flatnonzero(~(joined & (pens[1:] == pens[:-1]).all(axis=1))) + 1
    for run in np.split(np.arange(len(places)), starts) if len(places) else ():
        corners = run[np.diff(source[run], append=-1) != 0]  # Pieces of one line need no points.
        points = np.vstack([places[run[0], 0], places[corners, 1]])
        *rgba, width = pens[run[0]].tolist()
        yield Run(points[:1] if is_dot[run[0]] else points, tuple(rgba), width)


def _clipped(ends: FloatArray) -> FloatArray:
    """What lies between the near and far planes."""
    for sign in (1, -1):
        room = ends[..., 3] + sign * ends[..., 2]
        kept = (room >= 0).any(axis=1)
        ends, room = ends[kept], room[kept]
        share = np.divide(room, room - room[:, ::-1], out=np.zeros_like(room), where=room < 0)
        ends = ends + share[..., None] * (ends[:, ::-1] - ends)
    return ends


def _on_page(pane: Pane, clip: FloatArray) -> FloatArray:
    half = np.array([pane.rect.width, -pane.rect.height]) / 2
    return np.asarray(clip[..., :2] / clip[..., 3:4] * half + pane.rect.centre)
