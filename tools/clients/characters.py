"""Checks whole characters against three.js, the Khronos validator and Blender.

    python tools/clients/characters.py FILE_OR_FOLDER ...

It plays every clip of each BVH and glTF file in three.js, beside Quatlab. Then it runs `fix` and
`export --all` on the file, and plays what they write beside the original. A distance is a share of
the character's size. It installs the clients as `check.py` does.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from check import HERE, ask, install
from scipy.spatial import KDTree

import quatcore as qc
from quatlab import formats
from quatlab.document import SOURCE, Scene
from quatlab.document.axes import Y_UP
from quatlab.document.programs import PROGRAMS
from quatlab.document.rig.posing import Poses

REDUCED_DEGREES, EXACT_DEGREES, SCRIPT_DEGREES = 1.0, 0.01, 0.1
NEAR, UNUSED = 1e-4, "UNUSED_OBJECT"
MOMENTS = 25


@dataclass(frozen=True)
class Take:
    """One clip of one file."""

    path: Path
    scene: Scene
    clip: int

    def __str__(self) -> str:
        return f"{self.path.name} {self.scene.rig.clips[self.clip].name}"[:44].ljust(45)

    @property
    def job(self) -> dict:
        clip = self.scene.rig.clips[self.clip]
        if self.path.suffix == ".bvh":  # On its frames: a BVH does not say what lies between.
            frames = np.unique(np.linspace(0, len(clip.densest) - 2, MOMENTS).astype(int))
            return {"times": clip.densest.times[frames].tolist(), "frames": frames.tolist()}
        times = np.linspace(*clip.span, MOMENTS + 1)[:-1] + np.ptp(clip.span) / 997
        action = clip.name if len(self.scene.rig.clips) > 1 and self.is_skinned else ""
        return {"times": times.tolist(), "clip": self.clip, "action": action}

    @property
    def is_skinned(self) -> bool:
        return b'"skins"' in self.path.read_bytes()

    @property
    def world(self) -> np.ndarray:
        rig = self.scene.rig
        return Poses(rig.skeleton, rig.clips[self.clip], SOURCE).matrices(self.job["times"])

    @property
    def size(self) -> float:
        return max(float(np.ptp(self.world[0, :, :3, 3], axis=0).max()), 1.0)


def apart(ours: np.ndarray, theirs: np.ndarray) -> float:
    """The farthest that a point of either set is from the other set."""
    return max(KDTree(a).query(b)[0].max() for a, b in ((ours, theirs), (theirs, ours)))


def degrees(a: dict, b: dict) -> float:
    """The most that a bone's turn in its parent differs."""
    pairs = [(a["turns"][name], b["turns"][name]) for name in a["turns"]]
    return float(np.degrees(max(qc.angle_between(*pair).max() for pair in pairs)))


def run(*arguments: object) -> None:
    command = [sys.executable, "-m", "quatlab", *map(str, arguments)]
    subprocess.run(command, check=True, capture_output=True)


def copies(path: Path, folder: Path) -> dict[str, tuple[Path, float]]:
    """Each mended copy, and by how many degrees it may differ."""
    made = {}
    for flags in ("", "--reorder", f"--reduce {REDUCED_DEGREES:g}"):
        if flags != "--reorder" or path.suffix == ".bvh":
            out = folder / f"{path.stem}-{len(made)}{path.suffix}"
            run("fix", path, out, *flags.split())
            made[f"fix {flags}"] = out, REDUCED_DEGREES if "reduce" in flags else EXACT_DEGREES
    return made


Result = tuple[str, float, float]
"""What was compared, the difference, and its limit."""


def in_threejs(take: Take, made: dict, folder: Path) -> Iterator[Result]:
    files = {"": take.path} | {name: out for name, (out, _) in made.items()}
    if take.path.suffix == ".bvh":
        files["export --all .glb"] = folder / f"{take.path.stem}.glb"
        run("export", take.path, files["export --all .glb"], "--all")
    jobs = [take.job | {"file": str(file), "clip": take.clip} for file in files.values()]
    first, *others = ask(["node", "characters.mjs"], folder, files=jobs)["played"]
    world, skin = take.world, take.scene.rig.skin
    places = np.array(first["places"])
    yield "three.js: joints", np.abs(places - world[..., :3, 3]).max() / take.size, NEAR
    if skin:
        pairs = zip(map(skin.positions, world), map(np.array, first["vertices"]), strict=True)
        yield "three.js: vertices", max(apart(*pair) for pair in pairs) / take.size, NEAR
    for name, played in zip(list(files)[1:], others, strict=True):
        copied, theirs = name in made, np.array(played["places"])[:, : places.shape[1]]
        if files[name].suffix != ".bvh":
            # The validator remarks on a new skeleton's skin, which no mesh uses.
            new = Counter(played["issues"]) - Counter(first["issues"] if copied else [UNUSED])
            yield f"Khronos: {name} {' '.join(new)}", new.total(), 0
        if "reduce" not in name:
            change = np.eye(3) if copied else Y_UP.basis @ take.scene.axes.basis.T
            yield f"three.js: {name}", np.abs(theirs @ change - places).max() / take.size, NEAR


def in_blender(take: Take, made: dict, folder: Path, blender: list) -> Iterator[Result]:
    jobs = [{"file": str(file)} for file in (take.path, *(out for out, _ in made.values()))]
    if take.clip == 0 and (take.path.suffix == ".bvh" or take.is_skinned):
        script = folder / f"{take.path.stem}.py"
        run("export", take.path, script, "--all")
        jobs += [jobs[0] | {"script": str(script)}, {"script": str(script), "action": ""}]
    first, *others = ask(blender, folder, files=[take.job | job for job in jobs])["played"]
    for (name, (_, limit)), played in zip(made.items(), others, strict=False):
        yield f"Blender: {name}, °", degrees(first, played), limit
    skeleton = take.scene.rig.skeleton
    ours = take.world[..., :3, 3] @ PROGRAMS["blender"].change(take.scene.axes).T
    for name, played in zip(("the import", "a new armature"), others[len(made) :], strict=False):
        if name == "the import" and take.path.suffix == ".bvh":
            yield f"Blender: script, on {name}, °", degrees(first, played), SCRIPT_DEGREES
        else:  # Blender plays a glTF's keys by lerp, so its own import is no measure.
            places = np.stack([played["places"][skeleton.names[n]] for n in skeleton.joints], 1)
            gap = np.abs(places - ours[:, skeleton.joints]).max() / take.size
            yield f"Blender: script, on {name}", gap, np.radians(SCRIPT_DEGREES)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument(
        "--folder", type=Path, default=Path(tempfile.gettempdir(), "quatlab-clients")
    )
    options = parser.parse_args()
    folder, failed = options.folder.absolute(), False
    folder.mkdir(parents=True, exist_ok=True)
    blender = [install(folder), HERE.absolute() / "characters_blender.py"]
    shutil.copy(HERE / "characters.mjs", folder)
    found = [p.absolute() for top in options.paths for p in (top, *sorted(top.rglob("*")))]
    for path in (p for p in found if p.suffix in (".bvh", ".glb", ".gltf")):
        scene, made = formats.read_whole(path, insist=True).scene, copies(path, folder)
        for take in (Take(path, scene, clip) for clip in range(len(scene.rig.clips))):
            results = *in_threejs(take, made, folder), *in_blender(take, made, folder, blender)
            for what, difference, limit in results:
                failed |= not difference <= limit
                verdict = "" if difference <= limit else f"  MORE THAN {limit:g}"
                print(f"{take}{what:40}{difference:9.2g}{verdict}", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
