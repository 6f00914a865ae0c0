"""The matrices of a skinned mesh on the graphics card.

They are in a texture, since OpenGL 3.3 promises room for only 64 of them among the uniforms.
"""

import numpy as np
import OpenGL.raw.GL.VERSION.GL_1_0 as raw
from OpenGL import GL

from quatlab.arrays import FloatArray

UNIT = 1
"""The texture unit that holds them. Bitmaps use the first."""
# As in skinned.vert. At four texels each, this is the width that every driver allows.
_JOINTS_IN_ROW = 256
_KIND = GL.GL_TEXTURE_2D


class Palette:
    """One texture, which is filled anew for each solid."""

    def __init__(self) -> None:
        self._id = int(GL.glGenTextures(1))
        GL.glBindTexture(_KIND, self._id)
        GL.glTexParameteri(_KIND, GL.GL_TEXTURE_MIN_FILTER, GL.GL_NEAREST)
        GL.glTexParameteri(_KIND, GL.GL_TEXTURE_MAG_FILTER, GL.GL_NEAREST)

    def fill(self, matrices: FloatArray, tints: FloatArray | None) -> None:
        count = len(matrices)
        width, height = min(count, _JOINTS_IN_ROW), -(-count // _JOINTS_IN_ROW)
        texels = np.zeros((width * height, 4, 4), np.float32)
        texels[:count, :3] = matrices[:, :3].clip(-1e30, 1e30)
        if tints is not None:
            texels[:count, 3, :3], texels[:count, 3, 3] = tints[:, :3] * tints[:, 3:], tints[:, 3]
        GL.glActiveTexture(GL.GL_TEXTURE0 + UNIT)
        GL.glBindTexture(_KIND, self._id)
        raw.glTexImage2D(
            _KIND, 0, GL.GL_RGBA32F, 4 * width, height, 0, GL.GL_RGBA, GL.GL_FLOAT, texels.tobytes()
        )
        GL.glActiveTexture(GL.GL_TEXTURE0)
