"""The `exercises` command."""

import argparse
from pathlib import Path

from quatlab.cli.command import Command, notes_on
from quatlab.errors import InputError
from quatlab.files import replacing
from quatlab.lessons import catalogue


def _arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("out", metavar="OUT", type=Path, help="a .pdf")
    add(
        "--seed",
        metavar="N",
        type=int,
        default=1,
        help="the same seed gives the same sheet; default: 1",
    )
    add("--answers", action="store_true", help="with worked solutions")
    add(
        "--lesson",
        metavar="NAME",
        action="append",
        help="only the exercises of this lesson or lesson file; may be repeated",
    )


def _kinds(name: str) -> list[str]:
    from quatlab.lessons import files

    if name not in catalogue.NAMES and not Path(name).exists():
        raise InputError(f"--lesson {name}: no such lesson or file; `quatlab demos` lists them")
    lesson, notes = (
        (files.built_in(name), []) if name in catalogue.NAMES else files.read(Path(name))
    )
    notes_on(Path(name), notes)
    if not (kinds := [step.exercise for step in lesson.steps if step.exercise]):
        raise InputError(f"--lesson {name}: it has no exercises")
    return kinds


def _exercises(args: argparse.Namespace) -> int:
    from quatlab.lessons.questions.exercises import EXERCISES
    from quatlab.output import worksheet

    if args.out.suffix.lower() != ".pdf":
        raise InputError(f"{args.out}: the worksheet to write must end in .pdf")
    chosen = dict.fromkeys(kind for name in args.lesson or () for kind in _kinds(name))
    with replacing(args.out) as temporary:
        worksheet.write(temporary, list(chosen or EXERCISES), args.seed, args.answers)
    return 0


EXERCISES = Command("write a worksheet of exercises, as a PDF", _arguments, _exercises)
