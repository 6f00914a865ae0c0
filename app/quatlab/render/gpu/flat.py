"""Text and boxes, drawn over a pane."""

from collections.abc import Callable, Sequence

import numpy as np
from OpenGL import GL

from quatlab.render import text
from quatlab.render.gpu.geometry import Geometry, quads
from quatlab.render.gpu.program import Program
from quatlab.render.maths import painting
from quatlab.render.picture import Box, Formula, Pane, Text
from quatlab.render.theme import rgb

_CORNERS = np.array([(0, 0), (0, 1), (1, 0), (1, 1)])
_IS_TEXT = -1  # in place of a corner radius

_Place = tuple[int, int, int, int]


class _AtlasFullError(Exception):
    pass


class _Atlas:
    """A texture that holds whole strings, in rows. Whole strings keep kerning and any script."""

    def __init__(self) -> None:
        self.texture = int(GL.glGenTextures(1))
        self.reset(1024)

    def reset(self, side: int) -> None:
        self.side = side
        self._places: dict[tuple[object, ...], _Place] = {}
        self._x = self._y = self._row_height = 0
        GL.glBindTexture(GL.GL_TEXTURE_2D, self.texture)
        GL.glTexImage2D(
            GL.GL_TEXTURE_2D, 0, GL.GL_R8, side, side, 0, GL.GL_RED, GL.GL_UNSIGNED_BYTE, None
        )
        GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MIN_FILTER, GL.GL_NEAREST)

    def place(self, item: Text | Formula, ratio: float) -> _Place:
        """Where the text is in the texture: x, y, width and height."""
        paint: Callable[..., None]
        look: tuple[object, ...]
        if isinstance(item, Text):
            paint, look = text.paint, (item.text, item.size, item.bold, item.wrap)
        else:
            paint, look = painting.paint, (item.setting, item.ink, item.size)
        if (key := (*look, ratio)) not in self._places:
            ink = text.coverage(lambda painter: paint(painter, *look), item.extent, ratio)
            height, width = ink.shape
            if self._x + width > self.side:
                self._x, self._y, self._row_height = 0, self._y + self._row_height, 0
            if width > self.side or self._y + height > self.side:
                raise _AtlasFullError
            self._places[key] = place = self._x, self._y, width, height
            GL.glPixelStorei(GL.GL_UNPACK_ALIGNMENT, 1)
            GL.glTexSubImage2D(
                GL.GL_TEXTURE_2D, 0, *place, GL.GL_RED, GL.GL_UNSIGNED_BYTE, ink.data
            )
            self._x, self._row_height = self._x + width, max(self._row_height, height)
        return self._places[key]


class FlatPainter:
    """Draws all of a picture's text and boxes in one call."""

    def __init__(self) -> None:
        self._program = Program("flat")
        self._geometry = Geometry((2, 2, 4, 3))
        self._atlas = _Atlas()
        self._filled: object = None
        self._largest_atlas = int(GL.glGetIntegerv(GL.GL_MAX_TEXTURE_SIZE))

    def prepare(self, panes: Sequence[Pane], ratio: float) -> None:
        """Before anything is drawn, since adding to the atlas waits for all drawing to end."""
        GL.glBindTexture(GL.GL_TEXTURE_2D, self._atlas.texture)
        wanted = ratio, [(pane.rect, tuple(pane.flat)) for pane in panes]
        if wanted != self._filled:
            self._filled = None  # Filling may fail half way.
            self._fill(panes, ratio)
            self._filled = wanted

    def draw(self, size: tuple[int, int]) -> None:
        """Draw every pane's items in order, each cut to its pane, over the whole picture."""
        GL.glBindTexture(GL.GL_TEXTURE_2D, self._atlas.texture)
        self._program.use()
        self._program.set("picture_size", *size)
        self._geometry.draw()

    def forget(self) -> None:
        self._filled = None
        self._atlas.reset(self._atlas.side)

    def _fill(self, panes: Sequence[Pane], ratio: float) -> None:
        items = [item for pane in panes for item in pane.flat]
        rows = np.array(self._rows(items, ratio), float).reshape(-1, 1, 11)
        edges = [(p.rect.x, p.rect.y, p.rect.right, p.rect.bottom) for p in panes for _ in p.flat]
        limits = (np.reshape(edges, (-1, 1, 4)) * ratio).round()
        corners = (rows[..., 0:2] + _CORNERS * rows[..., 2:4]).clip(
            limits[..., :2], limits[..., 2:]
        )
        extent = corners - rows[..., 0:2]
        vertices = np.empty((len(rows), 4, 11))
        vertices[..., 0:2] = rows[..., 0:2] + extent
        vertices[..., 2:4] = rows[..., 4:6] + extent
        vertices[..., 4:8] = rows[..., 6:10]
        vertices[..., 8:10] = rows[..., 2:4] / 2
        vertices[..., 10] = rows[..., 10]
        self._geometry.fill(vertices, quads(len(rows)))

    def _rows(self, items: Sequence[Text | Formula | Box], ratio: float) -> list[tuple[float, ...]]:
        """A full atlas is emptied, and grows only if these items alone overfill it."""
        side = self._atlas.side
        while side <= self._largest_atlas:
            try:
                return [self._row(item, ratio) for item in items]
            except _AtlasFullError:
                self._atlas.reset(side)
                side *= 2
        return [self._row(item, ratio) if isinstance(item, Box) else (0,) * 11 for item in items]

    def _row(self, item: Text | Formula | Box, ratio: float) -> tuple[float, ...]:
        """In device pixels: the rectangle, its first texel, its colour and its corner radius."""
        if isinstance(item, Box):
            x, y = round(item.rect.x * ratio), round(item.rect.y * ratio)
            width, height = round(item.rect.right * ratio) - x, round(item.rect.bottom * ratio) - y
            look = *rgb(item.colour), item.opacity, item.radius * ratio
            return x, y, width, height, -width / 2, -height / 2, *look
        u, v, width, height = self._atlas.place(item, ratio)
        x = round(item.x * ratio - item.anchor[0] * (width - 2))
        y = round(item.y * ratio - item.anchor[1] * (height - 1))
        return x, y, width, height, u, v, *rgb(item.colour), 1, _IS_TEXT
