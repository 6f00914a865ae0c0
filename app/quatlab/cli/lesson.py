"""The arguments that name a lesson and its step. The exhibits load only if one is named."""

import argparse
from typing import TYPE_CHECKING

from quatlab.cli.command import notes_on, whole
from quatlab.errors import InputError
from quatlab.formats.common import kinds
from quatlab.lessons import catalogue

if TYPE_CHECKING:
    from quatlab.lessons.lesson import Lesson, LessonPosition


def open_lesson(args: argparse.Namespace) -> "Lesson | None":
    """The lesson that the arguments name, if they name one."""
    if (args.source is None) == (args.demo is None):
        raise InputError("give either a file or --demo NAME; `quatlab demos` lists the demos")
    if args.demo not in catalogue.NAMES and not (
        args.source and kinds.kind_of(args.source) == kinds.LESSON
    ):
        return None
    from quatlab.lessons import files

    if args.demo:
        return files.built_in(args.demo)
    lesson, notes = files.read(args.source)
    notes_on(args.source, notes)
    return lesson


def add_step(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("a lesson").add_argument
    add("--step", metavar="N", type=whole, help="from 1")
    add("--set", metavar="KNOB=VALUE", action="append", default=[], help="set a knob")


def positions_in(lesson: "Lesson | None", args: argparse.Namespace) -> "list[LessonPosition]":
    """The step that was asked for, or else all, with the knobs set."""
    if lesson is None:
        if args.step or args.set:
            raise InputError("--step and --set are for lessons, and go without --view")
        return []
    from quatlab.lessons.lesson import LessonPosition

    count = len(lesson.steps)
    if (args.step or 0) > count:
        raise InputError(f"--step {args.step}: this lesson has {count} steps")
    steps = [args.step - 1] if args.step else range(count)
    positions = [LessonPosition(lesson, step) for step in steps]
    knobs = {name: knob for position in positions for name, knob in position.knobs.items()}
    for name, _, text in (setting.partition("=") for setting in args.set):
        if name not in knobs:
            known = ", ".join(knobs) or "none"
            raise InputError(f"--set: there is no knob {name!r}. There are: {known}")
        try:
            positions = [
                p.changed(**{name: p.knobs[name].checked(text)}) if name in p.knobs else p
                for p in positions
            ]
        except InputError as error:
            raise InputError(f"--set {name}: {error}") from None
    return positions
