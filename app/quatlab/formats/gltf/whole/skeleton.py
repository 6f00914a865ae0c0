"""Writing any character as a new glTF file: an animated skeleton, with no meshes."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.document import Clip, Scene
from quatlab.document.axes import Y_UP
from quatlab.formats.common import original
from quatlab.formats.common.reading import counted
from quatlab.formats.common.writing import Forecast, WriteOptions, Writer, error_text
from quatlab.formats.gltf import SUFFIXES, sampler
from quatlab.formats.gltf.animation import ROTATION, SCALE, TRANSLATION
from quatlab.formats.gltf.buffer import Buffer
from quatlab.formats.gltf.sampler import Sampler
from quatlab.formats.gltf.writer import store

_INTERPOLATIONS = {"step": "STEP", "linear": "LINEAR", "cubic": "CUBICSPLINE"}


def write(scene: Scene, path: Path, options: WriteOptions) -> list[str]:
    """The nodes keep the scene's numbers, and one above them all stands them upright in Y-up."""
    skeleton, buffer, shift = scene.rig.skeleton, Buffer(), _shift(scene)
    made, name = _rotations(scene, options), Path(scene.title).stem or path.stem
    upright = qc.from_matrix(Y_UP.basis @ scene.axes.basis.T)
    nodes: list[dict[str, Any]] = [
        {
            "name": skeleton.names[node] or skeleton.titles[node],
            "translation": skeleton.offsets[node].tolist(),
            "rotation": qc.to_xyzw(skeleton.rotations[node]).tolist(),
            "scale": skeleton.scales[node].tolist(),
        }
        for node in range(len(skeleton))
    ]
    nodes.append({"name": f"{name} skeleton", "rotation": qc.to_xyzw(upright).tolist()})
    for entry, children in zip(nodes, skeleton.children, strict=True):
        entry |= {"children": children} if children else {}
    binds = np.linalg.pinv(qc.gl.model_matrix(upright) @ skeleton.rest_matrices[skeleton.joints])
    binds[:, 3] = 0, 0, 0, 1
    inverse_binds = buffer.add(binds.transpose(0, 2, 1).reshape(-1, 16))
    clips = zip(scene.rig.clips, made, strict=True)
    animations = [_animation(buffer, clip, rotations, shift) for clip, rotations in clips]
    animations = [animation for animation in animations if animation["channels"]]
    document = {
        "asset": {"version": "2.0", "generator": "Quatlab", "extras": {"quatlab_fps": scene.fps}},
        "scene": 0,
        "scenes": [{"name": f"{name} scene", "nodes": [len(skeleton)]}],
        "nodes": nodes,
        "skins": [{"name": name, "joints": skeleton.joints, "inverseBindMatrices": inverse_binds}],
        **({"animations": animations} if animations else {}),
        "accessors": buffer.accessors,
        "bufferViews": buffer.views,
    }
    store(document, bytes(buffer.data), path)
    found = sampler.summed(keys for rotations in made for keys in rotations.values())
    notes = [
        f"{counted(len(skeleton.joints), 'joint')} with {counted(found.keys, 'key')}; the largest "
        f"error is {error_text(found.error_degrees)}. Lengths keep their units."
    ]
    if shift:
        notes.append(f"glTF has no negative times, so the motion starts {shift:g} s later.")
    return notes + found.notes + original.lost_copy(scene, *SUFFIXES)


def _shift(scene: Scene) -> float:
    return max(-min(clip.span[0] for clip in scene.rig.clips), 0)


def _rotations(scene: Scene, options: WriteOptions) -> list[dict[int, Sampler]]:
    """For each clip, by node."""
    clips, shift = scene.rig.clips, _shift(scene)
    keyed = [(i, n) for i, c in enumerate(clips) for n, m in enumerate(c.motions) if len(m.track)]
    made = [dict[int, Sampler]() for _ in clips]
    for done, (clip, node) in enumerate(keyed):
        with progress.part(done / len(keyed), (done + 1) / len(keyed)):
            track = clips[clip].motions[node].track
            made[clip][node] = sampler.of_joint(scene, track, options.methods[0], options, shift)
    return made


def _forecast(scene: Scene, options: WriteOptions) -> Forecast:
    return sampler.summed(keys for clip in _rotations(scene, options) for keys in clip.values())


def _animation(
    buffer: Buffer, clip: Clip, rotations: dict[int, Sampler], shift: float
) -> dict[str, Any]:
    rows = [(n, ROTATION, k.times, k.xyzw, k.interpolation) for n, k in rotations.items()]
    for path, travel in ((TRANSLATION, clip.travel.offsets), (SCALE, clip.travel.scales)):
        for node, keys in travel.items():
            values = keys.values
            if keys.tangents is not None:
                values = np.stack([keys.tangents[:, 0], values, keys.tangents[:, 1]], axis=1)
            way = _INTERPOLATIONS[keys.interpolation]
            rows.append((node, path, keys.times + shift, values.reshape(-1, 3), way))
    samplers, channels, inputs = [], [], dict[bytes, int]()
    for i, (node, path, times, values, way) in enumerate(rows):
        if (key := times.astype(np.float32).tobytes()) not in inputs:
            inputs[key] = buffer.add(times[:, None])
        samplers.append({"input": inputs[key], "output": buffer.add(values), "interpolation": way})
        channels.append({"sampler": i, "target": {"node": node, "path": path}})
    return {"name": clip.name or "animation", "samplers": samplers, "channels": channels}


_DESCRIPTION = "The skeleton and its motion, with no meshes."
WRITER = Writer(
    "glTF", write, sampler.OPTIONS, _DESCRIPTION, keying=replace(sampler.KEYING, forecast=_forecast)
)
