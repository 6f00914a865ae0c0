"""Draws lit meshes: plain or textured, rigid or skinned."""

import numpy as np
from OpenGL import GL

from quatlab.arrays import FloatArray
from quatlab.document.mesh import Material, Mesh
from quatlab.render.gpu import palette
from quatlab.render.gpu.geometry import GeometryCache
from quatlab.render.gpu.program import Program, switch
from quatlab.render.gpu.textures import TextureCache
from quatlab.render.picture import Pane, Solid
from quatlab.render.theme import rgb

# A see-through texture is drawn solid, except where it is next to invisible.
_FAINTEST = 0.1
# Solids on top share this nearest part of the depth buffer, so they still hide one another.
_FRONT = 1 / 64


class SolidPainter:
    """Textures and skinning are slow in software, so each kind of mesh has its own program."""

    def __init__(self, geometry: GeometryCache, textures: TextureCache) -> None:
        self._geometry, self._textures = geometry, textures
        self._palette, self._draft = palette.Palette(), False
        self._programs: dict[tuple[bool, bool], Program] = {}
        self._program(textured=False, skinned=False)

    def draw(self, pane: Pane, draft: bool) -> None:
        if not pane.solids:
            return
        program, self._draft = None, draft
        GL.glEnable(GL.GL_DEPTH_TEST)
        for solid in sorted(pane.solids, key=lambda solid: (solid.on_top, solid.opacity < 1)):
            rough = solid.mesh.coarse if draft or solid.opacity < 1 else None
            mesh = rough or solid.mesh
            if program is not (
                wanted := self._program(_textured(solid, mesh), solid.palette is not None)
            ):
                program = wanted
                program.use()
                program.set_matrix("projection", pane.projection)
            assert program
            program.set("accent", *rgb(solid.accent), solid.tint)
            program.set("finish", solid.opacity, solid.glow)
            GL.glDepthMask(solid.opacity == 1)
            switch(GL.GL_BLEND, solid.opacity < 1)
            switch(GL.GL_CULL_FACE, not solid.mesh.two_sided)
            if solid.on_top:
                GL.glDepthRange(0, _FRONT)
            self._draw_solid(program, solid, mesh, pane.view @ solid.matrix)
            if solid.on_top:
                GL.glDepthRange(0, 1)

    def _draw_solid(
        self, program: Program, solid: Solid, mesh: Mesh, modelview: FloatArray
    ) -> None:
        if solid.palette is None:
            program.set_matrix("modelview", modelview)
            self._draw_mesh(program, solid, mesh)
            return
        # In double precision, so that a character far from the origin does not tremble.
        matrices = modelview @ solid.palette
        self._palette.fill(matrices, solid.tints)
        program.set_unit("palette", palette.UNIT)
        if (np.linalg.det(matrices[:, :3, :3]) < 0).any():
            # A mirrored triangle's corners go round the other way, so those are drawn apart.
            GL.glEnable(GL.GL_CLIP_DISTANCE0)
            GL.glFrontFace(GL.GL_CW)
            program.set("handedness", -1)
            self._draw_mesh(program, solid, mesh)
            GL.glFrontFace(GL.GL_CCW)
        program.set("handedness", 1)
        self._draw_mesh(program, solid, mesh)
        GL.glDisable(GL.GL_CLIP_DISTANCE0)

    def _draw_mesh(self, program: Program, solid: Solid, mesh: Mesh) -> None:
        geometry = self._geometry.get(mesh)
        if not _textured(solid, mesh):
            geometry.draw()
            return
        for patch in mesh.patches:
            self._textures.bind(patch.texture, self._draft)
            program.set("cutoff", _cutoff(patch.material))
            geometry.draw(patch.triangles)

    def _program(self, textured: bool, skinned: bool) -> Program:
        if (textured, skinned) not in self._programs:
            self._programs[textured, skinned] = Program(
                "textured" if textured else "solid", "skinned" if skinned else "solid", "lighting"
            )
        return self._programs[textured, skinned]


def _textured(solid: Solid, mesh: Mesh) -> bool:
    """A shadow or ghost in one colour needs its textures only for their holes."""
    return mesh.textured and (solid.tint < 1 or any(_cutoff(p.material) for p in mesh.patches))


def _cutoff(material: Material) -> float:
    """The alpha of its texture below which a surface has a hole."""
    if material.alpha_mode == "MASK":
        return material.alpha_cutoff / max(material.opacity, 1e-6)
    return _FAINTEST if material.alpha_mode == "BLEND" else 0
