"""Great arcs on the sphere of unit quaternions, and their derivatives."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quatcore._algebra import hamilton
from quatcore._base.arrays import FloatArray, IndexArray, inner, length

# Ends closer than this to opposite leave the arc's direction to rounding.
_OPPOSITE = 1e-9
# Below this angle the series in `moving_slerp` is more accurate than the closed form.
_SMALL_ANGLE = 1e-4

_I = np.array([0.0, 1.0, 0.0, 0.0])

Moving = tuple[FloatArray, FloatArray]
"""Points on the sphere, and their derivatives."""


@dataclass(frozen=True)
class Arcs:
    """Arcs `start cos(u angle) + across sin(u angle)`, with `across` at right angles to `start`."""

    start: FloatArray
    across: FloatArray
    angle: FloatArray

    @classmethod
    def between(cls, p: FloatArray, q: FloatArray, via: FloatArray | None = None) -> "Arcs":
        """The arcs from unit `p` to unit `q`, with the signs as given.

        Opposite ends are joined by many arcs: the one through `via` is taken, or else a whole
        turn about the body's X axis.
        """
        cosine = inner(p, q)
        # The short chord, to p or to -p, is free of the cancellation in q - p cos.
        far = cosine < 0
        across = _reject(q - (np.where(far[..., None], -p, p) if far.any() else p), p)
        angle = np.arctan2(size := length(across), cosine)
        opposite = angle > np.pi - _OPPOSITE
        if opposite.any():
            way = hamilton(p, _I) if via is None else _reject(via, p)
            across = np.where(opposite[..., None], way, across)
            size = length(across)
        return cls(p, across / np.where(size == 0, 1, size)[..., None], angle)

    @cached_property
    def _table(self) -> FloatArray:
        return np.ascontiguousarray(np.column_stack([self.start, self.across, self.angle]).T)

    def __getitem__(self, index: IndexArray) -> "Arcs":
        """Stored by component, so that arithmetic runs along the samples, not in fours."""
        rows = self._table.take(index, axis=1)
        return Arcs(rows[:4].T, rows[4:8].T, rows[8])

    def at(self, u: FloatArray) -> FloatArray:
        """The points a fraction `u` along."""
        # One tangent gives the cosine and the sine to within rounding, at a fraction of their cost.
        half = np.tan(u * self.angle / 2)[..., None]
        scale = 1 / (1 + half * half)
        cosine, sine = (1 - half) * (1 + half) * scale, 2 * half * scale
        return np.asarray(self.start * cosine + self.across * sine)

    def moving(self, u: FloatArray) -> Moving:
        """The points a fraction `u` along, and their derivatives by `u`."""
        angle = self.angle[..., None]
        cosine, sine = np.cos(u[..., None] * angle), np.sin(u[..., None] * angle)
        point = self.start * cosine + self.across * sine
        return point, angle * (self.across * cosine - self.start * sine)


def moving_slerp(start: Moving, end: Moving, h: FloatArray, h_rate: FloatArray) -> Moving:
    """A slerp whose ends and fraction `h` all move, and its derivative."""
    (p, p_rate), (q, q_rate) = start, end
    arcs = Arcs.between(p, q)
    point, along = arcs.moving(h)
    rate = along * h_rate[..., None]

    small = arcs.angle < _SMALL_ANGLE
    angle = np.where(small, 1, arcs.angle)
    sine, cosine = np.sin(angle), np.cos(angle)
    cosine_rate = inner(p_rate, q) + inner(p, q_rate)
    for k, end_point, end_rate in ((1 - h, p, p_rate), (h, q, q_rate)):
        # Each end has the weight sin(k angle) / sin(angle), which changes with cos(angle).
        limit = k * (1 - k * k) / 3
        weight = np.where(small, k + limit * arcs.angle**2 / 2, np.sin(k * angle) / sine)
        slope = np.where(small, -limit, (weight * cosine - k * np.cos(k * angle)) / sine**2)
        rate += weight[..., None] * end_rate + (slope * cosine_rate)[..., None] * end_point
    return point, rate


def _reject(v: FloatArray, p: FloatArray) -> FloatArray:
    """The part of `v` at right angles to unit `p`."""
    return v - inner(v, p)[..., None] * p
