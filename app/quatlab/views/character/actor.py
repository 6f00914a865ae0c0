"""A character in a pane: its skin or bones on the ground, and the place for its joint's rings."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from quatlab.arrays import FloatArray
from quatlab.document import SOURCE, Clip, Rig
from quatlab.document.rig.posing import Poses
from quatlab.render import Memo, Pane, Rect, Solid, Strokes, Text
from quatlab.render.layout import HEADING_HEIGHT
from quatlab.views.bone_lines import BoneLines
from quatlab.views.character import colours, framing
from quatlab.views.character.bones import Bones, bones
from quatlab.views.character.sides import LEFT, RIGHT
from quatlab.views.character.tracer import JointTip
from quatlab.views.parts.actor import OVERLAY_SPACING, Pivot, ghost_keys
from quatlab.views.parts.ground import ground
from quatlab.views.parts.stage import Stage, add_backed, label
from quatlab.views.parts.trails import Tracer
from quatlab.views.shot import Framing, Shot, ViewPicture

_ROOM = 1.07
# The rings' radius, as a share of what the pane shows, and the least in pixels that a hand can use.
_RINGS, _RING_PIXELS = 0.2, 34
# A close-up shows this many lengths of the joint's bone each way, and this share of the character.
_CLOSE_BONES, _CLOSEST = 2.0, 0.15
# A skin with more triangles casts the shadow of its bones, and has those for its ghosts.
_LIGHT_SKIN = 20_000
_STILL = np.eye(4)


class Character:
    """Every joint as a method plays it."""

    def __init__(self, shot: Shot, memo: Memo, ghosts: bool = True) -> None:
        scene, self._shot, self._memo, self._ghosts = shot.scene, shot, memo, ghosts
        self._rig, self._clip, self._joint = scene.rig, scene.clip, scene.joint
        self._framing, self._stage = shot.character.framing, Stage.of(shot)
        self._held = {scene.joint: shot.held.q} if shot.held else None
        # Edits to the rotations are left out of the key, so that the picture holds still for them.
        about = scene.rig.skeleton, scene.rig.skin, scene.clip.travel, scene.clip_index
        self._bones, self._shown, self._feet = memo.get(about, _build, scene.rig, scene.clip, shot)
        given = scene.rig, scene.clip, scene.axes, self._shown, self._framing is not Framing.WHOLE
        self._fit = memo.get((about, scene.axes, given[-1]), framing.fit, *given)
        self._gone = self._fit.gone(shot.time)
        self._to_pane = self._placing(self._gone)
        self._worlds = dict[str, FloatArray]()
        self._reach = 1.0

    def pane(self, rect: Rect, reach: float, methods: tuple[str, ...]) -> Pane:
        fit, shot, side = self._fit, self._shot, max(min(rect.width, rect.height), 1)
        self._reach = _ROOM * max(
            fit.wide * side / max(rect.width, 1),
            fit.tall * side / max(rect.height - 2 * HEADING_HEIGHT, side),
        )
        aim = 0 * self._gone if self._framing is Framing.IN_PLACE else self._gone
        if self._framing is Framing.JOINT:
            frame = self._world(methods[0])[self._joint]
            length = float(np.linalg.norm(frame[:3, :3] @ self._bones.tips[self._joint]))
            aim, self._reach = frame[:3, 3], max(_CLOSE_BONES * length, _CLOSEST * fit.size)
        make = self._stage.pane if shot.compare.overlay else self._stage.headed_pane
        pane = make(rect, self._reach, None)
        pane.view = pane.view @ _moved(-aim)
        centre = tuple((aim @ shot.scene.axes.basis[:, :2]).tolist())
        pane.add(Strokes(ground(shot.scene.axes, shot.theme, fit.floor, centre)))
        return pane

    def add(self, picture: ViewPicture, pane: Pane, methods: tuple[str, ...]) -> None:
        shot, skin, overlay = self._shot, self._rig.skin, self._shot.compare.overlay
        hovered = _hovered_joint(shot)
        for method in methods:
            world, accent = self._world(method), shot.theme.methods[method]
            ends = self._bones.ends(world)
            palette = self._bones.palette(world, ends, self._fit.size, slim=skin is not None)
            if skin:
                tint = 0.8 * overlay
                pane.add(Solid(skin.mesh, _STILL, accent, tint, palette=skin.palette(world)))
            if not skin or shot.character.skeleton:
                trouble = shot.trouble if shot.character.tinted else ()
                joint = None if overlay else self._joint
                about = self._bones, shot.theme, trouble, accent, joint, hovered
                tints = self._memo.get(about, colours.tints, *about)
                mesh = self._bones.mesh
                pane.add(Solid(mesh, _STILL, palette=palette, tints=tints, on_top=bool(skin)))
            if shot.interactive:
                picture.bones.append(BoneLines(pane, self._bones.nodes, ends))
            if method == (shot.method if shot.method in methods else methods[0]):
                self._add_shadow(pane, world, palette)
                self._add_names(pane, world, ends, hovered)
        if self._ghosts:
            self._add_ghosts(pane, methods[0])

    def tracers(self, method: str, layer: int) -> tuple[Tracer, ...]:
        point = tuple((self._bones.tips[self._joint] * (1 + OVERLAY_SPACING * layer)).tolist())
        about = self._rig.skeleton, self._clip, self._joint, point, method, self._fit
        return (JointTip(*about, self._framing is Framing.IN_PLACE, len(self._shot.track) < 2),)

    @property
    def trail_text(self) -> str:
        return f"path: tip of {self._rig.skeleton.titles[self._joint]}"

    @contextmanager
    def pivot(self, pane: Pane, method: str) -> Iterator[Pivot]:
        world, parent = self._world(method), self._rig.skeleton.parents[self._joint]
        frame = _moved(world[self._joint, :3, 3])
        if parent >= 0:  # Without its scale, but mirrored if it is.
            left, _, right = np.linalg.svd(np.nan_to_num(world[parent, :3, :3]))
            frame[:3, :3] = left @ right
        local = Pane(pane.rect, pane.background, pane.view @ frame, pane.projection, flat=pane.flat)
        here, beside = local.project(np.array([np.zeros(3), local.view[0, :3]]))
        pixels = max(float(np.linalg.norm(beside - here)), 1)
        zoom = self._shot.camera.zoom
        yield Pivot(local, max(_RINGS * self._reach / zoom, _RING_PIXELS / pixels), frame[:3, :3])
        for solid in local.solids:
            pane.add(replace(solid, matrix=frame @ solid.matrix, on_top=True))
        for lines in local.strokes:
            matrix = frame if lines.matrix is None else frame @ lines.matrix
            pane.add(replace(lines, matrix=matrix, on_top=True, depth_cue=0))

    def _placing(self, gone: FloatArray) -> FloatArray:
        shift = -self._fit.origin * self._fit.scale - gone * (self._framing is Framing.IN_PLACE)
        return _moved(shift, self._fit.scale)

    def _poses(self, clip: Clip, method: str) -> Poses:
        about = self._rig.skeleton, clip, method
        return self._memo.get(about, Poses, *about)

    def _world(self, method: str) -> FloatArray:
        """Every node's matrix, in the pane's units. All the panes' are found in one call."""
        if method not in self._worlds:
            methods, time = {method, *self._shot.compare.shown}, self._shot.time
            rotations = np.array([self._poses(self._clip, m).rotations(time) for m in methods])
            matrices = self._poses(self._clip, method).placed(rotations, time, self._held)
            self._worlds |= zip(methods, self._to_pane @ matrices, strict=True)
        return self._worlds[method]

    def _outline(self, world: FloatArray, palette: FloatArray | None = None) -> Solid:
        """The character in one colour, as cheaply as will show its shape."""
        if (skin := self._rig.skin) and len(skin.mesh.triangles) <= _LIGHT_SKIN:
            return Solid(skin.mesh, _STILL, tint=1, palette=skin.palette(world))
        if palette is None:
            palette = self._bones.palette(world, self._bones.ends(world), self._fit.size, False)
        return Solid(self._bones.bare_mesh, _STILL, tint=1, palette=palette)

    def _add_shadow(self, pane: Pane, world: FloatArray, palette: FloatArray) -> None:
        if self._shot.camera.elevation_degrees > 3:
            up, flat = self._shot.scene.axes.basis[:, 2], np.eye(4)
            flat[:3, :3] -= 0.999 * np.outer(up, up)
            flat[:3, 3] = -(self._fit.floor + 0.002) * up
            colour = colours.shadow_colour(self._shot.theme)
            pane.add(replace(self._outline(world, palette), matrix=flat, accent=colour))

    def _add_ghosts(self, pane: Pane, method: str) -> None:
        shot, theme = self._shot, self._shot.theme
        if recorded := self._clip.recorded:
            world = self._to_pane @ self._poses(recorded, SOURCE).matrices(shot.time)
            pane.add(replace(self._outline(world), accent=theme.text, opacity=0.25))
        if shot.compare.ghosts:
            times = shot.track.times[ghost_keys(shot.track, shot.time)]
            poses = self._poses(self._clip, method).matrices(times)
            for gone, matrices in zip(self._fit.gone(times), poses, strict=True):
                ghost = self._outline(self._placing(gone) @ matrices)
                pane.add(replace(ghost, accent=theme.quiet, opacity=0.16))

    def _add_names(
        self, pane: Pane, world: FloatArray, ends: FloatArray, hovered: int | None
    ) -> None:
        theme = self._shot.theme
        for side, part in self._feet.items():
            letter = "L" if side == LEFT else "R"
            label(pane, letter, ends[part, 1], colours.side_colour(side, theme), 11, lift=-10)
        if hovered is not None and hovered < len(world):
            x, y = pane.project(world[hovered, :3, 3])
            name = self._rig.skeleton.titles[hovered]
            add_backed(pane, Text(name, x, y - 12, theme.accent, 12, True, (0.5, 1)))


