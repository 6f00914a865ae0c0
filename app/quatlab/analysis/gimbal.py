"""A gimbal's rings by name, and what there is to say about its lock."""

from dataclasses import dataclass

import numpy as np

from quatlab.document import Axes, EulerOrder, Pose

PLACES = ("outer", "middle", "inner")
LOCKED_DEGREES = 0.05
"""Any closer, and the distance would be shown as 0.0°."""
WARNING_DEGREES = 10.0
SNAP_DEGREES = 15.0
# Within the first angle a dragged middle ring rests at lock; by the second it has caught up.
_DETENT = (3.0, 9.0)
_CLASSICAL_NAMES = ("precession", "nutation", "spin")


@dataclass(frozen=True)
class Ring:
    """One of a gimbal's three rings."""

    angle: int
    """Its place among the listed angles."""
    axis: int
    name: str
    place: str

    @property
    def letter(self) -> str:
        return "XYZ"[self.axis]


def rings(euler: EulerOrder, axes: Axes) -> list[Ring]:
    """From the outside in."""
    found = []
    for angle, place, classical in zip(euler.nesting, PLACES, _CLASSICAL_NAMES, strict=True):
        axis = "XYZ".index(euler.order[angle])
        found.append(Ring(angle, axis, classical if euler.repeats else axes.turn_name(axis), place))
    return found


def listed_rings(euler: EulerOrder, axes: Axes) -> list[Ring]:
    """In the order of the listed angles."""
    return sorted(rings(euler, axes), key=lambda ring: ring.angle)


def alignment(pose: Pose) -> int:
    """1 if the outer and inner axes point the same way, and -1 if they are opposed."""
    first, _, last = pose.euler.axes(pose.degrees)
    return 1 if first @ last > 0 else -1


def angle_text(degrees: float, radians: bool = False, decimals: int = 0) -> str:
    """Radians have two more `decimals` than degrees."""
    text = (
        f"{np.radians(degrees):z.{decimals + 2}f} rad" if radians else f"{degrees:z.{decimals}f}°"
    )
    return text.replace("-", "−")


def lock_text(degrees: float) -> str:
    if degrees < LOCKED_DEGREES:
        return "Gimbal lock"
    return f"{degrees:.{1 if degrees < 9.95 else 0}f}° from lock"


def lock_sentence(pose: Pose, axes: Axes, radians: bool = False) -> str:
    outer, middle, inner = rings(pose.euler, axes)
    if pose.lock_degrees >= 2.5 * WARNING_DEGREES:
        lock = angle_text(pose.euler.nearest_lock(pose.degrees[1]), radians)
        return (
            f"Three rings give three ways to turn. Drag the {middle.name} ring towards {lock}, "
            "and watch the other two axes."
        )
    if pose.lock_degrees >= LOCKED_DEGREES:
        return (
            f"The {outer.name} and {inner.name} axes are lining up. To turn the model along the "
            "arrow, their rings must swing ever faster."
        )
    sign = alignment(pose)
    shown = pose.degrees if radians else pose.degrees.round()  # The sum must be that of the labels.
    total = shown[outer.angle] + sign * shown[inner.angle]
    kind, operator = ("sum", "+") if sign > 0 else ("difference", "−")
    return (
        f"The {outer.name} and {inner.name} rings now do the same thing. Only their {kind} "
        f"counts: {outer.name} {operator} {inner.name} = {angle_text(total, radians)}."
    )


def snapped(degrees: float) -> float:
    return SNAP_DEGREES * round(degrees / SNAP_DEGREES)


def dragged_angle(euler: EulerOrder, index: int, start: float, turn: float, snap: bool) -> float:
    """Where a hand that began at `start` and has moved by `turn` leaves angle `index`."""
    if snap:
        return snapped(start + turn)
    if index != 1:
        return start + turn
    rest, free = _DETENT
    hand, ring = [-90, -free, -rest, rest, free, 90], [-90, -free, 0, 0, free, 90]
    lock = euler.nearest_lock(start)
    # Where the hand must have been for the ring to be at `start`, so that nothing jumps.
    offset = start - lock
    at = lock + turn + np.sign(offset) * float(np.interp(abs(offset), ring[3:], hand[3:]))
    lock = euler.nearest_lock(at)
    return lock + float(np.interp(at - lock, hand, ring))
