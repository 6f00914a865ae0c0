"""Shoemake's spherical Bézier curve: de Casteljau's construction, with slerps for lines."""

from itertools import pairwise
from typing import ClassVar

import numpy as np

from quatcore._arcs import Arcs, moving_slerp
from quatcore._base.arrays import FloatArray, IndexArray, length
from quatcore._curves.base import KeyedCurve, body_spin
from quatcore._curves.given import divided, with_given
from quatcore._curves.keys import CheckedKeys
from quatcore._curves.tangents import around_keys, clamp, key_tangents, offset, segment_steps

# Under a quarter of pi, a segment's four points lie in one hemisphere, where no slerp can tear.
# Evenly spaced keys never reach it at a tension of 0 or more.
_MAX_OFFSET = 0.75


class BezierCurve(KeyedCurve):
    """Continuous angular velocity on any keys, from six slerps a sample.

    It passes each key at squad's velocity times `1 - tension`. Two keys give slerp at tension 0.
    The curve can overshoot, and it drifts between equal keys unless they are stops.
    """

    _BY_SEGMENT: ClassVar = {"_legs": 0}

    def __init__(self, keys: CheckedKeys) -> None:
        keys = keys.halved()
        durations, steps = np.diff(keys.times), segment_steps(keys.quats)
        automatic = clamp(keys, steps, key_tangents(keys, steps) * (1 - keys.tension))
        longest = length(automatic) * np.maximum(*around_keys(durations, keys.closed)) / 3
        tangents = with_given(keys, automatic / np.maximum(longest / _MAX_OFFSET, 1)[:, None])
        if keys.velocities is not None:
            reach = np.maximum(length(tangents[:-1, 1]), length(tangents[1:, 0])) * durations / 3
            keys, tangents = divided(keys, tangents, reach > _MAX_OFFSET + 1e-9)
        super().__init__(keys)
        starts, ends, thirds = keys.quats[:-1], keys.quats[1:], self._durations[:, None] / 3
        a, b = offset(starts, tangents[:-1, 1] * thirds), offset(ends, -tangents[1:, 0] * thirds)
        self._handles = a, b
        self._legs = [Arcs.between(p, q) for p, q in pairwise([starts, a, b, ends])]

    def _point(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        points = [leg[segment].at(u) for leg in self._legs]
        while len(points) > 1:
            points = [Arcs.between(p, q).at(u) for p, q in pairwise(points)]
        return points[0]

    def _spin(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        points = [leg[segment].moving(u) for leg in self._legs]
        while len(points) > 1:
            points = [moving_slerp(p, q, u, np.ones(())) for p, q in pairwise(points)]
        return body_spin(points[0])
