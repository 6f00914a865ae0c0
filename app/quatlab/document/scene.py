"""A tree of nodes with their tracks, and what is needed to show them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from quatlab.document.axes import Z_UP, Axes
from quatlab.document.frames import DEFAULT_FPS, Frames
from quatlab.document.mesh import ModelFile
from quatlab.document.rig.clip import Clip, Motion
from quatlab.document.rig.rig import Rig
from quatlab.document.rig.skeleton import LONE
from quatlab.document.track import Track

MODEL_NAMES = ("airplane", "teapot", "cube", "tripod")


@dataclass(frozen=True)
class Scene:
    """All that a scene file stores."""

    title: str
    rig: Rig
    axes: Axes = Z_UP
    model: str | ModelFile = "airplane"
    """What a lone track turns, and a joint that is shown alone."""
    caption: str = ""
    """A sentence on what to look for."""
    fps: float = DEFAULT_FPS
    poster_time: float | None = None
    """The moment that a still picture shows unless told otherwise."""
    loop_range: tuple[float, float] | None = None
    """The times that playback keeps to, if not those of the keys."""
    imported_from: Path | None = None
    """The file that the keys were first read from, which no export may replace."""
    method: str | None = None
    """The working method, if one has been chosen."""
    panes: tuple[str, ...] | None = None
    """The methods that are compared, if they have been chosen."""
    program: str | None = None
    """The key in `PROGRAMS` of the preset that the scene was started from."""
    clip_index: int = 0
    joint: int = 0
    """The node whose track is in hand."""

    @classmethod
    def lone(cls, title: str, motion: Track | Motion, *settings: Any, **named: Any) -> "Scene":
        """A tree of one."""
        return cls(title, _lone_rig(motion), *settings, **named)

    @property
    def is_character(self) -> bool:
        return self.rig.skeleton is not LONE

    @property
    def clip(self) -> Clip:
        return self.rig.clips[self.clip_index]

    @property
    def motion(self) -> Motion:
        """That of the joint in hand, as are `track` and `recording`."""
        return self.clip.motions[self.joint]

    @property
    def track(self) -> Track:
        return self.motion.track

    @property
    def recording(self) -> Track | None:
        return self.motion.recording

    @property
    def source(self) -> str | None:
        """An interpolation that the scene's file specifies, if for any joint in any clip."""
        return next((clip.source for clip in self.rig.clips if clip.source), None)

    def with_track(self, track: Track) -> "Scene":
        """With other keys for the joint in hand."""
        return self.with_motions({self.joint: replace(self.motion, track=track)})

    def with_motions(self, changed: Mapping[int, Motion]) -> "Scene":
        """With other motions for some nodes of the clip in hand."""
        rig = self.rig.with_clip(self.clip_index, self.clip.with_motions(changed))
        return self if rig is self.rig else replace(self, rig=rig)

    def alone(self, motion: Track | Motion | None = None) -> "Scene":
        """A tree of one with these settings, and `motion` or else that of the joint in hand."""
        rig = _lone_rig(self.motion if motion is None else motion)
        return replace(self, rig=rig, clip_index=0, joint=0)

    def worked_as(self, other: "Scene") -> "Scene":
        """With the working method and the panes of `other`."""
        if (self.method, self.panes) == (other.method, other.panes):
            return self
        return replace(self, method=other.method, panes=other.panes)

    def at_joint_of(self, other: "Scene") -> "Scene":
        """With the same clip and joint in hand as `other`, which has the same skeleton."""
        return replace(self, clip_index=other.clip_index, joint=other.joint)

    @cached_property
    def frames(self) -> Frames:
        return Frames(self.clip.densest, self.fps)

    @property
    def span(self) -> tuple[float, float]:
        """The times that playback keeps to."""
        return self.loop_range or self.clip.span

    @property
    def still_time(self) -> float:
        return sum(self.clip.span) / 2 if self.poster_time is None else self.poster_time


def _lone_rig(motion: Track | Motion) -> Rig:
    return Rig(LONE, (Clip("", (motion if isinstance(motion, Motion) else Motion(motion),)),))
