"""What a pane shows in motion: a lone model, or a character."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.document import Track
from quatlab.render import Pane, Rect, Solid
from quatlab.views.parts.stage import Stage
from quatlab.views.parts.trails import ModelPoint, Tracer
from quatlab.views.shot import Shot, ViewPicture

# Lerp and slerp share one path, so in the overlay each method's trail lies a little farther out.
OVERLAY_SPACING = 0.03
_GHOSTS = 8


@dataclass(frozen=True)
class Pivot:
    """A pane whose origin is the centre of the turn, and whose axes are those it is measured in."""

    pane: Pane
    size: float = 1
    """The radius that rings have there."""
    world: FloatArray = field(default_factory=lambda: np.eye(3))
    """The world's axes in that pane, as rows."""


class Actor(Protocol):
    """Serves one shot."""

    def pane(self, rect: Rect, reach: float, methods: tuple[str, ...]) -> Pane:
        """An empty pane for `methods`. A lone model's has room for a ball of radius `reach`."""

    def add(self, picture: ViewPicture, pane: Pane, methods: tuple[str, ...]) -> None:
        """Itself as each method has it, with its ghosts."""

    def tracers(self, method: str, layer: int) -> tuple[Tracer, ...]: ...

    @property
    def trail_text(self) -> str:
        """What leaves the trails."""

    def pivot(self, pane: Pane, method: str) -> AbstractContextManager[Pivot]:
        """What is added to the pivot's pane goes into `pane`."""


class Lone:
    """The scene's model, turned by the track in hand."""

    def __init__(self, shot: Shot, scale: float, ghosts: bool = True) -> None:
        self._shot, self._scale, self._stage = shot, scale, Stage.of(shot)
        self._overlay, self._ghosts = shot.compare.overlay, ghosts

    def pane(self, rect: Rect, reach: float, methods: tuple[str, ...]) -> Pane:
        return (self._stage.pane if self._overlay else self._stage.headed_pane)(rect, reach)

    def add(self, picture: ViewPicture, pane: Pane, methods: tuple[str, ...]) -> None:
        shot, scale, tint = self._shot, self._scale, 0.8 if self._overlay else 0
        for method in methods:
            ink = shot.theme.methods[method]
            self._stage.add_placed(pane, shot.model, self._matrices[method], ink, tint)
        if shot.scene.recording and self._ghosts:
            q = shot.scene.recording.curve(methods[0])(shot.time)
            matrix = qc.gl.model_matrix(q, scale=0.99 * scale)
            pane.add(Solid(shot.model.mesh, matrix, shot.theme.text, 0.6, opacity=0.3))
        if shot.compare.ghosts:
            quats = shot.track.quats[ghost_keys(shot.track, shot.time)]
            for matrix in qc.gl.model_matrix(quats, scale=0.99 * scale):
                pane.add(Solid(shot.model.mesh, matrix, shot.theme.quiet, 0.6, opacity=0.2))

    @cached_property
    def _matrices(self) -> dict[str, FloatArray]:
        """Of all the panes, since one call costs no more for four than for one."""
        shot, methods = self._shot, self._shot.compare.shown
        quats = [shot.held.q if shot.held else shot.track.curve(m)(shot.time) for m in methods]
        return dict(zip(methods, qc.gl.model_matrix(quats, scale=self._scale), strict=True))

    def tracers(self, method: str, layer: int) -> tuple[Tracer, ...]:
        points = self._shot.model.tracers[: 1 if self._overlay else 2]
        points = points * self._scale * (1 + OVERLAY_SPACING * layer)
        return tuple(ModelPoint(tuple(point)) for point in points.tolist())

    @property
    def trail_text(self) -> str:
        nose, other = self._shot.model.tracer_names
        return f"path: {nose}" if self._overlay else f"bold: {nose}, fine: {other}"

    @contextmanager
    def pivot(self, pane: Pane, method: str) -> Iterator[Pivot]:
        yield Pivot(pane)


def ghost_keys(track: Track, time: float) -> slice:
    """The keys nearest the playhead."""
    count = len(track) - track.closed
    first = int(np.searchsorted(track.times, time)) - _GHOSTS // 2
    first = max(min(first, count - _GHOSTS), 0)
    return slice(first, min(first + _GHOSTS, count))
