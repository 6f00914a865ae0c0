"""Biovision hierarchy files. A joint's channels are intrinsic Euler angles, in degrees."""

from quatlab.formats.bvh.character import read_whole
from quatlab.formats.bvh.reader import SUFFIX, read
from quatlab.formats.bvh.writer import WRITER

__all__ = ["SUFFIX", "WRITER", "read", "read_whole"]
