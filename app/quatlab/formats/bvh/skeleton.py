"""Writing any character as a new BVH file."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import Frames, Scene, Skeleton, Track
from quatlab.document.axes import Y_UP
from quatlab.document.rig.posing import Poses
from quatlab.files import replacing
from quatlab.formats.bvh.writer import USUAL_ORDER, channel_angles
from quatlab.formats.common import limits, original
from quatlab.formats.common.writing import WriteOptions, Writer, all_frames

# A joint that strays by less than this share of the character's size gets no position channels.
_STILL = 1e-7
_MOST_POSES = 5_000_000


def write(scene: Scene, path: Path, options: WriteOptions) -> list[str]:
    """Y is up, and angles of zero give the rest pose, since BVH has no rotations at rest."""
    skeleton, (start, end) = scene.rig.skeleton, scene.clip.span
    ends = np.unique([start, end])
    frames = Frames(Track(ends, np.tile(IDENTITY, (len(ends), 1))), options.fps or scene.fps)
    times, joints = frames.moments(all_frames(frames)), skeleton.joints
    limits.check_count(len(times) * len(joints), _MOST_POSES, "poses of joints to write")
    upright = qc.from_matrix(Y_UP.basis @ scene.axes.basis.T)
    rest = qc.rotate(upright, skeleton.rest_matrices[:, :3, 3])
    with progress.part(0, 0.4):
        turns, places = _rebased(scene, options.methods[0], times, upright)
    # Then each joint's own angles are those of the file, whole turns and all.
    plain = np.allclose(np.abs([upright, *skeleton.rotations])[:, 0], 1, 0, 1e-15)
    columns, channels = [], {}
    with progress.part(0.4, 0.6):
        for i, joint in enumerate(progress.steps(joints)):
            track, above = scene.clip.motions[joint].track, skeleton.joint_above(joint)
            if plain and len(track):
                order, degrees = channel_angles(track, options.methods[0], times)
            else:
                order, degrees = USUAL_ORDER, np.degrees(qc.key_angles(turns[:, i], USUAL_ORDER))
            strays = np.abs(places[:, i] - rest[joint] + rest[above]).max()
            moves = above < 0 or strays > _STILL * np.ptp(rest, axis=0).max()
            channels[joint] = [f"{axis}position" for axis in "XYZ" * bool(moves)]
            channels[joint] += [f"{axis}rotation" for axis in order]
            columns += [places[:, i], degrees] if moves else [degrees]
    values, names = np.hstack(columns), _names(skeleton)
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="\n") as out:
        out.writelines(f"{line}\n" for line in _hierarchy(skeleton, names, rest, channels))
        out.write(f"MOTION\nFrames: {len(times)}\nFrame Time: {1 / frames.fps:.15f}\n")
        with progress.part(0.6, 1):
            for block in progress.blocks(len(times), 500):
                np.savetxt(out, values[block].round(6) + 0.0, "%.6f")
    return _notes(scene, names, start)


def _rebased(
    scene: Scene, method: str, times: FloatArray, upright: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Each joint's turn and place in the joint above, if at rest all had the world's axes."""
    skeleton, joints = scene.rig.skeleton, scene.rig.skeleton.joints
    poses, above = Poses(skeleton, scene.clip, method), [skeleton.joint_above(j) for j in joints]
    at_rest = skeleton.in_world(skeleton.rotations)
    turns, places = (np.empty((len(times), len(joints), width)) for width in (4, 3))
    for block in progress.blocks(len(times), max(50_000 // len(skeleton), 1)):
        moved = qc.multiply(skeleton.in_world(poses.rotations(times[block])), qc.conjugate(at_rest))
        moved = qc.multiply(qc.multiply(upright, moved), qc.conjugate(upright))
        points = qc.rotate(upright, poses.matrices(times[block])[..., :3, 3])
        # The last row is the world, which -1 finds.
        moved = np.concatenate([moved, np.broadcast_to(IDENTITY, (len(moved), 1, 4))], axis=1)
        points = np.pad(points, ((0, 0), (0, 1), (0, 0)))
        back = qc.conjugate(moved[:, above])
        turns[block] = qc.multiply(back, moved[:, joints])
        places[block] = qc.rotate(back, points[:, joints] - points[:, above])
    return turns, places


def _names(skeleton: Skeleton) -> dict[int, str]:
    """Each one word, and no two the same."""
    names, taken = {}, set[str]()
    for joint in skeleton.joints:
        name = "".join(c if c.isprintable() else "_" for c in skeleton.titles[joint])
        name = re.sub(r"[\s{}]", "_", name)
        while name in taken:
            name += "_"
        names[joint] = name
        taken.add(name)
    return names


def _hierarchy(
    skeleton: Skeleton, names: dict[int, str], rest: FloatArray, channels: dict[int, list[str]]
) -> Iterator[str]:
    def offset(vector: FloatArray) -> str:
        return "OFFSET " + " ".join(f"{value:z.6f}" for value in vector)

    yield "HIERARCHY"
    opened = list[int]()
    for joint in [*skeleton.joints, -1]:
        above = skeleton.joint_above(joint) if joint >= 0 else -1
        while opened and opened[-1] != above:
            opened.pop()
            yield "\t" * len(opened) + "}"
        if joint < 0:
            return
        # A root's place is all in its channels, since programs differ on what its OFFSET adds.
        lines = [f"{'ROOT' if above < 0 else 'JOINT'} {names[joint]}", "{"]
        lines.append("\t" + offset((rest[joint] - rest[above]) * (above >= 0)))
        lines.append(f"\tCHANNELS {len(channels[joint])} {' '.join(channels[joint])}")
        if len(skeleton.branch(joint)) == 1:
            tip = next(iter(skeleton.children[joint]), joint)
            lines += ["\tEnd Site", "\t{", "\t\t" + offset(rest[tip] - rest[joint]), "\t}"]
        yield from ("\t" * len(opened) + line for line in lines)
        opened.append(joint)


def _notes(scene: Scene, names: dict[int, str], start: float) -> list[str]:
    rig, notes = scene.rig, original.lost_copy(scene, ".bvh")
    if rig.skin:
        notes.append("BVH holds the skeleton, but no meshes.")
    if len(rig.clips) > 1:
        notes.append(f"BVH holds one clip, so only {scene.clip.name} was written.")
    if scene.clip.travel.scales:
        notes.append("BVH has no scales. Where they move a joint, it has position channels.")
    if start:
        notes.append(f"BVH has no start time: its first frame is the pose at {start:g} s.")
    if renamed := [new for joint, new in names.items() if new != rig.skeleton.names[joint]]:
        notes.append(
            f"In BVH a name is one word, and no two are alike, so {len(renamed):,} were changed. "
            f"The first is now {renamed[0]}."
        )
    return notes


_DESCRIPTION = "The skeleton with Y up, and a row of continuous Euler angles for each frame."
WRITER = Writer("BVH", write, ("method", "fps"), _DESCRIPTION)
