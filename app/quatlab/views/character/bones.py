"""A skeleton as a solid: a pointed bone from each joint to the next, and a ball at each."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quatlab.arrays import FloatArray, IndexArray
from quatlab.document import Mesh, Rig
from quatlab.document.mesh import merge, unit
from quatlab.render.shapes import ACCENT, ball, paint
from quatlab.views.character.sides import sides

# As shares of the character's radius, and then of a bone's length.
_THICKEST, _THINNEST, _STUB, _BALL = 0.036, 0.006, 0.09, 0.021
_THICKNESS, _WAIST, _STUB_SHARE = 0.16, 0.2, 0.6
# Over a mesh, bones are slimmer, so that it shows.
_OVER_MESH = 0.55
_NEXT, _LAST = [1, 2, 0], [2, 0, 1]


@dataclass(frozen=True, eq=False)
class Bones:
    """Each bone is turned by its owner, and ends at a point that is fixed in another node."""

    owners: IndexArray
    tails: IndexArray
    points: FloatArray
    """In the frames of `tails`: 0, but for the stub of a joint that has no bone."""
    across: FloatArray
    """In the frames of `owners`, so that a bone shows its twist."""
    joints: IndexArray
    sides: IndexArray
    """For every node."""
    tips: dict[int, FloatArray]
    """For each joint, the point in its own frame that leaves its trail."""
    ball_sizes: FloatArray
    """As shares of the character's radius. A finger's are small."""

    @cached_property
    def nodes(self) -> IndexArray:
        """The joint that each part belongs to: first the balls, then the bones."""
        return np.concatenate([self.joints, self.owners])

    @cached_property
    def mesh(self) -> Mesh:
        """Each part has its own matrix of the `palette`."""
        return _repeated([(ball(1, ACCENT, 6), len(self.joints)), (_bone(), len(self.owners))])

    @cached_property
    def bare_mesh(self) -> Mesh:
        """Without the balls, for shadows and ghosts."""
        return _repeated([(_bone(), len(self.owners))], first=len(self.joints))

    def ends(self, world: FloatArray) -> FloatArray:
        """Of every part, `(..., parts, 2, 3)`, given the nodes' matrices."""
        ends = world[..., :3, 3][..., self.nodes, None, :].repeat(2, axis=-2)
        tails = world[..., self.tails, :3, :]
        reach = (tails[..., :3] @ self.points[:, :, None])[..., 0]
        ends[..., len(self.joints) :, 1, :] = tails[..., 3] + reach
        return ends

    def palette(self, world: FloatArray, ends: FloatArray, size: float, slim: bool) -> FloatArray:
        """For a character of radius `size`, in the units of `world`."""
        count, bulk = len(self.joints), _OVER_MESH if slim else 1
        along = ends[..., count:, 1, :] - ends[..., count:, 0, :]
        lengths = np.sqrt((along * along).sum(axis=-1, keepdims=True))
        way = along / np.maximum(lengths, 1e-300)
        side = (world[..., self.owners, :3, :3] @ self.across[:, :, None])[..., 0]
        side = unit(side - way * (side * way).sum(axis=-1, keepdims=True))
        other = way[..., _NEXT] * side[..., _LAST] - way[..., _LAST] * side[..., _NEXT]
        thick = bulk * (_THICKNESS * lengths).clip(_THINNEST * size, _THICKEST * size)
        palette = np.zeros((*ends.shape[:-2], 4, 4))
        palette[..., count:, :3, :3] = np.stack([thick * side, thick * other, along], axis=-1)
        palette[..., :count, :3, :3] = self._ball_shapes * (bulk * size)
        palette[..., :3, 3], palette[..., 3, 3] = ends[..., 0, :], 1
        return palette

    @cached_property
    def _ball_shapes(self) -> FloatArray:
        return np.asarray(self.ball_sizes[:, None, None] * np.eye(3))


