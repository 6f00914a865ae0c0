"""Runs in Blender's Python: imports each file in jobs.json, and writes what it plays."""

import json
from pathlib import Path

import bpy

FPS = 30


def load(path: str) -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.context.scene.render.fps = FPS
    if path.endswith(".bvh"):
        bpy.ops.import_anim.bvh(filepath=path, axis_forward="Y", axis_up="Z")
    else:
        bpy.ops.import_scene.gltf(filepath=path)


def pose(node: str | None, time: float) -> list[float]:
    frame, share = divmod(round(time * FPS, 9), 1)
    bpy.context.scene.frame_set(int(frame) + (node is None), subframe=share)  # BVH starts at 1.
    if node:
        return list(bpy.data.objects[node].matrix_world.to_quaternion())
    bone = bpy.data.objects[0].pose.bones[0]
    return list((bone.matrix @ bone.bone.matrix_local.inverted()).to_quaternion())


played, loaded = [], None
for job in json.loads(Path("jobs.json").read_text()):
    if job["file"] != loaded:
        load(loaded := job["file"])
    played.append([pose(job.get("node"), time) for time in job["times"]])
report = {"client": f"Blender {bpy.app.version_string}", "played": played}
Path("played.json").write_text(json.dumps(report))
