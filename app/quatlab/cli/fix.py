"""The `fix` command."""

import argparse
from pathlib import Path

from quatlab import formats
from quatlab.analysis.joints import mending, scope
from quatlab.cli.command import Command, note, notes_on, positive, progress_bar
from quatlab.document import SOURCE
from quatlab.errors import InputError
from quatlab.files import protect_inputs
from quatlab.formats import bvh, gltf
from quatlab.formats.common import copying, kinds
from quatlab.formats.common.writing import Change


def _arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("source", metavar="IN", type=Path, help="a BVH or glTF file")
    add("out", metavar="OUT", type=Path, help="the copy, of the same kind")
    near = f"within {mending.ROOMY_DEGREES:g}° of lock"
    about = f"give each BVH joint that comes {near} its best Euler order"
    add("--reorder", action="store_true", help=about)
    about = "keep as few keys as hold each joint within DEG"
    add("--reduce", metavar="DEG", type=positive, help=about)


def _fix(args: argparse.Namespace) -> int:
    angles = _holds_angles(args.source, args.out)
    protect_inputs([args.source], args.out)
    with progress_bar("Reading"):
        opened = formats.read_whole(args.source, insist=True)
    notes_on(args.source, opened.notes)
    if args.reorder and not angles:
        note("--reorder has no effect on a glTF file, which holds quaternions.")
    with progress_bar("Mending"):
        scene = mending.mend_all(opened.scene, args.reorder and angles)
    if args.reduce:
        with progress_bar("Reducing"):
            scene = scope.all_reduced(scene, scope.within(SOURCE, args.reduce))
    with progress_bar("Writing"):
        notes = formats.write(scene, args.out, formats.WriteOptions(whole=True))
    said = [line for line in notes if isinstance(line, Change) or line == copying.UNCHANGED]
    print(*said, sep="\n")
    if left := mending.remaining(scene, angles):
        print("\nStill to look at:", *left, sep="\n")
    notes_on(args.out, [line for line in notes if line not in said])
    return 0


def _holds_angles(source: Path, out: Path) -> bool:
    """Whether both are BVH. Otherwise both are glTF."""
    for suffixes in ((bvh.SUFFIX,), gltf.SUFFIXES):
        if kinds.kind_of(source) in suffixes:
            if out.suffix.lower() not in suffixes:
                raise InputError(
                    f"{out}: the copy must end in {' or '.join(suffixes)}. For another format, "
                    "use export --all"
                )
            return bvh.SUFFIX in suffixes
    if not source.exists():
        raise InputError(f"{source}: there is no such file")
    raise InputError(f"{source}: fix takes a BVH or glTF file. For any other, use export")


FIX = Command("mend every joint of a BVH or glTF file, in a copy", _arguments, _fix)
