"""`.quatlesson` files, described in docs/writing-lessons.md."""

import json
import re
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from string import Template
from typing import Any

from quatlab.arrays import Pixels
from quatlab.document import METHODS, Pose, Scene
from quatlab.document.methods import CLASSIC_FOUR, MOST_PANES
from quatlab.errors import InputError
from quatlab.formats import demos, scene_file
from quatlab.formats.common import limits
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.common.reading import blaming
from quatlab.formats.common.text import decode_prose
from quatlab.formats.media import images
from quatlab.lessons import catalogue, formula
from quatlab.lessons.exhibit import Exhibit, still
from quatlab.lessons.knobs import File, Knob
from quatlab.lessons.lesson import ANSWER, IMAGE, WORDS, Lesson, LessonPosition, Step, exhibits
from quatlab.lessons.questions.exercises import EXERCISE_AXES, EXERCISES
from quatlab.lessons.questions.question import POSE
from quatlab.lessons.questions.reading import question_from
from quatlab.render import Camera
from quatlab.render.maths.setting import inks, typeset
from quatlab.render.theme import DARK
from quatlab.views import PLOTS, VIEWS, CompareOptions, Shot
from quatlab.views.shot import PROJECTIONS, SpaceOptions

FORMAT = "quatlab-lesson"
VERSION = 2

_WORDS, _STAGING = ("title", "text", "formula", "try"), ("view", "camera", "time", "play")
_OF_SCENES = ("demo", "scene", "methods", "follow", "show", "projection", "plot", "pose", "dots")
_OF_EXHIBITS = ("set", "knobs")
_ENTRIES = {WORDS: (), IMAGE: ("image",), ANSWER: ("exercise", "camera")}
_SHOWN = ("overlay", "rings", "ghosts", "axis", "both-signs", "lock-map")
_MOST_STEPS, _LONGEST_TEXT, _MOST_LINES, _IMAGE_SIDE = 200, 1000, 12, 1920


@cache
def built_in(name: str) -> Lesson:
    return replace(_parse(catalogue.asset(name + catalogue.SUFFIX), Path(name), []), name=name)


def read(path: Path) -> tuple[Lesson, list[str]]:
    """A teacher's lesson, and notes on it."""
    with blaming(path):
        text, notes = decode_prose(limits.read_bytes(path))
        check(lesson := _parse(text, path, notes))
    return replace(lesson, path=path.absolute()), notes


def check(lesson: Lesson) -> None:
    """Refuse a `$name` that its step does not have, and a formula that cannot be set."""
    for index, step in enumerate(lesson.steps):
        place = LessonPosition(lesson, index, answered=True)
        known = place.numbers(place.shot)
        asked = (step.question.prompt, step.question.why) if step.question else ()
        for text in (step.text, step.task, *step.formula, *asked):
            for name in Template(text).get_identifiers():
                if name not in known:
                    raise InputError(
                        f"step {index + 1} uses ${name}, but its numbers are {', '.join(known)}"
                    )
        for number, line in enumerate(step.formula, 1):
            try:
                for ink in set(typeset(formula.filled(line, known)).inks) - {"", *inks(DARK)}:
                    raise InputError(f"the colour {ink} is not one of {', '.join(inks(DARK))}")
            except InputError as error:
                raise InputError(f"step {index + 1}, formula {number}: {error}") from None


def _parse(text: str, path: Path, notes: list[str]) -> Lesson:
    root = Node.parse(text)
    scene_file.check_version(root, FORMAT, VERSION)
    nodes = root.only("format", "version", "title", "steps")["steps"].items()
    if not 1 <= len(nodes) <= _MOST_STEPS:
        root["steps"].refuse(f"must be a list of 1 to {_MOST_STEPS} steps")
    title, steps = _text(root["title"]) or path.stem, []
    for number, node in enumerate(nodes, 1):
        place = f"step {number}"
        try:
            steps.append(
                _step(Node(node.value, place), root["version"].whole(), title, path, notes)
            )
        except InputError as error:
            cause = str(error).replace(f"{place}.", f"{place}: ")
            raise InputError(cause if cause.startswith(place) else f"{place}: {cause}") from None
    return Lesson(title, tuple(steps))


