"""A tree of nodes, at rest."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any, SupportsIndex

import numpy as np

import quatcore as qc
from quatlab.arrays import IDENTITY, BoolArray, FloatArray, IndexArray

MOST_JOINTS = 2000
MOST_NODES = 10_000


@dataclass(frozen=True, eq=False)
class Skeleton:
    """Nodes in the order of their file. There may be several roots, and no cycle."""

    names: tuple[str, ...]
    """As the file has them, so some may be empty or the same."""
    parents: IndexArray
    """-1 for a root."""
    offsets: FloatArray
    """`(n, 3)`, in the parent's frame and the file's units."""
    rotations: FloatArray
    scales: FloatArray
    is_joint: BoolArray
    """Which can be chosen and keyed. The rest only carry others, or a mesh, or end a bone."""

    def __len__(self) -> int:
        return len(self.names)

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        """`LONE` is known by its identity, which it must keep in the process that draws."""
        return "LONE" if self is LONE else super().__reduce_ex__(protocol)

    @cached_property
    def children(self) -> list[list[int]]:
        """For each node; and last, so that -1 finds them, the roots."""
        found = [list[int]() for _ in range(len(self) + 1)]
        for node, parent in enumerate(self.parents.tolist()):
            found[parent].append(node)
        return found

    @cached_property
    def joints(self) -> list[int]:
        """All of them, each followed by its branch."""
        return self.branch(-1)

    @cached_property
    def top_down(self) -> list[int]:
        """Every node, each after its parent."""
        found = list(self.children[-1])
        for node in found:
            found += self.children[node]
        return found

    def branch(self, top: int) -> list[int]:
        """The joints from `top` down, depth first."""
        found, waiting = [], [top]
        while waiting:
            node = waiting.pop()
            found += [node] if node >= 0 and self.is_joint[node] else []
            waiting += reversed(self.children[node])
        return found

    def joint_above(self, node: int) -> int:
        """The nearest ancestor that is a joint, or -1."""
        node = int(self.parents[node])
        while node >= 0 and not self.is_joint[node]:
            node = int(self.parents[node])
        return node

    @cached_property
    def titles(self) -> tuple[str, ...]:
        """Names to show, which tell the joints apart: "Arm", "Arm (2)", "node 7"."""
        titles, seen = [name or f"node {i}" for i, name in enumerate(self.names)], Counter[str]()
        taken = set(titles)
        for node in np.flatnonzero(self.is_joint).tolist():
            name = titles[node]
            seen[name] += 1
            if seen[name] > 1:
                while f"{name} ({seen[name]})" in taken:
                    seen[name] += 1
                titles[node] = f"{name} ({seen[name]})"
        return tuple(titles)

    def in_world(self, rotations: FloatArray) -> FloatArray:
        """Each of `rotations` `(..., n, 4)` after those of the nodes above it."""
        found = rotations.copy()
        for node in self.top_down:
            if (parent := self.parents[node]) >= 0:
                found[..., node, :] = qc.multiply(found[..., parent, :], rotations[..., node, :])
        return found

    @cached_property
    def rest_matrices(self) -> FloatArray:
        """In the world, `(n, 4, 4)`."""
        return qc.forward_kinematics(self.parents, self.rotations, self.offsets, self.scales)


LONE = Skeleton(
    ("",), np.array([-1]), np.zeros((1, 3)), IDENTITY[None], np.ones((1, 3)), np.array([True])
)
"""The tree of one, which turns the scene's model."""
