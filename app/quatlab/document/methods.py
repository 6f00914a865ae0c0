"""The interpolation methods that can be shown."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    summary: str
    uses_angles: bool = False


METHODS = {
    method.name: method
    for method in (
        Method("euler", "Euler", "angle by angle", uses_angles=True),
        Method("lerp", "Lerp", "shortest path, uneven speed"),
        Method("slerp", "Slerp", "shortest path, steady speed"),
        Method("squad", "Squad", "smooth through the keys"),
    )
}

CLASSIC_FOUR = ("euler", "lerp", "slerp", "squad")
