"""The motion as a Python script, which gives Blender editable keys with handles."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from quatlab import progress
from quatlab.analysis.fitting import Fitted, Player, fit
from quatlab.arrays import FloatArray
from quatlab.document import METHODS, Frames, Scene
from quatlab.document.programs import PROGRAMS
from quatlab.errors import InputError
from quatlab.files import replacing
from quatlab.formats.common.writing import (
    Forecast,
    Keying,
    WriteOptions,
    Writer,
    fitting_notes,
)

Script = Callable[[Scene, WriteOptions], tuple[str, list[str]]]
SUFFIX = ".py"
USUAL_KEYS = "few"
_LAST_FRAME = 1_048_574
_MOST_FPS = 32_767
# Blender's frames are 32-bit numbers, which from here on are too coarse for handles.
_LATEST_START = 100_000
# Blender takes keys this close for one.
_MERGED_FRAMES = 0.01
_SHORTEST_FRAMES = 1.5 * _MERGED_FRAMES
# The direction of a shorter handle is lost in rounding, so it must not steer its partner.
_SHORTEST_ALIGNED_FRAMES = 0.1

_SCRIPT = """\
# From Quatlab. Run this in Blender's Text Editor.
# It keys the rotation of the active pose bone, or the active object, or else a new empty.
import math

import bpy

NAME = {name!a}
NEW_EMPTY = False  # True leaves the active object alone.
FPS, FPS_BASE = {fps}, {fps_base:.10g}
ROTATION_MODE = "{mode}"
# Each key: frame, {unit}, left handle, right handle, handle type, interpolation.
CURVES = [
{curves}]

scene = bpy.context.scene
owner = None if NEW_EMPTY else bpy.context.view_layer.objects.active
if owner is None:
    owner = bpy.data.objects.new(NAME, None)
    owner.empty_display_type = "ARROWS"
    scene.collection.objects.link(owner)
    bpy.context.view_layer.objects.active = owner
    owner.select_set(True)
bone = owner.data.bones.active if owner.mode == "POSE" else None
target = owner.pose.bones[bone.name] if bone else owner
target.rotation_mode = ROTATION_MODE

# An action that is there already is kept, and its other curves are carried over.
animation = owner.animation_data or owner.animation_data_create()
if animation.action:
    animation.action.use_fake_user = True
action = animation.action.copy() if animation.action else bpy.data.actions.new(NAME)
action.name, action.use_fake_user = NAME, False
animation.action = action
target.keyframe_insert("{path}", group=bone.name if bone else "Object Transforms")
if getattr(animation, "action_slot", None):  # Layered actions, from Blender 4.4 on.
    fcurves = action.layers[0].strips[0].channelbag(animation.action_slot).fcurves
else:
    fcurves = action.fcurves

for index, keys in enumerate(CURVES):
    fcurve = fcurves.find(target.path_from_id("{path}"), index=index)
    fcurve.keyframe_points.clear()
    fcurve.keyframe_points.add(len(keys))
    for point, key in zip(fcurve.keyframe_points, keys):
        frame, value, left, right, kind, interpolation = key
        point.handle_left_type = point.handle_right_type = kind
        point.interpolation = interpolation
        point.co, point.handle_left, point.handle_right = (
            (x, {value}) for x, y in ((frame, value), left, right)
        )
    fcurve.update()

scene.render.fps, scene.render.fps_base = FPS, FPS_BASE
scene.frame_start = min(scene.frame_start, math.floor(CURVES[0][0][0]))
scene.frame_end = max(scene.frame_end, math.ceil(CURVES[0][-1][0]))
scene.frame_set(scene.frame_current)
"""


@dataclass(frozen=True)
class Keys:
    """One track, fitted with Blender's handles."""

    fitted: Fitted
    frames: FloatArray
    """Of the keys, as Blender numbers them."""
    player: Player
    notes: list[str]


def script(scene: Scene, options: WriteOptions) -> tuple[str, list[str]]:
    """The script, and notes for the user."""
    with progress.part(0, 0.8):
        keys = fitted_keys(scene, options)
    angles, fps = keys.player.angles, options.fps or scene.fps
    mode, labels, change = _channels(scene, angles)
    decimals = (4 if angles else 6) + 2 * (options.tolerance_degrees < 0.01)
    curves = []
    with progress.part(0.8, 1):
        for channel in progress.steps(range(len(labels))):
            rows = "".join(_rows(keys, change[channel], decimals))
            curves.append(f"    [  # {labels[channel]}\n{rows}    ],\n")
    text = _SCRIPT.format(
        name=printable(scene.title).strip() or "Quatlab",
        **frame_rate(fps),
        mode=mode,
        unit="degrees" if angles else "value",
        curves="".join(curves),
        path="rotation_euler" if angles else "rotation_quaternion",
        value="math.radians(y)" if angles else "y",
    )
    return text, keys.notes


def printable(name: str) -> str:
    """Blender refuses a name with a null or half a character in it."""
    return "".join(c if c.isprintable() else " " for c in name)


def frame_rate(fps: float) -> dict[str, float]:
    whole = min(max(round(fps), 1), _MOST_FPS)
    return {"fps": whole, "fps_base": whole / fps}


def write(make: Script, scene: Scene, path: Path, options: WriteOptions) -> list[str]:
    text, notes = make(scene, options)
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="ascii", newline="\n")
    return notes


