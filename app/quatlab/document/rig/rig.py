"""A skeleton with its clips."""

from dataclasses import dataclass, replace
from pathlib import Path

from quatlab.document.rig.clip import Clip
from quatlab.document.rig.skeleton import Skeleton
from quatlab.document.rig.skin import Skin


@dataclass(frozen=True)
class Source:
    """The file that a character came from. Its meshes are there, and a mended copy starts there."""

    path: Path
    stamp: str
    """Its fingerprint when it was read."""


@dataclass(frozen=True)
class Rig:
    """All the work in a scene. Two are equal if they hold the very same tracks."""

    skeleton: Skeleton
    clips: tuple[Clip, ...]
    """At least one, in the order of their file."""
    skin: Skin | None = None
    source: Source | None = None

    def with_clip(self, index: int, clip: Clip) -> "Rig":
        if clip is self.clips[index]:
            return self
        return replace(self, clips=(*self.clips[:index], clip, *self.clips[index + 1 :]))
