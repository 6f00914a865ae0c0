"""A whole skeleton's pose at any time, by any method."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.document.curves.windowed import WindowedCurve
from quatlab.document.methods import SOURCE
from quatlab.document.rig.clip import Clip, Motion
from quatlab.document.rig.skeleton import Skeleton
from quatlab.document.rig.travel import Channel, Travel, bundled
from quatlab.document.track import Track

_Stack = Callable[[ArrayLike], FloatArray]
_UNTURNED = Motion(Track(np.empty(0), np.empty((0, 4))))


class Poses:
    """A clip as one method plays it. All its joints are worked out together."""

    def __init__(self, skeleton: Skeleton, clip: Clip, method: str) -> None:
        self._skeleton, self._travel = skeleton, clip.travel
        self._still, self._curves, cubics = np.empty((len(skeleton), 4)), {}, {}
        for node, track in enumerate(motion.track for motion in clip.motions):
            self._still[node] = track.quats[0] if len(track) else track.rest
            if len(track) < 2:
                continue
            if method == SOURCE and track.is_cubic and track.eases is None:
                points = track.quats * track.column("lengths")[:, None]
                cubics[node] = Channel(track.times, points, "cubic", track.column("tangents"))
            else:
                self._curves[node] = track.curve(method)
        self._cubics, self._stack = bundled(cubics), qc.stack_curves(self._curves.values())
        self._long = any(isinstance(curve, WindowedCurve) for curve in self._curves.values())
        self._window: tuple[float, float, _Stack] = (0, 0, self._stack)

    def rotations(self, times: ArrayLike) -> FloatArray:
        """How every node is turned in its parent, `(..., n, 4)`."""
        times = np.asarray(times, float)
        found = np.broadcast_to(self._still, (*times.shape, *self._still.shape)).copy()
        stack = self._near(float(times)) if self._long and not times.ndim else self._stack
        found[..., list(self._curves), :] = stack(times)
        for nodes, channel in self._cubics:
            points = channel(times).reshape(*times.shape, len(nodes), 4)
            # A file may lead its curve through zero, which is no rotation.
            sound = qc.norm(points)[..., None] > 1e-12
            found[..., nodes, :] = qc.normalize(np.where(sound, points, self._still[nodes]))
        return found

    def matrices(
        self, times: ArrayLike, held: Mapping[int, FloatArray] | None = None
    ) -> FloatArray:
        """Every node's in the world, `(..., n, 4, 4)`. The `held` nodes have those rotations."""
        return self.placed(self.rotations(times), times, held)

    def placed(
        self, rotations: FloatArray, times: ArrayLike, held: Mapping[int, FloatArray] | None = None
    ) -> FloatArray:
        """As `matrices`, from these `rotations`, which may be those of several methods."""
        times, skeleton = np.asarray(times, float), self._skeleton
        for node, q in (held or {}).items():
            rotations[..., node, :] = q
        return qc.forward_kinematics(skeleton.parents, rotations, *self._travel.at(skeleton, times))

    def _near(self, time: float) -> _Stack:
        """Long tracks have curves only round the playhead."""
        if not self._window[0] <= time < self._window[1]:
            parts = [
                curve.near(time) if isinstance(curve, WindowedCurve) else (-np.inf, np.inf, curve)
                for curve in self._curves.values()
            ]
            starts, ends, curves = zip(*parts, strict=True)
            self._window = max(starts), min(ends), qc.stack_curves(curves)
        return self._window[2]


def chain(skeleton: Skeleton, clip: Clip, node: int) -> tuple[Skeleton, Clip]:
    """Only the nodes from a root down to `node`, which is the last and is not turned."""
    nodes = [node]
    while (parent := int(skeleton.parents[nodes[-1]])) >= 0:
        nodes.append(parent)
    nodes.reverse()
    columns = skeleton.offsets, skeleton.rotations, skeleton.scales
    names, parents = tuple(skeleton.names[n] for n in nodes), np.arange(len(nodes)) - 1
    offsets, rotations, scales = (column[nodes] for column in columns)
    travel = (
        {place: channels[n] for place, n in enumerate(nodes) if n in channels}
        for channels in (clip.travel.offsets, clip.travel.scales)
    )
    motions = *(clip.motions[n] for n in nodes[:-1]), _UNTURNED
    return (
        Skeleton(names, parents, offsets, rotations, scales, skeleton.is_joint[nodes]),
        Clip(clip.name, motions, Travel(*travel)),
    )
