"""A cubic through each Euler angle on its own, as animation packages draw them."""

from typing import ClassVar

import numpy as np

from quatcore._base.arrays import FloatArray, IndexArray
from quatcore._curves.base import KeyedCurve
from quatcore._curves.keys import CheckedKeys
from quatcore._curves.tangents import around_keys, key_tangents
from quatcore._euler.angles import compose, wrap
from quatcore._euler.gimbal import body_axes


class EulerCubicCurve(KeyedCurve):
    """Continuous angular velocity, with clamped automatic tangents: no angle overshoots its keys.

    An angle is flat at an open end, at a peak and through a hold. Like the straight Euler curve,
    this keeps whole turns and swings wide near gimbal lock.
    """

    _BY_SEGMENT: ClassVar = {"_powers": 1}
    _BY_ANGLES = True

    def __init__(self, keys: CheckedKeys) -> None:
        super().__init__(keys)
        steps, durations = np.diff(keys.angles, axis=0), self._durations[:, None]
        before, after = around_keys(steps / durations, keys.closed)
        # A cubic is monotonic while neither end is more than three times as steep as its chord.
        limit = np.where(before * after > 0, 3 * np.minimum(np.abs(before), np.abs(after)), 0)
        # A loop whose ends have different angles for their one rotation is smooth only at rest.
        if not keys.closed or np.abs(wrap(keys.angles[-1] - keys.angles[0])).max() > 1e-6:
            limit[[0, -1]] = 0
        tangents = key_tangents(keys, steps).clip(-limit, limit)
        both = np.stack([tangents, tangents], axis=1)
        if keys.slopes is not None:
            both = np.where(np.isnan(keys.slopes) | keys.stops[:, None, None], both, keys.slopes)
        leave, arrive = both[:-1, 1] * durations, both[1:, 0] * durations
        self._powers = np.stack([leave, 3 * steps - 2 * leave - arrive, leave + arrive - 2 * steps])

    def _angles(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        (a, b, c), u = self._powers[:, segment], u[:, None]
        angles: FloatArray = self._keys.angles[segment] + u * (a + u * (b + u * c))
        return angles

    def _point(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        return compose(self._angles(segment, u), self._keys.convention)

    def _spin(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        a, b, c = self._powers[:, segment]
        rates = a + u[:, None] * (2 * b + 3 * u[:, None] * c)
        axes = body_axes(self._angles(segment, u), self._keys.convention)
        spin: FloatArray = np.einsum("ni,nij->nj", rates, axes)
        return spin
