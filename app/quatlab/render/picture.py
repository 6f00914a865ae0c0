"""What to draw, as plain data. Views build a `Picture`; the renderer knows nothing else.

Lengths on screen are logical pixels from the top left. `Mesh` and `Polylines` are uploaded once and
kept for as long as they live, so a view should hold on to those that do not change.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from quatlab.arrays import FloatArray, Pixels
from quatlab.document import Mesh
from quatlab.render import text
from quatlab.render.maths.setting import Setting
from quatlab.render.polylines import Polylines
from quatlab.render.theme import Colour


class Rect(NamedTuple):
    """An area of a picture."""

    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2

    def contains(self, x: float, y: float) -> bool:
        return self.x <= x < self.right and self.y <= y < self.bottom


@dataclass(frozen=True)
class Solid:
    """A lit mesh."""

    mesh: Mesh
    matrix: FloatArray
    accent: Colour = "#ffffff"
    tint: float = 0.0
    """How far the whole mesh takes the accent colour, from 0 to 1."""
    opacity: float = 1.0
    glow: float = 0.0
    palette: FloatArray | None = None
    """For a skinned mesh: the matrices `(k, 4, 4)` that its vertices go through before `matrix`."""
    tints: FloatArray | None = None
    """For each of those, `(k, 4)`: a colour, and its share in what that matrix moves."""
    on_top: bool = False
    """Whether it shows through the solids that are not."""


@dataclass(frozen=True)
class Strokes:
    """Lines and dots, which solids in front of them hide."""

    lines: Polylines
    matrix: FloatArray | None = None
    now: float = 0.0
    """Marks stamped later than this are drawn fainter."""
    depth_cue: float = 0.0
    """How much to fade what lies behind the origin, from 0 to 1."""
    on_top: bool = False


@dataclass(frozen=True)
class Text:
    """Plain text. `anchor` is the point of its box, in fractions, that lands on `x`, `y`."""

    text: str
    x: float
    y: float
    colour: Colour
    size: float = 13
    bold: bool = False
    anchor: tuple[float, float] = (0, 0)
    wrap: float = 0
    """The width at which to break lines, or 0 for none."""

    @property
    def extent(self) -> tuple[float, float]:
        return text.measure(self.text, self.size, self.bold, self.wrap)


@dataclass(frozen=True)
class Formula:
    """The marks of a set formula that have one `ink`. It is placed as `Text` is."""

    setting: Setting
    x: float
    y: float
    colour: Colour
    size: float
    ink: str = ""
    anchor: tuple[float, float] = (0, 0)

    @property
    def extent(self) -> tuple[float, float]:
        return self.setting.width * self.size, self.setting.height * self.size


@dataclass(frozen=True)
class Box:
    """A filled rectangle, with corners of `radius`."""

    rect: Rect
    colour: Colour
    opacity: float = 1.0
    radius: float = 0.0


@dataclass(frozen=True, eq=False)
class Image:
    """A bitmap that fills its pane."""

    pixels: Pixels
    recolour: FloatArray
    """The matrix that each colour goes through, as a vector."""


@dataclass(frozen=True)
class Julia:
    """The points `x + y i + z j + slice k` that never escape under `q² + c`."""

    c: tuple[float, ...]
    slice: float
    colour: Colour


@dataclass
class Pane:
    """One camera's view, in a rectangle that clips all it holds. `flat` is drawn last, in order."""

    rect: Rect
    background: Colour | None
    view: FloatArray
    projection: FloatArray
    solids: list[Solid] = field(default_factory=list)
    strokes: list[Strokes] = field(default_factory=list)
    flat: list[Text | Formula | Box] = field(default_factory=list)
    backdrop: Image | Julia | None = None

    def add(self, part: Solid | Strokes | Text | Formula | Box) -> None:
        if isinstance(part, Solid):
            self.solids.append(part)
        elif isinstance(part, Strokes):
            self.strokes.append(part)
        else:
            self.flat.append(part)

    def project(self, points: FloatArray) -> FloatArray:
        """Where world `points` `(..., 3)` fall in the picture, `(..., 2)`."""
        matrix = self.projection @ self.view
        clip = points @ matrix[:, :3].T + matrix[:, 3]
        half = np.array([self.rect.width, -self.rect.height]) / 2
        place: FloatArray = clip[..., :2] / clip[..., 3:] * half + self.rect.centre
        return place


@dataclass
class Picture:
    """Panes, drawn in order."""

    width: float
    height: float
    background: Colour
    panes: list[Pane] = field(default_factory=list)
    partial: bool = False
    """Whether something was left out for speed, which the next picture of this moment will have."""
