"""No interpolation at all."""

from typing import ClassVar

import numpy as np

from quatcore._base.arrays import FloatArray, IndexArray
from quatcore._curves.base import KeyedCurve
from quatcore._curves.keys import CheckedKeys


class StepCurve(KeyedCurve):
    """Each key holds until the next, and then the rotation jumps. Its velocity is given as zero."""

    _BY_SEGMENT: ClassVar = {"_final": 0}

    def __init__(self, keys: CheckedKeys) -> None:
        super().__init__(keys)
        self._final = np.arange(len(self._durations)) == len(self._durations) - 1

    def _key(self, segment: IndexArray, u: FloatArray) -> IndexArray:
        return np.asarray(segment + ((u >= 1) & self._final[segment]))

    def _point(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        return self._keys.quats[self._key(segment, u)]

    def _angles(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        return self._keys.angles[self._key(segment, u)]

    def _spin(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        return np.zeros((len(u), 3))
