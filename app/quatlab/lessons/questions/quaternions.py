"""Exercises on quaternions."""

from random import Random

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.lessons.questions import numbers
from quatlab.lessons.questions.numbers import reply, short, sum_of
from quatlab.lessons.questions.question import Question

_WHOLE = "You used the whole angle. A quaternion holds half of it."
_W_LAST = "You put w last. Here it comes first."


def _product_lines(p: FloatArray, q: FloatArray) -> tuple[str, ...]:
    """The working of `p q`, as (a, u) (b, v)."""
    both, scaled = qc.multiply(p, q), p[0] * q[1:] + q[0] * p[1:]
    return (
        rf"a b - u \cdot v = {short(p[0] * q[0])} - ({short(p[1:] @ q[1:])}) = {short(both[0])}",
        f"a v + b u = {short(scaled)}",
        rf"u \times v = {short(np.cross(p[1:], q[1:]))}",
    )


def from_axis_angle(random: Random) -> Question:
    axis, degrees = numbers.axis(random), numbers.angle(random)
    q, size = qc.from_axis_angle(axis, np.radians(degrees)), np.linalg.norm(axis)
    sin, half = np.sin(np.radians(degrees / 2)), f"{degrees // 2}°"
    return Question(
        f"Which unit quaternion turns by {degrees}° about this axis?",
        "quaternion",
        reply(q),
        slips=(
            (reply(qc.multiply(q, q)), _WHOLE),
            (reply([q[0], *sin * axis]), "First divide the axis by its length."),
            (reply(qc.to_xyzw(q)), _W_LAST),
        ),
        given=(rf"\text{{axis}} = {short(axis)}",),
        working=(
            f"n = {short(axis)} / {size:g} = {short(axis / size)}",
            rf"\cos {half} = {short(q[0])} \quad \sin {half} = {short(sin)}",
            rf"q = \cos {half} + n \sin {half}",
            f"= {sum_of(q)}",
        ),
        axis=reply(axis / size),
    )


def to_axis_angle(random: Random) -> Question:
    q = -numbers.quaternion(random)
    half = np.degrees(np.arccos(q[0]))
    axis = q[1:] / np.linalg.norm(q[1:])
    return Question(
        "By how many degrees does q turn, and about which axis?",
        "axis-angle",
        reply([2 * half, *axis]),
        slips=(
            (reply([half, *axis]), "That is the angle inside q. The turn is twice as large."),
            (reply([360 - 2 * half, *axis]), "To go by −q, reverse the axis as well."),
        ),
        given=(f"q = {sum_of(q, 1)}",),
        working=(
            rf"\cos(\theta / 2) = {short(q[0])} \quad \theta / 2 = {half:.2f}°",
            rf"\theta = {2 * half:.1f}°",
            rf"n = {short(q[1:])} / \sin {half:.2f}°",
            f"= {short(axis)}",
            rf"-q \text{{ gives the same pose: }} {360 - 2 * half:.1f}° \text{{ about }} {{-n}}",
        ),
        axis=reply(axis),
    )


def turn_vector(random: Random) -> Question:
    q, v = numbers.quaternion(random), numbers.vector(random)
    left = qc.multiply(q, [0, *v])
    return Question(
        "Turn the point v by q. Where does it end?",
        "vector",
        reply(qc.rotate(q, v)),
        slips=(
            (
                reply(qc.rotate(qc.conjugate(q), v)),
                "That is q* v q: the frame turned, not the point.",
            ),
            (reply(left[1:]), "You stopped at q v. Multiply by q* on the right as well."),
        ),
        given=(f"q = {sum_of(q, 1)}", f"v = {short(v)}"),
        working=(
            f"(a, u) = q v = {sum_of(left, 1)}",
            f"(b, m) = q^* = {sum_of(qc.conjugate(q), 1)}",
            f"a m + b u = {short(q[0] * left[1:] - left[0] * q[1:])}",
            rf"u \times m = {short(np.cross(q[1:], left[1:]))}",
            rf"q v q^* = \text{{their sum}} = {short(qc.rotate(q, v))}",
        ),
        start=reply(v),
        axis=reply(qc.to_axis_angle(q)[0]),
    )


