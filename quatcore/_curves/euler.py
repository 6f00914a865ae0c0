"""Interpolation of each Euler angle on its own."""

from typing import ClassVar

import numpy as np

from quatcore._base.arrays import FloatArray, IndexArray
from quatcore._curves.base import PathCurve
from quatcore._curves.keys import CheckedKeys
from quatcore._euler.angles import compose
from quatcore._euler.gimbal import body_axes


class EulerCurve(PathCurve):
    """Each angle changes at a steady rate between keys.

    Whole turns are kept. The path depends on the axis order, and swings wide near gimbal lock.
    """

    _BY_SEGMENT: ClassVar = {"_steps": 0}
    _BY_ANGLES = True

    def __init__(self, keys: CheckedKeys) -> None:
        super().__init__(keys)
        self._steps = np.diff(keys.angles, axis=0)

    def _angles(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        return self._straight_angles(segment, self._eased(segment, u)[0])

    def _path(self, segment: IndexArray, s: FloatArray) -> FloatArray:
        return compose(self._straight_angles(segment, s), self._keys.convention)

    def _path_spin(self, segment: IndexArray, s: FloatArray) -> FloatArray:
        axes = body_axes(self._straight_angles(segment, s), self._keys.convention)
        spin: FloatArray = np.einsum("ni,nij->nj", self._steps[segment], axes)
        return spin
