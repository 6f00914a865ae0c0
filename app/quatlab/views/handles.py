"""The things in a picture that can be dragged, and how the cursor's motion turns them."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.document import Pose
from quatlab.document.mesh import unit
from quatlab.render import Pane
from quatlab.render.shapes import circle

_AROUND = np.linspace(0, 2 * np.pi, 240, endpoint=False)
_SLACK_PIXELS = 5
# How squarely a turning circle faces the viewer. Above the first it is dragged around its hub,
# between the two along its oval, and below the second along the line that it has become.
_FACE_ON, _EDGE_ON = 0.55, 0.2
# Close to its pivot a ring would spin at a twitch, so the lever is never shorter than this share.
_SHORTEST_LEVER = 0.45
# Towards a circle's outline the cursor stops saying much, so beyond this the turn is steady.
_OUTLINE = math.radians(72)


@dataclass(frozen=True)
class Handle:
    """A ball that turns freely."""

    name: Hashable
    pane: Pane
    pose: Pose
    radius: float
    method: str | None = None
    """The method whose pane it is in."""
    motorised: bool = False
    """Whether it turns the rig's quaternion model, for the gimbal to follow."""

    @property
    def centre(self) -> FloatArray:
        return self.pane.project(np.zeros(3))

    @property
    def pixel_radius(self) -> float:
        return float(
            np.linalg.norm(self.pane.project(self.radius * self.pane.view[0, :3]) - self.centre)
        )

    def on_ball(self, cursor: FloatArray) -> FloatArray:
        """The world direction under `cursor`; outside the ball, on its outline."""
        x, y = (cursor - self.centre) / self.pixel_radius
        return unit(
            np.array([x, -y, math.sqrt(max(1 - x * x - y * y, 0))]) @ self.pane.view[:3, :3]
        )


@dataclass(frozen=True, kw_only=True)
class RingHandle(Handle):
    """A circle with a `normal`, which turns about an `axis`."""

    normal: FloatArray
    axis: FloatArray
    thickness: float = 0.0
    angle: int | None = None
    """The Euler angle that it changes, if it is a ring of the gimbal."""

    @property
    def points(self) -> FloatArray:
        return self.radius * circle(self.normal, _AROUND)

    def nearest(self, cursor: FloatArray) -> tuple[float, FloatArray] | None:
        """How well `cursor` hits (lower is better) and where, or None if it misses."""
        points = self.points
        width = self.thickness / self.radius * self.pixel_radius / 2
        distances = np.linalg.norm(self.pane.project(points) - cursor, axis=1)
        if distances.min() > width + _SLACK_PIXELS:
            return None
        # Of the parts under the cursor, the one in front is the one that is seen.
        miss = np.maximum(distances - max(width, 2), 0) + distances / 50
        scores = miss - 2 * (points @ self.pane.view[2, :3]) / self.radius
        return float(scores.min()), points[np.argmin(scores)]


def handle_at(handles: Iterable[Handle], cursor: FloatArray) -> tuple[Handle, FloatArray] | None:
    """The handle under `cursor`, and the point of it that is touched. Rings go before balls."""
    here = [handle for handle in handles if handle.pane.rect.contains(*cursor)]
    rings = [(g.nearest(cursor), g) for g in here if isinstance(g, RingHandle)]
    hits = [(found[0], handle, found[1]) for found, handle in rings if found]
    if hits:
        return min(hits, key=lambda hit: hit[0])[1:]
    for handle in here:
        is_ball = not isinstance(handle, RingHandle)
        if is_ball and math.dist(cursor, handle.centre) <= handle.pixel_radius:
            return handle, handle.on_ball(cursor)
    return None


def ball_turn(handle: Handle, start: FloatArray, end: FloatArray) -> FloatArray:
    """The rotation that carries the ball's point under `start` to under `end`."""
    a, b = handle.on_ball(start), handle.on_ball(end)
    axis = np.cross(a, b)
    return qc.from_rotvec(unit(axis) * math.atan2(float(np.linalg.norm(axis)), a @ b))


class RingTurn:
    """Keeps the grabbed point of a ring with the cursor, and counts the degrees turned."""

    def __init__(self, handle: RingHandle, point: FloatArray, cursor: FloatArray) -> None:
        self._pane, axis = handle.pane, handle.axis
        self._hub = axis * (point @ axis)
        spoke = point - self._hub
        if np.linalg.norm(spoke) < 1e-6:
            spoke = np.cross(handle.normal, axis)
        spoke = unit(spoke) * max(float(np.linalg.norm(spoke)), _SHORTEST_LEVER * handle.radius)
        self._spokes = np.array([spoke, np.cross(axis, spoke)])
        self._offset = self._on_screen(np.zeros(1))[0] - cursor
        eye = -handle.pane.view[:3, 3] @ handle.pane.view[:3, :3]
        sight = unit(eye - self._hub)
        self._facing = abs(sight @ axis)
        # The angle at which the circle is nearest the viewer, or farthest if held from behind.
        front = math.atan2(self._spokes[1] @ sight, self._spokes[0] @ sight)
        self._middle = (
            front if abs(front) < math.radians(115) else front - math.copysign(math.pi, front)
        )
        self._angle = 0.0
        self._start = self._along(cursor + self._offset) if self._facing < _EDGE_ON else 0.0

    def degrees(self, cursor: FloatArray) -> float:
        cursor = cursor + self._offset
        if self._facing < _EDGE_ON:
            # A point held at the outline starts slowly, and then catches up with the cursor.
            turned = self._along(cursor) - self._start
            caught_up = min(max(turned / (3 * self._start), 0), 1) if self._start else 0
            return math.degrees(turned + caught_up * self._start)
        angles = self._angle + np.linspace(-np.pi, np.pi, 1441)
        places = self._on_screen(angles)
        if self._facing > _FACE_ON:
            hub = self._pane.project(self._hub)
            best = int(np.argmax(unit(places - hub) @ (cursor - hub)))
        else:
            best = _downhill(np.linalg.norm(places - cursor, axis=1))
        self._angle = float(angles[best])
        return math.degrees(self._angle)

    def _along(self, cursor: FloatArray) -> float:
        angles = self._middle + np.linspace(-_OUTLINE, _OUTLINE, 73)
        places = self._on_screen(angles)
        way = unit(places[-1] - places[0])
        reach, at = np.maximum.accumulate(places @ way), float(cursor @ way)
        beyond = at - min(max(at, reach[0]), reach[-1])
        return float(np.interp(at, reach, angles) + beyond * 2 * _OUTLINE / (reach[-1] - reach[0]))

    def _on_screen(self, angles: FloatArray) -> FloatArray:
        turned = np.column_stack([np.cos(angles), np.sin(angles)]) @ self._spokes
        return self._pane.project(self._hub + turned)


def _downhill(heights: FloatArray) -> int:
    """Where a ball from the middle of `heights` comes to rest: never on the far side."""
    middle = len(heights) // 2
    way = 1 if heights[middle + 1] < heights[middle] else -1
    return middle + way * int(np.argmax(np.diff(heights[middle::way], append=np.inf) >= 0))
