"""The rate at which a smooth curve passes through each key.

Steps and tangents are quaternion logarithms in the body frame: half a rotation vector.
"""

import numpy as np

from quatcore._algebra import CONJUGATE, hamilton
from quatcore._base.arrays import FloatArray, direction, inner, length
from quatcore._curves.keys import CheckedKeys
from quatcore._exponential import axis_and_phase, polar

# A clamped tangent shrinks to nothing as its cosine with a segment falls from this to 0.
_SIDELONG = 0.25


def segment_steps(quats: FloatArray) -> FloatArray:
    """`log(q_n* q_n+1)` for each segment, `(n - 1, 3)`."""
    axis, phase = axis_and_phase(hamilton(quats[:-1] * CONJUGATE, quats[1:]))
    return axis * phase[:, None]


def offset(quats: FloatArray, steps: FloatArray) -> FloatArray:
    """`q exp(step)`."""
    axis, phase = direction(steps)
    return hamilton(quats, polar(1.0, phase, axis))


def around_keys(values: FloatArray, closed: bool) -> tuple[FloatArray, FloatArray]:
    """Per-segment `values`, before and after each key. An open end sees its one segment twice."""
    first, last = values[:1], values[-1:]
    before = np.concatenate([last if closed else first, values])
    return before, np.concatenate([values, first if closed else last])


def key_tangents(keys: CheckedKeys, steps: FloatArray) -> FloatArray:
    """At each key, the slope of the parabola through it and its neighbours; 0 at a stop."""
    durations = np.diff(keys.times)[:, None]
    rate_before, rate_after = around_keys(steps / durations, keys.closed)
    before, after = around_keys(durations, keys.closed)
    tangents = (after * rate_before + before * rate_after) / (before + after)
    return np.where(keys.stops[:, None], 0, tangents)


def clamp(keys: CheckedKeys, steps: FloatArray, tangents: FloatArray) -> FloatArray:
    """`tangents`, shortened if the keys ask for it, so that no segment swings past its ends."""
    if not keys.clamped:
        return tangents
    size, share = np.maximum(length(tangents), 1e-150), np.ones(len(tangents))
    for rate in around_keys(steps / np.diff(keys.times)[:, None], keys.closed):
        chord = length(rate)
        cosine = inner(tangents, rate) / size / np.maximum(chord, 1e-150)
        # A cubic is monotonic while neither end is more than three times as steep as its chord.
        share = np.minimum(share, np.minimum(3 * chord / size, cosine / _SIDELONG))
    return np.asarray(tangents * np.maximum(share, 0)[:, None])
