"""The quaternion Julia set of q² + c."""

from typing import ClassVar

import numpy as np

import quatcore as qc
from quatlab.arrays import Pixels
from quatlab.document import Track
from quatlab.lessons import drawing, formula
from quatlab.lessons.exhibit import Exhibit, turning
from quatlab.lessons.knobs import Knob, Slider
from quatlab.render import Camera, Colour, Pane, Rect
from quatlab.render.picture import Image, Julia
from quatlab.render.theme import rgb
from quatlab.views import Shot
from quatlab.views.parts.stage import sheet

_ITERATIONS = 100
# As in julia.frag.
_DRAWN_ITERATIONS, _ESCAPED = 11, 2
_CUT, _CUT_PIXELS, _INK = 1.4, 320, "#f0a040"


class JuliaSet(Exhibit):
    """A turning 3D slice of the set."""

    knobs: ClassVar[dict[str, Knob]] = {
        "w": Slider("c: real part", -0.2, -1, 0.5, 0.01),
        "x": Slider("c: i part", 0.6, -1, 1, 0.01),
        "y": Slider("c: j part", 0.2, -1, 1, 0.01),
        "z": Slider("c: k part", 0.2, -1, 1, 0.01),
        "slice": Slider("The slice's k part", 0, -1, 1, 0.01),
    }
    camera = Camera(-70, 40)

    def motion(self) -> Track:
        self._c = tuple(float(self.values[part]) for part in "wxyz")
        q, self._fate = np.zeros(4), f"stays near for {_ITERATIONS} steps"
        for n in range(1, _ITERATIONS + 1):
            q = qc.multiply(q, q) + self._c
            if qc.norm(q) > 2:
                self._fate = f"escapes at step {n}"
                break
        return turning((0, 0, 1), 360, 10)

    def numbers(self, shot: Shot) -> dict[str, str]:
        return {
            "c": formula.quaternion(self._c),
            "slice": formula.fixed(self.values["slice"]),
            "fate": self._fate,
        }

    def panes(self, shot: Shot, area: Rect) -> list[Pane]:
        note = "X, Y and Z are the real, i and j parts"
        left, right = drawing.columns(area, 5, 3)
        pane = drawing.stage(
            shot, left, "The Julia set", shot.theme.text, note, reach=1.9, floor=None
        )
        pane.view = qc.gl.modelview(pane.view, self.track.curve("slerp")(shot.time))
        pane.backdrop = Julia(self._c, self.values["slice"], _INK)
        corners = _CUT * np.array([(1, 1, 0), (-1, 1, 0), (-1, -1, 0), (1, -1, 0), (1, 1, 0)])
        drawing.line(pane, corners, shot.theme.accent, 1.5)
        cut = drawing.board(shot, right, "The cut", "real part across, i part up")
        side = max(min(right.width - 20, right.height - 70), 1)
        square = Rect(right.centre[0] - side / 2, right.centre[1] - side / 2 + 20, side, side)
        photo = sheet(square)
        photo.backdrop = Image(self.memo.get(shot.theme, self._cut, shot.theme.pane), np.eye(3))
        x, y, edge = square.x - 1, square.y - 1, side + 2
        drawing.line(cut, complex(x, y) + edge * np.array([0, 1, 1 + 1j, 1j, 0]), shot.theme.accent)
        return [*drawing.with_compasses(shot, [pane]), cut, photo]

    def _cut(self, background: Colour) -> Pixels:
        """Where the j part is 0. What lasts only as long as the solid's points is dim."""
        q = np.zeros((4, _CUT_PIXELS**2), np.float32)
        grid = np.meshgrid(*np.linspace((-_CUT, _CUT), (_CUT, -_CUT), _CUT_PIXELS).T)
        q[:2] = np.reshape(grid, (2, -1))
        q[3], c = self.values["slice"], np.array(self._c, np.float32)[:, None]
        near, shade = np.arange(_CUT_PIXELS**2), np.zeros(_CUT_PIXELS**2)
        for step in range(1, _ITERATIONS + 1):
            real = q[0] ** 2 - (q[1:] ** 2).sum(axis=0)
            q[1:] *= 2 * q[0]
            q[0] = real
            q += c
            staying = (q**2).sum(axis=0) < _ESCAPED**2
            q, near = q[:, staying], near[staying]
            if step == _DRAWN_ITERATIONS:
                shade[near] = 0.3
        shade[near] = 1
        colours = rgb(background) + shade[:, None] * np.subtract(rgb(_INK), rgb(background))
        return (255 * colours).round().astype(np.uint8).reshape(_CUT_PIXELS, _CUT_PIXELS, 3)
