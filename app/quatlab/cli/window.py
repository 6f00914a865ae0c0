"""The bare command, which opens the window."""

import argparse
import gc
import os
import tempfile
from pathlib import Path

from quatlab import __version__, system
from quatlab.cli import lesson, source
from quatlab.cli.command import Command, note
from quatlab.cli.render import draw
from quatlab.files import free_name
from quatlab.formats import Opened, demos
from quatlab.formats.common.reading import NoMotionError, UnsettledError
from quatlab.output.film import Film
from quatlab.output.subjects import LessonSubject, SceneSubject, Subject, usual_shot


def _arguments(parser: argparse.ArgumentParser) -> None:
    source.add_source(parser)
    source.add_model(parser)
    lesson.add_step(parser)
    parser.add_argument("--version", action="version", version=__version__)


def _window(args: argparse.Namespace) -> int:
    if args.source is None and args.demo is None:
        args.demo = demos.OPENING
    problem, unsettled = system.display_problem(), None
    position = next(iter(lesson.positions_in(lesson.open_lesson(args), args)), None)
    opened = Opened(demos.demo(demos.OPENING))
    try:
        opened = opened if position else source.open_source(args, whole=not args.model)
    except NoMotionError:
        args.model = str(args.source)
    except UnsettledError:
        if problem:
            raise
        unsettled = args.source, source.read_options(args)
    opened = source.with_model(opened, args)
    if problem:
        note(f"There is no display ({problem}), so Quatlab draws a picture in place of its window.")
        shot = usual_shot(opened.scene)
        subject = LessonSubject(((position, position.shot),)) if position else SceneSubject(shot)
        print(_draw_instead(subject))
        return 0
    system.require_libraries(window=not system.on_wayland())
    # Starting makes many objects and little garbage, so looking for it would only take time.
    gc.disable()
    from quatlab.ui.shell.application import run

    return run(opened, unsettled, position)


def _draw_instead(subject: Subject) -> Path:
    """Render to a new file in the working folder, or in a temporary one if that is read-only."""
    folder = Path.cwd() if os.access(".", os.W_OK) else Path(tempfile.mkdtemp(prefix="quatlab-"))
    out = free_name(folder / "quatlab-picture.png")
    draw(Film(subject), out)
    return out


WINDOW = Command("See what happens between two orientations: open the window.", _arguments, _window)
