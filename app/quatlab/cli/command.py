"""What a command is, and the arguments that several share."""

import argparse
import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields
from pathlib import Path

from quatlab import formats, progress
from quatlab.document.euler import EulerOrder
from quatlab.errors import InputError
from quatlab.formats import demos
from quatlab.formats.table.clock import is_time_unit


@dataclass(frozen=True)
class Command:
    summary: str
    add_arguments: Callable[[argparse.ArgumentParser], object]
    run: Callable[[argparse.Namespace], int]


def note(message: str) -> None:
    print(message, file=sys.stderr)


@contextmanager
def progress_bar(title: str) -> Iterator[None]:
    """In a terminal, show how far the work in this block is, once it has taken a moment."""
    due, shown = time.monotonic() + 0.3, False

    def draw(share: float) -> None:
        nonlocal due, shown
        if time.monotonic() > due:
            due, shown = time.monotonic() + 0.1, True
            bar = f"\r{title} [{'#' * round(30 * share):30}] {share:4.0%}"
            print(bar, end="", file=sys.stderr, flush=True)

    try:
        with progress.reporting_to(draw if sys.stderr.isatty() else None):
            yield
    finally:
        if shown:
            print("\r" + " " * (len(title) + 38), end="\r", file=sys.stderr, flush=True)


def add_source(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source", nargs="?", metavar="SOURCE", type=Path, help="a file of rotations"
    )
    parser.add_argument("--demo", metavar="NAME", help="a demo, in place of a file")
    table = parser.add_argument_group("what a table leaves open")
    table.add_argument("--quat-order", choices=["wxyz", "xyzw"], type=str.lower)
    table.add_argument(
        "--euler-order",
        metavar="ORDER",
        type=_euler_order,
        help="such as ZYX (intrinsic) or extrinsic-XYZ",
    )
    table.add_argument("--angle-unit", choices=["deg", "rad"], type=_angle_unit)
    table.add_argument(
        "--time-unit",
        metavar="UNIT",
        type=_time_unit,
        help="s, ms, us, ns, or the rate of frames or rows, such as 24fps or 100hz",
    )
    table.add_argument(
        "--columns",
        metavar="LIST",
        help="a name for each column (time,_,x,y,z,w), or meaning=column pairs (time=1,w=Real,...)",
    )


def read_options(args: argparse.Namespace) -> formats.ReadOptions:
    return formats.ReadOptions(
        **{f.name: getattr(args, f.name) for f in fields(formats.ReadOptions)}
    )


def open_source(args: argparse.Namespace) -> formats.Opened:
    """Read the file or demo, and print its notes."""
    if (args.source is None) == (args.demo is None):
        raise InputError("give either a file or --demo NAME; `quatlab demos` lists the demos")
    if args.demo is not None:
        return formats.Opened(demos.demo(args.demo))
    with progress_bar("Reading"):
        opened = formats.read(args.source, read_options(args))
    for sentence in opened.notes:
        note(f"{args.source}: {sentence}")
    return opened


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f"{text!r} is not a finite number")
    return value


def positive(text: str) -> float:
    if number(text) <= 0:
        raise argparse.ArgumentTypeError(f"must be above 0, not {text}")
    return number(text)


def _euler_order(text: str) -> EulerOrder:
    try:
        return EulerOrder.parse(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _angle_unit(text: str) -> str:
    return {"degrees": "deg", "radians": "rad"}.get(text.lower(), text.lower())


def _time_unit(text: str) -> str:
    unit = text.lower().replace("µ", "u").replace("μ", "u")
    if not is_time_unit(unit):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not s, ms, us, ns, frames, or a rate such as 24fps or 100hz"
        )
    return unit
