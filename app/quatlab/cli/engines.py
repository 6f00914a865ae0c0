"""The `convert` and `identify` commands."""

import argparse
import re

from quatlab.cli.command import Command, note
from quatlab.errors import InputError
from quatlab.formats.clipboard import snippets


def _program(text: str) -> str:
    return re.sub(r"[. ]", "", text.lower())


def _convert_arguments(parser: argparse.ArgumentParser) -> None:
    add, names = parser.add_argument, ", ".join(snippets.CODE)
    add("text", metavar="TEXT", help="code, a quaternion, three Euler angles or a matrix")
    about = f"one of {names}; code says it by itself"
    add(
        "--from", dest="source", metavar="PROGRAM", type=_program, choices=snippets.CODE, help=about
    )
    add(
        "--to",
        metavar="PROGRAM",
        type=_program,
        choices=snippets.CODE,
        required=True,
        help="the same",
    )


def _convert(args: argparse.Namespace) -> int:
    from quatlab.formats.clipboard.converting import convert

    code, said = convert(args.text, args.source, args.to)
    if said:
        note(said)
    print(code)
    return 0


def _identify_arguments(parser: argparse.ArgumentParser) -> None:
    about = "one rotation as each program prints it, in quotes; then any further pairs"
    parser.add_argument("texts", metavar="A B", nargs="+", help=about)


def _identify(args: argparse.Namespace) -> int:
    from quatlab.formats.clipboard.identifying import identify

    if len(args.texts) % 2:
        raise InputError("give the rotations in pairs, A and then B, each in quotes")
    found = identify(list(zip(args.texts[::2], args.texts[1::2], strict=True)))
    print(found.text)
    return 0 if found.matches else 1


CONVERT = Command("turn a rotation into another program's quaternion", _convert_arguments, _convert)
IDENTIFY = Command("find how two programs' conventions differ", _identify_arguments, _identify)
