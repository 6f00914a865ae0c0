"""A rotation's keys and their settings, as columns."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY, BoolArray, FloatArray, IndexArray
from quatlab.document.curves import eases
from quatlab.document.curves.eases import Clock
from quatlab.document.euler import EulerOrder
from quatlab.document.methods import METHODS, SOURCE

# Degrees by which working out the same angle twice may differ.
_SAME_ANGLE = 1e-7
# Each optional column, with what it holds for a key that says nothing.
_BLANKS: dict[str, Any] = {
    "stored_degrees": np.full(3, np.nan),
    "stops": np.False_,
    "long_way": np.False_,
    "breakdowns": np.False_,
    "tangents": np.zeros((2, 4)),
    "lengths": 1.0,
    "velocities": np.full((2, 3), np.nan),
    "handles": np.zeros(3, np.intp),
    "slopes": np.full((2, 3), np.nan),
    "eases": np.full(4, np.nan),
}


@dataclass(frozen=True, eq=False)
class Keyframes:
    """Keys in time order: all that is stored of a `Track`."""

    times: FloatArray
    quats: FloatArray
    """Unit quaternions, with their signs as given."""
    stored_degrees: FloatArray | None = None
    """Euler angles in degrees as typed or imported, with a row of NaN for a key that has none."""
    euler: EulerOrder = field(default_factory=EulerOrder)
    closed: bool = False
    stops: BoolArray | None = None
    long_way: BoolArray | None = None
    """For each key, whether the segment that leaves it goes the long way round."""
    tension: float = 0.0
    source: str | None = None
    """The interpolation that the track's file specifies: "step", "slerp" or "cubic"."""
    tangents: FloatArray | None = None
    """For "cubic": each key's arriving and leaving tangents, `(n, 2, 4)`."""
    lengths: FloatArray | None = None
    """For "cubic": how long each key's quaternion is before the curve is normalised."""
    breakdowns: BoolArray | None = None
    """The keys that easing, and the slowing for a stop, run through as if they were not there."""
    velocities: FloatArray | None = None
    """Arriving and leaving, `(n, 2, 3)`, in world radians a second. NaN where automatic."""
    handles: IndexArray | None = None
    """For each key and Euler angle, an index into `slopes.HANDLES`."""
    slopes: FloatArray | None = None
    """Degrees a second, `(n, 2, 3)`, for the handles that are set by hand. Otherwise NaN."""
    eases: FloatArray | None = None
    """The ease `(n, 4)` of the segment that leaves each key. Rates are those before easing."""
    clamped: bool = False
    """Whether the quaternion methods' automatic tangents are kept from overshooting."""
    rest: FloatArray = field(default_factory=lambda: IDENTITY)
    """The pose while there are no keys: that of the track's node at rest."""

    @classmethod
    def empty(cls) -> Self:
        return cls(np.empty(0), np.empty((0, 4)))

    def __len__(self) -> int:
        return len(self.times)

    @property
    def span(self) -> tuple[float, float]:
        """The times of the first and last keys."""
        return (float(self.times[0]), float(self.times[-1])) if len(self) else (0.0, 0.0)

    @cached_property
    def degrees(self) -> FloatArray:
        """Every key's Euler angles: as typed, or else those nearest the previous key's."""
        typed: FloatArray = self.column("stored_degrees")
        if self.has_angles.all():
            return typed
        order, intrinsic = self.euler.order, self.euler.intrinsic
        found = qc.key_angles(self.quats, order, intrinsic=intrinsic, angles=np.radians(typed))
        return np.where(np.isnan(typed), np.degrees(found), typed)

    def inherit(self, other: "Keyframes") -> None:
        """Take over what has been worked out from `other`'s poses, if these are the very same."""
        same = self.quats is other.quats and self.stored_degrees is other.stored_degrees
        if same and self.euler == other.euler:
            for name in {"degrees", "_negated"} & vars(other).keys():
                vars(self).setdefault(name, vars(other)[name])

    @property
    def has_angles(self) -> BoolArray:
        """Which keys have typed angles."""
        stored = self.stored_degrees
        return np.zeros(len(self), bool) if stored is None else ~np.isnan(stored[:, 0])

    @property
    def sign_flips(self) -> BoolArray:
        """The segments whose two keys have opposed signs."""
        return np.diff(self._negated)

    @property
    def sign_faults(self) -> BoolArray:
        """The flips that are the user's. Between keys typed as angles, the signs are ours."""
        return self.sign_flips & ~(self.has_angles[:-1] & self.has_angles[1:])

    @cached_property
    def chord_speeds(self) -> FloatArray:
        """For each segment, about its mean speed in radians a second: quick, for ranking them."""
        cosines = np.einsum("ni,ni->n", self.quats[:-1], self.quats[1:])
        return np.asarray(2 * np.sqrt(np.abs(1 - cosines * cosines)) / np.diff(self.times))

    @property
    def seam(self) -> float:
        """The radians between the first pose and the last. With no two keys, infinity."""
        return float(qc.angle_between(self.quats[0], self.quats[-1])) if len(self) > 1 else np.inf

    @property
    def is_cubic(self) -> bool:
        return self.source == "cubic"

    @property
    def eased_segments(self) -> BoolArray:
        """Those whose pace is changed by easing or by a stop."""
        stops, stretch = self.stopping[self.anchors], np.cumsum(self.anchors)[:-1] - 1
        eased = self.eases is not None and ~np.isnan(self.eases[:-1, 0])
        return np.asarray(stops[stretch] | stops[stretch + 1] | eased)

    @property
    def held_segments(self) -> BoolArray:
        """Those in which every method stays still, and then jumps."""
        if self.eases is None:
            return np.zeros(max(len(self) - 1, 0), bool)
        return eases.is_hold(self.eases[:-1])

    def keeping(self, degrees: FloatArray) -> Self:
        """With these Euler angles, stored only in the keys that would not arrive at them."""
        track = self
        for _ in range(2):
            wrong = np.abs(track.degrees - degrees).max(axis=1, initial=0) > _SAME_ANGLE
            if not wrong.any():
                break
            if track is self:  # A key that follows a mended one may come right by itself.
                following = self.euler.degrees(self.quats[1:], degrees[:-1])
                wrong[1:] = np.abs(following - degrees[1:]).max(axis=1) > _SAME_ANGLE
            track = replace(
                track,
                stored_degrees=np.where(wrong[:, None], degrees, track.column("stored_degrees")),
            )
        return track

    def keeping_near(self, degrees: FloatArray, changed: BoolArray) -> Self:
        """As `keeping`, where only the `changed` keys differ from a track that had these angles.

        A key's angles follow from those of the key before it, so the look ends soon after them.
        """
        first, last = np.flatnonzero(changed)[[0, -1]]
        near = slice(first, last + 3)
        if not self.has_angles[first] or (
            np.abs(self.take(near).degrees - degrees[near]).max() > _SAME_ANGLE
        ):
            return self.keeping(degrees)
        vars(self)["degrees"] = degrees
        return self

    def column(self, name: str) -> Any:
        """A copy of a per-key array, which is blank where the track has none."""
        values = getattr(self, name)
        return np.array([_BLANKS[name]]).repeat(len(self), 0) if values is None else values.copy()

    def blanked(self, keys: BoolArray, *names: str) -> Self:
        """With these columns blank at `keys`."""
        columns = {name: self.column(name) for name in names if getattr(self, name) is not None}
        for name, values in columns.items():
            values[keys] = _BLANKS[name]
        return replace(self, **columns)

    def take(self, keys: IndexArray | BoolArray | slice) -> Self:
        """The track of only these keys, in this order."""
        return replace(self, **{name: getattr(self, name)[keys] for name in self._columns})

    def followed_by(self, other: Self) -> Self:
        """These keys and then the others, with this track's settings. Nothing is sorted."""
        joined: dict[str, Any] = {
            name: np.concatenate([self.column(name), other.column(name)])
            for name in self._columns | other._columns
        }
        return replace(self, **joined)

    @cached_property
    def _negated(self) -> BoolArray:
        """The keys whose signs aligning would change."""
        return np.asarray(np.einsum("ni,ni->n", qc.align_signs(self.quats), self.quats) < 0)

    def with_aligned_signs(self) -> Self:
        if not self._negated.any():
            return self
        signs = np.where(self._negated, -1.0, 1.0)[:, None]
        tangents = None if self.tangents is None else self.tangents * signs[:, None]
        return replace(self, quats=self.quats * signs, tangents=tangents)

    def jumps(self, method: str) -> bool:
        """Whether `method` holds each key and then jumps."""
        return (self.source if method == SOURCE else method) == "step"

    @property
    def _columns(self) -> set[str]:
        return {"times", "quats"} | {name for name in _BLANKS if getattr(self, name) is not None}

    @property
    def stopping(self) -> BoolArray:
        """The ends of a loop are one key, and share a stop."""
        return self.with_twins(self.column("stops"))

    def with_twins(self, flags: BoolArray) -> BoolArray:
        """A copy of these per-key `flags`, in which a loop's two ends have what either had."""
        flags = flags.copy()
        if self.closed:
            flags[[0, -1]] = flags[0] | flags[-1]
        return flags

    def method_title(self, method: str) -> str:
        """With no file to follow, the source method is slerp."""
        return METHODS["slerp" if method == SOURCE and not self.source else method].title

    @property
    def anchors(self) -> BoolArray:
        """The keys between which easing runs its course."""
        anchors: BoolArray = ~self.column("breakdowns") | self.column("stops")
        anchors[:1] = anchors[-1:] = True
        if self.eases is not None and not anchors.all():
            running = ~eases.is_hold(self.eases[1:]) & eases.same(self.eases[1:], self.eases[:-1])
            anchors[1:] |= ~running
            if eases.swings(self.eases[~anchors]).any():
                # No breakdown can keep its place where the clock is past a key or runs backwards.
                readings, _, past = Clock(self.times[anchors], self.eases[anchors])(self.times)
                lost = np.append(np.diff(readings) <= 0, False) | (past != 0)
                stretch = np.cumsum(anchors)
                anchors |= np.isin(stretch, stretch[lost]) & eases.swings(self.eases)
        return anchors
