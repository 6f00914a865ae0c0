"""The `render` command."""

import argparse
import re
from dataclasses import replace
from pathlib import Path

from quatlab import system
from quatlab.cli.command import Command, add_source, number, open_source
from quatlab.document.methods import METHODS
from quatlab.errors import InputError
from quatlab.render.camera import SPACE_CAMERA, Camera
from quatlab.render.models import MODELS
from quatlab.render.shot import Shot
from quatlab.render.theme import THEMES

DEFAULT_SIZE = (1280, 720)
_SIDES = (16, 8192)


def _arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("out", metavar="OUT", type=Path, help="the .png file to write")
    parser.add_argument("--view", choices=["compare", "gimbal", "space"], default="compare")
    parser.add_argument(
        "--method", choices=METHODS, default="euler", help="the one that the gimbal follows"
    )
    parser.add_argument("--theme", choices=THEMES, default="dark")
    parser.add_argument("--time", metavar="T", type=number, help="seconds; default: mid-motion")
    parser.add_argument(
        "--size", metavar="WxH", type=_size, default=DEFAULT_SIZE, help="default: 1280x720"
    )
    parser.add_argument("--model", choices=MODELS)


def _size(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{1,9})[x×](\d{1,9})", text.lower())
    if not found or not all(_SIDES[0] <= int(side) <= _SIDES[1] for side in found.groups()):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a size such as 1280x720, with sides from {_SIDES[0]} to {_SIDES[1]}"
        )
    return int(found[1]), int(found[2])


def _render(args: argparse.Namespace) -> int:
    if args.out.suffix.lower() != ".png":
        raise InputError(f"{args.out}: the last argument is the picture to write, ending in .png")
    scene = open_source(args).scene
    scene = replace(scene, model=args.model or scene.model)
    start, end = scene.track.span
    time = scene.still_time if args.time is None else min(max(args.time, start), end)
    render_still(
        Shot(
            scene,
            time,
            THEMES[args.theme],
            SPACE_CAMERA if args.view == "space" else Camera(),
            method=args.method,
        ),
        args.view,
        args.size,
        args.out,
    )
    return 0


def render_still(shot: Shot, view: str, size: tuple[int, int], out: Path) -> None:
    system.require_libraries(window=False)
    from quatlab.render import still
    from quatlab.render.gpu.context import offscreen_context
    from quatlab.render.gpu.renderer import Renderer
    from quatlab.render.views import VIEWS

    with offscreen_context():
        picture = VIEWS[view]().picture(shot, still.layout_size(size))
        still.write_png(Renderer().pixels(picture, size), out)


RENDER = Command("draw a picture, with or without a display", _arguments, _render)
