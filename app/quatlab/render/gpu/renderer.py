"""Draws a `Picture` into any framebuffer: the window's, a still image's or a video frame's."""

import math
import re
from contextlib import suppress
from functools import lru_cache
from itertools import islice, pairwise, product

from OpenGL import GL

from quatlab.arrays import FloatArray, Pixels
from quatlab.errors import GraphicsError
from quatlab.render.camera import DISTANCE
from quatlab.render.gpu.backdrops import Area, Backdrops
from quatlab.render.gpu.context import describe_driver
from quatlab.render.gpu.flat import FlatPainter
from quatlab.render.gpu.geometry import GeometryCache
from quatlab.render.gpu.program import Program, switch
from quatlab.render.gpu.solids import SolidPainter
from quatlab.render.gpu.target import Target
from quatlab.render.gpu.textures import TextureCache
from quatlab.render.picture import Pane, Picture, Rect
from quatlab.render.theme import rgb

_SAMPLES = 4
# Multisampling an image of more pixels than this would take gigabytes, and would not show.
_MOST_SMOOTHED = 4096 * 4096
_SOFTWARE = re.compile("llvmpipe|softpipe|swrast|swiftshader|software|basic render", re.IGNORECASE)
# The pixels of a Julia set that one frame may trace, in software and on a graphics card.
_RAYS = {True: 30_000, False: 1_000_000}
_RETRIES = 2
# A driver may hold one error of each kind, and a lost context may report its own without end.
_KINDS_OF_ERROR = 8


class Renderer:
    """Belongs to the OpenGL context that is current when it is made, and ends with it."""

    def __init__(self) -> None:
        self.software = bool(_SOFTWARE.search(describe_driver()))
        self.geometry = GeometryCache()
        self.textures = TextureCache()
        self._solids = SolidPainter(self.geometry, self.textures)
        self._lines = Program("polylines")
        self._flat = FlatPainter()
        self._smooth = Target(_SAMPLES)
        self._still = Target(0)
        self._backdrops: Backdrops | None = None

    def draw(
        self, picture: Picture, framebuffer: int, size: tuple[int, int], moving: bool = False
    ) -> bool:
        """Draw into `framebuffer`, which is `size` device pixels.

        While things are `moving`, software drawing gives up smooth edges and fine detail. Says
        whether drawing the same picture again would add to it. A `GraphicsError` spoils only
        this frame.
        """
        draft = moving and self.software
        unfinished = self._draw(picture, framebuffer, size, draft, _RAYS[self.software])
        self._check()
        return unfinished

    def pixels(self, picture: Picture, size: tuple[int, int]) -> Pixels:
        """The picture as an image of `size`. One that an error has spoilt is drawn again."""
        for _ in range(_RETRIES):
            with suppress(GraphicsError):
                return self._pixels(picture, size)
        return self._pixels(picture, size)

    def depths(self, picture: Picture, size: tuple[int, int]) -> FloatArray:
        """How far away the picture's solids are at each pixel, as `Target.read_depths`."""
        self._still.bind(size)
        self._draw(picture, self._still.id, size, True, 1)
        return self._still.read_depths()

    def _pixels(self, picture: Picture, size: tuple[int, int]) -> Pixels:
        self._still.bind(size)
        self._draw(picture, self._still.id, size, False, math.inf)
        pixels = self._still.read()
        self._check()
        return pixels

    def _check(self) -> None:
        errors = list(islice(iter(GL.glGetError, GL.GL_NO_ERROR), _KINDS_OF_ERROR))
        if GL.GL_OUT_OF_MEMORY in errors:  # Any upload may be missing, so all are made again.
            self.geometry.sweep(everything=True)
            self.textures.sweep(everything=True)
            self._flat.forget()
            if self._backdrops:
                self._backdrops.forget()
        if errors:
            raise GraphicsError(f"The graphics driver reported OpenGL error {errors[0]:#06x}.")

    def _draw(
        self, picture: Picture, framebuffer: int, size: tuple[int, int], draft: bool, rays: float
    ) -> bool:
        ratio = size[0] / picture.width
        panes = [(pane, _device_area(pane.rect, ratio, size[1])) for pane in picture.panes]
        panes = [(pane, area) for pane, area in panes if min(area[2:]) > 0]
        self._flat.prepare([pane for pane, _ in panes], ratio)

        smooth, unfinished = not draft and size[0] * size[1] <= _MOST_SMOOTHED, False
        if smooth:
            self._smooth.bind(size)
        else:
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, framebuffer)
        _fill_backgrounds(picture, panes, size)
        # The picture stays opaque, or a compositor would show the desktop through it.
        GL.glBlendFuncSeparate(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA, GL.GL_ZERO, GL.GL_ONE)
        for pane, area in panes:
            GL.glViewport(*area)
            GL.glScissor(*area)
            if pane.backdrop:
                self._backdrops = self._backdrops or Backdrops()
                bound = self._smooth.id if smooth else framebuffer
                unfinished |= self._backdrops.draw(pane, area, bound, rays)
            self._solids.draw(pane, draft)
            self._draw_strokes(pane, area[2:], ratio, draft)
            if self.software and pane.solids:
                GL.glFlush()  # Other threads rasterise this pane while Python sets up the next.
        GL.glDisable(GL.GL_SCISSOR_TEST)
        GL.glDisable(GL.GL_DEPTH_TEST)
        GL.glDisable(GL.GL_CULL_FACE)
        GL.glEnable(GL.GL_BLEND)
        GL.glViewport(0, 0, *size)
        self._flat.draw(size)
        if smooth:
            # Samples may be resolved only into their own format, which a window need not have.
            self._still.bind(size)
            self._smooth.copy_to(self._still.id)
            if framebuffer != self._still.id:
                self._still.copy_to(framebuffer)
        self.geometry.sweep()
        self.textures.sweep()
        return unfinished

    def _draw_strokes(self, pane: Pane, size: tuple[int, int], ratio: float, draft: bool) -> None:
        if not pane.strokes:
            return
        program = self._lines
        program.use()
        program.set("pane", *size, ratio, DISTANCE)
        GL.glEnable(GL.GL_BLEND)
        GL.glDisable(GL.GL_CULL_FACE)
        GL.glDepthMask(False)
        camera = pane.projection @ pane.view
        for strokes in pane.strokes:
            matrix = camera if strokes.matrix is None else camera @ strokes.matrix
            program.set_matrix("to_clip", matrix)
            program.set("fading", strokes.now, strokes.depth_cue)
            switch(GL.GL_DEPTH_TEST, not strokes.on_top)
            rough = strokes.lines.coarse if draft else None
            self.geometry.get(rough or strokes.lines).draw()


