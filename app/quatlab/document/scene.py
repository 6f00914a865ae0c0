"""A track, and what is needed to show it."""

from dataclasses import dataclass

from quatlab.document.axes import Z_UP, Axes
from quatlab.document.track import Track


@dataclass(frozen=True)
class Scene:
    title: str
    track: Track
    axes: Axes = Z_UP
    model: str = "airplane"
    caption: str = ""
    """A sentence on what to look for."""
    fps: float = 30.0
    poster_time: float | None = None
    """The moment that a still picture shows unless told otherwise."""

    @property
    def still_time(self) -> float:
        return sum(self.track.span) / 2 if self.poster_time is None else self.poster_time
