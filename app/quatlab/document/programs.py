"""How other programs write a rotation. Presets, pasting and copying all follow from this table."""

from dataclasses import dataclass, replace

import numpy as np

from quatlab.arrays import FloatArray
from quatlab.document.axes import AEROSPACE, BLENDER, CAMERA, Y_UP, Z_UP, Axes, Vector
from quatlab.document.euler import EulerOrder
from quatlab.document.frames import DEFAULT_FPS
from quatlab.document.pose import Pose
from quatlab.document.scene import Scene
from quatlab.document.track import Track
from quatlab.document.turn import Turn


@dataclass(frozen=True)
class Program:
    """One program's conventions for rotations."""

    title: str
    axes: Axes | None
    """Which way a model at rest faces. A library of mathematics has none, and takes the scene's."""
    components: str
    """The order of a quaternion's numbers."""
    euler: EulerOrder
    radians: bool
    """The unit of angles in its code."""
    left_handed: bool = False
    arguments: str = "XYZ"
    """The order in which the angles are listed, which need not be the order they act in."""
    reversed_angles: str = ""
    """The axes whose angles count against the sense of its quaternions."""
    by_columns: bool = False
    """Whether it lists a matrix one turned axis after another."""

    def change(self, scene: Axes) -> FloatArray:
        """The matrix that takes an axis of rotation from the scene's axes to the program's."""
        # In a mirror, left is the other way, and every turn has the opposite sense as well.
        mirror = (-1, 1, -1) if self.left_handed else (1, 1, 1)
        return ((self.axes or scene).basis * mirror) @ scene.basis.T

    def conversion(self, scene: Axes) -> str:
        """Its axes in words, or "" if its numbers are the scene's."""
        if not self.axes or np.array_equal(self.change(scene), np.eye(3)):
            return ""
        hand = ", left-handed" * self.left_handed
        ways = f"{way_name(self.axes.up)} up, {way_name(self.axes.forward)} forward"
        return f"{self.title} axes ({ways}{hand})"

    def order_in(self, scene: Axes) -> EulerOrder:
        """The order that has the program's rings, by the scene's names for their axes."""
        letters = "".join("XYZ"[i] for i in np.abs(self.change(scene)).argmax(axis=1))
        order = self.euler.order.translate(str.maketrans("XYZ", letters))
        return replace(self.euler, order=order)

    def from_quaternion(self, values: FloatArray) -> Turn:
        """The turn, in the program's axes, of four numbers as it lists them."""
        return Turn.from_quaternion(values[[self.components.index(part) for part in "wxyz"]])

    def from_angles(self, degrees: FloatArray) -> Turn:
        """The turn, in the program's axes, of three angles as it lists them."""
        places = [self.arguments.index(axis) for axis in self.euler.order]
        return Turn.from_euler((degrees * self._signs)[places], self.euler)

    def to_scene(self, turn: Turn, scene: Axes) -> Turn:
        axes = self.conversion(scene)
        return turn.in_axes(self.change(scene).T).noting(axes and f"Converted from {axes}.")

    def quaternion(self, q: FloatArray, scene: Axes) -> FloatArray:
        """The program's four numbers for a rotation in the scene."""
        own = Turn(q).in_axes(self.change(scene)).q
        return own[["wxyz".index(part) for part in self.components]]

    def angles(self, pose: Pose, scene: Axes) -> FloatArray:
        """The program's three angles for a pose in the scene, in degrees."""
        own, _ = (
            Turn.from_euler(pose.degrees, pose.euler).in_axes(self.change(scene)).pose(self.euler)
        )
        return own.degrees[[self.euler.order.index(axis) for axis in self.arguments]] * self._signs

    @property
    def _signs(self) -> FloatArray:
        return np.array([-1.0 if axis in self.reversed_angles else 1.0 for axis in self.arguments])


def way_name(way: Vector) -> str:
    return "−" * (sum(way) < 0) + "XYZ"[int(np.abs(way).argmax())]


_XYZ, _ZYX = EulerOrder("XYZ"), EulerOrder("ZYX")
_FIXED_XYZ, _FIXED_ZXY = EulerOrder("XYZ", intrinsic=False), EulerOrder("ZXY", intrinsic=False)

PROGRAMS = {
    "aerospace": Program("Aerospace", AEROSPACE, "wxyz", _ZYX, radians=False, arguments="ZYX"),
    "blender": Program("Blender", BLENDER, "wxyz", _FIXED_XYZ, radians=True),
    "maya": Program("Maya", Y_UP, "xyzw", _FIXED_XYZ, radians=False, by_columns=True),
    "unity": Program("Unity", Y_UP, "xyzw", _FIXED_ZXY, radians=False, left_handed=True),
    "unreal": Program(
        "Unreal",
        Z_UP,
        "xyzw",
        _ZYX,
        False,
        left_handed=True,
        arguments="YZX",
        reversed_angles="XY",
        by_columns=True,
    ),
    "threejs": Program("three.js", Y_UP, "xyzw", _XYZ, radians=True, by_columns=True),
    "threejs-camera": Program(
        "three.js camera", CAMERA, "xyzw", _XYZ, radians=True, by_columns=True
    ),
    "ros": Program("ROS", Z_UP, "xyzw", _FIXED_XYZ, radians=True),
    "scipy": Program("SciPy", None, "xyzw", _FIXED_XYZ, radians=True),
    "glm": Program("GLM", None, "wxyz", _FIXED_XYZ, radians=True, by_columns=True),
    "eigen": Program("Eigen", None, "wxyz", _ZYX, radians=True, arguments="ZYX"),
}


@dataclass(frozen=True)
class Preset:
    """How a new scene for a program starts, beyond that program's axes and Euler order."""

    fps: float
    animated: bool = True
    """Whether its users count in frames, and shape a curve for each Euler angle."""


PRESETS = {
    "blender": Preset(24.0),
    "maya": Preset(24.0),
    "unity": Preset(60.0),
    "aerospace": Preset(DEFAULT_FPS, animated=False),
}
_ANIMATORS_PANES = ("euler-cubic", "slerp", "squad", "spline")


def new_scene(title: str, name: str) -> Scene:
    """An empty scene from one of the `PRESETS`. It is right-handed, even if the program is not."""
    program, preset = PROGRAMS[name], PRESETS[name]
    assert program.axes
    track = replace(Track.empty(), euler=program.euler)
    scene = Scene.lone(title, track, program.axes, fps=preset.fps, program=name)
    if preset.animated:
        return replace(scene, method=_ANIMATORS_PANES[0], panes=_ANIMATORS_PANES)
    return scene


def order_name(euler: EulerOrder, scene: Scene) -> str:
    """What the scene's preset calls an order, such as "Blender's XYZ", or "" if it has no name."""
    program = PROGRAMS.get(scene.program or "")
    if program is None or euler.repeats or program.euler.intrinsic or scene.axes != program.axes:
        return ""
    # Turns about the model's axes are the same turns about the world's, in the opposite order.
    letters = euler.order[::-1] if euler.intrinsic else euler.order
    if scene.program == "unity" and letters != program.euler.order:
        return ""  # Its Transform has the one order.
    return f"{program.title}'s {letters.lower() if scene.program == 'maya' else letters}"


def order_title(euler: EulerOrder, scene: Scene) -> str:
    """An order in words, with the preset's own name for it: "extrinsic XYZ (Blender's XYZ)"."""
    name = order_name(euler, scene)
    return f"{euler} ({name})" if name else str(euler)