def _moved(shift: FloatArray, scale: float = 1) -> FloatArray:
    matrix = scale * _STILL
    matrix[:3, 3], matrix[3, 3] = shift, 1
    return matrix


def _hovered_joint(shot: Shot) -> int | None:
    over = shot.hovered
    return int(over[1]) if isinstance(over, tuple) and over[0] == "bone" else None


def _build(rig: Rig, clip: Clip, shot: Shot) -> tuple[Bones, list[int], dict[int, int]]:
    """The bones; the nodes to keep in sight; and for each side, the part that has its letter."""
    skeleton, traveller = rig.skeleton, framing.traveller(rig.skeleton, clip)
    made, left_behind = bones(rig, traveller), set()
    node = -1 if traveller is None else int(skeleton.parents[traveller])
    while node >= 0:
        left_behind.add(node)
        node = int(skeleton.parents[node])
    shown = sorted({*made.nodes.tolist(), *made.tails.tolist()} - left_behind)
    heights = made.ends(skeleton.rest_matrices)[:, 1] @ shot.scene.axes.basis[:, 2]
    feet = {
        side: int(np.where(found, heights, np.inf).argmin())
        for side in (LEFT, RIGHT)
        if (found := made.sides[made.nodes] == side).any()
    }
    return made, shown, feet
