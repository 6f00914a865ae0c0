"""Whole characters: mending a file beside Blender, and drawing beside four airplanes."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from timing import Row, apart, best_times, milliseconds

_FOX = Path(__file__).resolve().parents[2] / "shared" / "samples" / "gltf" / "Fox.glb"
_BLENDER = """import bpy, sys
bpy.ops.import_anim.bvh(filepath=sys.argv[1], update_scene_fps=True, update_scene_duration=True)
bpy.ops.export_anim.bvh(filepath=sys.argv[2])
"""
_WATCH = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], capture_output=True, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
_LIMBS, _LINKS = 6, 10


def capture(folder: Path, frames: int) -> Path:
    """Sixty joints in six limbs. Every angle swings, and a third of them wrap at 180°."""
    channels = "CHANNELS 3 Zrotation Xrotation Yrotation"
    lines = ["HIERARCHY", "ROOT Hips", "{", "OFFSET 0 0 0"]
    lines.append("CHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation")
    for limb in range(_LIMBS):
        links, offset = _LINKS - (limb == 0), f"OFFSET {np.cos(limb):.3f} 1 {np.sin(limb):.3f}"
        for link in range(links):
            lines += [f"JOINT Limb{limb}_{link}", "{", offset, channels]
        lines += ["End Site", "{", offset, *"}" * (links + 1)]
    lines += ["}", "MOTION", f"Frames: {frames}", "Frame Time: 0.008333"]
    rng, count = np.random.default_rng(0), 3 + 3 * _LIMBS * _LINKS
    swings = np.sin(np.outer(np.arange(frames) / 120, rng.uniform(1, 5, count)))
    values = swings * rng.uniform(5, 40, count) + 175 * (np.arange(count) % 3 == 2)
    path = folder / f"{frames}.bvh"
    np.savetxt(path, (values + 180) % 360 - 180, "%.4f", header="\n".join(lines), comments="")
    return path


def _run(*command: object) -> None:
    subprocess.run(list(map(str, command)), capture_output=True, check=True)


def _peak_memory(*command: object) -> int:
    """In the system's own unit. A process starts with its parent's peak, so that must be small."""
    return int(subprocess.check_output([sys.executable, "-c", _WATCH, *map(str, command)]))


def rows(folder: Path, blender: Path | None) -> Iterator[Row]:
    """`blender` is a Python that has `bpy`."""
    usual, long, out = capture(folder, 2000), capture(folder, 20_000), folder / "out.bvh"
    fix = partial(_run, sys.executable, "-m", "quatlab", "fix")
    if blender:
        ours, reordering, theirs = best_times(
            partial(fix, usual, out),
            partial(fix, usual, out, "--reorder"),
            partial(_run, blender, "-c", _BLENDER, usual, out),
            rounds=3,
        )
        for title, seconds, target in (("fix", ours, 3), ("fix --reorder", reordering, None)):
            detail = milliseconds(seconds, theirs)
            yield Row(f"{title}, 60 joints", "Blender", theirs / seconds, target, True, detail)
    else:
        print("Give --blender PYTHON to set `fix` beside Blender.", file=sys.stderr)
    small, large = best_times(partial(fix, usual, out), partial(fix, long, out), rounds=3)
    title = "fix, ten times the frames"
    yield Row(title, "time", large / small, 12, detail=milliseconds(large, small))
    small, large = (_peak_memory(*fix.args, path, out) for path in (usual, long))
    yield Row(title, "peak memory", large / small, 12)
    for name, path in (("60 joints", usual), ("the Fox", _FOX)):
        if not path.exists():
            print(f"No row for {name}: {path} is not there.", file=sys.stderr)
            continue
        runs = [[apart("driven.py", "play_file", file) for file in (path, "")] for _ in range(3)]
        ours, planes = 1 / np.median(runs, axis=0)
        detail = milliseconds(ours, planes)
        yield Row(f"a playback frame, {name}", "four airplanes", ours / planes, 2, detail=detail)
