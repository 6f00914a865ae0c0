"""Plays Quatlab's exports in Blender and three.js, and runs the code that it copies and pastes.

    python tools/clients/check.py
    python tools/clients/check.py --scene SWING.quatlab --script SWING.py

Each client imports with its default settings. An error is the largest angle between where the nose
or the top points in the client's world and where it points on Quatlab's screen.

It needs npm, and Python 3.11 for Blender's `bpy`. Both clients are installed under `--folder`.
"""

import argparse
import itertools
import json
import shutil
import subprocess
import sys
import tempfile
import venv
from collections import defaultdict
from pathlib import Path

import code_checks
import numpy as np
import script_checks
from code_checks import WORLDS, degrees_apart, nose_and_up

import quatcore as qc
from quatlab import formats
from quatlab.document import AXES, SOURCE, EulerOrder, Scene, Track, methods_for
from quatlab.document.scene import MODEL_NAMES
from quatlab.formats import WriteOptions, demos
from quatlab.output.motion import export
from quatlab.render.models import model_for

HERE = Path(__file__).parent
RECORD = HERE.parents[1] / "tests" / "formats" / "clients.json"
SAMPLES = 200
# Blender prints four decimals, which can be 0.01° off.
CODE_TOLERANCE_DEGREES = 0.02
Job = dict[str, object]


def scenes() -> list[Scene]:
    """Every demo, and a wild track in each set of axes."""
    chance = np.random.default_rng(0)
    orders = itertools.cycle(map(EulerOrder.parse, ("ZYX", "extrinsic XYZ", "ZXZ", "YXZ")))
    wild = []
    for axes, model in zip(AXES.values(), itertools.cycle(MODEL_NAMES[1:])):
        times, quats = np.cumsum(chance.uniform(0.1, 2, 8)), chance.normal(size=(8, 4))
        wild.append(
            Scene.lone("wild", Track(times, qc.normalize(quats), euler=next(orders)), axes, model)
        )
    return [*map(demos.demo, demos.NAMES), *wild]


def moving_nodes(path: Path) -> list[Job]:
    """The name and number of each node that a glTF file animates."""
    data = path.read_bytes()
    text = data[20 : 20 + int.from_bytes(data[12:16], "little")] if path.suffix == ".glb" else data
    document = json.loads(text)
    numbers = [channel["target"]["node"] for channel in document["animations"][0]["channels"]]
    return [{"node": document["nodes"][n]["name"], "number": n} for n in numbers]


def write_exports(folder: Path) -> list[tuple[Job, Scene, str]]:
    jobs, methods = [], tuple(methods_for(None))
    for number, scene in enumerate([*scenes(), *script_checks.swings()]):
        times, ways = (
            script_checks.sample_times(scene, SAMPLES),
            [scene.axes.forward, scene.axes.up],
        )
        for keys, suffix in zip(
            ("dense", "few"), (".glb", ".gltf")[:: (-1) ** number], strict=True
        ):
            path = folder / f"{number}-{keys}{suffix}"
            export(scene, path, WriteOptions(methods, keys=keys))
            job: Job = {"file": str(path), "kind": f"glTF {keys}", "times": times, "ways": ways}
            for node, method in zip(moving_nodes(path), methods, strict=True):
                jobs.append((job | node, scene, method))
        frames = np.arange(int(np.ptp(scene.track.times) * 30)) / 30
        for method in (*WriteOptions().methods, "euler", "squad"):
            path = folder / f"{number}-{method}.bvh"
            export(scene, path, WriteOptions((method,), fps=30, upright=True))
            jobs.append(
                ({"file": str(path), "kind": "BVH", "times": frames.tolist()}, scene, method)
            )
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


def largest_error(job: Job, scene: Scene, method: str, played: dict, world: np.ndarray) -> float:
    times, axes = np.array(job["times"]), scene.axes
    q = scene.track.curve(method)(times + scene.track.span[0] * ("node" not in job))
    if played["box"]:  # The vertices show that the nose is where the check takes it to be.
        points = qc.rotate(q[0], model_for(scene.model, axes).mesh.positions) @ axes.basis @ world
        if not np.allclose([points.min(axis=0), points.max(axis=0)], played["box"], atol=0.01):
            return np.inf
    return degrees_apart(nose_and_up(q, axes), np.array(played["poses"]) @ world.T)


