"""Scripts that give Blender editable keys."""

from dataclasses import replace

from quatlab.formats.blender import armature, script
from quatlab.formats.blender.script import SUFFIX

__all__ = ["SUFFIX", "WRITER"]

WRITER = replace(script.WRITER, whole=lambda _: armature.WRITER)
