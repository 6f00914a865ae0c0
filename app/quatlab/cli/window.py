"""The bare command, which opens the window."""

import argparse
import itertools
import os
import tempfile
from importlib import metadata
from pathlib import Path

from quatlab import system
from quatlab.cli.command import Command, note
from quatlab.cli.render import draw
from quatlab.cli.source import add_model, add_source, open_source, read_options, with_model
from quatlab.document.scene import Scene
from quatlab.formats import Opened, demos
from quatlab.formats.reading import NoMotionError, UnsettledError
from quatlab.output.film import Film
from quatlab.output.subjects import SceneSubject
from quatlab.render.shot import Shot


def _arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    add_model(parser)
    parser.add_argument("--version", action="version", version=metadata.version("quatlab"))


def _window(args: argparse.Namespace) -> int:
    if args.source is None and args.demo is None:
        args.demo = demos.OPENING
    problem, unsettled = system.display_problem(), None
    try:
        opened = open_source(args)
    except NoMotionError:
        args.model, opened = str(args.source), Opened(demos.demo(demos.OPENING))
    except UnsettledError:
        if problem:
            raise
        unsettled, opened = (args.source, read_options(args)), Opened(demos.demo(demos.OPENING))
    opened = with_model(opened, args)
    if problem:
        note(f"There is no display ({problem}), so Quatlab draws a picture in place of its window.")
        print(_draw_instead(opened.scene))
        return 0
    system.require_libraries(window=not os.environ.get("WAYLAND_DISPLAY"))
    from quatlab.ui.application import run

    return run(opened, unsettled)


def _draw_instead(scene: Scene) -> Path:
    """Render to a new file in the working folder, or in a temporary one if that is read-only."""
    folder = Path.cwd() if os.access(".", os.W_OK) else Path(tempfile.mkdtemp(prefix="quatlab-"))
    names = (f"quatlab-picture{f'-{n}' if n > 1 else ''}.png" for n in itertools.count(1))
    out = next(folder / name for name in names if not (folder / name).exists())
    draw(Film(SceneSubject(Shot(scene, scene.still_time))), out)
    return out


WINDOW = Command("See what happens between two orientations: open the window.", _arguments, _window)
