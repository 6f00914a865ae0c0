"""The things that can be filmed: a view of a scene, and the steps of a lesson."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from quatlab import progress
from quatlab.document import SOURCE, Scene
from quatlab.lessons.lesson import LessonPosition
from quatlab.lessons.page.view import LessonView
from quatlab.render import Picture
from quatlab.views import PLOTS, VIEWS, Shot, Size
from quatlab.views.plots import WithPlot
from quatlab.views.shot import View

# A step without motion stays for this long, so that it can be read.
_LEAST_SECONDS = 4.0


def usual_shot(scene: Scene) -> Shot:
    """The scene at its still time, with the panes and the working method that it was saved with."""
    shot = Shot(scene, scene.still_time)
    compare = shot.compare.showing(SOURCE, 0) if scene.source else shot.compare
    if scene.panes:
        compare = replace(compare, methods=scene.panes)
    elif scene.method:
        compare = compare.showing(scene.method, None)
    return replace(shot, compare=compare, method=scene.method or shot.method)


@dataclass(frozen=True)
class SceneSubject:
    """One view of a scene, perhaps with a plot under it."""

    shot: Shot
    view: str = "compare"
    plot: str | None = None

    @property
    def span(self) -> tuple[float, float]:
        return self.shot.scene.span

    @property
    def still_time(self) -> float:
        return self.shot.time

    def pages(self, size: Size) -> Iterator[Picture]:
        yield self.painter()(self.still_time, size)

    def painter(self) -> Callable[[float, Size], Picture]:
        view: View = VIEWS[self.view].make()
        view = WithPlot(view, PLOTS[self.plot]) if self.plot else view
        frames = self.shot.scene.frames

        def paint(time: float, size: Size) -> Picture:
            moment = float(frames.landed(time * frames.fps / frames.rate))
            return view.picture(replace(self.shot, time=moment), size)

        return paint


@dataclass(frozen=True)
class LessonSubject:
    """Steps, one after the other. Time counts from the start of the first."""

    steps: tuple[tuple[LessonPosition, Shot], ...]

    @property
    def span(self) -> tuple[float, float]:
        return 0, self._starts[-1]

    @property
    def still_time(self) -> float:
        shot = self.steps[0][1]
        return min(max(shot.time - shot.track.span[0], 0), self._starts[1] - 1e-9)

    @property
    def _starts(self) -> list[float]:
        spans = (shot.track.span for _, shot in self.steps)
        return list(accumulate((max(b - a, _LEAST_SECONDS) for a, b in spans), initial=0.0))

    def pages(self, size: Size) -> Iterator[Picture]:
        """Each step at its own still time."""
        return (LessonView().picture(*step, size) for step in progress.steps(self.steps))

    def painter(self) -> Callable[[float, Size], Picture]:
        view, starts = LessonView(), self._starts

        def paint(time: float, size: Size) -> Picture:
            index = int(np.searchsorted(starts[1:-1], time, side="right"))
            position, shot = self.steps[index]
            first, last = shot.track.span
            moment = min(first + time - starts[index], last)
            return view.picture(
                position, shot if position.asking else replace(shot, time=moment), size
            )

        return paint


Subject = SceneSubject | LessonSubject
