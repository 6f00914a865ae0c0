"""The commands that print: `keys`, `sample` and `demos`."""

import argparse
import sys
from collections.abc import Iterator

import numpy as np

from quatlab.arrays import FloatArray
from quatlab.cli.command import Command, number, positive
from quatlab.cli.source import add_source, open_source
from quatlab.document.methods import METHODS, SOURCE
from quatlab.document.sampling import frame_count
from quatlab.document.track import Track
from quatlab.errors import InputError
from quatlab.formats import demos
from quatlab.formats.samples import write_csv
from quatlab.lessons import files as lesson_files

_BLOCK = 20_000
_MOST_SAMPLES = 100_000_000


def _keys(args: argparse.Namespace) -> int:
    track = open_source(args).scene.track
    blocks = (slice(start, start + _BLOCK) for start in range(0, len(track), _BLOCK))
    write_csv(sys.stdout, ((track.times[block], track.quats[block]) for block in blocks))
    return 0


def _sample_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument(
        "--method", choices=METHODS, help="default: as the file says (glTF), else slerp"
    )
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
    blocks = [args.times] if args.fps is None else _frame_times(track, args.fps)
    write_csv(sys.stdout, ((times, curve(times)) for times in blocks))
    return 0


def _frame_times(track: Track, fps: float) -> Iterator[FloatArray]:
    start, end = track.span
    if (end - start) * fps > _MOST_SAMPLES:
        raise InputError(f"--fps {fps:g} would give more than {_MOST_SAMPLES:,} rows")
    count = frame_count(track, fps)
    return (start + np.arange(i, min(i + _BLOCK, count)) / fps for i in range(0, count, _BLOCK))


def _demos(_: argparse.Namespace) -> int:
    titles = {name: demos.demo(name).title for name in demos.NAMES}
    titles |= {name: f"Lesson: {title}" for name, title in lesson_files.titles().items()}
    for name, title in titles.items():
        print(f"{name:{max(map(len, titles))}}  {title}")
    return 0


KEYS = Command("print the keys as CSV: time,w,x,y,z", add_source, _keys)
SAMPLE = Command("print the interpolated motion as CSV", _sample_arguments, _sample)
DEMOS = Command("list the demos and lessons", lambda parser: None, _demos)
