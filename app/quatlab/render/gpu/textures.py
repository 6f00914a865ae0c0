"""Models' textures on the graphics card."""

import weakref

import numpy as np
from OpenGL import GL

from quatlab.document.mesh import Bitmap, Texture

_WHITE = Texture(Bitmap(b"", np.full((1, 1, 4), 255, np.uint8)))
_KIND = GL.GL_TEXTURE_2D


class TextureCache:
    """Uploads each bitmap once, and frees it after its owner lets go of it."""

    def __init__(self) -> None:
        self._uploaded: dict[weakref.ref[Bitmap], int] = {}

    def __len__(self) -> int:
        return len(self._uploaded)

    def bind(self, texture: Texture | None, draft: bool) -> None:
        """Without a texture, a surface keeps its own colour."""
        texture = texture or _WHITE
        key = weakref.ref(texture.bitmap)
        if key not in self._uploaded:
            self._uploaded[key] = _upload(texture.bitmap)
        GL.glBindTexture(_KIND, self._uploaded[key])
        magnify = GL.GL_NEAREST if texture.blocky else GL.GL_LINEAR
        GL.glTexParameteri(_KIND, GL.GL_TEXTURE_MAG_FILTER, magnify)
        shrink = GL.GL_LINEAR_MIPMAP_NEAREST if draft else GL.GL_LINEAR_MIPMAP_LINEAR
        GL.glTexParameteri(_KIND, GL.GL_TEXTURE_MIN_FILTER, shrink)
        GL.glTexParameteri(_KIND, GL.GL_TEXTURE_WRAP_S, texture.wraps[0])
        GL.glTexParameteri(_KIND, GL.GL_TEXTURE_WRAP_T, texture.wraps[1])

    def sweep(self, everything: bool = False) -> None:
        for key in [key for key in self._uploaded if everything or key() is None]:
            GL.glDeleteTextures([self._uploaded.pop(key)])


def _upload(bitmap: Bitmap) -> int:
    assert bitmap.pixels is not None
    name, (height, width) = int(GL.glGenTextures(1)), bitmap.pixels.shape[:2]
    data = np.ascontiguousarray(bitmap.pixels).data
    GL.glBindTexture(_KIND, name)
    GL.glTexImage2D(_KIND, 0, GL.GL_RGBA8, width, height, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, data)
    GL.glGenerateMipmap(_KIND)
    return name
