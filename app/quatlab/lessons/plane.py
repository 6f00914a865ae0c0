"""A flat pane with axes, whose points are complex numbers."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quatlab.arrays import FloatArray
from quatlab.lessons import drawing
from quatlab.lessons.exhibit import Exhibit
from quatlab.render import Colour, Rect
from quatlab.views import Shot

_HEADING = 50


class Plane:
    """It shows at least `reach` each way, or with `upper`, only above the first axis."""

    def __init__(
        self,
        shot: Shot,
        rect: Rect,
        title: str,
        note: str = "",
        names: tuple[str, str] = ("X", "Y"),
        reach: float = 1.3,
        upper: bool = False,
    ) -> None:
        self.pane, self._shot, theme = drawing.board(shot, rect, title, note), shot, shot.theme
        room = rect.height - _HEADING
        self.unit = max(min(rect.width / 2, room if upper else room / 2) / reach, 1)
        middle = rect.bottom - 14 if upper else rect.y + _HEADING + room / 2
        self._centre = complex(rect.centre[0], middle)
        self.arc(0, 180 if upper else 360, 1, theme.line, 2)
        for name, way in zip(names, (1, 1j), strict=True):
            end = 0.96 * reach * way
            self.line([0 if upper and way == 1j else -end, end], theme.line, 1)
            beside = end + (-12 + 14j if way == 1 else 16 - 14j) / self.unit
            self.name(name, beside, theme.quiet)

    def place(self, z: ArrayLike) -> NDArray[Any]:
        return np.asarray(self._centre + self.unit * np.conj(z))

    def line(self, points: ArrayLike, colour: Colour, width: float = 2, opacity: float = 1) -> None:
        drawing.line(self.pane, self.place(points), colour, width, opacity)

    def dashes(self, start: complex, end: complex, colour: Colour) -> None:
        drawing.dashes(self.pane, self.place(start), self.place(end), colour)

    def arc(self, start: float, end: float, radius: float, colour: Colour, width: float) -> None:
        """Between two angles in degrees."""
        self.line(radius * on_circle(np.linspace(start, end, 121)), colour, width)

    def dots(self, points: ArrayLike, colour: Colour, width: float = 14) -> None:
        drawing.dots(self.pane, self.place(np.atleast_1d(points)), colour, width)

    def name(self, latex: str, z: complex, colour: Colour, lift: float = 0) -> None:
        drawing.name(self.pane, latex, self.place(z), colour, lift)

    def point(self, z: complex, colour: Colour, symbol: str = "") -> None:
        self.dots(z, colour)
        drawing.name_tip(self.pane, symbol, self.place(0), self.place(z), colour)

    def arrow(self, way: complex, colour: Colour, symbol: str = "", start: complex = 0) -> None:
        if (pixels := abs(way) * self.unit) > 1:
            head, tip = way * min(13 / pixels, 1), start + way
            self.line([start, tip - head / 6], colour, 3.5)
            self.line([tip - head * (1 + 0.45j), tip, tip - head * (1 - 0.45j)], colour, 3.5)
            drawing.name_tip(self.pane, symbol, self.place(start), self.place(tip), colour)

    def add_grip(
        self,
        exhibit: Exhibit,
        name: str,
        z: complex,
        turns: Callable[[complex], Mapping[str, Any]] | None = None,
    ) -> None:
        """By default, the point is the value of knob `name`."""

        def moved(pixel: FloatArray) -> Mapping[str, Any]:
            to = (complex(*pixel[:2]) - self._centre).conjugate() / self.unit
            return turns(to) if turns else {name: (to.real, to.imag)}

        at = complex(self.place(z))
        exhibit.add_grip(self.pane, self._shot, name, np.array([at.real, at.imag, 0]), moved)


def on_circle(degrees: ArrayLike) -> Any:
    return np.exp(1j * np.radians(degrees))


def degrees_of(z: complex) -> float:
    return float(np.degrees(np.angle(z)))
