"""The Compare view: the same keys, flown by several methods."""

from dataclasses import dataclass

import numpy as np

import quatcore as qc
from quatlab.document.methods import CLASSIC_FOUR, METHODS
from quatlab.document.scene import Scene
from quatlab.document.track import Track
from quatlab.render import layout, text
from quatlab.render.memo import Memo
from quatlab.render.models import Model, built_in
from quatlab.render.picture import Box, Pane, Picture, Rect, Solid, Text
from quatlab.render.stage import HEADING_HEIGHT, MARGIN, Stage
from quatlab.render.trails import Stretch, trail

_GHOSTS = 8
# Lerp and slerp share one path, so in the overlay each method's trail lies a little farther out.
_OVERLAY_SPACING = 0.03


@dataclass(frozen=True)
class CompareOptions:
    methods: tuple[str, ...] = CLASSIC_FOUR
    overlay: bool = False
    trails: bool = True
    ghosts: bool = False
    enlarged: str | None = None
    """The method whose pane fills the view."""

    @property
    def groups(self) -> list[tuple[str, ...]]:
        """The methods in each pane."""
        if self.overlay:
            return [self.methods]
        return [(self.enlarged,)] if self.enlarged else [(method,) for method in self.methods]

    def rects(self, width: float, height: float) -> list[Rect]:
        return layout.tile(Rect(0, 0, width, height), len(self.groups), HEADING_HEIGHT / 2)


class CompareView:
    def __init__(self) -> None:
        self._memo = Memo()

    def picture(
        self,
        scene: Scene,
        time: float,
        options: CompareOptions,
        stage: Stage,
        size: tuple[float, float],
    ) -> Picture:
        picture = Picture(*size, stage.theme.window)
        track, model = scene.track, built_in(scene.model, scene.axes)
        stretch = Stretch.around(track, time) if options.trails and len(track) > 1 else None
        for methods, rect in zip(options.groups, options.rects(*size), strict=True):
            pane = stage.pane(rect, 1.08 + _OVERLAY_SPACING * (len(methods) - 1))
            for layer, method in enumerate(methods):
                colour, tint = stage.theme.methods[method], 0.8 if options.overlay else 0
                stage.add_model(pane, model, track.curve(method)(time), colour, tint)
                if stretch:
                    tracers = model.tracers[: 1 if options.overlay else 2]
                    tracers = tracers * (1 + _OVERLAY_SPACING * layer)
                    key = stretch, method, tracers.tobytes(), stage.theme
                    drawn = self._memo.get(key, trail, stretch, method, tracers, stage.theme)
                    pane.strokes.append(drawn.at(time))
            if options.ghosts:
                _add_ghosts(pane, stage, model, track, time)
            if options.overlay:
                _add_legend(pane, stage, track, methods, time)
            else:
                _add_heading(pane, stage, track, methods[0], time)
            picture.panes += [pane, stage.add_compass(pane)]
        if stretch:
            _add_trail_key(pane, stage, model, stretch, wingtip=not options.overlay)
        self._memo.sweep()
        return picture


def speed_text(degrees_per_second: float) -> str:
    return f"{degrees_per_second:.{1 if degrees_per_second < 9.95 else 0}f}°/s"


def _reading(track: Track, method: str, time: float) -> str:
    start, end = track.span
    return speed_text(float(track.speed(method, time)) if start <= time <= end else 0)


def _add_heading(pane: Pane, stage: Stage, track: Track, method: str, time: float) -> None:
    about, colour = METHODS[method], stage.theme.methods[method]
    stage.add_heading(pane, about.title, colour, _reading(track, method, time), about.summary)


def _add_legend(
    pane: Pane, stage: Stage, track: Track, methods: tuple[str, ...], time: float
) -> None:
    x = pane.rect.x + MARGIN
    right = x + 100 + max(text.measure(METHODS[name].title, 17, True)[0] for name in methods)
    for row, method in enumerate(methods):
        y, colour = pane.rect.y + 22 + 27 * row, stage.theme.methods[method]
        pane.flat += [
            Box(Rect(x, y - 6, 12, 12), colour, radius=6),
            Text(METHODS[method].title, x + 20, y, colour, 17, True, (0, 0.5)),
            Text(_reading(track, method, time), right, y, stage.theme.text, 16, anchor=(1, 0.5)),
        ]


def _add_ghosts(pane: Pane, stage: Stage, model: Model, track: Track, time: float) -> None:
    """The model at the keys nearest the playhead."""
    count = len(track) - track.closed
    first = int(np.searchsorted(track.times, time)) - _GHOSTS // 2
    first = max(min(first, count - _GHOSTS), 0)
    for matrix in qc.gl.model_matrix(track.quats[first : min(first + _GHOSTS, count)], scale=0.99):
        pane.solids.append(Solid(model.mesh, matrix, stage.theme.quiet, tint=0.6, opacity=0.2))


def _add_trail_key(pane: Pane, stage: Stage, model: Model, stretch: Stretch, wingtip: bool) -> None:
    nose, other = model.tracer_names
    lines = [f"bold: {nose}, fine: {other}" if wingtip else f"path: {nose}"]
    lines.append(f"a dot every {stretch.dot_seconds:g} s")
    if max(text.measure(line, 11)[0] for line in lines) > pane.rect.width - 76:
        return
    for row, line in enumerate(reversed(lines)):
        x, y = pane.rect.right - 8, pane.rect.bottom - 6 - 14 * row
        pane.flat.append(Text(line, x, y, stage.theme.quiet, 11, anchor=(1, 1)))
