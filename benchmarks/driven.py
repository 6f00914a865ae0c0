"""Quatlab's real window, driven for one measurement: `driven.py SCENARIO [NUMBER]`."""

import gc
import json
import os
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any


def finish(result: object) -> None:
    print(json.dumps(result), flush=True)
    os._exit(0)


def launch() -> None:
    """As the `quatlab` command does, until both the view and the plot have been painted."""
    from quatlab.cli import main

    gc.disable()  # The command does this before it imports the window.
    from PySide6.QtCore import QTimer

    from quatlab.ui.timeline.plot import TimePlot
    from quatlab.ui.viewport.surface import Surface

    def painted() -> None:
        if frames and plot_frames:
            QTimer.singleShot(0, lambda: finish(time.time()))

    frames = timings(Surface, "paintGL", painted)
    plot_frames = timings(TimePlot, "paintEvent", painted)
    main([])


def timings(kind: type, method: str, then: Callable[[], object] = lambda: None) -> list[float]:
    """A list that gains the seconds taken by each later call of the method."""
    original, seconds = getattr(kind, method), []

    def timed(*args: object) -> None:
        start = time.perf_counter()
        original(*args)
        seconds.append(time.perf_counter() - start)
        then()

    setattr(kind, method, timed)
    return seconds


class Driven:
    def __init__(self, keys: int = 0, model: str = "") -> None:
        from dataclasses import replace

        from quatlab.formats import Opened, demos, models
        from quatlab.ui.settings import Settings, home_folder
        from quatlab.ui.shell import application
        from quatlab.ui.shell.window import MainWindow

        scene = demos.demo(demos.OPENING)
        scene = scene.with_track(recording(keys)) if keys else scene
        scene = replace(scene, model=models.read(Path(model))[0]) if model else scene
        self.qt = application.start_qt()
        self.window = MainWindow(Opened(scene), Settings(home_folder()))
        self.session = self.window.session
        self.window.welcome.wanted.set(False)
        self.window.resize(1280, 800)
        self.window.show()
        self.surface = self.window.viewport.surface
        self.session.playback.pause()
        while self.session.findings.value is None:
            self.frame()

    def frame(self, change: Callable[[], object] = lambda: None) -> float:
        """The seconds from a change until it has been drawn."""
        start, drawn = time.perf_counter(), self.surface.frames_drawn
        change()
        self.window.viewport.redraw()
        while self.surface.frames_drawn == drawn:
            self.qt.processEvents()
        self.qt.processEvents()
        return time.perf_counter() - start

    def play(self, seconds: float, started: Callable[[], object] = lambda: None) -> float:
        """Frames a second, with the playhead moved as often as the window can follow."""
        self.session.playback.play()
        for _ in range(10):
            self.frame(self.session.playback.tick)
        started()
        start, drawn = time.perf_counter(), self.surface.frames_drawn
        while time.perf_counter() < start + seconds:
            self.frame(self.session.playback.tick)
        return (self.surface.frames_drawn - drawn) / (time.perf_counter() - start)

    def megabytes(self) -> float:
        from PySide6.QtCore import QEvent

        self.qt.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.collect()
        return (
            int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6
        )


def recording(count: int) -> Any:
    """A tumbling motion, with ten keys a second apart or many at 200 a second."""
    import numpy as np

    import quatcore as qc
    from quatlab.document import Track

    times = np.arange(count) / (1 if count < 100 else 200)
    return Track(times, qc.from_euler(np.sin(np.outer(times, [0.71, 0.53, 0.97])) * [2, 1, 1.5]))


def layout() -> list[float]:
    """For the baseline: the view's width and height, the plot's height, and a pane's lens."""
    driven = Driven()
    size = driven.surface.size().toTuple()
    lens = driven.window.pointer.picture(size).panes[0].projection[0, 0]
    return [*size, driven.window.timeline.plot.height(), float(lens)]


def scenery() -> list[dict[str, object]]:
    """For the baseline: what each pane draws besides its model, in motion."""
    import numpy as np

    from quatlab.render import Text

    driven, found = Driven(), []
    panes = driven.window.pointer.picture(driven.surface.size().toTuple()).panes
    for pane, compass in zip(panes[::2], panes[1::2], strict=True):
        corner, arms = np.array(pane.rect[:2]), compass.strokes[0].lines.ends
        labels = [item for item in pane.flat + compass.flat if isinstance(item, Text)]
        places = [(t.x, t.y) - np.multiply(t.anchor, t.extent) - corner for t in labels]
        texts = [
            [t.text, *at, t.colour, t.size, t.bold] for t, at in zip(labels, places, strict=True)
        ]
        ends = np.concatenate([(s.lines.coarse or s.lines).ends for s in pane.strokes])
        found.append(
            {
                "view": pane.view.tolist(),
                "projection": pane.projection.tolist(),
                "background": pane.background,
                "ends": ends.tolist(),
                "texts": texts,
                "compass": [
                    [*(compass.project(arm[:, :3]) - corner).tolist(), arm[0, 3:6].tolist()]
                    for arm in arms
                ],
            }
        )
    return found


