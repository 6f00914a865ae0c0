"""The gizmo for posing a model, and the axis of its rotation."""

import math
from collections.abc import Hashable
from functools import lru_cache

import numpy as np

import quatcore as qc
from quatlab.analysis import gimbal
from quatlab.arrays import FloatArray
from quatlab.document import Pose
from quatlab.render import Colour, Pane, Strokes, polylines
from quatlab.render.shapes import across
from quatlab.views.handles import Handle, RingHandle
from quatlab.views.parts.rings import ring_colour
from quatlab.views.parts.stage import label
from quatlab.views.shot import Shot, Tool

_AROUND = np.linspace(0, 2 * np.pi, 73)
_SQUARE = np.eye(3)


def add_gizmo(
    pane: Pane,
    shot: Shot,
    pose: Pose,
    name: Hashable,
    radius: float,
    tool: Tool,
    method: str | None = None,
    motorised: bool = False,
    world: FloatArray = _SQUARE,
) -> list[Handle]:
    """Draw the gizmo of `tool` round the model, and give its handles.

    The rows of `world` are the world's axes in the frame of `pane`.
    """
    if tool is Tool.ORBIT:
        return []
    if tool is Tool.ARCBALL:
        lit = shot.hovered == name
        if lit or shot.tool is Tool.ARCBALL:
            colour = shot.theme.text if lit else shot.theme.quiet
            pane.add(hoop(pane.view[2, :3], radius, colour, 1.5))
        return [Handle(name, pane, pose, radius, method, motorised)]

    rings = gimbal.rings(pose.euler, shot.scene.axes)
    colours = [ring_colour(ring, pose.euler, shot.theme) for ring in rings]
    if tool is Tool.GIMBAL:
        axes = pose.euler.axes(pose.degrees)[list(pose.euler.nesting)]
    else:
        axes = qc.to_matrix(pose.q).T if tool is Tool.LOCAL else world
        colours = list(shot.theme.axes)
    handles: list[Handle] = []
    fronts = []
    for i, (axis, colour) in enumerate(zip(axes, colours, strict=True)):
        # The gimbal's handles are nested, so that two in one plane can still be told apart.
        size, angle = (
            (radius * (1 - 0.09 * i), rings[i].angle) if tool is Tool.GIMBAL else (radius, None)
        )
        back, front = _halves(pane, axis, size, colour, 6 if shot.hovered == (name, i) else 3)
        pane.add(back)
        fronts.append(front)
        about = (name, i), pane, pose, size, method, motorised
        handles.append(RingHandle(*about, normal=axis, axis=axis, angle=angle))
    # Lines hide nothing, so the halves in front come last: the ring that is seen is the one hit.
    pane.strokes += fronts
    return handles


def add_rotation_axis(pane: Pane, shot: Shot, q: FloatArray, reach: float) -> None:
    """The one axis about which the model has turned from rest."""
    axis, angle = qc.to_axis_angle(q)
    if angle < 1e-9:
        return
    ink = shot.theme.text
    line = polylines.polyline([-reach * axis, reach * axis], ink, 2)
    pane.add(Strokes(line + polylines.dots([reach * axis], ink, 8)))
    words = f"{gimbal.angle_text(float(np.degrees(angle)), shot.radians)} about this"
    label(pane, words, reach * axis, ink, 12, lift=14)


def hoop(normal: FloatArray, radius: float, colour: Colour, width: float) -> Strokes:
    matrix = np.eye(4)
    matrix[:3, :3] = radius * np.column_stack([*across(normal), normal])
    return Strokes(_circle(colour, width), matrix, depth_cue=0.7)


def _halves(
    pane: Pane, normal: FloatArray, radius: float, colour: Colour, width: float
) -> list[Strokes]:
    """Of a hoop: the half that is away from the viewer, and the half that is nearer."""
    u, v = across(normal)
    x, y = np.array([u, v]) @ pane.view[2, :3]
    cosine, sine = math.cos(angle := math.atan2(y, x)), math.sin(angle)
    matrices = np.array([np.eye(4)] * 2)
    matrices[:, :3, :3] = (
        radius * np.array([cosine * u + sine * v, cosine * v - sine * u, normal]).T
    )
    matrices[0, :3, :2] *= -1
    return [Strokes(_circle(colour, width, True), m, depth_cue=0.7) for m in matrices]


@lru_cache(maxsize=32)
def _circle(colour: Colour, width: float, half: bool = False) -> polylines.Polylines:
    """About Z. The `half` is the one towards +X."""
    angles = _AROUND[: len(_AROUND) // 2 + 1] - np.pi / 2 if half else _AROUND
    points = np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    return polylines.polyline(points, colour, width)
