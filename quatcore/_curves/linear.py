"""Lerp and slerp: the shortest turn from each key to the next."""

from typing import ClassVar

from quatcore._arcs import Arcs
from quatcore._base.arrays import FloatArray, IndexArray, inner, length
from quatcore._curves.base import PathCurve, body_spin
from quatcore._curves.keys import CheckedKeys


class SlerpCurve(PathCurve):
    """Steady speed about one axis in each segment. The velocity jumps at keys."""

    _BY_SEGMENT: ClassVar = {"_arcs": 0}

    def __init__(self, keys: CheckedKeys) -> None:
        super().__init__(keys)
        self._arcs = Arcs.between(keys.quats[:-1], keys.quats[1:])

    def _path(self, segment: IndexArray, s: FloatArray) -> FloatArray:
        return self._arcs[segment].at(s)

    def _path_spin(self, segment: IndexArray, s: FloatArray) -> FloatArray:
        arcs = self._arcs[segment]
        return body_spin((arcs.start, arcs.across * arcs.angle[:, None]))


class LerpCurve(PathCurve):
    """Slerp's path, but slow at the keys and fast between them."""

    _BY_SEGMENT: ClassVar = {"_starts": 0, "_chords": 0}

    def __init__(self, keys: CheckedKeys) -> None:
        # The chord from q to -q passes through zero, which is no rotation.
        keys = keys.halved(length(keys.quats[:-1] + keys.quats[1:]) < 1e-6)
        super().__init__(keys)
        self._starts = keys.quats[:-1]
        self._chords = keys.quats[1:] - keys.quats[:-1]

    def _on_chord(self, segment: IndexArray, s: FloatArray) -> FloatArray:
        return self._starts[segment] + s[:, None] * self._chords[segment]

    def _path(self, segment: IndexArray, s: FloatArray) -> FloatArray:
        point = self._on_chord(segment, s)
        return point / length(point)[:, None]

    def _path_spin(self, segment: IndexArray, s: FloatArray) -> FloatArray:
        point = self._on_chord(segment, s)
        return body_spin((point, self._chords[segment])) / inner(point, point)[:, None]
