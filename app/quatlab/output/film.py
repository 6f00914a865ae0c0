"""Pictures and movies of any view, drawn without a window."""

import math
from dataclasses import dataclass
from pathlib import Path

from quatlab import progress, system
from quatlab.arrays import Pixels
from quatlab.errors import InputError
from quatlab.files import protect_inputs
from quatlab.formats.media import movies
from quatlab.output.subjects import Subject
from quatlab.render.layout import layout_size

STILLS = (".png", ".svg", ".pdf")
SUFFIXES = (*STILLS, ".gif", ".mp4")
DEFAULT_SIZE = (1280, 720)
SIDES = (16, 8192)
_MOST_FRAMES = 1_000_000


@dataclass(frozen=True)
class Film:
    """A picture or a movie that is to be drawn: what it shows, how large, and when."""

    subject: Subject
    size: tuple[int, int] = DEFAULT_SIZE
    fps: float | None = None
    """By default, what suits the format."""
    time: float | None = None
    """A picture's moment, or a movie's start."""
    duration: float | None = None
    source: Path | None = None
    """The file that the subject was read from, which the film must not replace."""

    @property
    def span(self) -> tuple[float, float]:
        first, last = self.subject.span
        start = first if self.time is None else min(max(self.time, first), last)
        return start, min(start + (self.duration or math.inf), last)

    def rate(self, suffix: str) -> float:
        return self.fps or (25 if suffix == ".gif" else 30)

    def frame_count(self, suffix: str) -> int:
        start, end = self.span
        return math.floor(min((end - start) * self.rate(suffix), 1e18) + 1e-6) + 1

    def check(self, out: Path) -> None:
        """Refuse before any work is done."""
        suffix = check_suffix(out)
        protect_inputs([self.source], out)
        if suffix in STILLS:
            return
        movies.check(suffix, self.rate(suffix))
        if self.frame_count(suffix) > _MOST_FRAMES:
            raise InputError(f"this movie would have over {_MOST_FRAMES:,} frames; shorten it")

    def draw(self, out: Path) -> list[str]:
        """Write straight into `out`, which should be a temporary file. Gives notes."""
        system.require_libraries(window=False)
        from quatlab.render.gpu.context import offscreen_context
        from quatlab.render.gpu.renderer import Renderer

        suffix, (start, end) = out.suffix.lower(), self.span
        with offscreen_context():
            renderer, paint = Renderer(), self.subject.painter()

            def frame(time: float) -> Pixels:
                return renderer.pixels(paint(time, layout_size(self.size)), self.size)

            moment = self.subject.still_time if self.time is None else start
            if suffix == ".png":
                movies.write_png(frame(moment), out)
                return []
            if suffix in STILLS:
                from quatlab.render.vector.files import write_pdf, write_svg

                size = layout_size(self.size)
                if suffix == ".svg":
                    write_svg(paint(moment, size), self.size, out, renderer)
                else:
                    pages = self.subject.pages(size) if self.time is None else [paint(moment, size)]
                    write_pdf(pages, self.size, out, renderer)
                return []
            fps = self.rate(suffix)
            times = (start + i / fps for i in progress.steps(range(self.frame_count(suffix))))
            if suffix == ".mp4":
                return movies.write_mp4(map(frame, times), self.size, fps, out)
            typical = (frame(start + (end - start) * (i + 0.5) / 8) for i in range(8))
            movies.write_gif(map(frame, times), typical, fps, out)
            return []


def check_suffix(out: Path) -> str:
    if out.suffix.lower() not in SUFFIXES:
        raise InputError(f"{out}: the picture to write must end in one of {', '.join(SUFFIXES)}")
    return out.suffix.lower()
