"""Where the keys' dots and handles are, and which is under the cursor."""

from typing import NamedTuple

import numpy as np

from quatlab.arrays import BoolArray
from quatlab.document import Track, sampling
from quatlab.ui.graph.frame import Frame

Place = tuple[float, float]
REACH_PIXELS = 8
# Keys closer than this would hide the curve with their dots.
_DOT_SPACING = 7
# A handle has a slope but no length. It is drawn a third of the way along its segment, but long
# enough to grab and short enough to stay on the graph.
_HANDLE_PIXELS = (22, 80)
_MOST_HANDLED_KEYS = 60


class Dot(NamedTuple):
    """One angle of one key."""

    key: int
    channel: int


class Handle(NamedTuple):
    """One side of a dot's tangent: 0 arrives and 1 leaves."""

    dot: Dot
    side: int
    root: Place
    tip: Place


def keys_in_view(track: Track, frame: Frame) -> slice:
    edges = frame.left - REACH_PIXELS, frame.right + 2 * REACH_PIXELS
    return sampling.keys_between(track, *map(frame.time, edges))


def crowded(track: Track, frame: Frame) -> bool:
    keys = keys_in_view(track, frame)
    return bool(keys.stop - keys.start > (frame.right - frame.left) / _DOT_SPACING)


def place_of(track: Track, frame: Frame, dot: Dot) -> Place:
    return float(frame.x(track.times[dot.key])), float(frame.y(track.degrees[dot.key])[dot.channel])


def dot_at(
    track: Track, frame: Frame, shown: BoolArray, picked: BoolArray, place: Place
) -> Dot | None:
    """The nearest within reach. Of dots that coincide, a picked one, or else the one on top."""
    x, y = place
    keys = sampling.keys_between(track, frame.time(x - REACH_PIXELS), frame.time(x + REACH_PIXELS))
    gaps = np.hypot(frame.x(track.times[keys])[:, None] - x, frame.y(track.degrees[keys]) - y)
    gaps[(gaps > REACH_PIXELS) | ~shown] = np.inf
    if not np.isfinite(gaps).any():
        return None
    key, channel = divmod(int((gaps - picked[keys] - 0.01 * np.arange(3)).argmin()), 3)
    return Dot(keys.start + key, channel)


def dots_in(track: Track, frame: Frame, corner: Place, opposite: Place) -> BoolArray:
    """Which of all the dots `(n, 3)` lie in a box."""
    (left, top), (right, bottom) = np.sort([corner, opposite], axis=0)
    keys = sampling.keys_between(track, frame.time(left), frame.time(right))
    inside, heights = np.zeros((len(track), 3), bool), frame.y(track.degrees[keys])
    inside[keys] = (top <= heights) & (heights <= bottom)
    return inside


def handles(track: Track, frame: Frame, picked: BoolArray) -> list[Handle]:
    """Those of the picked dots in view, on each side that has a segment to shape."""
    keys = keys_in_view(track, frame)
    if crowded(track, frame) or not 0 < picked[keys].any(axis=1).sum() <= _MOST_HANDLED_KEYS:
        return []
    found, rates = [], track.slopes_of(keys)
    for key, channel in (np.argwhere(picked[keys]) + np.array([keys.start, 0])).tolist():
        dot = Dot(key, channel)
        root = place_of(track, frame, dot)
        for side in sides(track, key):
            other = key + 2 * side - 1
            across = (track.times[other] - track.times[key]) * frame.pixels_per_second
            rise = rates[key - keys.start, side, channel] * _path_seconds(track, key, other)
            arm = np.array([across, -rise * frame.pixels_per_degree[channel]]) / 3
            arm *= np.clip(np.hypot(*arm), *_HANDLE_PIXELS) / np.hypot(*arm)
            room = (root[1] if arm[1] < 0 else frame.height - root[1]) - REACH_PIXELS / 2
            if REACH_PIXELS < room < abs(arm[1]):
                arm *= room / abs(arm[1])
            found.append(Handle(dot, side, root, (root[0] + arm[0], root[1] + arm[1])))
    return found


def sides(track: Track, key: int) -> list[int]:
    """The sides of a key on which there is a segment that moves."""
    held = track.held_segments
    return [side for side, at in enumerate((key - 1, key)) if 0 <= at < len(held) and not held[at]]


def handle_at(drawn: list[Handle], place: Place) -> Handle | None:
    def gap(handle: Handle) -> float:
        return float(np.hypot(*np.subtract(handle.tip, place)))

    return min((h for h in reversed(drawn) if gap(h) <= REACH_PIXELS), key=gap, default=None)


def slope_towards(track: Track, frame: Frame, handle: Handle, place: Place) -> float:
    """The degrees a second that point `handle` at `place`, or as nearly as its side allows."""
    (key, channel), direction = handle.dot, 2 * handle.side - 1
    across = direction * max(direction * (place[0] - handle.root[0]), 2)
    rise = (handle.root[1] - place[1]) / frame.pixels_per_degree[channel]
    other = key + direction
    pace = _path_seconds(track, key, other) / (track.times[other] - track.times[key])
    return float(rise / across * frame.pixels_per_second / pace)


def _path_seconds(track: Track, key: int, other: int) -> float:
    return float(track.eased_times[other] - track.eased_times[key])
