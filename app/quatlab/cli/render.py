"""The `render` command."""

import argparse
import re
from dataclasses import replace
from pathlib import Path

from quatlab.analysis.joints.survey import survey
from quatlab.cli import lesson, source
from quatlab.cli.command import Command, names_from, note, notes_on, number, positive, progress_bar
from quatlab.document import METHODS, Scene
from quatlab.document.methods import MOST_PANES
from quatlab.errors import InputError
from quatlab.files import replacing
from quatlab.formats import Opened
from quatlab.lessons.lesson import LessonPosition
from quatlab.output import film
from quatlab.output.subjects import LessonSubject, SceneSubject, Subject, usual_shot
from quatlab.render.theme import THEMES
from quatlab.views import PLOTS, VIEWS, Shot
from quatlab.views.shot import PROJECTIONS, SpaceOptions


def _arguments(parser: argparse.ArgumentParser) -> None:
    source.add_source(parser)
    add = parser.add_argument
    add("out", metavar="OUT", type=Path, help=", ".join(film.SUFFIXES))
    add("--view", choices=VIEWS, help="default: compare")
    add("--methods", metavar="M,...", type=names_from(METHODS), help="default: a scene's own panes")
    about = "the one that the gimbal follows; default: a scene's working method, or euler"
    add("--method", choices=METHODS, help=about)
    add("--overlay", action="store_true", help="all methods in one pane")
    add("--plot", choices=PLOTS, help="a plot under the view")
    add("--lock-map", action="store_true", help="beside the gimbal view")
    add("--unanswered", action="store_true", help="a lesson's questions without their answers")
    usual = SpaceOptions.projection
    add("--projection", choices=PROJECTIONS, default=usual, help="of the space view")
    add("--both-signs", action="store_true", help="q and -q in the space view")
    add("--theme", choices=THEMES, default="dark")
    add("--size", metavar="WxH", type=_size, default=film.DEFAULT_SIZE, help="default: 1280x720")
    about = "a picture's moment, or a movie's start, in seconds"
    add("--time", metavar="T", type=number, help=about)
    add("--duration", metavar="S", type=positive, help="a movie's seconds; default: to the end")
    add("--fps", metavar="N", type=positive, help="default: 25 for GIF, 30 for MP4")
    source.add_model(parser)
    lesson.add_step(parser)


def _size(text: str) -> tuple[int, int]:
    found, (low, high) = re.fullmatch(r"([0-9]{1,9})[x×]([0-9]{1,9})", text.lower()), film.SIDES
    if not found or not all(low <= int(side) <= high for side in found.groups()):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a size such as 1280x720, with sides from {low} to {high}"
        )
    return int(found[1]), int(found[2])


def _render(args: argparse.Namespace) -> int:
    source.check_out_given(args)
    film.check_suffix(args.out)
    subject: Subject
    if positions := lesson.positions_in(None if args.view else lesson.open_lesson(args), args):
        subject = _lesson_subject(positions, args)
    else:
        opened = source.open_source(args, whole=not args.model)
        subject = _scene_subject(source.with_model(opened, args).scene, args)
    draw(film.Film(subject, args.size, args.fps, args.time, args.duration, args.source), args.out)
    return 0


def _lesson_subject(positions: list[LessonPosition], args: argparse.Namespace) -> LessonSubject:
    for flag in (
        "methods",
        "method",
        "overlay",
        "plot",
        "both_signs",
        "lock_map",
        "reduce",
        "every",
    ):
        if getattr(args, flag):
            note(f"--{flag.replace('_', '-')} has no effect on a lesson without --view.")
    positions = [replace(position, answered=not args.unanswered) for position in positions]
    model = source.with_model(Opened(positions[0].shot.scene), args).scene.model

    def shot(position: LessonPosition) -> Shot:
        scene = replace(position.shot.scene, model=model) if args.model else position.shot.scene
        return replace(position.shot, scene=scene, theme=THEMES[args.theme])

    return LessonSubject(tuple((position, shot(position)) for position in positions))


def _scene_subject(scene: Scene, args: argparse.Namespace) -> SceneSubject:
    shot = usual_shot(scene)
    compare = replace(shot.compare, overlay=args.overlay)
    if args.methods:
        if len(args.methods) > MOST_PANES:
            raise InputError(f"--methods takes at most {MOST_PANES}")
        compare = replace(compare, methods=args.methods)
    if args.plot == "recording" and not scene.recording:
        raise InputError("--plot recording needs a reduced track: add --reduce or --every")
    view, space = args.view or "compare", SpaceOptions(args.projection, args.both_signs)
    shot = replace(shot, theme=THEMES[args.theme], camera=VIEWS[view].camera, compare=compare)
    shot = replace(shot, method=args.method or shot.method, space=space, lock_map=args.lock_map)
    if scene.is_character:
        with progress_bar("Checking the joints"):
            shot = replace(shot, trouble=survey(scene).trouble)
    return SceneSubject(shot, view, args.plot)


def draw(wanted: film.Film, out: Path) -> None:
    wanted.check(out)
    with progress_bar("Drawing"), replacing(out) as temporary:
        notes = wanted.draw(temporary)
    notes_on(out, notes)


RENDER = Command("draw a picture or a movie, with or without a display", _arguments, _render)
