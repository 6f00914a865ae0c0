"""The `export` command."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from quatlab import formats
from quatlab.analysis.baking import FINEST_DEGREES
from quatlab.analysis.fitting import KEY_CHOICES
from quatlab.cli.command import Command, names_from, notes_on, positive, progress_bar
from quatlab.cli.source import add_model, add_source, check_out_given, open_source, with_model
from quatlab.document import METHODS, SOURCE, methods_for
from quatlab.errors import InputError
from quatlab.formats.csv_export import FIELDS
from quatlab.output.motion import export
from quatlab.state.document import UNTITLED

_USUAL = formats.WriteOptions()


def _arguments(parser: argparse.ArgumentParser) -> None:
    def add(flag: str, about: str, **more: Any) -> None:
        users = formats.writer_names(lambda writer: flag in writer.options)
        parser.add_argument(f"--{flag}", help=f"{users}: {about}", **more)

    add_source(parser)
    parser.add_argument("out", metavar="OUT", type=Path, help=", ".join(formats.WRITERS))
    parser.add_argument("--all", action="store_true", help="every joint of a character")
    about = (
        f"of {', '.join(METHODS)}, or all; default: the scene's working method, or as the file "
        "says (glTF), else slerp"
    )
    parser.add_argument("--method", metavar="M,...", type=names_from([*METHODS, "all"]), help=about)
    about = (
        "dense: many, with no handles (glTF's default); few: yours, and as few more as the "
        "tolerance needs (a script's default); own: only yours; frames: one a frame"
    )
    add("keys", about, choices=KEY_CHOICES)
    about = f"how far a player may stray; default: {_USUAL.tolerance_degrees}"
    add("tolerance", about, metavar="DEG", type=positive)
    add("fps", "frames a second; default: the scene's", metavar="N", type=positive)
    about = f"of {', '.join(FIELDS)}; default: {','.join(_USUAL.fields)}"
    add("fields", about, metavar="F,...", type=names_from(FIELDS))
    about = "in its usual Y-up axes, as Blender expects; default: the scene's own"
    add("upright", about, action="store_true")
    add_model(parser)


def _export(args: argparse.Namespace) -> int:
    check_out_given(args)
    writer = formats.writer_for(args.out)
    tolerance = args.tolerance or _USUAL.tolerance_degrees
    if tolerance < FINEST_DEGREES:
        raise InputError(f"--tolerance must be {FINEST_DEGREES:g} or more: glTF has 32-bit numbers")
    scene, suffix = with_model(open_source(args, args.all), args).scene, args.out.suffix.lower()
    if scene.is_character:
        writer = formats.whole_writer(writer, scene)
    if scene.title == UNTITLED and args.source and writer.keying:
        scene = replace(scene, title=Path(args.source).stem)
    methods = args.method or (scene.method or SOURCE,)
    methods = tuple(methods_for(scene.track.source)) if "all" in methods else methods
    fields = args.fields or _USUAL.fields
    options = formats.WriteOptions(
        methods, tolerance, args.fps, fields, args.upright, keys=args.keys, whole=args.all
    )
    with progress_bar("Writing"):
        notes = export(scene, args.out, options)
    idle = {flag for other in formats.WRITERS.values() for flag in other.options} - {
        *writer.options
    }
    if args.all and not scene.is_character:
        notes.append("--all has no effect: the source holds no character.")
    given = (flag for flag, value in vars(args).items() if value and flag in idle)
    notes += [f"--{flag} has no effect on a {suffix} file." for flag in given]
    if args.fps and "fps" in {*writer.options} - writer.options_with(args.keys):
        notes.append(f"--fps has no effect on a {suffix} file without --keys few or frames.")
    notes_on(args.out, notes)
    return 0


EXPORT = Command("write the motion for another program, or as a scene", _arguments, _export)
