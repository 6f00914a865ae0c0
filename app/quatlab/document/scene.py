"""A track, and what is needed to show it."""

from dataclasses import dataclass

import numpy as np

from quatlab.document.axes import Z_UP, Axes
from quatlab.document.mesh import ModelFile
from quatlab.document.track import Track

MODEL_NAMES = ("airplane", "teapot", "cube", "tripod")
FPS_RANGE = (0.001, 1e6)


@dataclass(frozen=True)
class Scene:
    title: str
    track: Track
    axes: Axes = Z_UP
    model: str | ModelFile = "airplane"
    caption: str = ""
    """A sentence on what to look for."""
    fps: float = 30.0
    poster_time: float | None = None
    """The moment that a still picture shows unless told otherwise."""
    loop_range: tuple[float, float] | None = None
    """The times that playback keeps to, if not those of the keys."""
    recording: Track | None = None
    """The dense track that the keys were reduced from."""

    @property
    def still_time(self) -> float:
        return sum(self.track.span) / 2 if self.poster_time is None else self.poster_time


def natural_fps(track: Track) -> float:
    """The rate of a recording's samples, or else the usual rate."""
    if len(track) < 20:
        return Scene.fps
    rate = 1 / float(np.median(np.diff(track.times[:10_000])))
    return float(f"{min(rate, FPS_RANGE[1]):.4g}") if rate >= 10 else Scene.fps
