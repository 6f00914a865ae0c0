"""The motion, with its model, for other programs."""

from dataclasses import replace
from pathlib import Path

from quatlab import formats
from quatlab.document import Scene
from quatlab.files import protect_inputs
from quatlab.render.models import model_for
from quatlab.render.theme import DARK, rgb


def export(scene: Scene, path: Path, options: formats.WriteOptions) -> list[str]:
    """Gives notes for the user."""
    model, source = None if isinstance(scene.model, str) else scene.model.path, scene.rig.source
    protect_inputs([scene.imported_from, model, source.path if source else None], path)
    accents = {method: rgb(colour) for method, colour in DARK.methods.items()}
    mesh = model_for(scene.model, scene.axes).mesh
    return formats.write(scene, path, replace(options, mesh=mesh, accents=accents))
