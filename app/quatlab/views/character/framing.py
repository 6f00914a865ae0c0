"""How large a character is, where it goes, and where its ground lies."""

import math
from dataclasses import dataclass

import numpy as np

from quatlab.arrays import FloatArray
from quatlab.document import SOURCE, Axes, Clip, Rig, Skeleton
from quatlab.document.rig.posing import Poses, chain
from quatlab.render import Camera

# So many poses are measured, but of no more nodes or vertices than this in all.
_POSES, _POINTS = 100, 100_000
_PATH_SAMPLES_A_SECOND, _MOST_PATH_SAMPLES = 20, 20_000
# The camera follows the mean over this long, so that it does not sway with each step.
_STEADY_SECONDS = 0.8
# A character that strays by less than this share of its size has not gone anywhere.
_STAYING = 0.25
# One that is still to be posed gets this share of its height above it, for a raised arm.
_HEADROOM = 0.2


@dataclass(frozen=True, eq=False)
class Fit:
    """The map from a file's units to a pane's, in which the character is within 1 of the origin."""

    origin: FloatArray
    scale: float
    wide: float
    tall: float
    """How far it reaches sideways, and up or down as the usual camera sees it."""
    floor: float
    """How far its lowest point is below the origin."""
    size: float
    """The radius of one pose."""
    times: FloatArray
    path: FloatArray
    """Where it has gone over the ground by each of `times`."""

    def gone(self, times: FloatArray | float) -> FloatArray:
        return np.stack([np.interp(times, self.times, column) for column in self.path.T], -1)

    def placed(self, points: FloatArray) -> FloatArray:
        return (points - self.origin) * self.scale


def traveller(skeleton: Skeleton, clip: Clip) -> int | None:
    """The node whose position carries most of the joints, if one does: the hips, or a root."""
    carried = np.zeros(len(skeleton) + 1, int)
    for node in reversed(skeleton.top_down):
        carried[node] += skeleton.is_joint[node]
        carried[skeleton.parents[node]] += carried[node]
    moving = [n for n, keys in clip.travel.offsets.items() if np.ptp(keys.values, axis=0).any()]
    bearers = [node for node in moving if 2 * carried[node] > carried[-1]]
    return min(bearers, key=lambda node: carried[node], default=None)


def fit(rig: Rig, clip: Clip, axes: Axes, shown: list[int], follow: bool) -> Fit:
    """Round the `shown` nodes and the skin, through the clip. To `follow` leaves out its travel."""
    skeleton, up = rig.skeleton, axes.basis[:, 2]
    step = math.ceil(len(rig.skin.mesh.positions) * _POSES / _POINTS) if rig.skin else 0
    times = np.linspace(*clip.span, min(_POSES, _POINTS // len(skeleton)))
    world = Poses(skeleton, clip, SOURCE).matrices(times)
    points = world[..., :3, 3][:, shown]
    if rig.skin:
        points = np.hstack([points, [rig.skin.positions(pose, step) for pose in world]])
    points = np.nan_to_num(points, posinf=0, neginf=0)
    size = float(np.linalg.norm(np.ptp(points, axis=1), axis=-1).max()) / 2

    path_times, path = _path(skeleton, clip, up) if follow else (times[:1], np.zeros((1, 3)))
    if np.linalg.norm(np.ptp(path, axis=0)) < _STAYING * size:
        path_times, path = times[:1], np.zeros((1, 3))
    gone = np.stack([np.interp(times, path_times, column) for column in path.T], -1)
    points = (points - gone[:, None]).reshape(-1, 3)
    if not any(len(motion.track) for motion in clip.motions):
        heights = points @ up
        points = np.vstack([points, points[heights.argmax()] + _HEADROOM * np.ptp(heights) * up])
    origin = (points.min(axis=0) + points.max(axis=0)) / 2
    # Joints that all lie in one place still get a picture.
    radius = float(np.linalg.norm(points - origin, axis=1).max()) or 1.0
    local = (points - origin) / radius @ axes.basis
    aside, height = np.hypot(local[:, 0], local[:, 1]), local[:, 2]
    tilt = math.radians(Camera().elevation_degrees)
    tall = float((np.abs(height) * math.cos(tilt) + aside * math.sin(tilt)).max())
    extents = (
        float(aside.max()) or 1.0,
        tall or 1.0,
        -float(height.min()),
        min(size / radius, 1) or 1,
    )
    return Fit(origin, 1 / radius, *extents, path_times, path / radius)


def _path(skeleton: Skeleton, clip: Clip, up: FloatArray) -> tuple[FloatArray, FloatArray]:
    (start, end), node = clip.span, traveller(skeleton, clip)
    if node is None or end <= start:
        return np.array([start]), np.zeros((1, 3))
    count = int(min((end - start) * _PATH_SAMPLES_A_SECOND + 2, _MOST_PATH_SAMPLES))
    times = np.linspace(start, end, count)
    path = Poses(*chain(skeleton, clip, node), SOURCE).matrices(times)[:, -1, :3, 3]
    path = np.nan_to_num(path - np.outer(path @ up, up), posinf=0, neginf=0)
    half = int(min(_STEADY_SECONDS / 2 * (count - 1) / (end - start), count - 1))
    # An odd reflection keeps a steady walk steady up to its ends.
    padded = np.pad(path, ((half, half), (0, 0)), "reflect", reflect_type="odd")
    window = np.full(2 * half + 1, 1 / (2 * half + 1))
    path = np.stack([np.convolve(column, window, "valid") for column in padded.T], -1)
    return times, path - path[0]
