"""The interpolation methods that can be shown."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    summary: str


METHODS = {
    method.name: method
    for method in (
        Method("euler", "Euler", "each angle on its own"),
        Method("lerp", "Lerp", "shortest path, uneven speed"),
        Method("slerp", "Slerp", "shortest path, steady speed"),
        Method("squad", "Squad", "smooth through the keys"),
    )
}

CLASSIC_FOUR = ("euler", "lerp", "slerp", "squad")
