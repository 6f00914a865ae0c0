"""Bones that can be clicked in a picture."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from quatlab.arrays import FloatArray, IndexArray
from quatlab.render import Pane

_PIXELS = 8
# Every bone of a joint ends at the next one's ball, which must still be easy to hit.
_BALL_BONUS = 2.5


@dataclass(frozen=True)
class BoneLines:
    """Where a pane shows joints: each of `nodes` `(n,)` has a line between `ends` `(n, 2, 3)`."""

    pane: Pane
    nodes: IndexArray
    ends: FloatArray


def joint_at(panes: Iterable[BoneLines], cursor: FloatArray) -> int | None:
    """The joint whose bone or ball is nearest under `cursor`."""
    hits = []
    for lines in panes:
        if lines.pane.rect.contains(*cursor) and len(lines.nodes):
            head, tail = lines.pane.project(lines.ends).transpose(1, 0, 2)
            squares = ((tail - head) ** 2).sum(axis=1)
            share = ((cursor - head) * (tail - head)).sum(axis=1) / np.maximum(squares, 1e-9)
            nearest = head + share.clip(0, 1)[:, None] * (tail - head)
            distances = np.linalg.norm(nearest - cursor, axis=1)
            scores = np.where(
                distances <= _PIXELS, distances - _BALL_BONUS * (squares == 0), np.inf
            )
            hits.append((scores.min(), int(lines.nodes[scores.argmin()])))
    score, node = min(hits, default=(np.inf, 0))
    return node if score < np.inf else None