def compare(seconds: str, cursor_milliseconds: str) -> list[float]:
    """Paints a second of the view and of the plot. With 0 ms, its cursor moves on every frame."""
    from quatlab.ui.timeline.plot import TimePlot

    plot_frames, driven = timings(TimePlot, "paintEvent"), Driven()
    now, cursor = driven.session.playback.time, driven.window.timeline.plot.playhead
    if not int(cursor_milliseconds):
        now.connect(lambda: cursor.setValue(now.value))
    return [driven.play(float(seconds), plot_frames.clear), len(plot_frames) / float(seconds)]


def play(keys: str) -> float:
    return Driven(int(keys)).play(4)


def play_file(path: str) -> float:
    """With no path, the opening demo. The side panel is closed, so that the panes are as large."""
    from quatlab import formats

    driven = Driven()
    if path:
        driven.session.open(formats.read_whole(Path(path)))
        while driven.session.joints.survey is None:
            driven.frame()
    driven.window.side.hide()
    return driven.play(4)


def scrub(keys: str) -> float:
    """The mean seconds of a frame while the playhead is dragged from end to end."""
    driven = Driven(int(keys))
    playback = driven.session.playback
    end = playback.span.value[1]
    return statistics.mean(
        driven.frame(lambda i=i: playback.seek(end * i / 300)) for i in range(300)
    )


def without_rasterising() -> list[float]:
    """With draw calls clipped to nothing: the seconds of painting the view, and frames a second."""
    from quatlab.ui.viewport import surface

    # isort: split
    from OpenGL import GL
    from OpenGL.raw.GL.VERSION import GL_1_1 as raw

    times, driven, scissor = timings(surface.Surface, "paintGL"), Driven(), GL.glScissor
    GL.glScissor, raw.glDrawElements = lambda *_: scissor(0, 0, 0, 0), lambda *_: None
    rate = driven.play(3, times.clear)
    return [statistics.median(times), rate]


def drag(keys: str, what: str) -> list[float]:
    """The mean seconds of a frame of dragging `what`, and of one of playback in Compare."""
    driven = Driven(int(keys))
    playback = 1 / driven.play(2)
    return [dragged(driven, what), playback]


def dragged(driven: Driven, what: str) -> float:
    import numpy as np

    from quatlab.document.editing import edits, shaping
    from quatlab.ui.graph import changes

    session = driven.session
    editor, track = session.editor, session.editor.track
    key, gap = len(track) // 2, track.times[1]
    session.playback.stop_at(time := track.times[key])
    editor.select(np.arange(len(track)) == key)
    keys, dot = editor.keys, editor.keys.selected[:, None] & (np.arange(3) == 0)
    method, change = {
        "key": ("euler", lambda s: edits.shift(keys, s * gap)),
        "tangent": ("squad", lambda s: shaping.set_velocity(keys, "squad", key, 1, [s, 0.5, 0])),
        "graph key": ("euler", lambda s: changes.moved(keys, dot, key, time + s * gap, 20 * s)),
        "graph tangent": ("euler-cubic", lambda s: shaping.set_slope(keys, key, 0, 1, 50 * s)),
    }[what]
    if what.startswith("graph"):  # Its keys can be taken hold of only when they are apart.
        session.layout.workspaces[-1].enter()
        session.times.visible.set((time - 5 * gap, time + 5 * gap))
    session.poser.method.set(method)
    for _ in range(20):
        driven.frame()
    return statistics.mean(
        driven.frame(lambda s=s: editor.preview("Drag", change(s)))
        for s in np.linspace(-0.4, 0.4, 150)
    )


def long_play(seconds: str) -> list[float]:
    driven = Driven(100_000)
    driven.play(10)
    before = driven.megabytes()
    driven.play(float(seconds))
    return [before, driven.megabytes()]


def changes(model: str) -> list[float]:
    """Memory after a hundred changes of scene, model and workspace, and after a hundred more."""
    from quatlab.document import Scene
    from quatlab.document.scene import MODEL_NAMES
    from quatlab.formats import Opened, models

    driven, sizes = Driven(), []
    session = driven.session
    for i in range(200):
        driven.frame(lambda: session.open(Opened(Scene.lone("", recording(20_000)))))
        chosen = MODEL_NAMES[i % 5] if i % 5 < 4 else models.read(Path(model))[0]
        driven.frame(lambda m=chosen: session.editor.edit("Model", model=m))
        driven.frame(lambda i=i: session.layout.workspaces[i % 4].enter())
        for _ in range(2 * (i % 4 == 3)):
            driven.frame(lambda: session.course.turn_page(1))
        if i % 100 == 99:
            sizes.append(driven.megabytes())
    return sizes


def julia() -> list[float]:
    from quatlab.lessons import files
    from quatlab.lessons.lesson import LessonPosition

    driven = Driven()
    driven.session.course.go(LessonPosition(files.built_in("julia"), 1))
    return _rough_and_full(driven)


def large_model(path: str) -> list[float]:
    return _rough_and_full(Driven(model=path))


def _rough_and_full(driven: Driven) -> list[float]:
    """The seconds of a frame in motion, which draws less, and of one in full quality."""
    from timing import best_times

    return [1 / driven.play(3), *best_times(driven.surface.grab_picture, rounds=3)]


if __name__ == "__main__":
    finish(globals()[sys.argv[1]](*sys.argv[2:]))
