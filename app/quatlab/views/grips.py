"""The places in a lesson's picture that the mouse can take."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from quatlab.arrays import FloatArray
from quatlab.render import Rect

TIME = ""
"""Among the names of knobs, the playhead's."""


@dataclass(frozen=True)
class Grip:
    """A drag turns knobs. One with no `turns` is only clicked, and its `name` says what it is."""

    name: Hashable
    area: Rect
    turns: Callable[[FloatArray], Mapping[str, Any]] | None = None
    """The knobs' values for a place of the cursor."""


def grip_at(grips: Iterable[Grip], cursor: FloatArray) -> Grip | None:
    under = (grip for grip in grips if grip.area.contains(*cursor))
    return min(under, key=lambda grip: math.dist(grip.area.centre, cursor), default=None)
