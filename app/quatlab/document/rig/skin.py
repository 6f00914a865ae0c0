"""The surface that a skeleton carries."""

from dataclasses import dataclass

import numpy as np

from quatlab.arrays import FloatArray, IndexArray
from quatlab.document.mesh import Mesh


@dataclass(frozen=True, eq=False)
class Skin:
    """All of a character's meshes as one. A rigid mesh has one matrix for all its vertices."""

    mesh: Mesh
    """Its `joints` count among `nodes`."""
    nodes: IndexArray
    """`(k,)`. A node may come more than once."""
    inverse_binds: FloatArray
    """`(k, 4, 4)`, from the mesh's coordinates to each node's."""

    def palette(self, world: FloatArray) -> FloatArray:
        """The matrices `(k, 4, 4)` that place the mesh, given the nodes' `(n, 4, 4)`."""
        return np.asarray(world[self.nodes] @ self.inverse_binds)

    def positions(self, world: FloatArray) -> FloatArray:
        """Where the vertices are in the world, as the vertex shader finds them."""
        mesh = self.mesh
        assert mesh.joints is not None
        assert mesh.weights is not None
        blend = np.einsum("vk,vkij->vij", mesh.weights, self.palette(world)[mesh.joints, :3])
        return np.asarray(np.einsum("vij,vj->vi", blend[..., :3], mesh.positions) + blend[..., 3])
