"""A copy of a glTF file with other rotations, and all else as it was."""

from collections import Counter
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.analysis.joints import changes
from quatlab.document import SOURCE, Rig, Scene, Track
from quatlab.document.track import MOST_KEYS
from quatlab.errors import InputError
from quatlab.formats.common import copying, original
from quatlab.formats.common.reading import counted
from quatlab.formats.common.writing import Change, Forecast, WriteOptions, Writer, error_text
from quatlab.formats.gltf import sampler
from quatlab.formats.gltf.animation import ROTATION, Target
from quatlab.formats.gltf.character import Character
from quatlab.formats.gltf.container import Gltf
from quatlab.formats.gltf.sampler import Sampler
from quatlab.formats.gltf.whole.accessors import Accessors
from quatlab.formats.gltf.whole.storing import store

_UNCHANGED = "No joint has changed, so every key is copied as it is."
_Json = dict[str, Any]
_Samplers = dict[tuple[int, int], Sampler]
"""By clip and node."""


def write(scene: Scene, path: Path, options: WriteOptions) -> list[str]:
    with progress.part(0, 0.8):
        gltf, character, made, notes = _plan(scene, options)
    document: _Json = deepcopy(gltf.root.value)
    accessors = Accessors(gltf, document)
    targets = {key: character.played.get((*key, ROTATION)) for key in made}
    entries = _own_samplers(document, scene.rig, targets)
    released = set[int]()
    for key, entry in entries.items():
        same_times = _has_times(gltf, targets[key], made[key])
        for member in ["output"] if same_times else ["output", "input"]:
            released |= {old} if isinstance(old := entry.pop(member, None), int) else set()
    accessors.release(released)
    for key, entry in entries.items():
        if "input" not in entry:
            entry["input"] = accessors.add(made[key].times[:, None], bounded=True)
        entry.update(output=accessors.add(made[key].xyzw), interpolation=made[key].interpolation)
    return notes + store(gltf, document, accessors, path)


def _forecast(scene: Scene, options: WriteOptions) -> Forecast:
    found = sampler.summed(_plan(scene, options)[2].values())
    said = "That counts only the joints that are rewritten." if found.keys else _UNCHANGED
    return replace(found, notes=[said, *found.notes])


def _plan(scene: Scene, options: WriteOptions) -> tuple[Gltf, Character, _Samplers, list[str]]:
    """The method is for the whole clip in hand, and in other clips for joints with new poses."""
    rig, method = scene.rig, options.methods[0]
    assert rig.source
    with progress.part(0, 0.2):
        gltf = Gltf(rig.source.path, original.contents(rig.source))
        before = (character := Character(gltf)).rig()
    ways = {
        (clip, node): SOURCE if _same_poses(before, rig, clip, node) else method
        for clip, node in copying.changed(before, rig, angles=False)
    }
    for node in rig.skeleton.joints if method != SOURCE else ():
        track = scene.clip.motions[node].track
        if len(track) > 1 and track.source != method:
            ways[scene.clip_index, node] = method
    made, notes = {}, copying.report(before, rig, angles=False)
    for done, ((clip, node), way) in enumerate(ways.items()):
        track, name = rig.clips[clip].motions[node].track, changes.title(rig, clip, node)
        if len(track) and track.span[0] < 0:
            raise InputError(f"{name} has a key at {track.span[0]:g} s, but glTF starts at 0")
        with progress.part(0.2 + 0.8 * done / len(ways), 0.2 + 0.8 * (done + 1) / len(ways)):
            made[clip, node] = keys = sampler.of_joint(scene, track, way, options)
        if way not in (SOURCE, track.source) and len(track) > 1:
            notes.append(Change(_played_by(name, track, way, keys)))
        notes += [f"{name}: {note}" for note in keys.notes]
    return gltf, character, made, notes or [copying.UNCHANGED]


def _played_by(name: str, track: Track, method: str, keys: Sampler) -> str:
    return (
        f"{name}: follows {track.method_title(method)} with {counted(len(keys.times), 'key')}; "
        f"the largest error is {error_text(keys.error_degrees)}."
    )


def _same_poses(before: Rig, after: Rig, clip: int, node: int) -> bool:
    old, new = (rig.clips[clip].motions[node].track for rig in (before, after))
    same_times = np.array_equal(old.times, new.times)
    return same_times and bool((qc.angle_between(old.quats, new.quats) < 1e-9).all())


def _has_times(gltf: Gltf, target: Target | None, made: Sampler) -> bool:
    if target is not None:
        with suppress(InputError):
            old = gltf.numbers(target.sampler["input"], ("SCALAR",), MOST_KEYS, "keys")
            return np.array_equal(old, made.times[:, None])
    return False


def _own_samplers(
    document: _Json, rig: Rig, targets: dict[tuple[int, int], Target | None]
) -> dict[tuple[int, int], _Json]:
    """For each target a sampler that no other channel uses. A joint with no channel gets one."""
    found, users = {}, dict[int, Counter[object]]()
    for (clip, node), target in targets.items():
        if not document.get("animations"):
            document["animations"] = [{}]
        channels, samplers = (
            document["animations"][clip].setdefault(name, []) for name in ("channels", "samplers")
        )
        if clip not in users:
            users[clip] = Counter(str(c.get("sampler")) for c in channels if isinstance(c, dict))
        if target is None:
            _without_matrix(document["nodes"][node], rig, node)
            channels.append({"sampler": len(samplers), "target": {"node": node, "path": ROTATION}})
            channel = channels[-1]
            samplers.append({})
        else:
            channel = channels[channels.index(target.channel.value)]
            if users[clip][used := str(channel["sampler"])] > 1:
                users[clip][used] -= 1
                samplers.append(deepcopy(samplers[target.channel["sampler"].whole()]))
                channel["sampler"] = len(samplers) - 1
        found[clip, node] = samplers[int(channel["sampler"])]
    return found


def _without_matrix(entry: _Json, rig: Rig, node: int) -> None:
    """glTF animates no node that has a matrix."""
    if entry.pop("matrix", None) is not None:
        entry["translation"] = rig.skeleton.offsets[node].tolist()
        entry["rotation"] = qc.to_xyzw(rig.skeleton.rotations[node]).tolist()
        entry["scale"] = rig.skeleton.scales[node].tolist()


_DESCRIPTION = (
    "A copy of the original in which only rotations differ. Source keeps the file's own "
    "interpolation; another method is baked into this clip."
)
WRITER = Writer(
    "glTF",
    write,
    sampler.OPTIONS,
    _DESCRIPTION,
    keying=replace(sampler.KEYING, forecast=_forecast),
    copies=True,
)
