"""A caller's arrays as a scene, and Quatlab's failures as Python's usual ones."""

import logging
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, timedelta
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

import quatcore as qc
from quatlab.document import METHODS, SOURCE, Scene, Track
from quatlab.document.axes import AXES
from quatlab.document.frames import natural_fps
from quatlab.document.methods import MOST_PANES
from quatlab.document.scene import MODEL_NAMES
from quatlab.document.track import LATEST, MOST_KEYS, SHORTEST_STEP
from quatlab.errors import InputError, QuatlabError
from quatlab.formats import models

FileName = str | PathLike[str]
Methods = str | Sequence[str] | None


@contextmanager
def usual_errors() -> Iterator[None]:
    try:
        yield
    except QuatlabError as error:
        kind = ValueError if isinstance(error, InputError) else RuntimeError
        raise kind(_as_keywords(str(error))) from None


def tell(notes: Iterable[str]) -> None:
    for note in notes:
        logging.getLogger("quatlab").warning("%s", _as_keywords(note))


def one_of(name: str, value: object, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return value


def scene_of(
    times: ArrayLike, quats: ArrayLike, methods: Methods, model: FileName, axes: str, title: str
) -> Scene:
    if np.ma.is_masked(times) or np.ma.is_masked(quats):
        raise ValueError("times or quats has masked entries: leave those rows out first")
    if isinstance(times, list | tuple) and times and isinstance(times[0], date | timedelta):
        times = np.array(times, "datetime64" if isinstance(times[0], date) else "timedelta64")
    qc.interpolate("step", times, quats)  # It names any fault of the arrays.
    given = np.asarray(times)
    given = given - given[0] if given.dtype.kind == "M" else given
    seconds = given / np.timedelta64(1, "s") if given.dtype.kind == "m" else given.astype(float)
    if np.abs(seconds).max() >= LATEST or np.diff(seconds).min(initial=1) < SHORTEST_STEP:
        raise ValueError(
            f"times must be seconds under {LATEST:g}, and {SHORTEST_STEP:g} or more apart. Give "
            'nanoseconds as times.astype("datetime64[ns]")'
        )
    if len(seconds) > MOST_KEYS:
        raise ValueError(f"there may be at most {MOST_KEYS:,} keys")
    track = Track(seconds, qc.normalize(quats))
    scene = Scene.lone(str(title), track, AXES[one_of("axes", axes, AXES)], fps=natural_fps(track))
    if methods is not None:
        known = [name for name in METHODS if name != SOURCE]
        listed = [methods] if isinstance(methods, str) else methods
        panes = tuple(dict.fromkeys(one_of("each method", name, known) for name in listed))
        if not 1 <= len(panes) <= MOST_PANES:
            raise ValueError(f"methods must name from 1 to {MOST_PANES} methods")
        scene = replace(scene, method=panes[0], panes=panes)
    if isinstance(model, str) and (model in MODEL_NAMES or not Path(model).suffix):
        return replace(scene, model=one_of("model, unless it is a file,", model, MODEL_NAMES))
    with usual_errors():
        loaded, notes = models.read(Path(model))
    tell(notes)
    return replace(scene, model=loaded)


def _as_keywords(words: str) -> str:
    """The command's `--angle-unit deg` is `angle_unit="deg"` here."""

    def keyword(found: re.Match[str]) -> str:
        return found[1].replace("-", "_") + (f'="{found[2]}"' if found[2] else "")

    value = r"wxyz|xyzw|[dc]?deg|rad|(?:extrinsic-)?[XYZ]{3}|\S+[=,]\S*\w"
    flags = "track|columns|quat-order|euler-order|angle-unit|time-unit"
    return re.sub(rf"--({flags})(?: ({value})\b)?", keyword, words)
