"""The curves through a rotation's keys."""

from dataclasses import dataclass, field, fields, replace
from functools import cached_property, partial

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray, IndexArray
from quatlab.document.curves import eases, slopes
from quatlab.document.curves.cubic import ComponentCubic
from quatlab.document.curves.eases import Clock, Eased
from quatlab.document.curves.windowed import WindowedCurve
from quatlab.document.keyframes import Keyframes
from quatlab.document.methods import METHODS, SOURCE

SAME_TIME = 1e-6
"""Seconds within which an edit takes two keys to be at one time."""
LATEST = 1e12
"""Seconds, either side of 0, beyond which no key may lie."""
SHORTEST_STEP = 1e-12
"""Any closer, and the angular speed between two keys would overflow what a plot can show."""

MOST_KEYS = 10_000_000
LARGEST_RATE = 1e15
# A hand-set velocity is played as no more than this many radians for the length of its segment.
_FARTHEST_REACH = 100.0

# With more keys than this, a curve is built only where it is needed.
_LONG = 5000


@dataclass(frozen=True, eq=False)
class Track(Keyframes):
    """Keys with their curves. A track never changes, so each curve is built only once."""

    _curves: dict[str, qc.Curve] = field(default_factory=dict, init=False, repr=False)
    _paths: dict[str, qc.Curve] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def cubic(self) -> ComponentCubic:
        """glTF's cubic through the keys, in eased time."""
        even = self._uneased
        points = self.quats * self.column("lengths")[:, None]
        guide = even._interpolate("slerp")
        return ComponentCubic(even.times, points, self.column("tangents"), guide, self.euler)

    @property
    def eased_times(self) -> FloatArray:
        """The keys' times on the clock that easing gives. Only a breakdown's is not its own."""
        return self._uneased.times

    def eased_time(self, time: float) -> float:
        return float(self._easing_clock(time)[0]) if self._easing_clock else time

    @cached_property
    def key_slopes(self) -> FloatArray:
        """The slopes `(n, 2, 3)` of "euler-cubic", whether set by hand or not."""
        return self.slopes_of(slice(0, len(self)))

    def slopes_of(self, keys: slice) -> FloatArray:
        """Those keys' `key_slopes`, for which a long curve need not be built whole."""
        given = self.take(keys).column("slopes")
        if len(self) < 2 or not len(given):
            return np.asarray(np.nan_to_num(given))
        first, times = self._times_around(keys)
        found = slopes.slopes_at(self.path("euler-cubic"), times, self.closed)[keys.start - first :]
        automatic = np.isnan(given) | self.stopping[keys, None, None]
        return np.where(automatic, found[: len(given)], given)

    def key_velocities(self, method: str, key: int) -> FloatArray:
        """Arriving at that key and leaving it, `(2, 3)`, whether set by hand or not."""
        first, times = self._times_around(slice(key, key + 1))
        return np.asarray(slopes.velocities_at(self.path(method), times, self.closed)[key - first])

    def _times_around(self, keys: slice) -> tuple[int, FloatArray]:
        """The eased times of those keys and their neighbours, and the first one's index."""
        first = 0 if self.closed else max(keys.start - 1, 0)
        return first, self.eased_times[first : None if self.closed else keys.stop + 1]

    def inherit(self, other: Keyframes) -> None:
        """Where only the quaternion tangents differ, so do only the curves that have those."""
        super().inherit(other)
        shared = (each.name for each in fields(Keyframes) if each.name != "velocities")
        if isinstance(other, Track) and all(getattr(self, n) is getattr(other, n) for n in shared):
            for own, known in ((self._curves, other._curves), (self._paths, other._paths)):
                own.update({m: c for m, c in known.copy().items() if not METHODS[m].smooth})

    def curve(self, method: str) -> qc.Curve:
        curve = self._curves.get(method)
        if curve is None:
            if self.jumps(method):
                curve = self._interpolate("step")
            else:
                curve, clock = self.path(method), self._easing_clock
                by_angles = METHODS[method].uses_angles
                curve = Eased(curve, clock, self.euler, by_angles) if clock else curve
            self._curves[method] = curve
        return curve

    def path(self, method: str) -> qc.Curve:
        """The curve before easing, which passes the keys at their `eased_times`."""
        curve = self._paths.get(method)
        if curve is None:
            cubic = method == SOURCE and self.is_cubic and len(self) > 1
            curve = self._paths[method] = (
                self.cubic if cubic else self._uneased._interpolate(method)
            )
        return curve

    def forget_curves(self) -> None:
        """Free their memory. They are built again if they are needed."""
        self._curves.clear()
        self._paths.clear()
        self.__dict__.pop("cubic", None)

    def speed(self, method: str, times: FloatArray | float) -> FloatArray:
        """Angular speed in degrees per second."""
        velocity = self.curve(method).angular_velocity(times, "body")
        speed: FloatArray = np.degrees(np.sqrt((velocity * velocity).sum(axis=-1)))
        return speed

    def _interpolate(self, method: str) -> qc.Curve:
        method = "slerp" if method == SOURCE else method
        if not len(self):
            return qc.interpolate(method, [0], [self.rest])
        slows = not METHODS[method].smooth and method != "step" and self.stopping.any()
        if slows and not self.anchors.all():
            moving = np.where(self.stopping[self.anchors], 0.0, 1.0)
            clock = Clock(self.times[self.anchors], eases.with_rates(moving[:-1], moving[1:]))
            steady = replace(self, times=_on(clock, self.times), stops=None)
            return Eased(steady._interpolate(method), clock, self.euler, by_angles=False)
        local = method != "spline" and not self.closed
        if len(self) > _LONG and local and not self.column("long_way").any():
            return WindowedCurve(self.times, partial(_through, method, self._unflipped))
        return self._whole_curve(method)

    @cached_property
    def _easing_clock(self) -> Clock | None:
        if self.eases is None or np.isnan(self.eases[:-1]).all():
            return None
        return Clock(self.times[self.anchors], self.eases[self.anchors])

    @property
    def _uneased(self) -> "Track":
        """The track that the easing's clock plays."""
        if self._easing_clock is None or self.anchors.all():
            return self
        times = _on(self._easing_clock, self.times)
        return replace(self, times=times, eases=None, breakdowns=~self.anchors)

    @cached_property
    def _unflipped(self) -> "Track":
        """With all that depends on distant keys settled: the signs and the angles."""
        return replace(self.with_aligned_signs(), stored_degrees=self.degrees)

    def _whole_curve(self, method: str) -> qc.Curve:
        # Where two sets of angles are equally near, the curve must take those that are on show.
        angles = self.degrees if METHODS[method].uses_angles else self.stored_degrees
        return qc.interpolate(
            method,
            self.times,
            self.quats,
            closed=self.closed,
            stops=self.stops,
            order=self.euler.order,
            intrinsic=self.euler.intrinsic,
            angles=None if angles is None else np.radians(angles),
            long_way=None if self.long_way is None else self.long_way[:-1],
            tension=self.tension,
            velocities=self._playable_velocities() if METHODS[method].smooth else None,
            slopes=self._asked_slopes() if METHODS[method].uses_angles else None,
            clamped=self.clamped,
        )

    def _asked_slopes(self) -> FloatArray | None:
        if self.handles is None or len(self) < 2:
            return None
        stored = self.column("slopes")
        return np.radians(
            slopes.asked_for(self.times, self.degrees, self.handles, stored, self.closed)
        )

    def _playable_velocities(self) -> FloatArray | None:
        if self.velocities is None or len(self) < 2:
            return None
        durations = np.diff(self.times)
        # Each radian may need a few times of its own between the keys.
        ticks = durations / np.spacing(np.abs(self.times[:-1]) + durations)
        most = np.minimum(_FARTHEST_REACH, ticks / 100) / durations
        sides = np.column_stack([np.append(most[-1], most), np.append(most, most[0])])
        excess = np.linalg.norm(self.velocities, axis=2) / sides
        return np.asarray(self.velocities / np.fmax(excess, 1)[..., None])


def _on(clock: Clock, times: FloatArray) -> FloatArray:
    """What `clock` reads at `times`. Where it all but stands, rounding must not merge two."""
    readings = clock(times)[0]
    for key in np.flatnonzero(np.diff(readings) <= 0):
        while key + 1 < len(readings) and readings[key + 1] <= readings[key]:
            readings[key + 1], key = np.nextafter(readings[key], np.inf), key + 1
    return readings


def _through(method: str, track: Track, keys: IndexArray) -> tuple[qc.Curve, FloatArray]:
    part = track.take(keys)
    signs = np.where(part._negated & (not METHODS[method].uses_angles), -1.0, 1.0)
    return part._whole_curve(method), signs
