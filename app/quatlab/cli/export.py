"""The `export` command."""

import argparse
from pathlib import Path

from quatlab.cli.command import Command, add_source, open_source, progress_bar
from quatlab.formats import scene_file


def _arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("out", metavar="OUT", type=Path)


def _export(args: argparse.Namespace) -> int:
    scene = open_source(args).scene
    with progress_bar("Writing"):
        scene_file.write(scene, args.out)
    return 0


EXPORT = Command("write the motion for another program, or as a scene", _arguments, _export)