def _device_area(rect: Rect, ratio: float, height: int) -> tuple[int, int, int, int]:
    """`rect` as OpenGL takes it: device pixels from the bottom left."""
    left, top, right, bottom = (round(v * ratio) for v in (rect.x, rect.y, rect.right, rect.bottom))
    return left, height - bottom, right - left, bottom - top


def _fill_backgrounds(
    picture: Picture, panes: list[tuple[Pane, Area]], size: tuple[int, int]
) -> None:
    """Clearing all is quick in software and clearing a part is slow, so only the gaps get that."""
    filled = [(pane.background, area) for pane, area in panes if pane.background]
    usual = filled[0][0] if filled else picture.background
    GL.glDisable(GL.GL_SCISSOR_TEST)
    GL.glDepthMask(True)
    GL.glClearColor(*rgb(usual), 1)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
    GL.glEnable(GL.GL_SCISSOR_TEST)
    gaps = _uncovered(size, tuple(area for _, area in filled))
    for colour, area in (*((picture.background, gap) for gap in gaps), *filled):
        if colour != usual:
            GL.glScissor(*area)
            GL.glClearColor(*rgb(colour), 1)
            GL.glClear(GL.GL_COLOR_BUFFER_BIT)


@lru_cache(maxsize=8)
def _uncovered(size: tuple[int, int], areas: tuple[Area, ...]) -> list[Area]:
    xs, ys = (
        sorted({0, size[i], *(a[i] for a in areas), *(a[i] + a[i + 2] for a in areas)})
        for i in (0, 1)
    )
    return [
        (left, bottom, right - left, top - bottom)
        for (left, right), (bottom, top) in product(pairwise(xs), pairwise(ys))
        if not any(x <= left < x + w and y <= bottom < y + h for x, y, w, h in areas)
    ]
