"""The tip of a joint, which leaves its trail."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.document import Clip, Skeleton
from quatlab.document.rig.posing import Poses, chain
from quatlab.views.character.framing import Fit


@dataclass(frozen=True)
class JointTip:
    """A point in a joint's frame, carried by the joints above as `method` plays them."""

    skeleton: Skeleton
    clip: Clip
    joint: int
    point: tuple[float, ...]
    method: str
    fit: Fit
    in_place: bool
    borrowed: bool
    """Whether the rotations that it is given are another joint's, and it keeps its own."""
    carried: ClassVar[bool] = True

    def __call__(self, q: FloatArray, times: FloatArray) -> FloatArray:
        if self.borrowed:
            q = self.clip.motions[self.joint].track.curve(self.method)(times)
        frames = self._chain.matrices(times)[..., -1, :3, :]
        # A node's scale comes before its turn, but these frames have it after.
        scales = self.skeleton.scales[self.joint]
        if channel := self.clip.travel.scales.get(self.joint):
            scales = channel(times)
        turned = qc.rotate(q, scales * self.point) / np.where(scales == 0, 1, scales)
        points = (frames[..., :3] @ turned[..., None])[..., 0] + frames[..., 3]
        return self.fit.placed(points) - (self.fit.gone(times) if self.in_place else 0)

    @cached_property
    def _chain(self) -> Poses:
        return Poses(*chain(self.skeleton, self.clip, self.joint), self.method)
