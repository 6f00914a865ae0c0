"""The spline whose angular acceleration is continuous.

In each segment the rotation is the first key, turned by a rotation vector `v` that is a
polynomial in time. The body's angular velocity is then `J(v) v'`, where `J` is the right Jacobian
of the rotation group. Vectors here are stored by component, `(3, n)`.
"""

from typing import ClassVar

import numpy as np

from quatcore._algebra import hamilton
from quatcore._base.arrays import BoolArray, FloatArray, IndexArray, blocks
from quatcore._curves.base import KeyedCurve
from quatcore._curves.given import with_given
from quatcore._curves.keys import CheckedKeys
from quatcore._curves.tangents import clamp, key_tangents, segment_steps

_MOST_SWEEPS = 200
_CLAMPING_ROUNDS = 12
_SETTLED = 1e-14
# Below this angle the series for the Jacobian's factors are the more accurate.
_SMALL_ANGLE = 0.02


class SplineCurve(KeyedCurve):
    """Continuous angular velocity and acceleration; at a stop, or at a key whose
    velocity is given or clamped, only the velocity.

    An open end leaves at its segment's slerp velocity, so two keys give slerp. Every key affects
    every segment, and a short segment beside a long one can make the long one spin wildly.
    Reversing the keys does not quite reverse the curve.
    """

    _BY_SEGMENT: ClassVar = {"_powers": 2}

    def __init__(self, keys: CheckedKeys) -> None:
        keys = keys.halved()
        super().__init__(keys)
        steps = 2 * segment_steps(keys.quats)
        free = ~keys.stops
        free[[0, -1]] &= keys.closed
        if keys.velocities is not None:
            free &= np.isnan(keys.velocities).all(axis=(1, 2))
        both = with_given(keys, clamp(keys, steps, key_tangents(keys, steps)) / 2) * 2
        kinks = None if keys.velocities is None else (both[:, 0] - both[:, 1]).T
        segments = _Segments(np.ascontiguousarray(steps.T), self._durations, kinks)
        rates = segments.solve(np.ascontiguousarray(both[:, 1].T), free)
        # A clamped key is no longer free, which changes the others.
        for rounds_left in reversed(range(_CLAMPING_ROUNDS * keys.clamped)):
            shorter = np.where(free, clamp(keys, steps, rates.T).T, rates)
            kept = (shorter == rates).all(axis=0)
            if kept.all():
                break
            free &= kept & bool(rounds_left)
            rates = segments.solve(shorter, free)
        self._powers = segments.polynomials(rates, free)

    def _vector(self, segment: IndexArray, u: FloatArray, powers: FloatArray) -> FloatArray:
        """The polynomial with the coefficients `powers`, lowest first, by Horner's rule."""
        total = powers[-1].take(segment, axis=1)
        for coefficients in powers[-2::-1]:
            total *= u
            total += coefficients.take(segment, axis=1)
        return np.asarray(total)

    def _point(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        v = self._vector(segment, u, self._powers) * u
        angle = np.maximum(np.sqrt(_dot(v, v)), 1e-150)
        turn = np.vstack([np.cos(angle / 2), v * (np.sin(angle / 2) / angle)])
        return hamilton(self._keys.quats.take(segment, axis=0), turn.T)

    def _spin(self, segment: IndexArray, u: FloatArray) -> FloatArray:
        slopes = self._powers * np.arange(1, len(self._powers) + 1)[:, None, None]
        jacobian = _Jacobian(self._vector(segment, u, self._powers) * u)
        return jacobian.times(self._vector(segment, u, slopes)).T


class _Jacobian:
    """`J(v) x = x - a v×x + b v×(v×x)`."""

    def __init__(self, v: FloatArray) -> None:
        self._v, square = v, _dot(v, v)
        small = square < _SMALL_ANGLE**2
        s = np.where(small, 1, square)
        angle = np.sqrt(s)
        a, b = 2 * np.sin(angle / 2) ** 2 / s, (1 - np.sin(angle) / angle) / s
        self._a = np.where(small, 1 / 2 - square / 24 + square**2 / 720, a)
        self._b = np.where(small, 1 / 6 - square / 120 + square**2 / 5040, b)
        # Their derivatives by the angle, over the angle.
        self._da = np.where(small, square / 180 - 1 / 12, (1 - b * s - 2 * a) / s)
        self._db = np.where(small, square / 1260 - 1 / 60, (a - 3 * b) / s)

    def times(self, x: FloatArray) -> FloatArray:
        turned = _cross(self._v, x)
        return np.asarray(x - self._a * turned + self._b * _cross(self._v, turned))

    def solve(self, x: FloatArray) -> FloatArray:
        """The inverse of `times`, for turns of up to half a circle."""
        turned = _cross(self._v, x)
        return np.asarray(x + turned / 2 - self._da / (2 * self._a) * _cross(self._v, turned))

    def drift(self, rate: FloatArray) -> FloatArray:
        """`J' v'`: the angular acceleration that there is even while `v'` is steady."""
        turned = _cross(self._v, rate)
        growth = self._db * _cross(self._v, turned) - self._da * turned
        return np.asarray(_dot(self._v, rate) * growth + self._b * _cross(rate, turned))


class _Segments:
    """Cubics that turn by `steps`, between keys with given angular velocities (`rates`)."""

    def __init__(self, steps: FloatArray, durations: FloatArray, kinks: FloatArray | None) -> None:
        """`kinks` is how much the rate that arrives at each key exceeds the one that leaves."""
        self._steps, self._durations, self._kinks = steps, durations, kinks
        self._end = _Jacobian(steps)
        self._parts = [(part, _Jacobian(steps[:, part])) for part in blocks(len(durations))]
        self._before, self._after = _before(durations), _after(durations)

    def solve(self, rates: FloatArray, free: BoolArray) -> FloatArray:
        """The `rates` that leave no jump in acceleration at the `free` keys, by Jacobi sweeps."""
        gain = free / (4 / self._before + 4 / self._after)
        runaway = 1e3 * np.abs(rates).max()
        # On very uneven keys the drift can outgrow the sweeps. Then they take smaller steps, and at
        # the last leave it out, without which they always settle.
        for step, drift in ((1, 1), (0.5, 1), (1, 0)):
            trial = rates.copy()
            for _ in range(_MOST_SWEEPS):
                change = gain * self._jumps(trial, drift)
                trial += step * change
                size = np.abs(trial).max()
                if np.abs(change).max() <= _SETTLED * size:
                    return trial
                if size > runaway:
                    break
        return trial

    def polynomials(self, rates: FloatArray, free: BoolArray) -> FloatArray:
        """The coefficients of u, u², ... for each segment, `(degree, 3, n - 1)`."""
        steps, d = self._steps, self._durations
        leave, arrive = rates[:, :-1] * d, self._end.solve(self._arriving(rates)) * d
        cubic = [leave, 3 * steps - 2 * leave - arrive, leave + arrive - 2 * steps]
        jumps = free * self._jumps(rates, 1)
        if (np.abs(jumps) * np.minimum(self._before, self._after) ** 2).max() < 1e-10:
            return np.stack(cubic)
        # No cubics fit these keys. The shorter segment at each key takes up what is left of the
        # jump, by u² (1 - u)³ or u³ (1 - u)², which change only one end's acceleration.
        later = self._after <= self._before
        start = -(jumps * later)[:, :-1] * d**2 / 2
        end = self._end.solve((jumps * ~later)[:, 1:]) * d**2 / 2
        a, b, c = cubic
        return np.stack([a, b + start, c - 3 * start + end, 3 * start - 2 * end, end - start])

    def _arriving(self, rates: FloatArray) -> FloatArray:
        return (rates if self._kinks is None else rates + self._kinks)[:, 1:]

    def _jumps(self, rates: FloatArray, drift_share: float) -> FloatArray:
        """At each key, the angular acceleration that leaves it less the one that arrives."""
        jumps, arriving = np.zeros_like(rates), self._arriving(rates)
        for part, end in self._parts:
            d, first, last = self._durations[part], rates[:, :-1][:, part], arriving[:, part]
            arrive, chord = end.solve(last), 6 * self._steps[:, part] / d
            drift = drift_share * end.drift(arrive)
            jumps[:, :-1][:, part] += (chord - 4 * first - 2 * arrive) / d
            jumps[:, 1:][:, part] -= (2 * end.times(first) + 4 * last - chord) / d + drift
        jumps[:, 0] = jumps[:, -1] = jumps[:, 0] + jumps[:, -1]  # round the seam
        return jumps


def _before(values: FloatArray) -> FloatArray:
    """For each key, the value of the segment before it, counting round the seam."""
    return np.concatenate([values[..., -1:], values], axis=-1)


def _after(values: FloatArray) -> FloatArray:
    return np.concatenate([values, values[..., :1]], axis=-1)


def _dot(a: FloatArray, b: FloatArray) -> FloatArray:
    return np.asarray(a[0] * b[0] + a[1] * b[1] + a[2] * b[2])


def _cross(a: FloatArray, b: FloatArray) -> FloatArray:
    return np.stack(
        [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
    )
