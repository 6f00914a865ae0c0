"""The `exercises` command."""

import argparse
from pathlib import Path

from quatlab.cli.command import Command
from quatlab.errors import InputError
from quatlab.files import replacing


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


def _exercises(args: argparse.Namespace) -> int:
    from quatlab.output import worksheet

    if args.out.suffix.lower() != ".pdf":
        raise InputError(f"{args.out}: the worksheet to write must end in .pdf")
    with replacing(args.out) as temporary:
        worksheet.write(temporary, args.seed, args.answers)
    return 0


EXERCISES = Command("write a worksheet of exercises, as a PDF", _arguments, _exercises)
