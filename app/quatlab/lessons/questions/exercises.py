"""The kinds of exercise by name. The same seed always gives the same numbers."""

from collections.abc import Callable
from functools import lru_cache
from itertools import combinations
from random import Random

from quatlab.document.axes import AEROSPACE
from quatlab.lessons.questions import geometry, quaternions
from quatlab.lessons.questions.question import Question

EXERCISES: dict[str, Callable[[Random], Question]] = {
    "turn-in-the-plane": geometry.plane,
    "turn-by-matrix": geometry.matrix,
    "two-turns": geometry.two_turns,
    "turn-about-axis": geometry.rodrigues,
    "to-quaternion": quaternions.from_axis_angle,
    "turn-by-quaternion": quaternions.turn_vector,
    "compose": quaternions.compose,
    "to-axis-angle": quaternions.to_axis_angle,
    "slerp": quaternions.slerp,
    "find-the-lock": geometry.find_lock,
    "ring-speed": geometry.ring_speed,
    "to-angles": geometry.to_angles,
    "squad": geometry.squad,
    "power": quaternions.power,
    "conventions": quaternions.conventions,
}
"""In the order of the course."""
EXERCISE_AXES = dict.fromkeys(("find-the-lock", "ring-speed", "to-angles"), AEROSPACE)
"""Those about yaw, pitch and roll have Z down, as pilots do."""


@lru_cache(maxsize=64)
def exercise(kind: str, seed: int) -> Question:
    """Numbers are drawn until no slip could be taken for the answer, or for another slip."""
    random = Random(f"{kind} {seed}")
    while True:
        made = EXERCISES[kind](random)
        wrong = [reply for reply, _ in made.slips]
        if all(made.distance(made.answer, reply) > 2 * made.slack for reply in wrong) and all(
            made.distance(*pair) > made.slack for pair in combinations(wrong, 2)
        ):
            return made
