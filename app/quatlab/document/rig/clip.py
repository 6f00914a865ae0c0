"""One animation of a skeleton."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from quatlab.document.rig.travel import Travel
from quatlab.document.track import Track


@dataclass(frozen=True)
class Motion:
    """How one node turns in its parent. With no keys, it keeps the track's `rest`."""

    track: Track
    recording: Track | None = None
    """The dense track that the keys were reduced from."""
    reduced: Track | None = None
    """The keys as reducing the recording left them."""

    @property
    def edited(self) -> bool:
        """Whether the keys hold work that the recording does not."""
        return self.recording is not None and self.track is not self.reduced


@dataclass(frozen=True)
class Clip:
    """A motion for every node, and the positions and scales that go with them."""

    name: str
    motions: tuple[Motion, ...]
    travel: Travel = field(default=Travel())

    def __hash__(self) -> int:
        """Without the many motions, since views look clips up many times a frame."""
        return hash((self.name, self.travel))

    def with_motions(self, changed: Mapping[int, Motion]) -> "Clip":
        """This very clip, if that changes nothing."""
        if all(self.motions[node] == motion for node, motion in changed.items()):
            return self
        motions = tuple(changed.get(node, motion) for node, motion in enumerate(self.motions))
        return replace(self, motions=motions)

    @cached_property
    def span(self) -> tuple[float, float]:
        """From the first key of any kind to the last."""
        spans = [motion.track.span for motion in self.motions if len(motion.track)]
        starts, ends = zip(*(spans + self.travel.spans or [(0.0, 0.0)]), strict=True)
        return min(starts), max(ends)

    @cached_property
    def densest(self) -> Track:
        """The track with the most keys, which tells best where the frames lie."""
        return max((motion.track for motion in self.motions), key=len)

    @cached_property
    def source(self) -> str | None:
        """An interpolation that the clip's file specifies, if it specifies any."""
        return next((motion.track.source for motion in self.motions if motion.track.source), None)

    @cached_property
    def recorded(self) -> "Clip | None":
        """The clip as it was before any joint was reduced. None if none was."""
        dense = {i: Motion(m.recording) for i, m in enumerate(self.motions) if m.recording}
        return self.with_motions(dense) if dense else None
