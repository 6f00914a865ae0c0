"""Framebuffers of our own."""

import numpy as np
from OpenGL import GL

from quatlab.arrays import FloatArray, Pixels
from quatlab.errors import GraphicsError


class Target:
    """A framebuffer with colour and depth, multisampled unless `samples` is 0."""

    def __init__(self, samples: int) -> None:
        self.id = int(GL.glGenFramebuffers(1))
        self._buffers = GL.glGenRenderbuffers(2)
        self._samples = min(samples, int(GL.glGetIntegerv(GL.GL_MAX_SAMPLES)))
        self._size = (0, 0)

    def bind(self, size: tuple[int, int]) -> None:
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.id)
        if size == self._size:
            return
        largest = int(GL.glGetIntegerv(GL.GL_MAX_RENDERBUFFER_SIZE))
        if max(size) > largest:
            raise GraphicsError(f"This graphics driver draws at most {largest} pixels a side.")
        self._size = (0, 0)  # Whatever happens next, the old storage is gone.
        kinds = (
            (GL.GL_RGBA8, GL.GL_COLOR_ATTACHMENT0),
            (GL.GL_DEPTH_COMPONENT24, GL.GL_DEPTH_ATTACHMENT),
        )
        for buffer, (layout, attachment) in zip(self._buffers, kinds, strict=True):
            GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, buffer)
            GL.glRenderbufferStorageMultisample(GL.GL_RENDERBUFFER, self._samples, layout, *size)
            GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, attachment, GL.GL_RENDERBUFFER, buffer)
        if GL.glCheckFramebufferStatus(GL.GL_FRAMEBUFFER) != GL.GL_FRAMEBUFFER_COMPLETE:
            raise GraphicsError(f"The graphics driver cannot draw {size[0]}x{size[1]} pixels.")
        self._size = size

    def copy_to(self, framebuffer: int) -> None:
        """Copy the colours into `framebuffer`, and leave that bound."""
        area = 0, 0, *self._size
        GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, self.id)
        GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, framebuffer)
        GL.glBlitFramebuffer(*area, *area, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, framebuffer)

    def read(self) -> Pixels:
        width, height = self._size
        pixels = np.empty((height, width, 4), np.uint8)
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.id)
        GL.glReadPixels(0, 0, width, height, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, pixels.data)
        return np.ascontiguousarray(pixels[::-1, :, :3])

    def read_depths(self) -> FloatArray:
        """From the top row down; 0 is nearest, and 1 is where nothing was drawn."""
        depths = np.empty(self._size[::-1], np.float32)
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.id)
        GL.glReadPixels(0, 0, *self._size, GL.GL_DEPTH_COMPONENT, GL.GL_FLOAT, depths.data)
        return depths[::-1].astype(float)
