"""`.quatlesson` files, described in docs/lessons.md, and the lessons that come with Quatlab."""

from dataclasses import replace
from functools import cache
from importlib import resources
from pathlib import Path
from string import Template
from typing import Any

from quatlab.document import METHODS, Pose, Scene, Track
from quatlab.document.methods import CLASSIC_FOUR, MOST_PANES
from quatlab.errors import InputError
from quatlab.formats import demos, scene_file
from quatlab.formats.common import limits
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.common.reading import blaming
from quatlab.formats.common.text import decode_prose
from quatlab.lessons.exhibits import EXHIBITS
from quatlab.lessons.knobs import File, Knob
from quatlab.lessons.lesson import Lesson, LessonPosition, Step
from quatlab.render import Camera
from quatlab.views import PLOTS, VIEWS, CompareOptions, Shot
from quatlab.views.shot import PROJECTIONS, SpaceOptions

SUFFIX = ".quatlesson"
FORMAT = "quatlab-lesson"
VERSION = 1
NAMES = (
    *("order-matters", "gimbal-lock", "axis-angle", "quaternion-product", "double-cover"),
    *("euler-trouble", "lerp-vs-slerp", "squad"),
    *("globe-tour", "drift", "pose-fit", "colour-rotation", "julia"),
)

_COMMON = ("title", "text", "formula", "try", "view", "camera", "time", "play")
_OF_SCENES = ("demo", "scene", "methods", "follow", "show", "projection", "plot", "pose")
_OF_EXHIBITS = ("set", "knobs")
_SHOWN = ("overlay", "rings", "ghosts", "axis", "both-signs")
_MOST_STEPS, _LONGEST_TEXT, _MOST_LINES = 200, 1000, 12


@cache
def built_in(name: str) -> Lesson:
    return _parse(_source(name), Path(name), [])


@cache
def titles() -> dict[str, str]:
    """Of the built-in lessons, by name, without the cost of building their steps."""
    return {name: Node.parse(_source(name))["title"].text() for name in NAMES}


def _source(name: str) -> str:
    return resources.files("quatlab.assets").joinpath(f"lessons/{name}{SUFFIX}").read_text("utf-8")


def read(path: Path) -> tuple[Lesson, list[str]]:
    """A teacher's lesson, and notes on it."""
    with blaming(path):
        text, notes = decode_prose(limits.read_bytes(path))
        lesson = _parse(text, path, notes)
        check_numbers(lesson)
    return lesson, notes


def check_numbers(lesson: Lesson) -> None:
    """Refuse a `$name` that its step does not have."""
    for index, step in enumerate(lesson.steps):
        place = LessonPosition(lesson, index)
        known = place.numbers(place.shot)
        for text in (step.text, step.task, *step.formula):
            for name in Template(text).get_identifiers():
                if name not in known:
                    raise InputError(
                        f"steps[{index}] uses ${name}, but its numbers are {', '.join(known)}"
                    )


def _parse(text: str, path: Path, notes: list[str]) -> Lesson:
    root = Node.parse(text)
    scene_file.check_version(root, FORMAT, VERSION)
    nodes = root.only("format", "version", "title", "steps")["steps"].items()
    if not 1 <= len(nodes) <= _MOST_STEPS:
        root["steps"].refuse(f"must be a list of 1 to {_MOST_STEPS} steps")
    title = _text(root["title"]) or path.stem
    return Lesson(title, tuple(_step(node, title, path, notes) for node in nodes))


def _step(node: Node, title: str, path: Path, notes: list[str]) -> Step:
    view = node["view"].choice([*VIEWS, *EXHIBITS], "compare")
    node.only(*_COMMON, *(_OF_EXHIBITS if view in EXHIBITS else _OF_SCENES))
    knobs = EXHIBITS[view].knobs if view in EXHIBITS else {}
    if view in EXHIBITS:
        shot = Shot(Scene.lone(title, Track.empty()), 0, camera=EXHIBITS[view].camera)
    else:
        scene, remarks = scene_file.with_model(_scene(node, path), path)
        shot = _shot(node, replace(scene, title=title), view)
        notes += remarks
    if node["time"]:
        shot = replace(shot, scene=replace(shot.scene, poster_time=node["time"].number()))
    if node["camera"]:
        around, up = node["camera"].numbers(2)
        shot = replace(shot, camera=Camera(around, up).orbited(0, 0))
    if node["plot"].choice(PLOTS, "") == "recording" and not shot.scene.recording:
        node["plot"].refuse("needs a scene that was reduced from a recording")
    lines = node["formula"].items()
    if len(lines) > _MOST_LINES:
        node["formula"].refuse(f"may have at most {_MOST_LINES} lines")
    return Step(
        _text(node["title"]),
        _text(node["text"]),
        tuple(map(_text, lines)),
        _text(node["try"]),
        view,
        shot,
        node["plot"].choice(PLOTS, "") or None,
        node["play"].flag(not node["pose"]),
        _settings(node["set"], knobs),
        tuple(item.choice(knobs) for item in node["knobs"].items())
        if node["knobs"]
        else tuple(knobs),
    )


def _text(node: Node) -> str:
    if len(node.text("")) > _LONGEST_TEXT:
        node.refuse(f"is longer than {_LONGEST_TEXT} characters")
    return node.text("")


def _scene(node: Node, path: Path) -> Scene:
    if node["scene"] and node["demo"]:
        node.refuse('has both a "scene" and a "demo". Keep one')
    if not node["scene"]:
        return demos.demo(node["demo"].choice(demos.NAMES, demos.OPENING))
    # A saved scene can be pasted in whole.
    node["scene"].only("format", "version", *scene_file.SCENE_ENTRIES)
    return scene_file.scene_from(node["scene"], path)


def _shot(node: Node, scene: Scene, view: str) -> Shot:
    methods = tuple(dict.fromkeys(item.choice(METHODS) for item in node["methods"].items()))
    if len(methods) > MOST_PANES:
        node["methods"].refuse(f"may name at most {MOST_PANES}")
    methods, shown = methods or CLASSIC_FOUR, {item.choice(_SHOWN) for item in node["show"].items()}
    compare = CompareOptions(methods, "overlay" in shown, True, "ghosts" in shown, "rings" in shown)
    method, pose = node["follow"].choice(METHODS, methods[0]), node["pose"]
    held = Pose.from_degrees(pose.numbers(3), scene.track.euler) if pose else None
    projection = node["projection"].choice(PROJECTIONS, SpaceOptions.projection)
    shot = Shot(scene, 0, camera=VIEWS[view].camera, compare=compare, method=method, held=held)
    space = SpaceOptions(projection, "both-signs" in shown)
    return replace(shot, show_axis="axis" in shown, space=space)


def _settings(node: Node, knobs: dict[str, Knob]) -> dict[str, Any]:
    if not node:
        return {}
    settings = {}
    for name, value in node.only(
        *(n for n, k in knobs.items() if not isinstance(k, File))
    ).value.items():
        try:
            settings[name] = knobs[name].checked(
                node[name].text() if isinstance(value, str) else str(value)
            )
        except InputError as error:
            raise InputError(f"{node[name].place}: {error}") from None
    return settings
