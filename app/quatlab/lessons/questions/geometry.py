"""Exercises on vectors, matrices and Euler angles."""

from random import Random

import numpy as np

import quatcore as qc
from quatlab.document import EulerOrder
from quatlab.lessons.questions import numbers
from quatlab.lessons.questions.numbers import grid, reply, short
from quatlab.lessons.questions.question import POSE, Question

_BACKWARDS = "You turned the other way. A positive angle is anticlockwise."
_EULER = EulerOrder()


def plane(random: Random) -> Question:
    v, degrees = numbers.vector(random, 2), numbers.angle(random)
    (cos, sin), quarter = (f(np.radians(degrees)) for f in (np.cos, np.sin)), v[::-1] * (-1, 1)
    return Question(
        f"Turn v by {degrees}° anticlockwise. Where does it end?",
        "vector",
        reply(cos * v + sin * quarter),
        slips=(
            (reply(cos * v - sin * quarter), _BACKWARDS),
            (reply(sin * v + cos * quarter), "You swapped the sine and the cosine."),
        ),
        given=(f"v = {short(v)}",),
        working=(
            rf"\text{{a quarter turn on: }} u = (-y, x) = {short(quarter)}",
            rf"\cos {degrees}° = {short(cos)} \quad \sin {degrees}° = {short(sin)}",
            rf"v' = v \cos\theta + u \sin\theta = {short(cos * v + sin * quarter)}",
        ),
        start=reply(v),
    )


def matrix(random: Random) -> Question:
    v, degrees, index = numbers.vector(random), numbers.angle(random), random.choice(range(3))
    m = qc.to_matrix(qc.from_axis_angle(np.eye(3)[index], np.radians(degrees)))
    terms = (f"{part:+g} {short(column)}" for part, column in zip(v, m.T, strict=True) if part)
    return Question(
        f"R turns by {degrees}° about {'XYZ'[index]}. What is R v?",
        "vector",
        reply(m @ v),
        slips=((reply(m.T @ v), "You added up the rows. The turned axes are the columns."),),
        given=(f"R = {grid(m)}", f"v = {short(v)}"),
        working=(
            r"\text{Add up the columns, each times its part of } v \text{:}",
            f"R v = {' '.join(terms).lstrip('+')}",
            f"= {short(m @ v)}",
        ),
        start=reply(v),
        axis=reply(np.eye(3)[index]),
    )


def two_turns(random: Random) -> Question:
    order = sorted("XYZ", key=lambda _: random.random())
    a, b = degrees = numbers.signed(random, (90, 90))
    first, second = (
        qc.from_axis_angle(np.eye(3)["XYZ".index(letter)], np.radians(angle))
        for letter, angle in zip(order, degrees, strict=False)
    )
    both = qc.multiply(second, first)
    factors = "".join(grid(qc.to_matrix(q), 0) for q in (second, first))
    return Question(
        f"Turn the model by {a:g}° about the fixed {order[0]} axis, and then by {b:g}° about the "
        f"fixed {order[1]} axis.".replace("-", "−"),
        POSE,
        reply(both),
        slips=(
            (reply(qc.multiply(first, second)), "You took the turns in the reverse order."),
            (reply(qc.multiply(qc.conjugate(second), qc.conjugate(first))), _BACKWARDS),
        ),
        working=(
            f"R_{order[1]} R_{order[0]} = {factors} = {grid(qc.to_matrix(both), 0)}",
            r"\text{Its columns say where the nose, left wing and top end.}",
        ),
    )


def rodrigues(random: Random) -> Question:
    axis, v, degrees = numbers.axis(random), numbers.vector(random), numbers.angle(random)
    size, angle = np.linalg.norm(axis), np.radians(degrees)
    k = axis / size
    along, cross = (k @ v) * k, np.cross(k, v)
    turned = along + (v - along) * np.cos(angle) + cross * np.sin(angle)
    return Question(
        f"Turn v by {degrees}° about the unit axis k. Where does it end?",
        "vector",
        reply(turned),
        slips=(
            (reply(turned - 2 * cross * np.sin(angle)), "You used v × k, which turns it back."),
            (reply(turned - along), "You left out the part along the axis, which stays."),
        ),
        given=(rf"k = {short(axis)} / {size:g} \quad v = {short(v)}",),
        working=(
            rf"v_\parallel = (k \cdot v) k = {short(along)}",
            rf"v_\perp = v - v_\parallel = {short(v - along)}",
            rf"k \times v = {short(cross)}",
            rf"v' = v_\parallel + v_\perp \cos {degrees}° + (k \times v) \sin {degrees}°",
            f"= {short(turned)}",
        ),
        start=reply(v),
        axis=reply(k),
    )


