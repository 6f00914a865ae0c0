"""The program in a process of its own, on machines that lack something."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtGui import QImage

from quatlab.render.shot import CompareOptions
from quatlab.render.theme import DARK
from seeing import coloured, pixels_of

pytestmark = pytest.mark.skipif(not sys.platform.startswith("linux"), reason="needs Mesa and X11")
OLD_GL = {"MESA_GL_VERSION_OVERRIDE": "2.1", "LIBGL_ALWAYS_SOFTWARE": "1"}


def python(*args, cwd=None, **changes):
    env = {k: v for k, v in (os.environ | changes).items() if v is not None}
    command = [sys.executable, *map(str, args)]
    return subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True, timeout=120)


def headless(*args, **changes):
    nothing = dict.fromkeys(["DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"])
    return python("-m", "quatlab", *args, **nothing | changes)


def test_render_needs_no_display(tmp_path):
    out = tmp_path / "ünï code.png"
    result = headless("render", "--demo", "four-ways", out, "--size", "1000x600", "--time", "1")
    assert (result.returncode, result.stderr) == (0, "")
    pixels = pixels_of(QImage(str(out)))
    assert pixels.shape == (600, 1000, 3)
    options = CompareOptions()
    for method, rect in zip(options.methods, options.rects(1000, 600), strict=True):
        pane = pixels[round(rect.y) + 50 : round(rect.bottom), round(rect.x) : round(rect.right)]
        assert coloured(pane, DARK.methods[method]).sum() > 300


def test_with_no_display_the_bare_command_draws_a_picture_and_overwrites_none(tmp_path):
    (tmp_path / "quatlab-picture.png").write_text("mine")
    result = headless(cwd=tmp_path)
    assert result.returncode == 0
    assert "no display" in result.stderr
    assert QImage(result.stdout.strip()).width() == 1280
    assert Path(result.stdout.strip()).parent == tmp_path
    assert (tmp_path / "quatlab-picture.png").read_text() == "mine"


def test_a_picture_that_cannot_be_written_is_reported(tmp_path):
    result = headless("render", "--demo", "four-ways", tmp_path / "nowhere" / "a.png")
    assert result.returncode == 2
    assert "its folder does not exist" in result.stderr


def test_doctor_reports_the_driver_or_the_remedy():
    healthy, old = headless("doctor"), headless("doctor", **OLD_GL)
    assert (healthy.returncode, old.returncode) == (0, 1)
    assert "Core Profile" in healthy.stdout
    assert "OpenGL 3.3" in old.stdout
    assert "Update the graphics driver" in old.stdout


def test_without_opengl_3_3_the_window_explains_the_remedy(qapp):
    script = """
from quatlab.formats import Opened, demos
from quatlab.ui.application import MainWindow, Settings, Workbench, home_folder, start_qt
application = start_qt()
window = MainWindow(Workbench(Opened(demos.demo("four-ways"))), Settings(home_folder()))
window.show()
application.processEvents()
print(window.viewport.explanation.isVisible(), window.viewport.explanation.text())
"""
    result = python("-c", script, **OLD_GL)
    assert result.returncode == 0, result.stderr
    assert result.stdout.startswith("True Quatlab draws with OpenGL 3.3")
    assert "Update the graphics driver" in result.stdout
