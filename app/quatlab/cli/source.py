"""The arguments that say what to open, and opening it."""

import argparse
from contextlib import suppress
from dataclasses import fields, replace
from functools import partial
from pathlib import Path

from quatlab import formats, progress
from quatlab.analysis import reducing
from quatlab.analysis.joints import scope
from quatlab.cli.command import note, notes_on, positive, progress_bar, whole
from quatlab.cli.lesson import open_lesson
from quatlab.document import METHODS, SOURCE, EulerOrder, Scene
from quatlab.document.mesh import CENTRE, DIRECTIONS, FARTHEST_PIVOT, PIVOTS, Pivot
from quatlab.document.scene import MODEL_NAMES
from quatlab.errors import InputError
from quatlab.formats import demos, models, scene_file
from quatlab.formats.common.reading import DEGREES, Advice, NoMotionError


def add_source(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("source", nargs="?", metavar="SOURCE", type=Path, help="a file of rotations")
    add("--demo", metavar="NAME", help="a demo, in place of a file")
    add("--track", metavar="NAME|INDEX", help="among a file's tracks, from 0")
    thin = parser.add_argument_group("fewer keys")
    one = thin.add_mutually_exclusive_group()
    one.add_argument("--reduce", metavar="DEG", type=positive, help="as few as stay within DEG")
    one.add_argument("--every", metavar="N", type=whole, help="every Nth key")
    about = "the method that must stay within DEG; default: --method, else the scene's"
    thin.add_argument("--reduce-for", metavar="M", choices=METHODS, help=about)
    add = parser.add_argument_group("what a table leaves open").add_argument
    add("--quat-order", choices=["wxyz", "xyzw"], type=str.lower)
    about = "such as ZYX (intrinsic) or extrinsic-XYZ"
    add("--euler-order", metavar="ORDER", type=_euler_order, help=about)
    add("--angle-unit", choices=DEGREES, type=_angle_unit)
    about = "days, h, min, s, ms, us, ns, or the rate of frames or rows, such as 24fps or 100hz"
    add("--time-unit", metavar="UNIT", type=_time_unit, help=about)
    about = "a name for each column (time,_,x,y,z,w), or meaning=column pairs (time=1,w=Real,...)"
    add("--columns", metavar="LIST", help=about)


def read_options(args: argparse.Namespace) -> formats.ReadOptions:
    given = {option.name: getattr(args, option.name) for option in fields(formats.ReadOptions)}
    return formats.ReadOptions(**given)


def add_model(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the model")
    about = f"{', '.join(MODEL_NAMES)}, or a file: {' '.join(models.SUFFIXES)}"
    group.add_argument("--model", metavar="M", help=about)
    for way in ("forward", "up"):
        group.add_argument(
            f"--model-{way}",
            choices=DIRECTIONS,
            type=lambda text: text.lower().rjust(2, "+"),
            help=f"the axis of a model file that points {way}",
        )
    about = "what a model file turns about: origin, centre, or X,Y,Z in the file's coordinates"
    group.add_argument("--model-pivot", metavar="P", type=_pivot, help=about)


def check_out_given(args: argparse.Namespace) -> None:
    """argparse takes a lone name for OUT, though it may well be the source."""
    if args.source is None and args.demo is None:
        raise InputError(
            f"{args.out} alone is not enough: give a file or --demo NAME, then the file to write"
        )


def open_source(
    args: argparse.Namespace, whole: bool = False, every_track: bool = False
) -> formats.Opened:
    """Read the file or demo, and print its notes. Of a lesson, this gives the first scene.

    Of a character it gives one joint, unless it is wanted `whole`.
    """
    if lesson := open_lesson(args):
        opened = formats.Opened(lesson.scene)
    elif args.demo is not None:
        opened = formats.Opened(demos.demo(args.demo))
        if opened.scene.is_character:
            opened = scene_file.with_tracks(opened, args.track)
    else:
        try:
            with progress_bar("Reading"):
                read = formats.read_whole if whole else formats.read
                opened = read(args.source, read_options(args))
        except NoMotionError as error:
            raise NoMotionError(f"{error}. To show it, give it to --model") from None
    choosing = [n for n in opened.notes if isinstance(n, Advice) and "--track" in n]
    notes_on(args.source, [n for n in opened.notes if not (every_track and n in choosing)])
    if opened.scene.is_character and not whole:
        opened = replace(opened, scene=opened.scene.alone(), path=None)
    if args.reduce or args.every:
        return replace(opened, scene=_reduced(opened.scene, args), path=None)
    return opened


def _reduced(scene: Scene, args: argparse.Namespace) -> Scene:
    given = getattr(args, "method", None) or ()
    named = [name for name in ([given] if isinstance(given, str) else given) if name in METHODS]
    usual = next(iter(named), scene.method or SOURCE)
    methods = list(dict.fromkeys([args.reduce_for or usual, *named]))
    with progress_bar("Reducing"):
        if scene.is_character:
            return _all_reduced(scene, args, methods)
        with progress.part(0, 0.8):
            if args.every:
                reduced = reducing.every_nth(scene, args.every)
            else:
                reduced = reducing.within(scene, methods[0], args.reduce)
        with progress.part(0.8, 1):
            summary = reducing.summary(scene, reduced, methods)
    note(summary)
    return reduced


def _all_reduced(scene: Scene, args: argparse.Namespace, methods: list[str]) -> Scene:
    every = partial(reducing.every_nth, n=args.every)
    thin, joints = (
        every if args.every else scope.within(methods[0], args.reduce),
        scene.rig.skeleton.joints,
    )
    with progress.part(0, 0.8):
        reduced = scope.reduced(scene, joints, thin)
    with progress.part(0.8, 1):
        note(scope.summary(scene, reduced, joints, methods))
    return reduced


def with_model(opened: formats.Opened, args: argparse.Namespace) -> formats.Opened:
    model, notes = args.model or opened.scene.model, list[str]()
    if args.model and args.model not in MODEL_NAMES:
        if not (Path(args.model).suffix or Path(args.model).is_file()):
            raise InputError(f"--model {args.model!r} is not {', '.join(MODEL_NAMES)} or a file")
        with progress_bar("Reading the model"):
            model, notes = models.read(Path(args.model), args.model_pivot)
    if not isinstance(model, str):
        model = model.facing(args.model_forward, args.model_up)
        model = replace(model, pivot=args.model_pivot or model.pivot)
    elif args.model_pivot:
        raise InputError("--model-pivot is for a model from a file")
    elif args.model_forward or args.model_up:
        raise InputError("--model-forward and --model-up are for a model from a file")
    notes_on(args.model, notes)
    return replace(opened, scene=replace(opened.scene, model=model), notes=opened.notes + notes)


def _pivot(text: str) -> Pivot:
    name = text.lower().replace("center", CENTRE)
    if name in PIVOTS:
        return name
    with suppress(ValueError):
        point = tuple(map(float, text.split(",")))
        if len(point) == 3 and all(abs(value) <= FARTHEST_PIVOT for value in point):
            return point
    raise argparse.ArgumentTypeError(f"{text!r} is not origin, centre, or a point such as 0,-0.2,0")


def _euler_order(text: str) -> EulerOrder:
    try:
        return EulerOrder.parse(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _angle_unit(text: str) -> str:
    return {"degrees": "deg", "radians": "rad"}.get(text.lower(), text.lower())


def _time_unit(text: str) -> str:
    from quatlab.formats.table.clock import is_time_unit

    unit = text.lower().replace("µ", "u").replace("μ", "u")
    if not is_time_unit(unit):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not days, h, min, s, ms, us, ns, frames, or a rate such as 24fps"
        )
    return unit
