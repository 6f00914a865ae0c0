"""The commands that print: `keys`, `sample` and `demos`."""

import argparse
import sys

import numpy as np

from quatlab import progress
from quatlab.cli.command import Command, number, positive
from quatlab.cli.source import add_source, open_source
from quatlab.document import METHODS, SOURCE, Frames
from quatlab.errors import InputError
from quatlab.formats import demos
from quatlab.formats.csv_export import write_csv
from quatlab.lessons import catalogue

_MOST_SAMPLES = 100_000_000


def _keys(args: argparse.Namespace) -> int:
    track = open_source(args).scene.track
    blocks = progress.blocks(len(track))
    write_csv(sys.stdout, ((track.times[block], track.quats[block]) for block in blocks))
    return 0


def _sample_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    about = "default: as the file says (glTF), else slerp"
    parser.add_argument("--method", choices=METHODS, help=about)
    when = parser.add_mutually_exclusive_group(required=True)
    when.add_argument(
        "--times",
        metavar="T,T,...",
        type=lambda text: np.array([number(part) for part in text.split(",")]),
        help="seconds; beyond the keys, the motion holds still",
    )
    when.add_argument("--fps", metavar="N", type=positive, help="N a second, from the first key")


def _sample(args: argparse.Namespace) -> int:
    track = open_source(args).scene.track
    curve = track.curve(args.method or SOURCE)
    if args.fps is None:
        write_csv(sys.stdout, [(args.times, curve(args.times))])
        return 0
    if (track.span[1] - track.span[0]) * args.fps > _MOST_SAMPLES:
        raise InputError(f"--fps {args.fps:g} would give more than {_MOST_SAMPLES:,} rows")
    frames = Frames(track, args.fps)
    blocks = progress.blocks(frames.count())
    write_csv(sys.stdout, ((frames.times(block), curve(frames.moments(block))) for block in blocks))
    return 0


def _demos(_: argparse.Namespace) -> int:
    titles = {name: demos.demo(name).title for name in demos.NAMES}
    titles |= {name: f"Lesson: {title}" for name, title in catalogue.titles().items()}
    for name, title in titles.items():
        print(f"{name:{max(map(len, titles))}}  {title}")
    return 0


KEYS = Command("print the keys as CSV: time,w,x,y,z", add_source, _keys)
SAMPLE = Command("print the interpolated motion as CSV", _sample_arguments, _sample)
DEMOS = Command("list the demos and lessons", lambda parser: None, _demos)
