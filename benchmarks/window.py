"""The window beside a plain pyqtgraph one, and beside itself on small scenes."""

import compileall
import json
import sys
import time
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np

import quatcore as qc
import quatlab
from files import bumpy_ball
from quatlab.arrays import FloatArray
from quatlab.document.methods import CLASSIC_FOUR
from quatlab.formats import demos
from quatlab.render.camera import DISTANCE
from quatlab.render.models import model_for
from timing import Row, apart, milliseconds

_PLAY_SECONDS = 3
# As in `ui.ticker.follow_playhead`.
_CURSOR_MILLISECONDS = 30


def playback_rows(folder: Path) -> Iterator[Row]:
    """Both sides count their plot's paints too, which shows that they were given the same work."""
    baseline = "baseline.py", _baseline_scene(folder), "play"
    (scenery := folder / "scenery.json").write_text(json.dumps(apart("driven.py", "scenery")))
    for title, wait, extras, target in (
        ("playback, equal work", _CURSOR_MILLISECONDS, [scenery], 2.5),
        ("  with the plot's cursor on every frame", 0, [scenery], None),
        ("  beside the models and plot alone", _CURSOR_MILLISECONDS, [], None),
    ):
        timing = _PLAY_SECONDS, wait
        runs = [
            [apart("driven.py", "compare", *timing), apart(*baseline, *timing, *extras)]
            for _ in range(5)
        ]
        (ours, our_plot), (theirs, their_plot) = np.median(runs, axis=0)
        detail = f"{ours:.0f} beside {theirs:.0f} fps; plot {our_plot:.0f} beside {their_plot:.0f}"
        yield Row(title, "four GLViewWidgets", ours / theirs, target, True, detail)
    runs = [
        [*apart("driven.py", "without_rasterising"), apart("driven.py", "compare", *timing)[0]]
        for _ in range(5)
    ]
    python, empty, full = np.median(runs, axis=0)
    for title, seconds in (
        ("a frame with nothing rasterised", 1 / empty),
        ("painting in it", python),
    ):
        detail = milliseconds(seconds, 1 / full)
        yield Row(f"  {title}", "the whole frame", seconds * full, detail=detail)


def dragging_rows() -> Iterator[Row]:
    for what, keys in product(("key", "tangent", "graph key", "graph tangent"), (10, 10_000)):
        runs = [apart("driven.py", "drag", keys, what) for _ in range(5)]
        drag, play = sorted(runs, key=lambda run: run[0] / run[1])[len(runs) // 2]
        title = f"dragging a {what}, {keys:,} keys"
        yield Row(title, "playback", drag / play, 2, detail=milliseconds(drag, play))


def rows(folder: Path, memory_seconds: float) -> Iterator[Row]:
    for package in (qc, quatlab):  # As pip does for the peer.
        compileall.compile_dir(package.__path__[0], quiet=1)
    scene = _baseline_scene(folder)

    def launch(*args: object) -> float:
        start = time.time()
        return float(apart(*args, "launch") - start)

    first, second = np.min(
        [(launch("driven.py"), launch("baseline.py", scene)) for _ in range(12)], axis=0
    )
    yield Row(
        "launch to first frame",
        "four GLViewWidgets",
        first / second,
        1.25,
        detail=milliseconds(first, second),
    )
    few, many = 1 / _in_turn("play", 10, 1_000_000)
    yield Row(
        "a playback frame, a million keys",
        "10 keys",
        many / few,
        1.2,
        detail=milliseconds(many, few),
    )
    few, many = _in_turn("scrub", 10, 1_000_000)
    yield Row("scrubbing, a million keys", "10 keys", many / few, detail=milliseconds(many, few))
    for title, args in (
        ("a playback frame, 1.3 million triangles", ("large_model", bumpy_ball(folder, 1_300_000))),
        ("a frame of the turning Julia set", ("julia",)),
    ):
        rough, full = apart("driven.py", *args)
        yield Row(title, "full quality", rough / full, detail=milliseconds(rough, full))
    if sys.platform == "linux":
        for title, args in (
            (f"memory after {memory_seconds:g} s of playback", ("long_play", memory_seconds)),
            ("memory after 100 more changes of each kind", ("changes", bumpy_ball(folder, 30_000))),
        ):
            before, after = apart("driven.py", *args)
            yield Row(
                title, "before", after / before, 1.05, detail=f"{after:.0f} beside {before:.0f} MB"
            )


def _in_turn(scenario: str, *key_counts: int) -> FloatArray:
    runs = [[apart("driven.py", scenario, count) for count in key_counts] for _ in range(3)]
    return np.median(runs, axis=0)


def _baseline_scene(folder: Path) -> Path:
    """The same mesh and motions, worked out beforehand so that the baseline does no mathematics."""
    scene = demos.demo(demos.OPENING)
    track, mesh = scene.track, model_for(scene.model, scene.axes).mesh
    times = np.linspace(*track.span, 900)
    *layout, lens = apart("driven.py", "layout")
    np.savez(
        path := folder / "scene.npz",
        layout=layout,
        distance=DISTANCE,
        fov=2 * np.arctan(1 / lens),
        positions=mesh.positions,
        triangles=mesh.triangles,
        colours=np.pad(mesh.colours[:, :3], ((0, 0), (0, 1)), constant_values=1),
        matrices=[qc.gl.model_matrix(track.curve(method)(times)) for method in CLASSIC_FOUR],
        speeds=[track.speed(method, times) for method in CLASSIC_FOUR],
        seconds=times[-1],
    )
    return path
