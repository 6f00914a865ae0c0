"""Animated positions and scales, which are played and kept but never edited."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from quatlab.arrays import FloatArray
from quatlab.document.rig.skeleton import Skeleton

INTERPOLATIONS = ("step", "linear", "cubic")


@dataclass(frozen=True, eq=False)
class Channel:
    """Keys of a position or a scale, played as glTF does."""

    times: FloatArray
    """Rising, and at least one."""
    values: FloatArray
    """`(n, width)`. They take the place of the node's own."""
    interpolation: str = "linear"
    tangents: FloatArray | None = None
    """For "cubic": arriving and leaving, `(n, 2, 3)`, per second."""

    def __call__(self, times: FloatArray) -> FloatArray:
        """The values `(..., 3)`, which stay as they are beyond the ends."""
        key = (self.times.searchsorted(times, "right") - 1).clip(0)
        if self.interpolation == "step" or len(self.times) < 2:
            return np.asarray(self.values[key])
        key = np.minimum(key, len(self.times) - 2)
        duration = (self.times[key + 1] - self.times[key])[..., None]
        u = ((times - self.times[key])[..., None] / duration).clip(0, 1)
        start, end = self.values[key], self.values[key + 1]
        if self.tangents is None:
            return np.asarray(start + u * (end - start))
        bend = (1 - u) * self.tangents[key, 1] - u * self.tangents[key + 1, 0]
        return np.asarray(
            start + u * u * (3 - 2 * u) * (end - start) + duration * u * (1 - u) * bend
        )


def bundled(channels: Mapping[int, Channel]) -> list[tuple[list[int], Channel]]:
    """Those with the same times and interpolation as one wide channel, each with its nodes."""
    alike = dict[tuple[bytes, str], dict[int, Channel]]()
    for node, channel in channels.items():
        alike.setdefault((channel.times.tobytes(), channel.interpolation), {})[node] = channel
    bundles = []
    for group in alike.values():
        first, values = next(iter(group.values())), np.hstack([c.values for c in group.values()])
        tangents = [c.tangents for c in group.values() if c.tangents is not None]
        wide = replace(first, values=values, tangents=np.dstack(tangents) if tangents else None)
        bundles.append((list(group), wide))
    return bundles


@dataclass(frozen=True, eq=False)
class Travel:
    """A clip's channels, by node."""

    offsets: Mapping[int, Channel] = field(default_factory=dict)
    scales: Mapping[int, Channel] = field(default_factory=dict)

    @property
    def spans(self) -> list[tuple[float, float]]:
        channels = *self.offsets.values(), *self.scales.values()
        return [(float(channel.times[0]), float(channel.times[-1])) for channel in channels]

    def at(self, skeleton: Skeleton, times: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Every node's offset and scale, each `(..., n, 3)`."""
        found = []
        for rest, bundles in zip((skeleton.offsets, skeleton.scales), self._bundles, strict=True):
            found.append(np.broadcast_to(rest, (*times.shape, *rest.shape)).copy())
            for nodes, channel in bundles:
                found[-1][..., nodes, :] = channel(times).reshape(*times.shape, len(nodes), 3)
        return found[0], found[1]

    @cached_property
    def _bundles(self) -> list[list[tuple[list[int], Channel]]]:
        return [bundled(self.offsets), bundled(self.scales)]
