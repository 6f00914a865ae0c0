"""The scenes that come with Quatlab, from `assets/demos`."""

from dataclasses import replace
from functools import cache
from importlib import resources
from pathlib import Path

from quatlab.document import Clip, Motion, Scene, Track
from quatlab.errors import InputError
from quatlab.formats import scene_file

OPENING = "four-ways"
NAMES = (
    OPENING,
    "through-lock",
    "over-the-top",
    "long-way",
    "two-turns",
    "uneven-keys",
    "barrel-roll",
    "five-faults",
    "raised-arm",
)


@cache
def demo(name: str) -> Scene:
    if name not in NAMES:
        raise InputError(f"there is no demo {name!r}. `quatlab demos` lists them")
    file = resources.files("quatlab.assets").joinpath(f"demos/{name}{scene_file.SUFFIX}")
    return scene_file.parse(file.read_text("utf-8"), Path(name))


def figure(title: str) -> Scene:
    """The demos' jointed figure, with no keys."""
    scene = demo("raised-arm")
    tracks = (motion.track for motion in scene.clip.motions)
    still = tuple(Motion(replace(Track.empty(), euler=t.euler, rest=t.rest)) for t in tracks)
    rig = replace(scene.rig, clips=(Clip("", still),))
    return replace(scene, title=title, caption="", poster_time=None, rig=rig)