def _forecast(scene: Scene, options: WriteOptions) -> Forecast:
    keys = fitted_keys(scene, options)
    return Forecast(len(keys.frames), keys.fitted.error_degrees, keys.notes[1:])


def fitted_keys(scene: Scene, options: WriteOptions, bone: bool = False) -> Keys:
    """A `bone` is one of many, so its curves are quaternions, and its times are never shifted."""
    track, method, choice = scene.track, options.methods[0], options.keys or USUAL_KEYS
    frames, notes = Frames(track, options.fps or scene.fps), []
    start, end = track.span
    shift = -start if abs(start) * frames.rate > _LATEST_START and not bone else 0.0
    if shift:
        notes.append(f"The key at {start:.10g} s is too far out for Blender, and is at frame 0.")
    if (end + shift) * frames.rate > _LAST_FRAME:
        raise InputError(
            f"at {frames.fps:g} frames a second, this outlasts Blender's {_LAST_FRAME:,} frames"
        )
    angles = METHODS[method].uses_angles and not track.euler.repeats and choice != "dense"
    angles = angles and not bone
    if METHODS[method].uses_angles and not (angles or bone):
        cause = f"Blender has no {track.euler.order} order, so these" * track.euler.repeats
        notes.append(f"{cause or 'Dense keys'} are quaternion curves.")
    player = Player(frames.rate, shift, _SHORTEST_FRAMES / frames.rate, True, angles)
    fitted = fit(track, method, choice, options.tolerance_degrees, player)
    numbers = (fitted.times + shift) * frames.rate
    on_frame = np.abs(numbers - numbers.round()) <= frames.reach * frames.rate
    if angles and choice == "few" and (added := len(numbers) - len(track)):
        notes.append(f"Blender's handles need {added:,} more than your keys to follow the eases.")
    if merged := int((np.diff(numbers) <= _MERGED_FRAMES).sum()):
        notes.append(
            f"Blender will merge up to {merged:,} of the keys, which are within {_MERGED_FRAMES} "
            "of a frame of the next, and its error will be larger. A higher frame rate keeps them."
        )
    title, tolerance = track.method_title(method), options.tolerance_degrees
    notes = fitting_notes(title, fitted, choice, tolerance) + notes
    return Keys(fitted, np.where(on_frame, numbers.round(), numbers), player, notes)


def _channels(scene: Scene, angles: bool) -> tuple[str, str, FloatArray]:
    """Blender's rotation mode, its channels, and the matrix that takes our channels to those."""
    change, euler = PROGRAMS["blender"].change(scene.axes), scene.track.euler
    if not angles:
        whole = np.eye(4)
        whole[1:, 1:] = change
        return "QUATERNION", "WXYZ", whole
    change = change[:, ["XYZ".index(axis) for axis in euler.order]]
    order = "".join("XYZ"[axis] for axis in np.abs(change).argmax(axis=0))
    # Blender names its orders by turns about the fixed axes.
    return order[::-1] if euler.intrinsic else order, "XYZ", change


def sides(fitted: Fitted, handles: FloatArray) -> tuple[FloatArray, FloatArray, list[str]]:
    """From each segment's two `handles`: each key's left and right one, and its interpolation."""
    ways = np.where(fitted.held, "CONSTANT", np.where(fitted.straight, "LINEAR", "BEZIER")).tolist()
    if not len(handles):
        level = np.eye(1, handles.shape[-1])
        return -level, level, ["BEZIER"]
    # The outer handles mirror the inner ones.
    left = np.concatenate([-handles[:1, 0], handles[:, 1]])
    return left, np.concatenate([handles[:, 0], -handles[-1:, 1]]), ways + ways[-1:]


def _rows(keys: Keys, mix: FloatArray, decimals: int) -> Iterator[str]:
    """The keys of the channel that is this `mix` of ours."""
    fitted = keys.fitted
    points = np.column_stack([keys.frames, fitted.values @ mix])
    handles = np.stack([fitted.handles[..., 0] * keys.player.fps, fitted.handles[..., 1:] @ mix], 2)
    left, right, ways = sides(fitted, handles)
    shorter = np.minimum(-left[:, 0], right[:, 0])
    kink = np.abs(left[:, 0] * right[:, 1] - left[:, 1] * right[:, 0])
    aligned = (shorter > _SHORTEST_ALIGNED_FRAMES) & (kink < 5 * 10.0**-decimals * shorter)

    def pair(frame: float, value: float) -> str:
        return f"{round(frame, 5) + 0.0:.12g}, {round(value, decimals) + 0.0:.14g}"

    columns = points.tolist(), (points + left).tolist(), (points + right).tolist(), aligned, ways
    for point, before, after, in_line, way in zip(*columns, strict=True):
        kind = "ALIGNED" if in_line else "FREE"
        yield f'        ({pair(*point)}, ({pair(*before)}), ({pair(*after)}), "{kind}", "{way}"),\n'


_DESCRIPTION = (
    "The best way into Blender: editable keys with handles. Run it in Blender's Text Editor. It "
    "keys the active object or pose bone, or a new empty, and sets the frame rate."
)
WRITER = Writer(
    "Blender script",
    partial(write, script),
    ("method", "keys", "tolerance", "fps"),
    _DESCRIPTION,
    "Blender script (.py)",
    keying=Keying(USUAL_KEYS, _forecast),
    text=script,
)
