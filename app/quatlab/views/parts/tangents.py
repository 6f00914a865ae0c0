"""Selected keys and their tangents, wherever a view draws rotations as points."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import partial
from typing import Protocol

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray, IndexArray
from quatlab.document import METHODS, Track
from quatlab.render import Box, Colour, Memo, Pane, Rect, Strokes, polylines
from quatlab.views.key_handles import KeyDots, TangentHandle
from quatlab.views.parts.trails import Stretch
from quatlab.views.shot import Shot

_SHAPED = ("squad", "bezier", "spline")
# The handles of more keys than this would bury the path.
_MOST_KEYS = 12
_NUDGE_RADIANS = 1e-5
_NUDGES = qc.from_rotvec(_NUDGE_RADIANS * np.vstack([np.eye(3), -np.eye(3), np.zeros(3)]))


class Placing(Hashable, Protocol):
    """Where a view draws rotations. It equals any that draws them alike."""

    def __call__(self, q: FloatArray, key: FloatArray, time: float) -> FloatArray:
        """Points `(..., 3)` for quaternions close to the `key` at `time`, with no jump.

        NaN is out of sight.
        """


@dataclass(frozen=True, eq=False)
class _Tangent:
    """One side of a key's tangent, with the fields of its `TangentHandle`."""

    key: int
    side: int
    by_hand: bool
    broken: bool
    anchor: FloatArray
    lever: FloatArray
    velocity: FloatArray


def selected_keys(shot: Shot, stretch: Stretch) -> IndexArray:
    if not shot.interactive or shot.selected is None or stretch.borrowed:
        return np.empty(0, np.intp)
    return np.flatnonzero(shot.selected[stretch.keys]) + stretch.first


def add_tangents(
    pane: Pane, shot: Shot, stretch: Stretch, placing: Placing, memo: Memo
) -> list[TangentHandle]:
    """Draw the working method's tangents at the selected keys, and give their handles.

    A tip that was set by hand is filled, and a broken one is square.
    """
    keys = selected_keys(shot, stretch)
    if shot.method not in _SHAPED or len(shot.track) < 2 or not 0 < len(keys) <= _MOST_KEYS:
        return []
    about, theme = (shot.track, shot.method, tuple(keys.tolist()), placing), shot.theme
    tangents = memo.get(about, _tangents, *about)
    if not tangents:
        return []
    handles = [
        TangentHandle(pane, shot.method, t.key, t.side, t.broken, t.anchor, t.lever, t.velocity)
        for t in tangents
    ]
    lit = tuple(shot.hovered == handle.name for handle in handles)
    inks = tuple(theme.warning if tangent.by_hand else theme.accent for tangent in tangents)
    sticks, tips = memo.get((about, inks, lit), _sticks, handles, inks, lit)
    pane.add(Strokes(sticks, on_top=True))
    for tangent, place, ink, large in zip(tangents, _places(pane, tips), inks, lit, strict=True):
        size = 14 if large else 10
        _add_mark(pane, place, size + 2, theme.pane, tangent.broken)
        _add_mark(pane, place, size, ink, tangent.broken)
        if not tangent.by_hand:
            _add_mark(pane, place, size - 4, theme.pane)
    return handles


def _tangents(track: Track, method: str, keys: tuple[int, ...], placing: Placing) -> list[_Tangent]:
    # Asking for these keys alone spares building the whole curve of a long recording.
    path, times, held, found = track.path(method), track.eased_times, track.held_segments, []
    moments = list[float]()
    for key, q in zip(keys, path(times[list(keys)]), strict=True):
        time = float(track.times[key])
        points = placing(qc.multiply(_NUDGES, q), q, time)
        anchor, jacobian = points[6], (points[:3] - points[3:6]).T / (2 * _NUDGE_RADIANS)
        if not np.isfinite(jacobian).all():
            continue
        given = np.full((2, 3), np.nan) if track.velocities is None else track.velocities[key]
        by_hand = not np.isnan(given).all()
        broken = by_hand and not np.allclose(*given)
        for side, way in enumerate((-1, 1)):
            segment = (key + side - 1) % len(held) if track.closed else key + side - 1
            if 0 <= segment < len(held) and not held[segment]:
                start, end = times[segment : segment + 2].tolist()
                moments.append(start if side else np.nextafter(end, -np.inf))
                lever = way * (end - start) / 3 * jacobian  # As long as a Bézier handle.
                found.append(partial(_Tangent, key, side, by_hand, broken, anchor, lever))
    return [made(v) for made, v in zip(found, path.angular_velocity(moments), strict=True)]


def _sticks(
    handles: list[TangentHandle], inks: tuple[Colour, ...], lit: tuple[bool, ...]
) -> tuple[polylines.Polylines, FloatArray]:
    """The lines, and their tips."""
    drawn = polylines.NO_LINES
    for handle, ink, wide in zip(handles, inks, lit, strict=True):
        drawn += polylines.segments([(handle.anchor, handle.tip)], ink, 3 if wide else 1.8)
    return drawn, drawn.ends[:, 1, :3]


def add_key_marks(shot: Shot, dots: KeyDots) -> None:
    """Over the keys' dots: which are selected, and which is under the cursor."""
    if not shot.interactive or shot.selected is None:
        return
    selected, theme = shot.selected[dots.indices], shot.theme
    if not (selected.any() or over_key(shot)):
        return
    places = _places(dots.pane, dots.points)
    for key, place, chosen in zip(dots.indices.tolist(), places, selected, strict=True):
        lit = shot.hovered == ("key", key)
        if chosen or lit:
            _add_mark(dots.pane, place, 18 if lit else 14, theme.text)
            _add_mark(dots.pane, place, 12 if lit else 10, theme.accent if chosen else theme.pane)


def hint(shot: Shot, stretch: Stretch, handles: list[TangentHandle], unasked: bool = False) -> str:
    """What can be done next with the keys. Unless `unasked`, it waits until one is in use."""
    lit = next((handle for handle in handles if handle.name == shot.hovered), None)
    if lit and lit.edge_on:
        return "This handle is seen edge-on: orbit the camera to swing it freely."
    if handles:
        return (
            "With Shift, this side moves alone."
            if lit and not lit.broken
            else "Drag a handle to shape the path."
        )
    count = len(selected_keys(shot, stretch))
    if shot.method not in _SHAPED:
        titles = [METHODS[method].title for method in _SHAPED]
        names = f"{', '.join(titles[:-1])} and {titles[-1]}"
        return f"Click to select. {names} have handles here." if over_key(shot) else ""
    if count > _MOST_KEYS and (unasked or over_key(shot)):
        return f"Select {_MOST_KEYS} keys or fewer to see their handles."
    wanted = unasked or over_key(shot)
    return (
        "Select a key to shape the path there."
        if wanted and not count and len(shot.track) > 1
        else ""
    )


def over_key(shot: Shot) -> bool:
    return isinstance(shot.hovered, tuple) and shot.hovered[0] == "key"


def _places(pane: Pane, points: FloatArray) -> list[list[float]]:
    """On whole pixels, where a small mark stays round."""
    return list(pane.project(points).round().tolist())


def _add_mark(
    pane: Pane, place: list[float], size: float, colour: Colour, square: bool = False
) -> None:
    rect = Rect(place[0] - size / 2, place[1] - size / 2, size, size)
    pane.add(Box(rect, colour, radius=1.5 if square else size / 2))
