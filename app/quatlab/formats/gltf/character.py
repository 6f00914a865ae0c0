"""Reading a glTF file's nodes as a skeleton, and its animations as clips."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from quatlab import progress
from quatlab.document import Track
from quatlab.document.rig.clip import Clip, Motion
from quatlab.document.rig.rig import Rig
from quatlab.document.rig.skeleton import MOST_JOINTS, MOST_NODES, Skeleton
from quatlab.document.rig.travel import Channel, Travel
from quatlab.document.track import MOST_KEYS
from quatlab.errors import InputError
from quatlab.formats.common import limits
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.common.reading import counted, quoted
from quatlab.formats.gltf import animation, nodes
from quatlab.formats.gltf.animation import PLAYED, ROTATION, SCALE, TRANSLATION, Target
from quatlab.formats.gltf.container import Gltf

MOST_CLIPS = 2000
# Many channels may share the same few bytes, so the file's size does not bound their keys.
_MOST_KEYS_IN_ALL = 3 * MOST_KEYS
# A graphics card has 32-bit numbers, which must hold the squares of lengths.
_FARTHEST = 1e18


class Character:
    """What moves in a file. A channel that is damaged is left out, and costs no other."""

    def __init__(self, gltf: Gltf) -> None:
        self._gltf, self._notes = gltf, list[str]()
        self._lost: list[InputError] = []
        self.rotations: list[Target] = []
        """In file order, which is how `--track` numbers them."""
        self.played: dict[tuple[int, int, str], Target] = {}
        """By clip, node and path. Where two channels have one target, it is the first."""
        self.damage: dict[tuple[int, int, str], InputError] = {}
        """Why some of those could not be read, once `rig` has tried."""
        for clip, entry in enumerate(gltf.root["animations"].items()):
            progress.report(0)
            try:
                for channel in entry["channels"].items():
                    self._add(clip, channel)
            except InputError as error:
                self._lost.append(error)
        self.joints = {each.node for each in self.rotations} | self._skins_joints()

    @property
    def notes(self) -> list[str]:
        notes, faults = list(dict.fromkeys(self._notes)), [*self._lost, *self.damage.values()]
        if faults:
            which = f"{len(faults):,} damaged channels. The first"
            notes.append(
                f"Did not play {which if len(faults) > 1 else 'a damaged channel'}: {faults[0]}."
            )
        return notes

    def skeleton(self) -> Skeleton:
        listed = self._gltf.root["nodes"]
        entries = listed.items()
        if not entries:
            raise InputError("the file has no nodes")
        limits.check_count(len(self.joints), MOST_JOINTS, "joints")
        limits.check_count(len(entries), MOST_NODES, "nodes")
        parents = nodes.parents(listed)
        offsets, rotations, scales = map(np.array, zip(*map(nodes.placement, entries), strict=True))
        names = tuple(entry["name"].text("") for entry in entries)
        is_joint = np.isin(np.arange(len(entries)), list(self.joints))
        skeleton = Skeleton(names, parents, offsets, rotations, scales, is_joint)
        with np.errstate(all="ignore"):
            sound = (np.abs(skeleton.rest_matrices) < _FARTHEST).all(axis=(1, 2))
        if not sound.all():
            entries[int(np.argmin(sound))].refuse("is too large or too far away to draw")
        if sheared := [i for i, entry in enumerate(entries) if nodes.is_sheared(entry)]:
            self._notes.append(
                f"Left out the shear in the matrix of {counted(len(sheared), 'node')}, which glTF "
                f"does not allow. The first is {quoted(skeleton.titles[sheared[0]])}."
            )
        return skeleton

    def rig(self) -> Rig:
        """Without its meshes. Clips and nodes have the numbers that they have in the file."""
        skeleton, count = self.skeleton(), len(self._gltf.root["animations"].items())
        limits.check_count(count, MOST_CLIPS, "clips")
        limits.check_count(sum(map(self._count, self.played.values())), _MOST_KEYS_IN_ALL, "keys")
        still = [Motion(Track(np.empty(0), np.empty((0, 4)), rest=q)) for q in skeleton.rotations]
        by_clip = [list[Target]() for _ in range(count)]
        for each in self.played.values():
            by_clip[each.clip].append(each)
        keys, clips = animation.Keys(self._gltf), []
        for clip, targets in enumerate(by_clip):
            with progress.part(clip / count, (clip + 1) / count):
                clips.append(self._clip(clip, targets, still, keys))
        self._notes += keys.notes
        return Rig(skeleton, tuple(clips) or (Clip("", tuple(still)),))

    def _add(self, clip: int, channel: Node) -> None:
        try:
            found = animation.target(self._gltf.root, clip, channel, PLAYED)
        except InputError as error:
            self._lost.append(error)
            return
        if found is None:
            morphs = channel["target"]["path"].value == "weights"
            what = "morph targets" if morphs else "anything but a node's place, turn and size"
            self._notes.append(f"The animation of {what} is kept, but not played.")
            return
        if found.path == ROTATION:
            self.rotations.append(found)
        if self.played.setdefault((clip, found.node, found.path), found) is not found:
            self._lost.append(
                InputError(f"{channel.place} is a second {found.path} of {quoted(found.name)}")
            )

    def _skins_joints(self) -> set[int]:
        root, joints, faults = self._gltf.root, set[int](), list[InputError]()
        try:
            named = [index for skin in root["skins"].items() for index in skin["joints"].items()]
        except InputError as error:
            named, faults = [], [error]
        for index in named:
            try:
                root["nodes"].at(index)
                joints.add(index.whole())
            except InputError as error:
                faults.append(error)
        if faults:
            self._notes.append(f"A skin names a joint that is missing: {faults[0]}.")
        return joints

    def _count(self, target: Target) -> int:
        """The keys that will be read for it."""
        with suppress(InputError):
            count = self._gltf.root["accessors"].at(target.sampler["input"])["count"].whole()
            return count if count <= MOST_KEYS else 0
        return 0

    def _clip(
        self, clip: int, targets: list[Target], still: Sequence[Motion], keys: animation.Keys
    ) -> Clip:
        motions = list(still)
        travel: dict[str, dict[int, Channel]] = {TRANSLATION: {}, SCALE: {}}
        for done, each in enumerate(targets):
            with progress.part(done / len(targets), (done + 1) / len(targets)):
                try:
                    if each.path == ROTATION:
                        motions[each.node] = Motion(keys.track(each.sampler))
                    else:
                        travel[each.path][each.node] = keys.channel(each.sampler)
                except InputError as error:
                    self.damage[clip, each.node, each.path] = error
        name = f"animation {clip}"
        with suppress(InputError):
            name = animation.clip_name(self._gltf.root, clip)
        return Clip(name, tuple(motions), Travel(travel[TRANSLATION], travel[SCALE]))
