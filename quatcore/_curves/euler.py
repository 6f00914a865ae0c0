"""Interpolation of each Euler angle on its own."""

import numpy as np

from quatcore._arrays import FloatArray, IndexArray
from quatcore._curves.base import PathCurve
from quatcore._curves.keys import Keys
from quatcore._euler import Convention, compose
from quatcore._gimbal import body_axes


class EulerCurve(PathCurve):
    """Each angle changes at a steady rate between keys.

    Whole turns are kept. The path depends on the axis order, and swings wide near gimbal lock.
    """

    def __init__(self, keys: Keys) -> None:
        super().__init__(keys)
        self._convention: Convention = keys.convention
        self._starts = keys.angles[:-1]
        self._steps = np.diff(keys.angles, axis=0)

    def _angles(self, segment: IndexArray, s: FloatArray) -> FloatArray:
        return self._starts[segment] + s[:, None] * self._steps[segment]

    def _path(self, segment: IndexArray, s: FloatArray) -> FloatArray:
        return compose(self._angles(segment, s), self._convention)

    def _path_spin(self, segment: IndexArray, s: FloatArray) -> FloatArray:
        axes = body_axes(self._angles(segment, s), self._convention)
        spin: FloatArray = np.einsum("ni,nij->nj", self._steps[segment], axes)
        return spin
