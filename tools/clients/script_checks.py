"""Blender scripts for Blender to run, and what it should make of them."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from code_checks import WORLDS, degrees_apart, nose_and_up

from quatlab.document import AXES, METHODS, EulerOrder, Scene, Track, methods_for
from quatlab.document.curves.eases import EASES
from quatlab.document.curves.slopes import HANDLES
from quatlab.formats import WriteOptions
from quatlab.output.motion import export

TARGETS = ("empty", "object", "bone")
SAMPLES = 150
# From a glTF file, Blender takes this long over a jump.
JUMP_SECONDS = 0.0011
MOST_SWING_KEYS = 16
SWING_FRAMES = (0, 10, 16, 22, 36)
SWING_DEGREES = ((0, 0, 0), (-40, -55, 20), (10, 20, -15), (85, 50, -60), (60, 10, -20))


def swings() -> Iterator[Scene]:
    """A five-key sword swing in each set of axes: plain, with shaped tangents, and with eases."""
    chance, degrees = np.random.default_rng(2), np.array(SWING_DEGREES, float)
    orders = ("ZYX", "extrinsic XYZ", "YXZ", "extrinsic ZXY", "XZY", "extrinsic YZX")
    eulers, rates = (
        itertools.cycle(map(EulerOrder.parse, orders)),
        itertools.cycle((24, 30 / 1.001)),
    )
    kinds = [HANDLES.index(name) for name in ("aligned", "broken", "flat", "linear", "automatic")]
    shapes = {
        "plain": {},
        "shaped": {
            "handles": np.resize(kinds, (5, 3)),
            "slopes": np.repeat(chance.uniform(-200, 200, (5, 1, 3)), 2, axis=1),
            "velocities": chance.uniform(-2, 2, (5, 2, 3)),
        },
        "eased": {"eases": _eases("anticipate", "in", "overshoot", "in-out")},
        "held": {"eases": _eases("out", "hold", (0.9, 0.1, 0.3, 0.8), "hold")},
    }
    for axes, (name, shape) in itertools.product(AXES.values(), shapes.items()):
        euler, fps = next(eulers), next(rates)
        track = Track(np.array(SWING_FRAMES) / fps, euler.rotation(degrees), degrees, euler)
        yield Scene.lone(f'{name} "swing" \\ é', replace(track, **shape), axes, fps=fps)


def _eases(*eases: str | tuple[float, ...]) -> np.ndarray:
    return np.array([*(EASES.get(ease, ease) for ease in eases), [np.nan] * 4])


def sample_times(scene: Scene, count: int) -> list[float]:
    """Random times, and those of the keys but for the last, where a player may loop."""
    chance = np.random.default_rng(1)
    anywhere = chance.uniform(*scene.track.span, count)
    for jump in scene.track.times[1:][scene.track.held_segments]:
        anywhere = anywhere[np.abs(jump - anywhere) > JUMP_SECONDS]
    return np.sort(np.append(anywhere, scene.track.times[:-1][:count])).tolist()


def write_scripts(folder: Path, others: list[Scene]) -> list[tuple[dict, Scene, str]]:
    """Every method of every swing, and two of each of the `others`, on each target in turn."""
    work = [(scene, method, "few") for scene in swings() for method in methods_for(None)]
    work += [(scene, method, "few") for scene in others for method in ("euler-cubic", "squad")]
    work += [(scene, "spline", "dense") for scene in itertools.islice(swings(), 4)]
    jobs = []
    for number, (scene, method, keys) in enumerate(work):
        path = folder / f"script-{number}.py"
        export(scene, path, WriteOptions((method,), keys=keys))
        job = {"script": str(path), "target": TARGETS[number % 3], "keys": keys}
        jobs.append((job | {"times": sample_times(scene, SAMPLES)}, scene, method))
    return jobs


def error(job: dict, scene: Scene, method: str, ran: dict) -> float:
    shown = nose_and_up(scene.track.curve(method)(np.array(job["times"])), scene.axes)
    return degrees_apart(shown, np.array(ran["poses"]) @ WORLDS["blender"].T)


def faults(job: dict, scene: Scene, method: str, ran: dict) -> list[str]:
    """What is wrong with the keys and names that Blender has, whatever its poses."""
    frames, few = np.array(ran["frames"]), job["keys"] == "few"
    kind = scene.title.partition(' "swing"')[0] if '"swing"' in scene.title else None
    angles = few and METHODS[method].uses_angles and not scene.track.euler.repeats
    exact = angles and (method == "euler" or kind in ("plain", "shaped"))
    own = np.abs(frames - scene.track.times[:, None] * scene.fps).min(axis=1) < 1e-3
    wanted = {
        "the scene's name": ran["action"] == scene.title,
        "its frame rate": np.isclose(ran["fps"], scene.fps),
        "the target's other curves": ran["kept"],
        "the right kind of curve": (ran["mode"] != "QUATERNION") == angles,
        "the user's keys": own.all(),
        "no other keys": not exact or len(frames) == len(scene.track),
        "few keys": not (kind and few) or len(frames) <= MOST_SWING_KEYS,
        "keys on whole frames": not (kind and few) or (frames == frames.round()).all(),
    }
    name = f"{Path(job['script']).name}, {scene.title}, {method}, {len(frames)} keys"
    return [f"{name}: lacks {what}" for what, there in wanted.items() if not there]
