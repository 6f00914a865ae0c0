"""Matrices as the places that the axes go to."""

from functools import lru_cache
from itertools import pairwise
from typing import ClassVar

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import Mesh, Track
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit, share, turning
from quatlab.lessons.knobs import Choice, Knob, Slider, Vector
from quatlab.render import Camera, Colour, Pane, Rect, Solid
from quatlab.views import Shot

_SECONDS = 6.0
_FLAWS = {
    "a rotation": np.eye(3),
    "a stretched column": np.diag([1, 1.5, 1]),
    "a leaning column": np.array([[1, 0.6, 0], [0, 0.8, 0], [0, 0, 1]]),
    "a reversed column": np.diag([1, 1, -1]),
}
# A model that is quite flat has no normals to be lit by.
_FLATTEST = 1e-3


def _transformed(shot: Shot, rect: Rect, title: str, colour: Colour, m: FloatArray) -> Pane:
    """The model through any matrix, with its columns."""
    pane = drawing.stage(shot, rect, title, colour, "the arrows are the columns", reach=1.45)
    left, sizes, right = np.linalg.svd(m)
    matrix, mesh = np.eye(4), shot.model.mesh
    matrix[:3, :3] = 0.8 * (left * sizes.clip(_FLATTEST)) @ right
    if np.linalg.det(matrix) < 0:
        mesh, matrix = _mirrored(mesh), matrix * (1, 1, -1, 1)
    pane.add(Solid(mesh, matrix, colour))
    drawing.frame(pane, shot, IDENTITY, opacity=0.3)
    for letter, column, ink in zip("xyz", m.T, shot.theme.axes, strict=True):
        drawing.arrow(pane, column, ink, f"c_{letter}")
    return pane


@lru_cache(maxsize=2)
def _mirrored(mesh: Mesh) -> Mesh:
    return mesh.moved(np.diag([1, 1, -1]))


def _entries(m: FloatArray) -> dict[str, str]:
    return {f"m{i + 1}{j + 1}": formula.cell(m[i, j]) for i, j in np.ndindex(3, 3)}


class Columns(Exhibit):
    """A turn about one axis, and three ways to spoil it."""

    knobs: ClassVar[dict[str, Knob]] = {
        "angle": Slider("Angle θ", 40, -180, 180, 5, "°"),
        "axis": Choice("About", ("Z", "X", "Y")),
        "flaw": Choice("Show", tuple(_FLAWS)),
        "v": Vector("v", (1, 0.5, 0.5), 1),
        "show": Choice("With", ("the model", "a vector")),
    }
    camera = Camera(-25, 26)

    def motion(self) -> Track:
        axis = np.eye(3)["XYZ".index(self.values["axis"])]
        q = qc.from_axis_angle(axis, np.radians(self.values["angle"]))
        self._m = qc.to_matrix(q) @ _FLAWS[self.values["flaw"]]
        return Track(np.zeros(1), q[None])

    def numbers(self, shot: Shot) -> dict[str, str]:
        (x, y, z), v = self._m.T, self.values["v"]
        return _entries(self._m) | {
            "v": formula.vector(v),
            "turned": formula.vector(self._m @ v),
            "lengths": formula.vector(np.linalg.norm(self._m, axis=0)),
            "dots": formula.vector([x @ y, y @ z, z @ x]),
            "volume": formula.fixed(np.cross(x, y) @ z),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        ink, v = shot.theme.methods, np.array(self.values["v"], float)
        if self.values["show"] == "the model":
            pane = _transformed(shot, area, "The turned axes", ink["slerp"], self._m)
            return drawing.with_compasses(shot, [pane])
        note = "the broad strokes are its three terms"
        pane = drawing.stage(shot, area, "The turned vector", ink["slerp"], note, reach=1.3)
        drawing.frame(pane, shot, IDENTITY, opacity=0.3)
        corners = np.cumsum([np.zeros(3), *(self._m * v).T], axis=0)
        for i, (ends, colour) in enumerate(zip(pairwise(corners), shot.theme.axes, strict=True)):
            drawing.line(pane, ends, colour, 10, 0.5)
            drawing.arrow(pane, self._m[:, i], colour, f"c_{'xyz'[i]}")
        drawing.arrow(pane, v, ink["euler"], "v")
        drawing.arrow(pane, corners[-1], ink["slerp"], "R v")
        self.add_grip(pane, shot, "v", v)
        return drawing.with_compasses(shot, [pane])


class MatrixBlend(Exhibit):
    """Blending two matrices entry by entry, beside turning."""

    knobs: ClassVar[dict[str, Knob]] = {"angle": Slider("The whole turn", 180, 10, 180, 5, "°")}
    camera = Camera(-25, 30)

    def motion(self) -> Track:
        return turning((0, 0, 1), self.values["angle"], _SECONDS)

    def numbers(self, shot: Shot) -> dict[str, str]:
        m, t = self._blend(shot), formula.fixed(share(shot, _SECONDS))
        return _entries(m) | {"t": t, "length": formula.fixed(np.linalg.norm(m[:, 0]), 3)}

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        ink, (left, right) = shot.theme.methods, drawing.columns(area, 1, 1)
        turned = qc.to_matrix(self.track.curve("slerp")(shot.time))
        blended = _transformed(shot, left, "Blending the entries", ink["lerp"], self._blend(shot))
        other = _transformed(shot, right, "Turning", ink["slerp"], turned)
        return drawing.with_compasses(shot, [blended, other])

    def _blend(self, shot: Shot) -> FloatArray:
        t = share(shot, _SECONDS)
        return np.asarray((1 - t) * np.eye(3) + t * qc.to_matrix(self.track.quats[-1]))
