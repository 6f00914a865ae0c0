"""Remakes every picture in docs/images: `python tools/pictures.py`.

It needs a display, or `xvfb-run -a -s "-screen 0 1600x1000x24"`.
"""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtTest import QTest

from quatlab.document import Pose, Track
from quatlab.document.mesh import merge
from quatlab.document.programs import new_scene
from quatlab.formats import Opened, demos, models
from quatlab.lessons import files
from quatlab.lessons.lesson import LessonPosition
from quatlab.output.film import Film
from quatlab.output.subjects import SceneSubject
from quatlab.output.worker import draw_in_subprocess
from quatlab.render.shapes import ball, lathe, rod
from quatlab.state.gimbal.simulator import CONTROLS
from quatlab.state.layout import FINDINGS, JOINTS
from quatlab.ui.settings import Settings
from quatlab.ui.shell.application import dispose, start_qt
from quatlab.ui.shell.window import MainWindow
from quatlab.views import VIEWS, CompareOptions, Shot

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"


def draw_views() -> None:
    opening, smooth = demos.demo(demos.OPENING), CompareOptions(("slerp", "squad", "spline"))
    for name, subject, size in (
        ("four-ways.gif", SceneSubject(Shot(opening, 0), plot="speed"), (880, 440)),
        (
            "gimbal-lock.png",
            SceneSubject(Shot(demos.demo("through-lock"), 2), "gimbal"),
            (1100, 480),
        ),
        (
            "space.png",
            SceneSubject(Shot(opening, 3, camera=VIEWS["space"].camera, compare=smooth), "space"),
            (1100, 480),
        ),
    ):
        draw_in_subprocess(Film(subject, size, fps=20), IMAGES / name)


def photograph(window: MainWindow, name: str) -> None:
    QTest.qWait(700)
    window.screen().grabWindow(window.winId()).save(str(IMAGES / name))


def photograph_window(home: Path) -> None:
    window = MainWindow(Opened(demos.demo("five-faults")), Settings(home))
    session = window.session
    window.welcome.wanted.set(False)
    window.appearance.choice.set("dark")
    window.resize(1280, 720)
    window.show()

    session.playback.pause()
    session.playback.seek(session.editor.scene.value.still_time)
    session.layout.show(FINDINGS)
    photograph(window, "compare.png")

    next(w for w in window.workspaces if w.view == "gimbal").enter()
    session.poser.hold(Pose.from_degrees((-90, 90, 0), session.poser.euler.value))
    session.simulator.press(next(control for control in CONTROLS if control.key == "A"))
    QTest.qWait(600)
    session.simulator.busy.set(False)
    photograph(window, "gimbal.png")

    session.open(Opened(demos.demo("raised-arm")))
    next(w for w in window.workspaces if w.view == "compare").enter()
    session.layout.show(JOINTS)
    session.playback.pause()
    session.playback.seek(1.5)
    photograph(window, "character.png")

    session.course.go(LessonPosition(files.built_in("quaternion-product"), 7))
    session.playback.pause()
    photograph(window, "lesson.png")
    window.close_unasked()
    dispose(window)


def sword(folder: Path) -> Path:
    """A file with the grip at its origin, and the blade along +Z."""
    blade = [(0.16, 0), (0.16, 0.05), (0.85, 0.04), (1, 0)]
    mesh = merge(
        lathe(blade, (0, 0, 1), "#cfd6e0", sides=4).moved(np.diag([0.3, 1, 1])),
        rod((0, 0, 1), -0.1, 0.14, 0.02, "#7a4a28"),
        rod((0, 1, 0), -0.13, 0.13, 0.018, "#d9a938").moved(shift=(0, 0, 0.15)),
        ball(0.035, "#d9a938").moved(shift=(0, 0, -0.12)),
    )
    with (folder / "sword.obj").open("w") as out:
        np.savetxt(out, np.hstack([mesh.positions, mesh.colours[:, :3]]), "v" + " %f" * 6)
        np.savetxt(out, mesh.triangles + 1, "f %d %d %d")
    return folder / "sword.obj"


def photograph_animating(home: Path) -> None:
    scene = new_scene("Sword swing", "blender")
    degrees = np.array([[0, 0, 0], [-55, 15, -40], [-85, 35, -10], [25, -20, 45], [45, -35, 75.0]])
    times = np.array([0, 10, 17, 25, 36]) / scene.fps
    track = Track(times, scene.track.euler.rotation(degrees), degrees, scene.track.euler)
    scene = replace(scene.with_track(track), model=models.read(sword(home))[0])
    window = MainWindow(Opened(scene), Settings(home))
    session = window.session
    window.resize(1280, 800)
    window.show()
    session.times.in_frames.set(True)
    next(w for w in window.workspaces if w.view == "animate").enter()
    session.times.go_to(times[3], times == times[3])
    photograph(window, "animate.png")
    session.poser.method.set("squad")
    session.playback.seek(times[1])
    QTest.qWait(700)
    view = window.viewport
    place = view.mapTo(window, view.rect().topLeft())
    area = *place.toTuple(), *view.size().toTuple()
    window.screen().grabWindow(window.winId(), *area).save(str(IMAGES / "tangent.png"))
    window.close_unasked()
    dispose(window)


if __name__ == "__main__":
    draw_views()
    application = start_qt()
    with tempfile.TemporaryDirectory() as folder:
        photograph_window(Path(folder))
        photograph_animating(Path(folder))