def ask(command: list, folder: Path, **work: list) -> dict:
    """What a client makes of the `files`, `code` and `scripts`."""
    (folder / "jobs.json").write_text(json.dumps({"files": [], "code": [], "scripts": []} | work))
    (folder / "played.json").unlink(missing_ok=True)
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return json.loads((folder / "played.json").read_text())


def compare(options: argparse.Namespace, blender: list, folder: Path) -> int:
    """Run one script on each kind of target, and compare Blender's poses with a scene's."""
    scene = formats.read(options.scene).scene
    method, times = (
        options.method or scene.method or SOURCE,
        script_checks.sample_times(scene, 1000),
    )
    job = {"script": str(options.script.absolute()), "times": times}
    jobs = [job | {"target": target} for target in script_checks.TARGETS]
    report, failed = ask(blender, folder, scripts=jobs), False
    for job, ran in zip(jobs, report["keyed"], strict=True):
        error = script_checks.error(job, scene, method, ran)
        failed |= not error <= WriteOptions().tolerance_degrees
        frames = " ".join(f"{frame:g}" for frame in ran["frames"])
        print(
            f"{report['client']}, {job['target']}, {method}: largest error {error:.4f}°;", end=" "
        )
        print(f"{len(ran['frames'])} {ran['mode']} keys, at frames {frames}")
    return int(failed)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--folder", type=Path, default=Path(tempfile.gettempdir(), "quatlab-clients")
    )
    parser.add_argument("--record", action="store_true", help=f"keep the values in {RECORD.name}")
    parser.add_argument("--blender", type=Path, help="a Python that has another version of bpy")
    parser.add_argument("--script", type=Path, help="run only this script, against --scene")
    parser.add_argument("--scene", type=Path)
    parser.add_argument("--method", help="the script's method; default: the scene's")
    options = parser.parse_args()
    if bool(options.script) != bool(options.scene):
        parser.error("--script and --scene go together")
    folder = options.folder.absolute()
    folder.mkdir(parents=True, exist_ok=True)
    python = install(folder)
    blender = [(options.blender or python).absolute(), HERE.absolute() / "blender.py"]
    if options.script:
        return compare(options, blender, folder)
    jobs, scripts = write_exports(folder), script_checks.write_scripts(folder, scenes())
    failed, record = False, []
    for client, command in (("threejs", ["node", "three.mjs"]), ("blender", blender)):
        cases = code_checks.cases(client)
        work = {"files": [job for job, _, _ in jobs], "code": [case["code"] for case in cases]}
        report = ask(command, folder, **work, scripts=[job for job, _, _ in scripts])
        errors: dict[str, list[float]] = defaultdict(list)
        for job, played in zip(jobs, report["played"], strict=True):
            errors[job[0]["kind"]].append(largest_error(*job, played, WORLDS[client]))
        for job, ran in zip(scripts, report.get("keyed", ()), strict=client == "blender"):
            errors[f"script, {job[0]['target']}"].append(script_checks.error(*job, ran))
            for fault in script_checks.faults(*job, ran):
                failed = True
                print(fault)
        for case in itertools.starmap(code_checks.seen, zip(cases, report["ran"], strict=True)):
            errors["copy" if "axes" in case else "paste"].append(code_checks.error(case))
            record.append({"client": report["client"]} | case)
        for kind, found in errors.items():
            code = kind in ("copy", "paste")
            limit = CODE_TOLERANCE_DEGREES if code else WriteOptions().tolerance_degrees
            worst, excused = np.max(found), (client, kind) == ("blender", "glTF few")
            failed |= not (worst <= limit or excused)
            cases_and_error = f"{len(found):4} cases, largest error {worst:.4f}°"
            remark = " (its importer drops tangents)" * bool(excused and worst > limit)
            print(f"{report['client']:16}{kind:15}{cases_and_error}{remark}")
        if "issues" in report:
            failed |= bool(report["issues"])
            print(
                f"Khronos validator: {len(report['issues'])} errors and warnings",
                *report["issues"][:9],
            )
    if options.record:
        RECORD.write_text("[\n" + ",\n".join(map(json.dumps, record)) + "\n]\n")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
