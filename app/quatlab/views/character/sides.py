"""Which joints are on the left and which on the right, by their names."""

import re

import numpy as np

from quatlab.arrays import IndexArray
from quatlab.document import Skeleton

MIDDLE, LEFT, RIGHT = range(3)
# "LeftArm", "upper_left", "arm.L", "l_arm", "LHipJoint", "rShldr", "ArmL"; but not "Upright".
_MARK = re.compile(
    r"(?<![A-Za-z])(?i:left|right)|Left|Right|(?<![A-Za-z])[LRlr](?![a-z])(?![A-Z]{2})|(?<=[a-z])[LR]$"
)
_OTHER = {"l": "r", "r": "l", "L": "R", "R": "L"}


def sides(skeleton: Skeleton) -> IndexArray:
    """For each node. One whose name does not say is on its parent's side."""
    names, found = set(skeleton.names), np.zeros(len(skeleton) + 1, np.intp)
    for node in skeleton.top_down:
        found[node] = _side(skeleton.names[node], names) or found[skeleton.parents[node]]
    return found[:-1]


def _side(name: str, names: set[str]) -> int:
    mark = _MARK.search(name)
    twinned = name[:1] in _OTHER and _OTHER[name[0]] + name[1:] in names  # "lfemur", "rfemur"
    letter = mark[0][0] if mark else name[0] if twinned else ""
    return {"l": LEFT, "r": RIGHT}.get(letter.lower(), MIDDLE)
