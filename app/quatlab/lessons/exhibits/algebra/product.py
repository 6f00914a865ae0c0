"""The products of i, j and k, and the sandwich `q v q*`."""

from typing import ClassVar

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY
from quatlab.document import Track
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit, resting, share, turning
from quatlab.lessons.exhibits.algebra.numbers import signed_unit
from quatlab.lessons.knobs import Choice, Knob, Slider
from quatlab.render import Camera, Pane, Rect
from quatlab.views import Shot, Stage

_UNITS = dict(zip("ijk", np.eye(4)[1:], strict=True))
_HALF_TURN_SECONDS, _SECONDS = 2.5, 4.0


class Units(Exhibit):
    """A product of two of i, j and k."""

    knobs: ClassVar[dict[str, Knob]] = {
        "left": Choice("Left factor", ("i", "j", "k")),
        "right": Choice("Right factor", ("j", "i", "k")),
    }

    def motion(self) -> Track:
        self._p, self._q = _UNITS[self.values["left"]], _UNITS[self.values["right"]]
        self._product = qc.multiply(self._p, self._q)
        first = qc.power(self._q, [0, 0.5, 1])
        second = qc.multiply(qc.power(self._p, [0.5, 1]), self._q)
        return resting(np.arange(5) / 2 * _HALF_TURN_SECONDS, np.vstack([first, second]))

    def numbers(self, shot: Shot) -> dict[str, str]:
        return {
            "left": self.values["left"],
            "right": self.values["right"],
            "product": signed_unit(self._product),
            "reversed": signed_unit(qc.multiply(self._q, self._p)),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        left, right, ink = self.values["left"], self.values["right"], shot.theme.methods
        single = self._product[1:].any()
        whole = qc.power(self._product, share(shot, 2 * _HALF_TURN_SECONDS))
        acting = self._q if shot.time < _HALF_TURN_SECONDS else self._p
        both = self.track.curve("slerp")(shot.time)
        note = "one half turn" if single else "a whole turn: as it began"
        whole = whole if single else qc.power(self._p, 2 * share(shot, 2 * _HALF_TURN_SECONDS))
        sides = (
            (f"{right}, then {left}", "two half turns", both, acting, ink["euler"]),
            (
                signed_unit(self._product),
                note,
                whole,
                self._product if single else self._p,
                ink["slerp"],
            ),
        )
        panes = []
        for rect, (title, note, q, axis, colour) in zip(
            drawing.columns(area, 1, 1), sides, strict=True
        ):
            panes.append(drawing.stage(shot, rect, title, colour, note, reach=1.3))
            Stage.of(shot).add_model(panes[-1], shot.model, q, colour)
            drawing.axis_line(
                panes[-1], axis[1:], shot.theme.axes[int(np.argmax(np.abs(axis[1:])))]
            )
        return drawing.with_compasses(shot, panes)


class Sandwich(Exhibit):
    """The axis is at right angles to `v`, so that `q v` is a vector too and can be drawn."""

    knobs: ClassVar[dict[str, Knob]] = {
        "angle": Slider("Angle θ", 90, -360, 360, 5, "°"),
        "axis": Choice("Axis", ("i", "j", "k")),
        "show": Choice("Show", ("two halves", "point and frame", "the model")),
    }
    camera = Camera(28, 20)

    def motion(self) -> Track:
        self._axis = _UNITS[self.values["axis"]][1:]
        self._v = np.roll(self._axis, 1)
        return turning(self._axis, self.values["angle"], _SECONDS)

    def numbers(self, shot: Shot) -> dict[str, str]:
        q, v = self.track.curve("slerp")(shot.time), np.append(0, self._v)
        angle = self.values["angle"] * share(shot, _SECONDS)
        view = shot.camera.view(shot.scene.axes)
        products = {
            "q": q,
            "q_v": qc.multiply(q, v),
            "point": qc.multiply(qc.multiply(q, v), qc.conjugate(q)),
            "frame": qc.multiply(qc.multiply(qc.conjugate(q), v), q),
        }
        return {name: formula.quaternion(value, short=True) for name, value in products.items()} | {
            "axis": self.values["axis"],
            "v": signed_unit(v),
            "angle": formula.degrees(angle),
            "half": formula.degrees(angle / 2),
            "matrix": formula.matrix(qc.to_matrix(q)),
            "model": formula.matrix(qc.gl.model_matrix(q)),
            "modelview": formula.matrix(qc.gl.modelview(view, q)),
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        q, ink, v = self.track.curve("slerp")(shot.time), shot.theme.methods, 0.8 * self._v
        angle, show = self.values["angle"] * share(shot, _SECONDS), self.values["show"]
        if show == "the model":
            pane = drawing.stage(shot, area, "The model and its own axes", ink["slerp"], reach=1.3)
            Stage.of(shot).add_model(pane, shot.model, q, ink["slerp"])
            drawing.frame(pane, shot, q, "′")
            return drawing.with_compasses(shot, [pane])

        rects = [area] if show == "two halves" else drawing.columns(area, 1, 1)
        pane = drawing.stage(shot, rects[0], "The point turns", ink["slerp"], "q v q*", reach=1.3)
        drawing.frame(pane, shot, IDENTITY)
        drawing.line(pane, drawing.orbit(self._axis, v, angle), ink["slerp"], 3)
        drawing.arrow(pane, v, ink["euler"], "v")
        drawing.arrow(pane, qc.rotate(q, v), ink["slerp"])
        drawing.name(pane, "q v q^*", 0.8 * qc.rotate(q, v) - 0.24 * pane.view[0, :3], ink["slerp"])
        if show == "two halves":
            drawing.line(pane, drawing.orbit(self._axis, v, angle / 2), ink["lerp"], 5)
            drawing.arrow(pane, qc.multiply(q, np.append(0, v))[1:], ink["lerp"], "q v")
            return [pane]
        other = drawing.stage(shot, rects[1], "The frame turns", ink["squad"], "q* v q", reach=1.3)
        drawing.frame(other, shot, IDENTITY, opacity=0.25)
        drawing.frame(other, shot, q, "′")
        drawing.arrow(other, v, ink["euler"], "v")
        return [pane, other]
