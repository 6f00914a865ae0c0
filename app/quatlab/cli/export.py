"""The `export` command."""

import argparse
from contextlib import suppress
from pathlib import Path

from quatlab import formats
from quatlab.cli.command import Command, names_from, note, positive, progress_bar
from quatlab.cli.source import add_model, add_source, check_out_given, open_source, with_model
from quatlab.document.baking import FINEST_DEGREES
from quatlab.document.methods import METHODS, SOURCE, methods_for
from quatlab.document.scene import Scene
from quatlab.errors import InputError
from quatlab.formats import scene_file
from quatlab.formats.samples import FIELDS
from quatlab.output.motion import export

_USUAL = formats.WriteOptions()
_USED_BY = {
    "method": (".glb", ".gltf", ".bvh", ".csv"),
    "tolerance": (".glb", ".gltf"),
    "fps": (".bvh", ".csv"),
    "fields": (".csv",),
}


def _arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("out", metavar="OUT", type=Path, help=", ".join(formats.WRITERS))
    parser.add_argument(
        "--method",
        metavar="M,...",
        type=names_from([*METHODS, "all"]),
        help=f"of {', '.join(METHODS)}, or all; default: as the file says (glTF), else slerp",
    )
    parser.add_argument(
        "--tolerance",
        metavar="DEG",
        type=positive,
        help=f"glTF: how far a player may stray; default: {_USUAL.tolerance_degrees}",
    )
    parser.add_argument("--fps", metavar="N", type=positive, help="BVH and CSV: rows a second")
    parser.add_argument(
        "--fields",
        metavar="F,...",
        type=names_from(FIELDS),
        help=f"CSV: of {', '.join(FIELDS)}; default: {','.join(_USUAL.fields)}",
    )
    add_model(parser)


def _export(args: argparse.Namespace) -> int:
    check_out_given(args)
    formats.check_writable(args.out)
    tolerance = args.tolerance or _USUAL.tolerance_degrees
    if tolerance < FINEST_DEGREES:
        raise InputError(f"--tolerance must be {FINEST_DEGREES:g} or more: glTF has 32-bit numbers")
    scene, suffix = with_model(open_source(args), args).scene, args.out.suffix.lower()
    _spare_inputs(args, scene)
    methods = args.method or (SOURCE,)
    methods = tuple(methods_for(scene.track.source)) if "all" in methods else methods
    options = formats.WriteOptions(methods, tolerance, args.fps, args.fields or _USUAL.fields)
    with progress_bar("Writing"):
        notes = export(scene, args.out, options)
    for flag, suffixes in _USED_BY.items():
        if getattr(args, flag) and suffix not in suffixes:
            notes.append(f"--{flag} has no effect on a {suffix} file.")
    for sentence in notes:
        note(f"{args.out}: {sentence}")
    return 0


def _spare_inputs(args: argparse.Namespace, scene: Scene) -> None:
    """An export holds less than the files it is made from. Only a scene may replace itself."""
    inputs = [] if args.out.suffix.lower() == scene_file.SUFFIX else [args.source]
    inputs += [] if isinstance(scene.model, str) else [scene.model.path]
    for path in filter(None, inputs):
        with suppress(OSError):
            if path.samefile(args.out):
                raise InputError(f"{args.out}: this would replace an input. Give another name")


EXPORT = Command("write the motion for another program, or as a scene", _arguments, _export)
