"""A question, the forms that its answer can take, and marking."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.document import EulerOrder
from quatlab.errors import InputError
from quatlab.formats.clipboard import pasting
from quatlab.lessons import formula

Reply = tuple[float, ...]
CHOICE, POSE = "choice", "pose"
# Working to two decimals leaves a quaternion about this far from unit length.
_UNIT_SLACK = 0.03


@dataclass(frozen=True)
class Form:
    """What an answer's numbers mean."""

    hint: str
    tolerance: float
    """In degrees for a rotation, and otherwise a distance."""
    written: Callable[[FloatArray], str]
    rotation: Callable[[FloatArray], FloatArray] | None = None


def _listed(values: FloatArray, unit: str = "") -> str:
    return ", ".join(f"{round(v, 2):zg}{unit}".replace("-", "−") for v in values)


def _angles(values: FloatArray) -> str:
    return _listed(values.round(1), "°")


def _about(values: FloatArray) -> str:
    return f"{_angles(values[:1])} about {formula.vector(values[1:])}"


def _pointing(q: FloatArray) -> str:
    nose, top = (
        formula.vector(way.round(2), 0 if abs(way).max() > 0.999 else 2)
        for way in qc.to_matrix(q).T[::2]
    )
    return f"nose along {nose}, top along {top}"


FORMS = {
    CHOICE: Form("", 0.1, lambda values: "ABCDEF"[int(values[0])]),
    "numbers": Form("a number", 0.01, _listed),
    "vector": Form("x, y, z", 0.06, formula.vector),
    "quaternion": Form("w, x, y, z", 2.5, formula.quaternion, qc.normalize),
    "angles": Form("yaw, pitch, roll", 2.5, _angles, EulerOrder().rotation),
    "axis-angle": Form(
        "degrees, then the axis x, y, z",
        2.5,
        _about,
        lambda v: qc.from_axis_angle(v[1:], np.radians(v[0])),
    ),
    "yaw-pitch": Form("yaw, pitch", 1, _angles, lambda v: EulerOrder().rotation([*v, 0])),
    POSE: Form("", 20, _pointing, qc.normalize),
}


@dataclass(frozen=True)
class Verdict:
    """What the learner is told of an answer."""

    right: bool
    words: str


@dataclass(frozen=True, eq=False)
class Question:
    """All its words are plain text, but for the LaTeX of `given` and `working`."""

    prompt: str
    form: str
    answer: Reply
    why: str = ""
    options: tuple[str, ...] = ()
    slips: tuple[tuple[Reply, str], ...] = ()
    """The usual wrong answers, each with its cause."""
    tolerance: float | None = None
    given: tuple[str, ...] = ()
    working: tuple[str, ...] = ()
    then: Mapping[str, Any] = field(default_factory=dict)
    """The knobs that turn when the answer is shown."""
    start: Reply = ()
    """The vector that is to be turned, if there is one."""
    axis: Reply = ()

    @property
    def hint(self) -> str:
        count, hint = len(self.answer), FORMS[self.form].hint
        if self.form == "vector":
            return hint[: 3 * count - 2]
        return f"{count} numbers" if self.form == "numbers" and count > 1 else hint

    def read(self, text: str) -> Reply:
        """A typed answer. One that is no answer at all raises `InputError`, and is not marked."""
        numbers = pasting.parse(text.lower().replace("about", ","), [len(self.answer)])
        if numbers.unit == "rad" and self.form != "numbers":
            raise InputError("Give angles in degrees.")
        try:
            self.rotation(reply := tuple(numbers.values.tolist()))
        except ValueError:
            raise InputError("A zero has no direction, so that is no rotation.") from None
        return reply

    def rotation(self, reply: Reply) -> FloatArray | None:
        made = FORMS[self.form].rotation
        return made(np.array(reply, float)) if made else None

    def written(self, reply: Reply) -> str:
        return FORMS[self.form].written(np.array(reply, float))

    def distance(self, first: Reply, second: Reply) -> float:
        """Between rotations it is the angle, so every way to write the same one is as good."""
        p, q = self.rotation(first), self.rotation(second)
        if p is None or q is None:
            return float(np.linalg.norm(np.subtract(first, second)))
        return float(np.degrees(qc.angle_between(p, q)))

    @property
    def slack(self) -> float:
        return FORMS[self.form].tolerance if self.tolerance is None else self.tolerance

    def mark(self, reply: Reply) -> Verdict:
        miss = self.distance(reply, self.answer)
        if miss <= self.slack:
            if self.form == "quaternion" and abs((size := qc.norm(reply)) - 1) > _UNIT_SLACK:
                return Verdict(False, f"Nearly. Its length is {size:.2f}, and must be 1.")
            return Verdict(True, "Right.")
        for wrong, cause in self.slips:
            if self.distance(reply, wrong) <= self.slack:
                return Verdict(False, f"Not quite. {cause}")
        turned = self.rotation(reply) is not None
        return Verdict(False, "Not quite." + f" Yours is {miss:.0f}° away." * turned)
