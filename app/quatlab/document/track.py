"""A rotation's keys, and the curves through them."""

from dataclasses import dataclass, field

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document.euler import EulerOrder


@dataclass(frozen=True, eq=False)
class Track:
    """Keys in time order. A track never changes, so each of its curves is built only once."""

    times: FloatArray
    quats: FloatArray
    """Unit quaternions, with their signs as given."""
    typed: FloatArray | None = None
    """Euler angles in degrees as typed or imported, with a row of NaN for a key that has none."""
    euler: EulerOrder = field(default_factory=EulerOrder)
    closed: bool = False
    _curves: dict[str, qc.Curve] = field(default_factory=dict, init=False, repr=False)

    def __len__(self) -> int:
        return len(self.times)

    @property
    def span(self) -> tuple[float, float]:
        """The times of the first and last keys."""
        return (float(self.times[0]), float(self.times[-1])) if len(self) else (0.0, 0.0)

    def curve(self, method: str) -> qc.Curve:
        if method not in self._curves:
            self._curves[method] = self._interpolate(method)
        return self._curves[method]

    def speed(self, method: str, times: FloatArray | float) -> FloatArray:
        """Angular speed in degrees per second."""
        velocity = self.curve(method).angular_velocity(times, "body")
        speed: FloatArray = np.degrees(np.sqrt((velocity * velocity).sum(axis=-1)))
        return speed

    def _interpolate(self, method: str) -> qc.Curve:
        if not len(self):
            return qc.interpolate(method, [0], [IDENTITY])
        return qc.interpolate(
            method,
            self.times,
            self.quats,
            closed=self.closed,
            order=self.euler.order,
            intrinsic=self.euler.intrinsic,
            angles=None if self.typed is None else np.radians(self.typed),
        )
