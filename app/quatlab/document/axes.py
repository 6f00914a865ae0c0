"""Which way is up and forward in a scene. This sets the camera and the model's rest pose only."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quatlab.arrays import FloatArray

Vector = tuple[float, float, float]


@dataclass(frozen=True)
class Axes:
    """A scene's forward and up directions."""

    name: str
    title: str
    forward: Vector
    up: Vector

    @cached_property
    def basis(self) -> FloatArray:
        """The matrix whose columns are forward, left and up."""
        columns = np.array([self.forward, np.cross(self.up, self.forward), self.up], float).T
        columns.flags.writeable = False
        return columns

    def turn_name(self, axis: int) -> str:
        """What a pilot calls a turn about X, Y or Z."""
        return "roll" if self.forward[axis] else "yaw" if self.up[axis] else "pitch"


AEROSPACE = Axes("aerospace", "Aerospace (X forward, Z down)", (1, 0, 0), (0, 0, -1))
Z_UP = Axes("z-up", "Z up, X forward (ROS)", (1, 0, 0), (0, 0, 1))
Y_UP = Axes("y-up", "Y up, Z forward (glTF, BVH, Maya)", (0, 0, 1), (0, 1, 0))
CAMERA = Axes("camera", "Camera (Y up, looking along −Z)", (0, 0, -1), (0, 1, 0))
# Blender's front view looks at a model that faces −Y, and its importers put glTF's and BVH's so.
BLENDER = Axes("blender", "Z up, −Y forward (Blender)", (0, -1, 0), (0, 0, 1))

AXES = {axes.name: axes for axes in (AEROSPACE, Z_UP, Y_UP, CAMERA, BLENDER)}
