"""`quatlab.draw` and `quatlab.animate`."""

from __future__ import annotations

import base64
import math
import operator
import tempfile
from dataclasses import replace
from functools import cached_property
from numbers import Real
from pathlib import Path
from typing import ClassVar

from numpy.typing import ArrayLike

from quatlab.api.arguments import FileName, Methods, one_of, scene_of, tell, usual_errors
from quatlab.document import Scene
from quatlab.output import film
from quatlab.output.subjects import SceneSubject, usual_shot
from quatlab.output.worker import draw_in_subprocess
from quatlab.render.theme import THEMES
from quatlab.views import PLOTS, VIEWS

# A notebook holds all of an inline movie, so it shows no more frames than this.
_MOST_INLINE = 500


class _Drawn:
    _SUFFIXES: ClassVar[tuple[str, ...]]

    def __init__(self, wanted: film.Film) -> None:
        self._film = wanted

    def __repr__(self) -> str:
        width, height = self._film.size
        return f"<quatlab {type(self).__name__.lower()}, {width}x{height}: use .save(path)>"

    def save(self, path: FileName) -> None:
        """Write it, in the format that the name's ending says."""
        one_of("the ending of path", Path(path).suffix.lower(), self._SUFFIXES)
        with usual_errors():
            tell(draw_in_subprocess(self._film, Path(path)))

    def _encoded(self, wanted: film.Film) -> bytes:
        with tempfile.TemporaryDirectory() as folder, usual_errors():
            draw_in_subprocess(wanted, out := Path(folder, f"inline{self._SUFFIXES[0]}"))
            return out.read_bytes()


class Picture(_Drawn):
    """It shows inline in a notebook, and `save` writes a .png, .svg or .pdf."""

    _SUFFIXES = film.STILLS

    @cached_property
    def _png(self) -> bytes:
        return self._encoded(self._film)

    def _repr_png_(self) -> bytes:
        return self._png


class Movie(_Drawn):
    """It plays inline in a notebook, and `save` writes a .gif or .mp4."""

    _SUFFIXES = (".gif", ".mp4")

    @cached_property
    def _html(self) -> str:
        shown, cut = replace(self._film, fps=min(self._film.rate(".gif"), 50)), ""
        if shown.frame_count(".gif") > _MOST_INLINE:
            shown = replace(shown, duration=_MOST_INLINE / shown.rate(".gif"))
            cut = f"<p>This is the first {shown.duration:g} s. The saved movie has it all.</p>"
        data = base64.b64encode(self._encoded(shown)).decode()
        return f'<img alt="The motion" src="data:image/gif;base64,{data}">{cut}'

    def _repr_html_(self) -> str:
        return self._html


def draw(
    times: ArrayLike,
    quats: ArrayLike,
    *,
    time: float | None = None,
    methods: Methods = None,
    view: str = "compare",
    overlay: bool = False,
    plot: str | None = None,
    model: FileName = "airplane",
    axes: str = "z-up",
    theme: str = "dark",
    size: tuple[int, int] = (960, 480),
) -> Picture:
    """A picture of the motion through keys. It needs no display.

    Bad arguments raise `ValueError`. A machine that cannot draw raises `RuntimeError`.

    Args:
        times: Increasing seconds `(n,)`, or datetime64 or timedelta64.
        quats: Rotations `(n, 4)`, ordered w, x, y, z, or SciPy's or numpy-quaternion's.
        time: The moment, in seconds. By default it is the middle.
        methods: One to six of quatcore's, a pane each. By default: euler, lerp, slerp and squad.
        view: "compare", "gimbal", "space" or "animate". The gimbal follows the first method.
        overlay: Whether all the methods share one pane.
        plot: What to plot underneath: "speed", "acceleration", "euler", "quaternion", "lock",
            "away" or "rings".
        model: "airplane", "teapot", "cube", "tripod", or a model file.
        axes: Which way is up and forward: "z-up", "y-up", "aerospace", "blender" or "camera".
        theme: "dark" or "light".
        size: The width and height, in pixels.

    Returns:
        A picture that shows inline in a notebook. Its `save(path)` writes a .png, .svg or .pdf.

    >>> import quatcore as qc, quatlab
    >>> quatlab.draw([0, 1, 2], qc.random(3, rng=1), plot="speed")
    <quatlab picture, 960x480: use .save(path)>
    """
    scene, time = scene_of(times, quats, methods, model, axes, ""), _number("time", time)
    start, end = scene.track.span
    if time is not None and not start <= time <= end:
        raise ValueError(f"time must be among the keys, from {start:.12g} to {end:.12g} seconds")
    return Picture(film.Film(_subject(scene, view, overlay, plot, theme), _size(size), time=time))


def animate(
    times: ArrayLike,
    quats: ArrayLike,
    *,
    fps: float | None = None,
    duration: float | None = None,
    methods: Methods = None,
    view: str = "compare",
    overlay: bool = False,
    plot: str | None = None,
    model: FileName = "airplane",
    axes: str = "z-up",
    theme: str = "dark",
    size: tuple[int, int] = (800, 400),
) -> Movie:
    """A movie of the motion through keys. It needs no display.

    Args:
        times: Increasing seconds `(n,)`, or datetime64 or timedelta64.
        quats: Rotations `(n, 4)`, ordered w, x, y, z, or SciPy's or numpy-quaternion's.
        fps: Frames a second. By default a GIF has 25, and an MP4 30. A GIF has at most 50.
        duration: Seconds from the first key. By default it runs to the last.
        methods, view, overlay, plot, model, axes, theme, size: As for `draw`.

    Returns:
        A movie whose first 500 frames play inline in a notebook. Its `save(path)` writes all of
        it, as a .gif or an .mp4.

    >>> import quatcore as qc, quatlab
    >>> quatlab.animate([0, 1, 2], qc.random(3, rng=1), methods="squad", size=(400, 400))
    <quatlab movie, 400x400: use .save(path)>
    """
    subject = _subject(scene_of(times, quats, methods, model, axes, ""), view, overlay, plot, theme)
    fps, duration = _number("fps", fps, above=0), _number("duration", duration, above=0)
    return Movie(film.Film(subject, _size(size), fps, duration=duration))


def _subject(scene: Scene, view: str, overlay: bool, plot: str | None, theme: str) -> SceneSubject:
    shot, plots = usual_shot(scene), [name for name in PLOTS if not PLOTS[name].needs_recording]
    shot = replace(shot, camera=VIEWS[one_of("view", view, VIEWS)].camera)
    shot = replace(shot, theme=THEMES[one_of("theme", theme, THEMES)])
    shot = replace(shot, compare=replace(shot.compare, overlay=bool(overlay)))
    return SceneSubject(shot, view, None if plot is None else one_of("plot", plot, plots))


def _size(size: tuple[int, int]) -> tuple[int, int]:
    low, high = film.SIDES
    try:
        width, height = map(operator.index, size)
    except (TypeError, ValueError):
        width = height = 0
    if not low <= min(width, height) <= max(width, height) <= high:
        raise ValueError(f"size must be two whole numbers from {low} to {high}, not {size!r}")
    return width, height


def _number(name: str, value: float | None, above: float = -math.inf) -> float | None:
    if value is not None and not (isinstance(value, Real) and above < float(value) < math.inf):
        raise ValueError(f"{name} must be a finite number{' above 0' * (not above)}, not {value!r}")
    return None if value is None else float(value)