def bones(rig: Rig, traveller: int | None) -> Bones:
    """No bone leads to the `traveller`, which leaves its parent behind."""
    skeleton, rest = rig.skeleton, rig.skeleton.rest_matrices
    places, inverses = rest[:, :3, 3], np.linalg.pinv(rest[:, :3, :3])
    meshes = set(rig.skin.nodes.tolist()) if rig.skin else set()
    ends = [
        node
        for node in skeleton.top_down
        if skeleton.is_joint[node] or not (skeleton.children[node] or node in meshes)
    ]
    pairs = [(skeleton.joint_above(node), node) for node in ends if node != traveller]
    pairs = [(owner, node) for owner, node in pairs if owner >= 0]
    size = float(np.linalg.norm(np.ptp(places[ends], axis=0))) / 2 or 1.0
    tips, arriving = dict[int, FloatArray](), dict[int, FloatArray | None]()
    for owner, node in reversed(pairs):  # Through a bone of no length, the tip is the next one's.
        reach = places[node] - places[owner]
        arriving[node] = reach if np.linalg.norm(reach) > 1e-6 * size else None
        reach = tips.get(node, reach) if arriving[node] is None else reach
        if np.linalg.norm(reach) > np.linalg.norm(tips.get(owner, 1e-6 * size)):
            tips[owner] = reach
    rows = [(owner, node, np.zeros(3), places[node] - places[owner]) for owner, node in pairs]
    for joint in skeleton.joints:
        if joint not in tips:
            onward = arriving.get(joint)
            if onward is not None:  # It lies in this joint as the last bone lay in its own.
                way = rest[joint, :3, :3] @ inverses[skeleton.joint_above(joint)] @ onward
                onward = unit(way) * np.linalg.norm(onward)
            tips[joint] = _stub(onward, rest[joint, :3, 1], size)
            rows.append((joint, joint, inverses[joint] @ tips[joint], tips[joint]))
    owners, tails, points, reaches = (np.array(column) for column in zip(*rows, strict=True))
    local = unit((inverses[owners] @ reaches[:, :, None])[..., 0])
    across = np.cross(local, np.eye(3)[np.abs(local).argmin(axis=1)])
    lengths = np.linalg.norm([tips[joint] for joint in skeleton.joints], axis=1)
    return Bones(
        owners,
        tails,
        points,
        np.where(local.any(axis=1, keepdims=True), across, (1, 0, 0)),
        np.array(skeleton.joints),
        sides(skeleton),
        {joint: inverses[joint] @ tip for joint, tip in tips.items()},
        (0.8 * _THICKNESS * lengths / size).clip(_THINNEST, _BALL),
    )


def _stub(arriving: FloatArray | None, own_y: FloatArray, size: float) -> FloatArray:
    """It goes on as the last bone went, or else along Y, as a bone of Blender's does."""
    if arriving is None:
        return unit(own_y) * _STUB * size
    return unit(arriving) * min(_STUB_SHARE * float(np.linalg.norm(arriving)), 2 * _STUB * size)


def _bone() -> Mesh:
    """Eight flat faces from the origin to 1 along Z."""
    waist = np.array([(1, 0, _WAIST), (0, 1, _WAIST), (-1, 0, _WAIST), (0, -1, _WAIST)])
    faces = [(waist[i], waist[i - 1], (0, 0, 0)) for i in range(4)]
    faces += [(waist[i - 1], waist[i], (0, 0, 1)) for i in range(4)]
    corners = np.array(faces, float)
    normals = unit(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))
    colours, triangles = np.tile(paint(ACCENT), (24, 1)), np.arange(24).reshape(8, 3)
    return Mesh(corners.reshape(-1, 3), normals.repeat(3, axis=0), colours, triangles)


def _repeated(parts: list[tuple[Mesh, int]], first: int = 0) -> Mesh:
    """So many copies of each, moved by one matrix after another from `first`."""
    meshes = []
    for mesh, count in parts:
        size, copies = len(mesh.positions), np.arange(count)
        columns = (np.tile(c, (count, 1)) for c in (mesh.positions, mesh.normals, mesh.colours))
        triangles = (mesh.triangles + size * copies[:, None, None]).reshape(-1, 3)
        joints = (first + copies).repeat(4 * size).reshape(-1, 4)
        weights = np.tile([1.0, 0, 0, 0], (count * size, 1))
        positions, normals, colours = columns
        meshes.append(Mesh(positions, normals, colours, triangles, joints=joints, weights=weights))
        first += count
    return merge(*meshes)