def compose(random: Random) -> Question:
    p, q = numbers.quaternion(random), numbers.quaternion(random)
    both = qc.multiply(q, p)
    return Question(
        "A model turns by p, and then by q, about fixed axes. Which one quaternion does that?",
        "quaternion",
        reply(both),
        slips=(
            (reply(qc.multiply(p, q)), "The order is reversed. The later turn goes on the left."),
            (reply(qc.to_xyzw(both)), _W_LAST),
        ),
        given=(f"p = {sum_of(p, 1)}", f"q = {sum_of(q, 1)}"),
        working=(
            r"\text{The later turn is on the left: }(a, u) = q \quad (b, v) = p",
            *_product_lines(q, p),
            f"q p = {sum_of(both, 2)}",
        ),
    )


def slerp(random: Random) -> Question:
    while (
        not 0.1
        <= abs(cos := (p := numbers.quaternion(random)) @ (q := numbers.quaternion(random)))
        <= 0.8
    ):
        pass
    t, near = random.choice((0.2, 0.25, 0.75, 0.8)), q * np.sign(cos)
    arc, found = np.arccos(abs(cos)), qc.slerp(p, q, t)
    a, b = np.sin(np.array([1 - t, t]) * arc) / np.sin(arc)
    slips = [
        (reply(qc.lerp(p, q, t)), "That is lerp. Slerp weighs the ends by sines."),
        (reply(qc.slerp(q, p, t)), "You counted t from q. It counts from p."),
        (reply(qc.slerp(p, -near, t, shortest=False)), "That is the long way round."),
    ]
    flip = r"\quad \text{so go to } {-q}" * bool(cos < 0)
    return Question(
        f"Slerp from p to q the short way. Where is it at t = {t:g}?",
        "quaternion",
        reply(found),
        slips=tuple(slips),
        tolerance=1.5,
        given=(f"p = {sum_of(p, 1)}", f"q = {sum_of(q, 1)}"),
        working=(
            rf"p \cdot q = {short(cos)} {flip}",
            rf"\cos\Omega = {short(abs(cos))} \quad \Omega = {np.degrees(arc):.1f}°",
            rf"a = \frac{{\sin({1 - t:g}\Omega)}}{{\sin\Omega}} = {short(a)} \quad "
            rf"b = \frac{{\sin({t:g}\Omega)}}{{\sin\Omega}} = {short(b)}",
            f"a p {'-' if cos < 0 else '+'} b q = {sum_of(found)}",
        ),
    )


def power(random: Random) -> Question:
    q, t = numbers.quaternion(random), random.choice((0.25, 0.5, 0.75, 1.5))
    phase, axis = np.arccos(q[0]), q[1:] / np.linalg.norm(q[1:])
    return Question(
        f"What is q to the power {t:g}?",
        "quaternion",
        reply(qc.power(q, t)),
        slips=((reply(qc.power(q, 2 * t)), _WHOLE), (reply(q), "You scaled q, and not log q.")),
        given=(f"q = {sum_of(q, 1)}",),
        working=(
            rf"\cos\varphi = {short(q[0])} \quad \varphi = {short(phase)} \text{{ radians}}",
            rf"n = {short(q[1:])} / \sin\varphi = {short(axis)}",
            rf"t \log q = {short(t * phase)}\, n",
            rf"q^t = \cos {short(t * phase)} + n \sin {short(t * phase)}",
            f"= {sum_of(qc.power(q, t))}",
        ),
        axis=reply(axis),
    )


def conventions(random: Random) -> Question:
    listed = numbers.quaternion(random)
    frame = qc.from_xyzw(listed)
    return Question(
        "A program has our axes, but lists x, y, z, w, and turns a point by q* v q. Which "
        "quaternion gives the same turn in this course's convention?",
        "quaternion",
        reply(qc.conjugate(frame)),
        slips=(
            (reply(frame), "That takes frame for point. It needs the conjugate too."),
            (reply(qc.conjugate(listed)), "Its w is the last number, and not the first."),
            (reply(listed), "Both the order and the direction differ from ours."),
        ),
        given=(rf"\text{{it prints }} {short(listed)}",),
        working=(
            rf"\text{{with }} w \text{{ first: }} q = {sum_of(frame, 1)}",
            r"q^* v q = r v r^* \quad \text{where } r = q^*",
            f"r = {sum_of(qc.conjugate(frame), 1)}",
        ),
    )
