"""Plays Quatlab's exports in Blender and three.js, and reports the largest angle error.

    python tools/clients/check.py

It needs npm, and Python 3.11 for Blender's `bpy`. Both clients are installed under `--folder`.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

import numpy as np

import quatcore as qc
from quatlab.document.axes import AXES, Y_UP, Z_UP, Axes
from quatlab.document.methods import METHODS, methods_for
from quatlab.document.scene import MODEL_NAMES, Scene
from quatlab.document.track import Track
from quatlab.formats import WriteOptions, demos
from quatlab.output.motion import export

HERE = Path(__file__).parent
SAMPLES = 400
Job = dict[str, object]


def scenes() -> list[Scene]:
    """Every demo, and a wild track in each set of axes."""
    chance = np.random.default_rng(0)
    wild = [
        Scene(
            "wild",
            Track(np.cumsum(chance.uniform(0.1, 2, 8)), qc.normalize(chance.normal(size=(8, 4)))),
            axes,
            model,
        )
        for axes, model in zip(AXES.values(), MODEL_NAMES[1:], strict=True)
    ]
    return [*map(demos.demo, demos.NAMES), *wild]


def write_exports(folder: Path) -> list[tuple[Job, Scene, str]]:
    chance, jobs, methods = np.random.default_rng(1), [], tuple(methods_for(None))
    for number, scene in enumerate(scenes()):
        path = folder / f"{number}{('.glb', '.gltf')[number % 2]}"
        export(scene, path, WriteOptions(methods))
        times = np.sort(chance.uniform(*scene.track.span, SAMPLES)).tolist()
        for method in methods:
            job = {"file": str(path), "node": METHODS[method].title, "times": times}
            jobs.append((job, scene, method))
        path = path.with_suffix(".bvh")
        export(scene, path, WriteOptions(("squad",), fps=30))
        frames = np.arange(int(np.ptp(scene.track.times) * 30)) / 30
        jobs.append(({"file": str(path), "times": frames.tolist()}, scene, "squad"))
    return jobs


def install(folder: Path) -> Path:
    """Gives the Python that has Blender."""
    python = folder / "bpy" / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    if not python.exists():
        venv.create(folder / "bpy", with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "bpy"], check=True)
    npm = shutil.which("npm") or sys.exit("This needs npm.")
    subprocess.run(
        [npm, "install", "--silent", "--prefix", folder, "three", "gltf-validator"], check=True
    )
    shutil.copy(HERE / "three.mjs", folder)
    return python


def largest_error(
    job: Job, scene: Scene, method: str, played: list[list[float]], world: Axes
) -> float:
    """For glTF, of the pose in the client's world, so that standing upright is checked too."""
    times, bvh = np.array(job["times"]), "node" not in job
    ours = scene.track.curve(method)(times + scene.track.span[0] * bvh)
    if not bvh:
        ours = qc.multiply(qc.from_matrix(Y_UP.basis @ scene.axes.basis.T), ours)
        if world is Z_UP:  # Blender turns both the world and the mesh.
            turn = qc.from_axis_angle([1, 0, 0], np.pi / 2)
            ours = qc.multiply(qc.multiply(turn, ours), qc.conjugate(turn))
    return float(np.degrees(qc.angle_between(ours, played).max()))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--folder", type=Path, default=Path(tempfile.gettempdir(), "quatlab-clients")
    )
    folder = parser.parse_args().folder.absolute()
    folder.mkdir(parents=True, exist_ok=True)
    python, jobs = install(folder), write_exports(folder)
    (folder / "jobs.json").write_text(json.dumps([job for job, _, _ in jobs]))
    failed = False
    for command, world in (
        (["node", "three.mjs"], Y_UP),
        ([python, HERE.absolute() / "blender.py"], Z_UP),
    ):
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        report = json.loads((folder / "played.json").read_text())
        for kind in ("glTF", "BVH"):
            worst = max(
                largest_error(*job, played, world)
                for job, played in zip(jobs, report["played"], strict=True)
                if ("node" in job[0]) == (kind == "glTF")
            )
            failed |= worst > WriteOptions().tolerance_degrees
            print(f"{report['client']:16}{kind:6}largest error {worst:.4f}°")
        if "issues" in report:
            failed |= bool(report["issues"])
            print(
                f"Khronos validator: {len(report['issues'])} errors and warnings",
                *report["issues"][:9],
            )
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
