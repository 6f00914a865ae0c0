"""The lessons that come with Quatlab, by name. Listing them loads none."""

from functools import cache
from importlib import resources

from quatlab.formats.common import kinds
from quatlab.formats.common.json_nodes import Node

SUFFIX = kinds.LESSON
NAMES = (
    *("turning-the-plane", "rotation-matrices", "order-matters", "axis-angle"),
    *("quaternions", "quaternion-product", "double-cover", "lerp-vs-slerp"),
    *("gimbal-lock", "fourth-gimbal", "euler-trouble", "squad", "exp-and-log", "conventions"),
    *("globe-tour", "drift", "pose-fit", "colour-rotation", "julia"),
)
"""In an order in which nothing is used before it is defined."""


def asset(name: str) -> str:
    return resources.files("quatlab.assets").joinpath(f"lessons/{name}").read_text("utf-8")


@cache
def titles() -> dict[str, str]:
    return {name: _outline(name)["title"].text() for name in NAMES}


@cache
def questions(name: str) -> frozenset[str]:
    """The titles of the steps that ask something."""
    steps = _outline(name)["steps"].items()
    return frozenset(s["title"].text() for s in steps if s["question"] or s["exercise"])


@cache
def _outline(name: str) -> Node:
    return Node.parse(asset(name + SUFFIX))
