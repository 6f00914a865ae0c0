"""Writing all of a character as glTF: as a copy of its own file, or else as a bare skeleton."""

from dataclasses import replace

from quatlab.formats.common.original import can_copy
from quatlab.formats.common.writing import Writer
from quatlab.formats.gltf import SUFFIXES
from quatlab.formats.gltf.whole import copy, skeleton


def extended(lone: Writer) -> Writer:
    """`lone`, able to write a character too."""
    return replace(
        lone, whole=lambda scene: copy.WRITER if can_copy(scene, *SUFFIXES) else skeleton.WRITER
    )
