"""A glTF file as a character: the skeleton and clips from `gltf`, and the meshes from `models`."""

from dataclasses import replace
from pathlib import Path

from quatlab import progress
from quatlab.document import Scene
from quatlab.document.axes import Y_UP
from quatlab.document.rig.rig import Rig, Source
from quatlab.document.rig.skeleton import Skeleton
from quatlab.document.rig.skin import Skin
from quatlab.errors import InputError
from quatlab.files import fingerprint
from quatlab.formats.common import limits, tracks
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.common.reading import NoMotionError, Opened, ReadOptions
from quatlab.formats.gltf import animation
from quatlab.formats.gltf.animation import ROTATION
from quatlab.formats.gltf.character import Character
from quatlab.formats.gltf.container import Gltf


def read(path: Path, options: ReadOptions, insist: bool = False) -> Opened:
    with progress.part(0, 0.1):
        data = limits.read_bytes(path)
        gltf = Gltf(path, data)
        character = Character(gltf)
    try:
        wanted = bool(character.joints) and (insist or _is_character(gltf.root, character))
        with progress.part(0.1, 0.5):
            rig = character.rig() if wanted else None
    except InputError as error:
        if insist:
            raise
        if not character.rotations:
            raise NoMotionError(f"{error}, and the file has no rotation animation") from None
        with progress.part(0.5, 1):
            opened = animation.lone(gltf, options)
        return replace(opened, notes=[f"Only one joint is shown, since {error}.", *opened.notes])
    if rig is None:
        with progress.part(0.1, 1):
            return animation.lone(gltf, options)
    notes, names = character.notes, tuple(each.name for each in character.rotations)
    chosen = _chosen(character, options.track, notes)
    clip, joint = 0, rig.skeleton.joints[0]
    if names:
        clip, joint = character.rotations[chosen].clip, character.rotations[chosen].node
    with progress.part(0.5, 1):
        skin = _skin(gltf, rig.skeleton, notes)
    rig = Rig(rig.skeleton, rig.clips, skin, Source(path.resolve(), fingerprint(data)))
    fps = animation.frame_rate(gltf.root, rig.clips[clip].densest)
    scene = Scene(path.name, rig, Y_UP, fps=fps, clip_index=clip, joint=joint)
    places = tuple((each.clip, each.node) for each in character.rotations)
    return Opened(scene, list(dict.fromkeys(notes)), tracks=names, chosen=chosen, places=places)


def read_skin(path: Path, data: bytes) -> tuple[Skin | None, list[str]]:
    """The meshes in `data`, which is what the file at `path` holds, and notes on them."""
    gltf, notes = Gltf(path, data), list[str]()
    skin = _skin(gltf, Character(gltf).skeleton(), notes)
    return skin, list(dict.fromkeys(notes))


def _is_character(root: Node, character: Character) -> bool:
    """Whether there is more to see than one track shows."""
    nodes = root["nodes"]
    entries = nodes.items()
    if all(animation.exported_method(entries[joint]) for joint in character.joints):
        return False
    if len(character.joints) > 1 or any(entry["skin"] and entry["mesh"] for entry in entries):
        return True
    if animation.is_camera(root, *character.joints):
        return False
    waiting, seen = list(character.joints), set[int]()
    while waiting:
        seen.add(waiting[-1])
        node = entries[waiting.pop()]
        if node["mesh"]:
            return True
        for child in node["children"].items():
            nodes.at(child)
            waiting += {child.whole()} - seen
    return False


def _chosen(character: Character, wanted: str | None, notes: list[str]) -> int:
    """The rotation to take in hand. It is an error if that one, or every one, is damaged."""
    keys = [(each.clip, each.node, ROTATION) for each in character.rotations]
    chosen = next((i for i, key in enumerate(keys) if key not in character.damage), 0)
    if wanted is not None:
        names = [each.name for each in character.rotations]
        chosen = keys.index(keys[tracks.choose(names, wanted, notes)])
    if keys and keys[chosen] in character.damage:
        raise character.damage[keys[chosen]]
    return chosen


def _skin(gltf: Gltf, skeleton: Skeleton, notes: list[str]) -> Skin | None:
    # Most runs load no meshes, and need not import their readers.
    from quatlab.formats.models import gltf_skin

    remarks = list[str]()
    try:
        skin = gltf_skin.read(gltf, skeleton, remarks)
    except InputError as error:
        notes.append(f"Only the skeleton is shown: {error}.")
        return None
    notes += remarks
    return skin
