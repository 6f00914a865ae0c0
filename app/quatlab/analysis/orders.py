"""How near a motion comes to gimbal lock, in each Euler order."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.arrays import FloatArray
from quatlab.document import EulerOrder, Track, sampling
from quatlab.document.euler import ORDERS

# Keys as many as this lie so close that every method takes much the same path.
DENSE_KEYS = 5000
_SAMPLES = 40_000
_TIE = 1e-6


def lock_gaps(track: Track) -> FloatArray:
    """For each segment, the degrees by which the Euler path misses lock."""
    middle = track.euler.from_lock(track.degrees[:, 1])
    middle = middle if len(middle) != 1 else middle.repeat(2)
    low, high = np.minimum(middle[:-1], middle[1:]), np.maximum(middle[:-1], middle[1:])
    above = 180 * np.ceil(low / 180)
    return np.asarray(np.maximum(np.minimum(above - high, low - (above - 180)), 0))


def best_order(track: Track) -> tuple[EulerOrder, float]:
    """The order that stays farthest from lock, and how far. A tie goes to the track's own."""
    with progress.part(0, 0):
        return ranked(track)[0]


def ranked(track: Track) -> list[tuple[EulerOrder, float]]:
    """Each order, best first, with its least distance in degrees from lock by slerp or by Euler.

    The twelve are intrinsic if the track's is. The other twelve are the same ones, read backwards.
    """
    listed = (EulerOrder(order, track.euler.intrinsic) for order in ORDERS)
    orders = list(dict.fromkeys([track.euler, *listed]))
    if not len(track):
        return [(euler, 90.0) for euler in orders]
    path = SlerpPath(track)
    rooms = [(euler, path.room(euler)) for euler in progress.steps(orders)]
    return sorted(rooms, key=lambda pair: -round(pair[1], 6))


class SlerpPath:
    """The poses that a track with keys goes through, by which any order can be judged."""

    def __init__(self, track: Track) -> None:
        self._track, self._dense = track, len(track) > DENSE_KEYS
        if self._dense:
            self._times, quats = track.times, track.quats
        else:
            self._times = sampling.path_times(track, "slerp", slice(None), _SAMPLES)
            quats = track.curve("slerp")(self._times)
        # The outer axis is fixed in the world and the inner one in the body, so the cosine of the
        # angle between them is one entry of the rotation's matrix.
        self._cosines = np.abs(qc.to_matrix(quats))

    def nearest(self, euler: EulerOrder) -> tuple[float, float]:
        """The least degrees from lock by slerp, and their time."""
        outer, _, inner = ("XYZ".index(euler.order[angle]) for angle in euler.nesting)
        cosines = self._cosines[:, outer, inner]
        at = int(cosines.argmax())
        return float(np.degrees(np.arccos(min(cosines[at], 1)))), float(self._times[at])

    def room(self, euler: EulerOrder) -> float:
        """The least degrees from lock, by slerp or by Euler."""
        track, degrees = self._track, self.nearest(euler)[0]
        if euler != track.euler:
            if self._dense:
                return degrees
            track = replace(track, euler=euler, stored_degrees=None)
        return min(degrees, float(lock_gaps(track).min()))

    def best(self, orders: Sequence[EulerOrder]) -> tuple[EulerOrder, float]:
        """Of `orders`, the one with most room, and that room. A tie goes to the earlier."""
        best, most = orders[0], self.room(orders[0])
        # An order's angles take long to find, and can only lessen the room that slerp leaves it.
        for euler in sorted(orders[1:], key=lambda euler: -round(self.nearest(euler)[0], 6)):
            if self.nearest(euler)[0] > most + _TIE and (room := self.room(euler)) > most + _TIE:
                best, most = euler, room
        return best, most
