"""A gimbal as a mechanism: three hoops on pivots, in a stand.

Each hoop turns about a diameter, on pins held by the hoop around it. At right angles to those
pins it holds the next hoop's, and the inner one holds the model.
"""

from collections.abc import Collection
from functools import lru_cache
from itertools import accumulate

import numpy as np

import quatcore as qc
from quatlab.analysis import gimbal
from quatlab.arrays import FloatArray
from quatlab.document import Axes, EulerOrder, Mesh, Pose
from quatlab.document.mesh import merge
from quatlab.render import Colour, Pane, Solid, Theme
from quatlab.render.shapes import ACCENT, lathe, rod, tube
from quatlab.render.theme import mix
from quatlab.views.parts.stage import Stage

RADII = (1.0, 0.87, 0.74)
THICKNESS = 0.06
MODEL_SCALE = 0.68
STAND_DEPTH = 1.3
_FRAME_RADIUS = 1.13
_STEEL = "#aeb6c2"
_IRON = "#69727f"


def ring_colour(ring: gimbal.Ring, euler: EulerOrder, theme: Theme) -> Colour:
    """The colour of its axis. Where two rings share an axis, the inner one is much paler."""
    colour = theme.axes[ring.axis]
    return mix(colour, theme.text, 0.6) if euler.repeats and ring.place == "inner" else colour


def hoop_frames(pose: Pose) -> list[tuple[FloatArray, FloatArray]]:
    """From the outside in, each hoop's rotation, and the normal of its plane."""
    axes = _rest_axes(pose.euler)
    turns = qc.from_axis_angle(axes[:3], np.radians(pose.degrees[list(pose.euler.nesting)]))
    carried = np.array(list(accumulate(turns, qc.multiply)))
    return list(zip(carried, qc.rotate(carried, np.cross(axes[:3], axes[1:])), strict=True))


def add_rings(
    pane: Pane,
    stage: Stage,
    pose: Pose,
    lit: Collection[int] = (),
    glow: float = 0,
    size: float = 1,
) -> None:
    """The hoops. Those whose angles are in `lit` stand out, and the outer and inner can `glow`."""
    parts = zip(
        gimbal.rings(pose.euler, stage.axes), _hoops(pose.euler), hoop_frames(pose), strict=True
    )
    for ring, mesh, (turn, _) in parts:
        shine = 0.85 if ring.angle in lit else 0 if ring.place == "middle" or lit else glow
        colour = ring_colour(ring, pose.euler, stage.theme)
        pane.add(Solid(mesh, qc.gl.model_matrix(turn, scale=size), colour, glow=shine))


@lru_cache(maxsize=4)
def stand(euler: EulerOrder, axes: Axes) -> Mesh:
    """A half hoop that holds the outer pins, on a foot."""
    axis, (forward, left, up) = _rest_axes(euler)[0], axes.basis.T
    # An upright frame stands where the default camera sees it beside the hoops, and behind them.
    bulge = (0.25 * left - forward) / np.hypot(0.25, 1) if axis @ up else -up
    angles = np.linspace(0, np.pi, 33)[:, None]
    path = _FRAME_RADIUS * (np.cos(angles) * axis + np.sin(angles) * bulge)
    base = -STAND_DEPTH
    foot = [(base, 0), (base, 0.42), (base, 0.42), (base + 0.03, 0.42), (base + 0.03, 0.42)]
    foot += [(base + 0.06, 0.2), (base + 0.1, 0.06), (-_FRAME_RADIUS, 0.04), (-_FRAME_RADIUS, 0)]
    return merge(
        tube(path, 0.028, np.cross(axis, bulge), _IRON),
        lathe(foot, up, _IRON, 32),
        *_pair(axis, _FRAME_RADIUS - 0.045, _FRAME_RADIUS + 0.045, 0.055, _IRON),
    )


def _rest_axes(euler: EulerOrder) -> FloatArray:
    """The outer, middle and inner axes at rest, then that of the struts that hold the model."""
    outer, middle, inner = ("XYZ".index(euler.order[angle]) for angle in euler.nesting)
    return np.eye(3)[[outer, middle, inner, 3 - middle - inner]]


@lru_cache(maxsize=4)
def _hoops(euler: EulerOrder) -> list[Mesh]:
    axes, meshes = _rest_axes(euler), []
    # A rectangular section with bevelled corners, as (across the plane, outwards).
    half = np.array([(-1, -0.6), (-1, 0.6), (-0.7, 1), (0.7, 1)])
    corners = [*half, *-half]
    section = np.array([*corners, corners[0]]) * (THICKNESS / 2, THICKNESS / 2.6)
    for i, (radius, holder) in enumerate(zip(RADII, (_FRAME_RADIUS, *RADII), strict=False)):
        own, held = axes[i], axes[i + 1]
        parts = [
            lathe(np.add(section, (0, radius)), np.cross(own, held), ACCENT, 48),
            *_pair(own, radius, holder + 0.055, 0.021, ACCENT),
            *_pair(own, radius - 0.035, radius + 0.04, 0.042, ACCENT),
            *_pair(held, radius - 0.035, radius + 0.035, 0.05 if i < 2 else 0.03, _STEEL),
        ]
        if i == 2:
            parts.append(rod(held, -radius, radius, 0.009, _STEEL))
        meshes.append(merge(*parts))
    return meshes


def _pair(axis: FloatArray, start: float, end: float, radius: float, colour: Colour) -> list[Mesh]:
    return [rod(sign * axis, start, end, radius, colour) for sign in (1, -1)]
