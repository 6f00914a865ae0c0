"""Shader programs, from the files in `shaders/`."""

from importlib import resources
from typing import NoReturn

import numpy as np
import OpenGL.raw.GL.VERSION.GL_2_0 as raw
from OpenGL import GL

from quatlab.arrays import FloatArray
from quatlab.errors import GraphicsError

_SET_FLOATS = (GL.glUniform1f, GL.glUniform2f, GL.glUniform3f, GL.glUniform4f)


def switch(capability: int, on: bool) -> None:
    (GL.glEnable if on else GL.glDisable)(capability)


class Program:
    """Linked shaders, and their uniforms by name. `functions` names a further fragment shader."""

    def __init__(self, name: str, vertices: str = "", functions: str = "") -> None:
        self._id = GL.glCreateProgram()
        self._locations: dict[str, int] = {}
        files = [(GL.GL_VERTEX_SHADER, f"{vertices or name}.vert")]
        files += [(GL.GL_FRAGMENT_SHADER, f"{each}.frag") for each in (name, functions) if each]
        for kind, file in files:
            source = resources.files("quatlab.shaders").joinpath(file)
            shader = GL.glCreateShader(kind)
            # Some drivers refuse any other character, even in a comment.
            GL.glShaderSource(shader, source.read_text("ascii"))
            GL.glCompileShader(shader)
            GL.glAttachShader(self._id, shader)
            GL.glDeleteShader(shader)  # It lasts as long as the program does.
            if not GL.glGetShaderiv(shader, GL.GL_COMPILE_STATUS):
                self._refuse(file, GL.glGetShaderInfoLog(shader))
        GL.glLinkProgram(self._id)
        if not GL.glGetProgramiv(self._id, GL.GL_LINK_STATUS):
            self._refuse(name, GL.glGetProgramInfoLog(self._id))

    def use(self) -> None:
        GL.glUseProgram(self._id)

    def set(self, name: str, *values: float) -> None:
        _SET_FLOATS[len(values) - 1](self._location(name), *values)

    def set_matrix(self, name: str, matrix: FloatArray) -> None:
        """PyOpenGL's usual functions spend longer on looking at an array than on the call."""
        upload = raw.glUniformMatrix3fv if len(matrix) == 3 else raw.glUniformMatrix4fv
        upload(self._location(name), 1, GL.GL_TRUE, matrix.astype(np.float32).tobytes())

    def set_unit(self, sampler: str, unit: int) -> None:
        GL.glUniform1i(self._location(sampler), unit)

    def _location(self, name: str) -> int:
        if name not in self._locations:
            self._locations[name] = GL.glGetUniformLocation(self._id, name)
        return self._locations[name]

    def _refuse(self, name: str, log: bytes | str) -> NoReturn:
        """PyOpenGL gives a log as bytes, but an empty one as a str."""
        GL.glDeleteProgram(self._id)
        reason = log if isinstance(log, str) else log.decode(errors="replace")
        raise GraphicsError(
            f"The graphics driver refused the shader {name}: "
            f"{reason.strip() or 'it gave no reason'}\nUpdating the driver usually mends this."
        )
