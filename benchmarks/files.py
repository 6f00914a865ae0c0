"""Reading large files."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import trimesh

from core import MILLION, keys, tenfold
from quatlab import formats
from quatlab.formats import models
from timing import Row, best_times, milliseconds, peak_bytes


def bumpy_ball(folder: Path, triangles: int) -> Path:
    side = round((triangles / 2) ** 0.5) + 1
    around, down = np.meshgrid(np.linspace(0, 2 * np.pi, side), np.linspace(0, np.pi, side))
    points = np.stack(
        [np.cos(around) * np.sin(down), np.sin(around) * np.sin(down), np.cos(down)], -1
    )
    points *= 1 + 0.1 * np.sin(9 * points[..., :1]) * np.cos(7 * points[..., 1:2])
    corners = np.arange(side * side).reshape(side, side)[:-1, :-1].reshape(-1, 1)
    faces = np.add(corners, [0, side, 1, 1, side, side + 1]).reshape(-1, 3)
    path = folder / f"{triangles}.ply"
    trimesh.Trimesh(points.reshape(-1, 3), faces, process=False).export(path)
    return path


def rows(folder: Path) -> Iterator[Row]:
    log = folder / "log.csv"
    np.savetxt(log, np.column_stack(keys(MILLION)), "%.9f", ",", header="time,w,x,y,z", comments="")
    read = partial(formats.read, log)
    ours, theirs = best_times(read, partial(np.loadtxt, log, delimiter=",", skiprows=1), rounds=3)
    detail = f"{milliseconds(ours, theirs)}, {peak_bytes(read) / 1e6:.0f} MB"
    yield Row("opening a million-row log", "numpy.loadtxt", ours / theirs, 3, detail=detail)
    loads = (partial(models.read, bumpy_ball(folder, count)) for count in (130_000, 1_300_000))
    yield tenfold("a model, ten times the triangles", *loads)
