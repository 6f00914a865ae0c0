"""A view of a scene as something to film."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from quatlab.render.chart import WithPlot
from quatlab.render.picture import Picture
from quatlab.render.shot import Shot, Size
from quatlab.render.views import VIEWS, View


@dataclass(frozen=True)
class SceneSubject:
    shot: Shot
    view: str = "compare"
    plot: str | None = None

    @property
    def span(self) -> tuple[float, float]:
        return self.shot.scene.loop_range or self.shot.scene.track.span

    @property
    def still_time(self) -> float:
        return self.shot.time

    def painter(self) -> Callable[[float, Size], Picture]:
        view: View = VIEWS[self.view]()
        view = WithPlot(view, self.plot) if self.plot else view
        return lambda time, size: view.picture(replace(self.shot, time=time), size)
