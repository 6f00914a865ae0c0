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

    def positions(self, world: FloatArray, step: int = 1) -> FloatArray:
        """Where every `step`th vertex is in the world, as the vertex shader finds it."""
        mesh = self.mesh
        assert mesh.joints is not None
        assert mesh.weights is not None
        matrices = self.palette(world)[mesh.joints[::step], :3]
        blend = np.einsum("vk,vkij->vij", mesh.weights[::step], matrices)
        turned = np.einsum("vij,vj->vi", blend[..., :3], mesh.positions[::step])
        return np.asarray(turned + blend[..., 3])
