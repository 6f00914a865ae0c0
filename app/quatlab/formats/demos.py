"""The scenes that come with Quatlab, from `assets/demos`."""

import json
from functools import cache
from importlib import resources

import numpy as np

from quatlab.document.axes import AXES
from quatlab.document.euler import EulerOrder
from quatlab.document.scene import Scene
from quatlab.document.track import Track
from quatlab.errors import InputError

OPENING = "four-ways"
NAMES = (
    OPENING,
    "gimbal-lock",
    "over-the-top",
    "long-way",
    "two-turns",
    "uneven-keys",
    "barrel-roll",
)


@cache
def demo(name: str) -> Scene:
    if name not in NAMES:
        raise InputError(f"there is no demo {name!r}. The demos are {', '.join(NAMES)}")
    data = json.loads(resources.files("quatlab.assets").joinpath(f"demos/{name}.json").read_bytes())
    keys, euler = np.array(data["keys"], float), EulerOrder()
    angles = keys[:, 1:]
    track = Track(keys[:, 0], euler.rotation(angles), angles, euler, data.get("closed", False))
    return Scene(
        data["title"], track, AXES["aerospace"], caption=data["caption"], poster_time=data["poster"]
    )
