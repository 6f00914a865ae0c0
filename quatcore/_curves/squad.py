"""Squad: Shoemake's spherical quadrangle curve, extended to uneven keys."""

from typing import ClassVar

import numpy as np

from quatcore._arcs import Arcs, moving_slerp
from quatcore._base.arrays import FloatArray, IndexArray, inner, length
from quatcore._blend import control_arcs, squad_point
from quatcore._curves.base import KeyedCurve, body_spin
from quatcore._curves.given import divided, with_given
from quatcore._curves.keys import CheckedKeys
from quatcore._curves.tangents import around_keys, clamp, key_tangents, offset, segment_steps

# A control point farther than this from its key can wrap round the sphere, which tears the curve.
# Evenly spaced keys never reach it.
_MAX_OFFSET = np.pi / 4


class SquadCurve(KeyedCurve):
    """Continuous angular velocity on any keys; the textbook curve on even ones.

    An open end leaves at its segment's slerp velocity, so two keys give slerp. The curve can
    overshoot, and it drifts between equal keys unless they are stops.
    """

    _BY_SEGMENT: ClassVar = {"_arcs": 0, "_controls": 0}

    def __init__(self, keys: CheckedKeys) -> None:
        keys = keys.halved()
        durations, steps = np.diff(keys.times)[:, None], segment_steps(keys.quats)
        automatic = clamp(keys, steps, key_tangents(keys, steps))
        sides = zip(
            around_keys(durations, keys.closed), around_keys(steps, keys.closed), strict=True
        )
        automatic *= np.minimum(*(_room(automatic * time, step) for time, step in sides))[:, None]
        tangents = with_given(keys, automatic)
        offsets = _offsets(keys, steps, tangents)
        if keys.velocities is not None:
            too_long = np.maximum(*map(length, offsets)) > _MAX_OFFSET + 1e-9
            keys, tangents = divided(keys, tangents, too_long)
            offsets = _offsets(keys, segment_steps(keys.quats), tangents)
        super().__init__(keys)
        starts, ends = keys.quats[:-1], keys.quats[1:]
        self._arcs = Arcs.between(starts, ends)
        self._handles = offset(starts, offsets[0]), offset(ends, offsets[1])
        self._controls = control_arcs(self._arcs, *self._handles)

    def _point(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        return squad_point(self._arcs[segment], self._controls[segment], u)

    def _spin(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        ends = self._arcs[segment].moving(u), self._controls[segment].moving(u)
        return body_spin(moving_slerp(*ends, 2 * u * (1 - u), 2 - 4 * u))


def _offsets(
    keys: CheckedKeys, steps: FloatArray, tangents: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """From each segment's two keys to its control points."""
    durations = np.diff(keys.times)[:, None]
    return (tangents[:-1, 1] * durations - steps) / 2, (steps - tangents[1:, 0] * durations) / 2


def _room(reach: FloatArray, step: FloatArray) -> FloatArray:
    """The largest `s` up to 1 for which the offset `(s reach - step) / 2` is short enough."""
    limit = (2 * _MAX_OFFSET) ** 2
    fits = inner(reach - step, reach - step) <= limit * (1 + 1e-12)
    a, b = np.where(fits, 1, inner(reach, reach)), inner(reach, step)
    slack = np.maximum(limit - inner(step, step), 0)
    return np.where(fits, 1, (b + np.sqrt(b * b + a * slack)) / a)
