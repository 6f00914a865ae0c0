"""Biovision hierarchy files. A joint's channels are intrinsic Euler angles, in degrees."""

from dataclasses import replace

from quatlab.formats.bvh import copy, skeleton, writer
from quatlab.formats.bvh.character import read_whole
from quatlab.formats.bvh.reader import SUFFIX, read
from quatlab.formats.common.original import can_copy

__all__ = ["SUFFIX", "WRITER", "read", "read_whole"]

WRITER = replace(
    writer.WRITER, whole=lambda scene: copy.WRITER if can_copy(scene, SUFFIX) else skeleton.WRITER
)
