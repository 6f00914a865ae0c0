"""The text of the script that keys an armature."""

SCRIPT = """\
# From Quatlab. Run this in Blender's Text Editor.
# It keys the active armature's bones by name, in a new action. With none, it makes an armature.
import itertools
import math

import bpy
from mathutils import Matrix, Vector

NAME = {name!a}
NEW_ARMATURE = False  # True leaves the active object alone.
FPS, FPS_BASE = {fps}, {fps_base:.10g}
PLACE = {place}
# Each bone: name, parent, head and tail at rest, turns, and moves; all in the armature's axes.
# A turn: frame, w, x, y, z; the same for each handle, from the key; and the interpolation.
# A move: frame, x, y, z.
BONES = [
{bones}]

scene, layer = bpy.context.scene, bpy.context.view_layer
owner = None if NEW_ARMATURE else layer.objects.active
if bpy.context.mode != "OBJECT":
    bpy.ops.object.mode_set(mode="OBJECT")
names = [bone[0] for bone in BONES]
if owner is None or owner.type != "ARMATURE":
    owner = bpy.data.objects.new(NAME, bpy.data.armatures.new(NAME))
    owner.matrix_world = Matrix(PLACE)
    scene.collection.objects.link(owner)
    layer.objects.active = owner
    owner.select_set(True)
    bpy.ops.object.mode_set(mode="EDIT")
    made = [owner.data.edit_bones.new(name) for name in names]
    for bone, (_, parent, head, tail, _, _) in zip(made, BONES):
        bone.head, bone.tail, bone.parent = head, tail, made[parent] if parent >= 0 else None
    names = [bone.name for bone in made]
    bpy.ops.object.mode_set(mode="OBJECT")

bones = [owner.data.bones.get(name) for name in names]
if not any(bones):
    raise RuntimeError(f"{{owner.name}} has none of these bones: {{', '.join(names)}}")
notes = [f"There is no bone {{name}}." for name, bone in zip(names, bones) if not bone]
spans = [
    (bone.name, bone.head_local - bones[parent].head_local, Vector(head) - Vector(BONES[parent][2]))
    for bone, (_, parent, head, _, _, _) in zip(bones, BONES)
    if bone and parent >= 0 and bones[parent]
]
ours = sum(span[2].length for span in spans)
scale = sum(span[1].length for span in spans) / ours if ours else 1
# An importer may have given the armature other axes: take those in which the bones match best.
ways = [Vector(row) * sign for row in Matrix.Identity(3) for sign in (1, -1)]
pairs = [(x, y) for x, y in itertools.product(ways, ways) if not x.dot(y)]
turned = [Matrix((x, y, x.cross(y))) for x, y in pairs]
matches = [sum(theirs.dot(m @ span) for _, theirs, span in spans) for m in turned]
axes = max(
    (m for m, match in zip(turned, matches) if match >= 0.9999 * max(matches)),
    key=lambda m: m[0][0] + m[1][1] + m[2][2],
)
notes += [
    f"{{name}} rests in another pose than it did in Quatlab, so it will move differently."
    for name, theirs, span in spans
    if span.length > 0.002 * ours and theirs.angle(axes @ span, 0) > math.radians(2)
]

animation = owner.animation_data or owner.animation_data_create()
if animation.action:
    animation.action.use_fake_user = True
animation.action = action = bpy.data.actions.new(NAME)


def curves(bone, path, count):
    bone.keyframe_insert(path, group=bone.name)
    if getattr(animation, "action_slot", None):  # Layered actions, from Blender 4.4 on.
        found = action.layers[0].strips[0].channelbag(animation.action_slot).fcurves
    else:
        found = action.fcurves
    for index in range(len(getattr(bone, path))):
        fcurve = found.find(bone.path_from_id(path), index=index)
        fcurve.keyframe_points.clear()
        fcurve.keyframe_points.add(count)
        yield index, fcurve.keyframe_points
        fcurve.update()


for bone, (_, _, _, _, turns, moves) in zip(bones, BONES):
    if not bone:
        continue
    # A pose bone turns about its own axes at rest, and not about the armature's.
    own = bone.matrix_local.to_3x3().normalized().transposed() @ axes
    posed = owner.pose.bones[bone.name]
    posed.rotation_mode = "QUATERNION"
    rows = [[(p[0], p[1], *(own @ Vector(p[2:]))) for p in turn[:3]] for turn in turns]
    for index, points in curves(posed, "rotation_quaternion", len(turns)):
        for point, (key, left, right), turn in zip(points, rows, turns):
            frame, value = key[0], key[index + 1]
            point.handle_left_type = point.handle_right_type = "FREE"
            point.co, point.interpolation = (frame, value), turn[3]
            point.handle_left = frame + left[0], value + left[index + 1]
            point.handle_right = frame + right[0], value + right[index + 1]
    posed.location = 0, 0, 0
    places = [own @ Vector(move[1:]) * scale for move in moves]
    for index, points in curves(posed, "location", len(moves)) if moves else ():
        for point, move, place in zip(points, moves, places):
            point.co, point.interpolation = (move[0], place[index]), "LINEAR"

scene.render.fps, scene.render.fps_base = FPS, FPS_BASE
scene.frame_start = min(scene.frame_start, math.floor(action.frame_range[0]))
scene.frame_end = max(scene.frame_end, math.ceil(action.frame_range[1]))
scene.frame_set(scene.frame_current)


def show_notes(menu, context):
    for note in notes[:20]:
        menu.layout.label(text=note)


if notes:
    print(*notes, sep="\\n")
    if not bpy.app.background:
        bpy.context.window_manager.popup_menu(show_notes, title="Quatlab", icon="ERROR")
"""
