"""The `quatlab` command. Qt and OpenGL are imported only by the commands that draw."""

import argparse
import difflib
import io
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from quatlab import system
from quatlab.cli import check, doctor, engines, exercises, export, fix, listing, render, window
from quatlab.cli.command import Command
from quatlab.errors import InputError, QuatlabError

_COMMANDS = {
    "keys": listing.KEYS,
    "sample": listing.SAMPLE,
    "check": check.CHECK,
    "fix": fix.FIX,
    "export": export.EXPORT,
    "render": render.RENDER,
    "exercises": exercises.EXERCISES,
    "convert": engines.CONVERT,
    "identify": engines.IDENTIFY,
    "demos": listing.DEMOS,
    "doctor": doctor.DOCTOR,
}
_SIGNED_FLAGS = ("--times", "--time", "--model-forward", "--model-up", "--model-pivot")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. The exit status is 2 for bad input, and 1 if this machine cannot do it."""
    args = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    name = args.pop(0) if args and args[0] in _COMMANDS else ""
    if name in ("convert", "identify"):  # argparse would take "-1,0,0,0" for a flag.
        args = [re.sub(r"^(?=-[\d.])", " ", arg) for arg in args]
    command = _COMMANDS.get(name, window.WINDOW)
    try:
        if args and not name:
            _catch_misspelling(args[0])
        try:
            options = _parser(name, command).parse_intermixed_args(_with_values_joined(args))
            return command.run(options)
        finally:
            sys.stdout.flush()
    except QuatlabError as error:
        print(f"quatlab: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except OSError as error:
        if not system.is_closed_pipe(error):
            raise
        # The reader has had enough, as `head` does. Python would complain again on exit.
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130


def _catch_misspelling(word: str) -> None:
    meant = difflib.get_close_matches(word.lower(), _COMMANDS, 1) if word.isalpha() else []
    if meant and not Path(word).exists():
        raise InputError(f"{word!r} is neither a command nor a file. Did you mean {meant[0]}?")


def _parser(name: str, command: Command) -> argparse.ArgumentParser:
    listed = "\n".join(f"  {key:11}{other.summary}" for key, other in _COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog=f"quatlab {name}".strip(),
        description=command.summary,
        epilog=None if name else f"other commands, each with its own --help:\n{listed}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        # A flag added later must not change what an abbreviation means.
        allow_abbrev=False,
    )
    command.add_arguments(parser)
    return parser


def _with_values_joined(args: list[str]) -> list[str]:
    """argparse would take the value in `--times -1,0` for another flag."""
    joined: list[str] = []
    for arg in args:
        if joined and joined[-1] in _SIGNED_FLAGS and not arg.startswith("--"):
            joined[-1] += f"={arg}"
        else:
            joined.append(arg)
    return joined
