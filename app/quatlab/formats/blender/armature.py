"""A whole character as a script, which keys an armature's bones by name."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.arrays import FloatArray
from quatlab.document import METHODS, Scene, Skeleton, Track
from quatlab.document.programs import PROGRAMS
from quatlab.formats.blender import binding, script
from quatlab.formats.blender.armature_template import SCRIPT
from quatlab.formats.blender.script import Keys
from quatlab.formats.common.reading import counted
from quatlab.formats.common.writing import Forecast, Keying, WriteOptions, error_text
from quatlab.formats.gltf.nodes import split

# As shares of the skeleton's size: the length of a bone with no child, and a move too small to key.
_STUB, _STILL = 0.05, 1e-6


def text(scene: Scene, options: WriteOptions) -> tuple[str, list[str]]:
    skeleton, fps = scene.rig.skeleton, options.fps or scene.fps
    with progress.part(0, 0.7):
        fitted = _fitted(scene, options)
    change, top = np.eye(4), binding.holder(skeleton)
    change[:3, :3] = PROGRAMS["blender"].change(scene.axes)
    rest = change @ binding.bound(scene, top)
    size = float(np.linalg.norm(np.ptp(rest[skeleton.joints, :3, 3], axis=0))) or 1.0
    places, names = {joint: i for i, joint in enumerate(skeleton.joints)}, _names(skeleton)
    bones = []
    with progress.part(0.7, 1):
        for joint in progress.steps(skeleton.joints):
            own, above = rest[joint], rest[skeleton.parents[joint]]
            tips = (rest[child, :3, 3] for child in skeleton.children[joint])
            far = (tip for tip in tips if np.linalg.norm(tip - own[:3, 3]) > 1e-3 * size)
            tail = next(far, own[:3, 3] + (0, 0, _STUB * size))
            turns = "".join(_turns(fitted[joint], split(above[:3, :3])[0], split(own[:3, :3])[0]))
            rate = fitted[joint].player.fps
            moves = "".join(_moves(scene, joint, above, own[:3, 3], rate, size))
            parent = places.get(skeleton.joint_above(joint), -1)
            bones.append(
                f"    ({names[joint]!a}, {parent}, {_row(own[:3, 3])}, {_row(tail)}, [\n{turns}"
                f"    ], [\n{moves}    ]),\n"
            )
    place = np.eye(4) if top < 0 else change @ skeleton.rest_matrices[top] @ change.T
    written = SCRIPT.format(
        name=script.printable(scene.clip.name or scene.title).strip() or "Quatlab",
        place=f"({', '.join(map(_row, place))})",
        bones="".join(bones),
        **script.frame_rate(fps),
    )
    found = _summed(scene, options, fitted)
    count = f"{counted(len(fitted), 'bone')} with {counted(found.keys, 'key')}"
    return written, [
        f"{count}; the largest error is {error_text(found.error_degrees)}.",
        *found.notes,
    ]


def _fitted(scene: Scene, options: WriteOptions) -> dict[int, Keys]:
    joints, found = scene.rig.skeleton.joints, {}
    for done, joint in enumerate(joints):
        track = scene.clip.motions[joint].track
        track = track if len(track) else Track(np.array(scene.clip.span[:1]), track.rest[None])
        with progress.part(done / len(joints), (done + 1) / len(joints)):
            found[joint] = script.fitted_keys(scene.alone(track), options, bone=True)
    return found


def _summed(scene: Scene, options: WriteOptions, fitted: dict[int, Keys]) -> Forecast:
    worst = max(fitted.values(), key=lambda keys: keys.fitted.error_degrees)
    notes = worst.notes[1:]
    if METHODS[options.methods[0]].uses_angles:
        notes.append("Blender's bones have axes of their own, so these are quaternion curves.")
    if len(scene.rig.clips) > 1:
        notes.append(f"It keys one clip, {scene.clip.name}.")
    if scene.clip.travel.scales:
        notes.append("It does not key the animated scales.")
    if any(not scene.rig.skeleton.is_joint[node] for node in scene.clip.travel.offsets):
        notes.append("It does not key the moves of nodes that are no joints.")
    keys = sum(len(each.frames) for each in fitted.values())
    return Forecast(keys, worst.fitted.error_degrees, notes)


def _names(skeleton: Skeleton) -> dict[int, str]:
    """Numbered as Blender numbers those that are alike."""
    names, seen = {}, Counter[str]()
    for joint in skeleton.joints:
        name = script.printable(skeleton.names[joint]) or f"Node_{joint}"
        names[joint] = f"{name}.{seen[name]:03}" if seen[name] else name
        seen[name] += 1
    return names


def _turns(keys: Keys, above: FloatArray, own: FloatArray) -> Iterator[str]:
    """From rest, in the armature's axes. That is a linear map, so handles go through it too."""
    fitted, mix = keys.fitted, qc.multiply(qc.multiply(above, np.eye(4)), qc.conjugate(own))
    points = np.column_stack([keys.frames, fitted.values @ mix])
    handles = np.dstack([fitted.handles[..., :1] * keys.player.fps, fitted.handles[..., 1:] @ mix])
    for point, left, right, way in zip(points, *script.sides(fitted, handles), strict=True):
        yield f'        ({_row(point)}, {_row(left)}, {_row(right)}, "{way}"),\n'


def _moves(
    scene: Scene, joint: int, above: FloatArray, head: FloatArray, rate: float, size: float
) -> Iterator[str]:
    """Straight between its keys, or else between frames."""
    times, offsets = np.array(scene.clip.span[:1]), scene.rig.skeleton.offsets[joint][None]
    if channel := scene.clip.travel.offsets.get(joint):
        times = channel.times
        if channel.interpolation != "linear":
            times = np.arange(np.floor(times[0] * rate), np.ceil(times[-1] * rate) + 1) / rate
        offsets = channel(times)
    moves = offsets @ above[:3, :3].T + above[:3, 3] - head
    if np.abs(moves).max() > _STILL * size:
        yield from (f"        {_row(row)},\n" for row in np.column_stack([times * rate, moves]))


def _row(values: Iterable[float]) -> str:
    return f"({', '.join(f'{round(float(value), 7) + 0.0:.12g}' for value in values)})"


_DESCRIPTION = (
    "Run it in Blender's Text Editor. It keys the active armature by bone name, in a new action, "
    "or makes an armature if none is active, and sets the frame rate."
)
WRITER = replace(
    script.WRITER,
    write=partial(script.write, text),
    description=_DESCRIPTION,
    keying=Keying(
        script.USUAL_KEYS, lambda scene, options: _summed(scene, options, _fitted(scene, options))
    ),
    text=text,
)
