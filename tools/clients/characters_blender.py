"""Runs in Blender's Python: plays each character in jobs.json, and writes how its bones stand."""

import json
from pathlib import Path

import bpy


def play(job: dict) -> dict:
    """Import a `file` with no options, or run a `script`, or do one after the other."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    scene, path = bpy.context.scene, job.get("file", "")
    if path:
        importer = bpy.ops.import_anim.bvh if path.endswith(".bvh") else bpy.ops.import_scene.gltf
        importer(filepath=path)
    rigs = [thing for thing in bpy.data.objects if thing.type == "ARMATURE"]
    if job.get("action"):
        animation = rigs[0].animation_data
        animation.action = next(a for a in bpy.data.actions if a.name.startswith(job["action"]))
        animation.action_slot = animation.action.slots[0]
    if "script" in job:
        bpy.context.view_layer.objects.active = rigs[0] if rigs else None
        exec(Path(job["script"]).read_text(), {"__name__": "__main__"})
        rigs = [bpy.context.object]
    bones = [(rig, bone) for rig in rigs for bone in rig.pose.bones]
    turns, places = {}, {}
    for number, time in enumerate(job["times"]):
        if path.endswith(".bvh") and "script" not in job:
            scene.frame_set(job["frames"][number] + 1)
        else:
            frame, share = divmod(round(time * scene.render.fps / scene.render.fps_base, 6), 1)
            scene.frame_set(int(frame), subframe=share)
        for rig, bone in bones:
            turn = bone.bone.matrix_local.to_3x3() @ bone.matrix_basis.to_3x3().normalized()
            turn = turn @ bone.bone.matrix_local.to_3x3().transposed()
            turns.setdefault(bone.name, []).append(list(turn.to_quaternion()))
            places.setdefault(bone.name, []).append(list(rig.matrix_world @ bone.head))
        if not bones:
            for thing in bpy.data.objects:
                turns.setdefault(thing.name, []).append(list(thing.matrix_basis.to_quaternion()))
                places.setdefault(thing.name, []).append(list(thing.matrix_world.translation))
    return {"turns": turns, "places": places}


played = [play(job) for job in json.loads(Path("jobs.json").read_text())["files"]]
report = {"client": f"Blender {bpy.app.version_string}", "played": played}
Path("played.json").write_text(json.dumps(report))