def _view(node: Node, version: int) -> str:
    """What a step shows. Any entry that does not go with that is refused."""
    view = node["view"].choice([*VIEWS, *exhibits()], "compare")
    if version > 1 and not any(node[entry] for entry in ("view", *_OF_SCENES)):
        posed = node["exercise"] or node["question"]["kind"].value == POSE
        view = ANSWER if posed else IMAGE if node["image"] else WORDS
    own = _ENTRIES.get(view, (*_STAGING, *(_OF_EXHIBITS if view in exhibits() else _OF_SCENES)))
    node.only(*_WORDS, *["question"] * (version > 1 and not node["exercise"]), *own)
    if view != ANSWER and node["question"]["kind"].value == POSE:
        node.refuse("asks for a pose, so it shows the model, and can have no view of its own")
    return view


def _step(node: Node, version: int, title: str, path: Path, notes: list[str]) -> Step:
    view = _view(node, version)
    knobs = exhibits()[view].knobs if view in exhibits() else {}
    if view in VIEWS:
        scene, remarks = scene_file.with_model(_scene(node, path), path)
        shot = _shot(node, replace(scene, title=title), view)
        notes += remarks
    else:
        kind = exhibits().get(view, Exhibit)
        axes = EXERCISE_AXES.get(node["exercise"].choice(EXERCISES, ""), kind.axes)
        shot = Shot(Scene.lone(title, still(), axes), 0, camera=kind.camera)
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
    settings, asked = partial(_settings, knobs=knobs), node["question"]
    shown = (item.choice(knobs) for item in node["knobs"].items()) if node["knobs"] else knobs
    return Step(
        _text(node["title"]),
        _text(node["text"]),
        tuple(formula.latex(_text(line)) if version == 1 else _latex(line) for line in lines),
        _text(node["try"]),
        view,
        shot,
        node["plot"].choice(PLOTS, "") or None,
        node["play"].flag(version == 1 and not node["pose"]),
        settings(node["set"]),
        tuple(shown),
        question_from(asked, _text, settings) if asked else None,
        node["exercise"].text(""),
        _image(node["image"], path) if node["image"] else None,
    )


def _image(node: Node, path: Path) -> Pixels:
    name = node.text()
    try:
        return images.decode(limits.read_companion(path, name), _IMAGE_SIDE)
    except InputError as error:
        raise InputError(f"{node.place}: {error}") from None


def _text(node: Node) -> str:
    if len(node.text("")) > _LONGEST_TEXT:
        node.refuse(f"is longer than {_LONGEST_TEXT} characters")
    return node.text("")


def _latex(node: Node) -> str:
    r"""JSON reads the start of \frac, \theta or \beta as a control character."""
    if found := re.search(r"[\b\f\n\r\t][a-zA-Z]+", _text(node)):
        command = json.dumps(found[0]).strip('"')
        node.refuse(f"has {command}, which JSON misreads. Write each backslash twice: \\{command}")
    return _text(node)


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
    if node["dots"]:
        compare = replace(compare, dots=round(node["dots"].number(low=2, high=200)))
    method, pose = node["follow"].choice(METHODS, methods[0]), node["pose"]
    held = Pose.from_degrees(pose.numbers(3), scene.track.euler) if pose else None
    projection = node["projection"].choice(PROJECTIONS, SpaceOptions.projection)
    shot = Shot(scene, 0, camera=VIEWS[view].camera, compare=compare, method=method, held=held)
    space = SpaceOptions(projection, "both-signs" in shown)
    return replace(shot, show_axis="axis" in shown, space=space, lock_map="lock-map" in shown)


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