def find_lock(random: Random) -> Question:
    yaw, pitch, roll = (
        random.choice(sizes) * random.choice((1, -1))
        for sizes in (range(10, 100, 10), range(55, 85, 5), range(15, 85, 10))
    )
    sign = 1 if pitch > 0 else -1
    operator, kind = ("-", "difference") if sign > 0 else ("+", "sum")
    return Question(
        "Only the pitch ring turns, to the nearest lock. Which yaw and pitch give that same pose "
        "with a roll of 0?",
        "yaw-pitch",
        (yaw - sign * roll, 90 * sign),
        slips=(
            ((yaw + sign * roll, 90 * sign), f"At this lock it is their {kind} that counts."),
            ((yaw, 90 * sign), "The yaw ring must take over the roll ring's turn."),
        ),
        given=(
            rf"\text{{yaw }} {yaw}° \quad \text{{pitch }} {pitch}° \quad \text{{roll }} {roll}°",
        ),
        working=(
            rf"\text{{The nearest lock is at a pitch of }} {90 * sign}°",
            rf"\text{{There, only yaw}} {operator} \text{{roll counts:}}",
            f"{yaw}° {operator} ({roll}°) = {yaw - sign * roll}°",
        ),
    )


def ring_speed(random: Random) -> Question:
    pitch, speed = random.choice(range(60, 88, 3)), random.choice((5, 10, 15, 20))
    cos, sin = np.cos(np.radians(pitch)), np.sin(np.radians(pitch))
    return Question(
        f"At a pitch of {pitch}°, the nose moves sideways at {speed}° a second. How many degrees a "
        "second must the yaw ring turn?",
        "numbers",
        reply(speed / cos),
        slips=(
            (
                reply(speed * cos),
                "You multiplied by the cosine. A smaller circle needs more speed.",
            ),
            (reply(speed / sin), "The radius of the nose's circle is the cosine of the pitch."),
        ),
        tolerance=0.02 * speed / cos,
        working=(
            rf"\text{{The nose's circle has radius }} \cos {pitch}° = {short(cos)}",
            rf"\text{{yaw speed}} = \frac{{{speed}}}{{\cos {pitch}°}}",
            rf"= {speed / cos:.2f}° \text{{ a second}}",
        ),
    )


def squad(random: Random) -> Question:
    p, q, t = (
        random.choice((0, 10, 20)),
        random.choice((60, 80, 100)),
        random.choice((0.2, 0.25, 0.4)),
    )
    a, b = p + random.choice((10, 20, 30)), q + random.choice((10, 20, 40))
    keys, controls, lean = p + t * (q - p), a + t * (b - a), 2 * t * (1 - t)
    found = keys + lean * (controls - keys)
    return Question(
        f"The keys and control points are all turns about Z, by these angles. At which angle "
        f"is squad when t = {t:g}?",
        "numbers",
        (found,),
        slips=(
            ((keys,), "That is only the first slerp, between the keys."),
            ((keys + t * (controls - keys),), "The third slerp goes by 2t(1 − t), and not by t."),
        ),
        tolerance=0.2,
        given=(rf"p: {p}° \quad a: {a}° \quad b: {b}° \quad q: {q}°",),
        working=(
            r"\text{About one axis, slerp blends the angles.}",
            rf"P = {p} + {t:g} \times {q - p} = {keys:g}",
            rf"A = {a} + {t:g} \times {b - a} = {controls:g}",
            f"2 t (1 - t) = {lean:g}",
            rf"\text{{squad}} = {keys:g} + {lean:g} \times {controls - keys:g} = {found:g}°",
        ),
    )


def to_angles(random: Random) -> Question:
    yaw, pitch, roll = degrees = np.array(
        [random.choice(range(20, top, 10)) * random.choice((1, -1)) for top in (170, 70, 170)]
    )
    m = qc.to_matrix(q := _EULER.rotation(degrees))
    return Question(
        "Which yaw, pitch and roll does this matrix stand for?",
        "angles",
        reply(degrees),
        slips=(
            (reply(_EULER.degrees(qc.conjugate(q))), "You read rows for columns: the turn back."),
            (reply(degrees[::-1]), "You gave them in reverse order. Yaw comes first."),
            ((yaw, -pitch, roll), "The pitch has the opposite sign to the entry that gives it."),
        ),
        given=(f"R = {grid(m)}",),
        working=(
            rf"\sin(\text{{pitch}}) = -R_{{31}} = {short(-m[2, 0])} \quad \text{{so }} {pitch}°",
            rf"(R_{{11}}, R_{{21}}) = {short(m[:2, 0])} \quad \text{{so the yaw is }} {yaw}°",
            rf"(R_{{33}}, R_{{32}}) = {short(m[2, :0:-1])} \quad \text{{so the roll is }} {roll}°",
        ),
    )
