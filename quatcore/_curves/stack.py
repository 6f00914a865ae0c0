"""Many curves, sampled in one call."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from quatcore._arcs import Arcs
from quatcore._base.arrays import FloatArray, blocks, refuse, seconds, shaped
from quatcore._curves.base import Curve, KeyedCurve

Sampler = Callable[[ArrayLike], FloatArray]


def stack_curves(curves: Iterable[Curve]) -> Sampler:
    """Many curves, to be sampled in one call.

    Those of one method are worked out together, so a skeleton's pose costs little more than one
    joint's.

    Args:
        curves: `n` curves from `interpolate`. They may differ in method and keys.

    Returns:
        A function from times `(...)` to unit quaternions `(..., n, 4)`.

    >>> import quatcore as qc
    >>> keys = qc.from_axis_angle([0, 0, 1], [0, 1])
    >>> joints = [qc.interpolate("slerp", [0, end], keys) for end in (1, 2, 4)]
    >>> qc.to_rotvec(qc.stack_curves(joints)(1.0))[:, 2].round(12)
    array([1.  , 0.5 , 0.25])
    """
    listed = list(curves)
    kinds: dict[Hashable, dict[int, KeyedCurve]] = defaultdict(dict)
    parts: list[tuple[int | list[int], Sampler]] = []
    for place, curve in enumerate(listed):
        if not isinstance(curve, Curve):
            raise ValueError(f"curves must come from interpolate, and [{place}] does not")
        if isinstance(curve, KeyedCurve):
            order = curve._keys.convention if curve._BY_ANGLES else None
            kinds[type(curve), order, curve._keys.epoch][place] = curve
        else:
            parts.append((place, curve))
    parts += [(list(alike), _Alike(list(alike.values()))) for alike in kinds.values()]

    def sample(t: ArrayLike) -> FloatArray:
        quats = np.empty((*np.shape(t), len(listed), 4))
        for places, part in parts:
            quats[..., places, :] = part(t)
        return quats

    return sample


class _Alike:
    """Curves of one kind, end to end as one. The segments that join them are never sampled."""

    def __init__(self, curves: Sequence[KeyedCurve]) -> None:
        keys, self._whole = [curve._keys for curve in curves], copy(curves[0])
        names = ("times", "quats", "stops")
        columns: dict[str, Any] = {n: np.concatenate([getattr(k, n) for k in keys]) for n in names}
        joined = replace(keys[0], **columns)
        if self._whole._BY_ANGLES:
            vars(joined)["angles"] = np.concatenate([each.angles for each in keys])
        self._whole._keys, self._times = joined, joined.times
        vars(self._whole)["_stops"] = joined.stops if joined.stops.any() else None
        for name, axis in self._whole._BY_SEGMENT.items():
            setattr(self._whole, name, _joined([getattr(curve, name) for curve in curves], axis))
        counts, self._numbers = [len(each.times) for each in keys], np.arange(len(keys))
        self._last = np.cumsum(counts) - 1
        self._spans = self._times[self._last + 1 - counts], self._times[self._last]
        # Complex numbers sort by their real parts first, so one search serves all the curves.
        self._sorted = self._numbers.repeat(counts) + 1j * self._times

    def __call__(self, t: ArrayLike) -> FloatArray:
        t = shaped(seconds(t, "t", self._whole._keys.epoch), "t")
        refuse(np.isnan(t), "t", "is NaN")
        times = t[..., None].clip(*self._spans)
        after = self._sorted.searchsorted(self._numbers + 1j * times, "right")
        segments = (np.minimum(after, self._last) - 1).ravel()
        starts = self._times[segments]
        u = (times.ravel() - starts) / (self._times[segments + 1] - starts)
        quats = np.empty((len(u), 4))
        for block in blocks(len(u)):
            quats[block] = self._whole._point(segments[block], u[block])
        return quats.reshape(*times.shape, 4)


def _joined(parts: list[Any], axis: int) -> Any:
    """What each curve has for its segments, with a spare one after each curve."""
    if isinstance(parts[0], list):
        return [_joined(list(each), axis) for each in zip(*parts, strict=True)]
    if isinstance(parts[0], Arcs):
        names = ("start", "across", "angle")
        return Arcs(*(_joined([getattr(arcs, name) for arcs in parts], axis) for name in names))
    return np.concatenate([each for part in parts for each in (part, part.take([0], axis))], axis)
