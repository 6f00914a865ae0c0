"""The paths that a model's nose and wingtip take, or the tip of a joint."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Protocol

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray, IndexArray
from quatlab.document import Track, sampling
from quatlab.render import Colour, Strokes, Theme, polylines, scales
from quatlab.render.theme import mix
from quatlab.views.shot import Shot

# A long recording shows only the keys around the playhead, so a frame's cost does not grow with it.
_ALL_KEYS = 2000
_KEYS_PER_BLOCK = 210
_SAMPLES = 1200
_DOTS = 90
# Beyond this many, key markers would bury the path. So would large ones on keys this close.
_MARKED_KEYS = 60
_CROWDED = 0.15


class Tracer(Hashable, Protocol):
    """A point that leaves a trail. It equals any that leaves the same one."""

    carried: ClassVar[bool]
    """Whether it moves even while its own rotation stays the same."""

    def __call__(self, q: FloatArray, times: FloatArray) -> FloatArray:
        """Where it is, `(..., 3)`, if turned by `q` at `times`."""


@dataclass(frozen=True)
class ModelPoint:
    """A tracer on a lone model."""

    point: tuple[float, ...]
    carried: ClassVar[bool] = False

    def __call__(self, q: FloatArray, times: FloatArray) -> FloatArray:
        return qc.rotate(q, self.point)


@dataclass(frozen=True)
class Stretch:
    """The keys of a track whose trail is on show."""

    track: Track
    first: int
    stop: int
    counted_fps: float | None = None
    borrowed: bool = False
    """Whether the track is another joint's, which lends its times to one with no motion."""
    dots: int = _DOTS
    """About how many equal steps of time are marked."""

    @classmethod
    def around(cls, track: Track, time: float, counted_fps: float | None = None) -> "Stretch":
        if len(track) <= _ALL_KEYS:
            return cls(track, 0, len(track), counted_fps)
        block = int(np.searchsorted(track.times, time)) // _KEYS_PER_BLOCK
        first, stop = (block - 1) * _KEYS_PER_BLOCK, (block + 2) * _KEYS_PER_BLOCK
        return cls(track, max(first, 0), min(stop, len(track)), counted_fps)

    def leaps_from(self, other: "Stretch") -> bool:
        return self.track is other.track and abs(self.first - other.first) > _KEYS_PER_BLOCK

    @property
    def keys(self) -> slice:
        return slice(self.first, self.stop)

    @property
    def span(self) -> tuple[float, float]:
        return float(self.track.times[self.first]), float(self.track.times[self.stop - 1])

    @property
    def dot_seconds(self) -> float:
        start, end = self.span
        if not self.counted_fps:
            return scales.round_step((end - start) / self.dots)
        return (
            max(scales.round_step((end - start) * self.counted_fps / self.dots), 1)
            / self.counted_fps
        )

    @property
    def dot_text(self) -> str:
        if not self.counted_fps:
            return f"a dot every {self.dot_seconds:g} s"
        frames = round(self.dot_seconds * self.counted_fps)
        return "a dot every frame" if frames == 1 else f"a dot every {frames} frames"

    @property
    def marked(self) -> IndexArray:
        """The keys that have dots on a trail."""
        few = self.stop - self.first <= _MARKED_KEYS and not self.borrowed
        return np.arange(self.first, self.stop if few else 0)

    def without_jumps(self, line: polylines.Polylines) -> polylines.Polylines:
        """A path that is stamped with the time since this stretch began, less its held segments."""
        held = self.track.held_segments
        if not held.any():
            return line
        middles = line.ends[:, :, 8].mean(axis=1) + self.span[0]
        return polylines.Polylines(line.ends[~held[self.track.times[1:-1].searchsorted(middles)]])


@dataclass(frozen=True)
class Trail:
    """A drawn path, which is faint beyond the playhead."""

    lines: polylines.Polylines
    track: Track
    start: float

    def at(self, time: float, on_top: bool = False) -> Strokes:
        return Strokes(self.lines, now=time - self.start, depth_cue=0.5, on_top=on_top)


class Trails:
    """Keeps each method's trail from frame to frame. In a drag they are renewed one a frame."""

    def __init__(self) -> None:
        self._kept: dict[str, tuple[Hashable, Trail]] = {}
        """The least lately renewed comes first."""
        self._track: Track | None = None
        self._others_turn = True

    def renew(self, shot: Shot, stretch: Stretch, tracers: Mapping[str, Sequence[Tracer]]) -> bool:
        """Says whether any is still out of date. The working method has every other turn."""
        # By its curve and not its track, since a new tangent leaves most methods' curves alone.
        drawn = stretch.first, stretch.stop, stretch.counted_fps, stretch.borrowed, stretch.dots
        wanted = {
            m: (stretch.track.curve(m), drawn, each, shot.theme) for m, each in tracers.items()
        }
        self._kept = {method: kept for method, kept in self._kept.items() if method in wanted}
        stale = [method for method, (about, _) in self._kept.items() if about != wanted[method]]
        due = stale
        if shot.interactive and shot.dragging and (shot.pace or stretch.track is not self._track):
            self._others_turn = not self._others_turn
            due = [method for method in stale if (method != shot.method) == self._others_turn][:1]
        self._track = stretch.track
        for method in [*due, *wanted.keys() - self._kept.keys()]:
            self._kept.pop(method, None)
            self._kept[method] = wanted[method], trail(stretch, method, tracers[method], shot.theme)
        return len(due) < len(stale)

    def __getitem__(self, method: str) -> Trail:
        return self._kept[method][1]


def trail(stretch: Stretch, method: str, tracers: Sequence[Tracer], theme: Theme) -> Trail:
    """The first tracer's path in the method's colour, and any second one's thinner and paler."""
    track, (start, end) = stretch.track, stretch.span
    curve, colour = track.curve(method), theme.methods[method]
    path_times = sampling.path_times(track, method, stretch.keys, _SAMPLES)
    if tracers[0].carried and len(path_times) < _SAMPLES / 2:
        path_times = np.union1d(path_times, np.linspace(start, end, _SAMPLES // 2))
    dot_times = start + scales.multiples(stretch.dot_seconds, 0, end - start)
    quats = curve(times := np.concatenate([path_times, dot_times]))

    def traced(tracer: Tracer, ink: Colour, width: float, opacity: float) -> polylines.Polylines:
        points, count = tracer(quats, times), len(path_times)
        line = polylines.polyline(points[:count], ink, width, opacity, path_times - start)
        line = polylines.NO_LINES if track.jumps(method) else stretch.without_jumps(line)
        return line + polylines.dots(points[count:], ink, 2.6 * width, opacity, dot_times - start)

    drawn = polylines.NO_LINES
    for tracer in tracers[1:]:
        drawn += traced(tracer, mix(colour, theme.quiet, 0.75), 1.2, 0.75)
    drawn += traced(tracers[0], colour, 1.6 if tracers[0].carried else 2.2, 1)
    if len(stretch.marked):
        keys = key_points(stretch, tracers[0])
        if (np.linalg.norm(np.diff(keys, axis=0), axis=1) < _CROWDED).mean() > 0.5:
            drawn += polylines.dots(keys, theme.text, 3)
        else:
            drawn += polylines.dots(keys, theme.text, 10) + polylines.dots(keys, theme.pane, 5.5)
    return Trail(drawn, track, start)


def key_points(stretch: Stretch, tracer: Tracer) -> FloatArray:
    """Where the marked keys lie on a trail."""
    return tracer(stretch.track.quats[stretch.marked], stretch.track.times[stretch.marked])
