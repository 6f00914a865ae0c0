"""Quatlab from a script and from a notebook."""

import base64
import io
import os
import subprocess
import sys
from datetime import datetime

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from PIL import Image
from scipy.spatial.transform import Rotation

import making
import quatlab as ql
from helpers import ROOT, assert_close, assert_same_rotation, wxyz
from making import saved

KEYS = Rotation.from_euler("z", [[0], [90]], degrees=True)
CALLER = """
import gc, signal, sys, quatlab
signal.signal(signal.SIGINT, print)
sys.excepthook = lambda *error: print(error)
state = lambda: (signal.getsignal(signal.SIGINT), sys.excepthook, gc.isenabled())
before, keys = state(), [[1, 0, 0, 0], [0, 0, 0, 1]]
{}
print(state() == before, "PySide6" in sys.modules)
"""


@pytest.fixture
def no_display(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)


def test_pictures_and_movies_need_no_display_and_leave_the_caller_alone(
    tmp_path, no_display, quatlab
):
    calls = "quatlab.draw([0, 1], keys, size=(320, 180)).save('a.png')\n"
    calls += "quatlab.animate([0, 1], keys, size=(64, 64), fps=4).save('a.gif')"
    said = subprocess.check_output([sys.executable, "-c", CALLER.format(calls)], cwd=tmp_path)
    assert said.split() == [b"True", b"False"]
    assert Image.open(io.BytesIO((tmp_path / "a.gif").read_bytes())).n_frames == 5
    saved(tmp_path, "a.csv", "time,w,x,y,z\n0,1,0,0,0\n1,0,0,0,1\n")
    command = [sys.executable, "-m", "quatlab", "render", "a.csv", "b.png", "--size", "320x180"]
    subprocess.run(command, cwd=tmp_path, check=True)
    assert (tmp_path / "a.png").read_bytes() == (tmp_path / "b.png").read_bytes()


@pytest.mark.skipif(sys.platform != "linux", reason="it finds the window with xdotool")
def test_show_opens_the_window_and_waits_for_it(display):
    script = CALLER.format("quatlab.show([0, 1], keys, title='Mine')")
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as caller:
        search = ["xdotool", "search", "--sync", "--onlyvisible", "--name", "^Mine"]
        window = subprocess.check_output(search, timeout=60).split()[0]
        assert caller.poll() is None
        for _ in range(60):
            subprocess.run(["xdotool", "windowfocus", window, "key", "ctrl+q"], capture_output=True)
            if subprocess.run(
                ["xdotool", "sleep", "0.3", "getwindowname", window], capture_output=True
            ).returncode:
                break
        assert caller.communicate(timeout=30)[0].split() == [b"True", b"False"]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_show_says_when_there_is_no_display(no_display):
    with pytest.raises(RuntimeError, match="no display"):
        ql.show([0, 1], KEYS)


@pytest.mark.parametrize("function", [ql.show, ql.draw, ql.animate])
@pytest.mark.parametrize(
    ("times", "quats", "more", "words"),
    [
        ([0, 0], KEYS, {}, "out of order"),
        ([0, 1, 2], KEYS, {}, "one for each time"),
        ([0, 1e13], KEYS, {}, "seconds"),
        ([0, 1], np.zeros((2, 4)), {}, "zero"),
        ([0, 1], np.full((2, 4), np.nan), {}, "NaN"),
        ([0, 1], np.ones((2, 3)), {}, "shape"),
        ([0, 1], np.ma.masked_equal(np.eye(4)[:2], 1), {}, "masked"),
        ([], [], {}, "at least one"),
        ([0, 1], None, {}, "missing"),
        ([0, 1], KEYS, {"methods": ["cubic"]}, "'cubic'"),
        ([0, 1], KEYS, {"model": "nothing.obj"}, "nothing.obj"),
    ],
)
def test_bad_arguments_raise_value_error(function, times, quats, more, words):
    with pytest.raises(ValueError, match=words):
        function(times, quats, **more)


def test_a_moment_must_lie_among_the_keys_which_may_have_pythons_dates():
    with pytest.raises(ValueError, match=r"from 0 to 1\.5 seconds"):
        ql.draw([datetime(2020, 1, 1), datetime(2020, 1, 1, 0, 0, 1, 500_000)], KEYS, time=9)
    with pytest.raises(ValueError, match="time must be a finite number"):
        ql.draw([0, 1], KEYS, time="a")


def test_a_plots_times_can_be_told_apart_when_they_count_from_1970(tmp_path):
    ql.draw([1.7e9, 1.7e9 + 2], KEYS, plot="speed").save(tmp_path / "a.svg")
    assert ">1700000001 s<" in (tmp_path / "a.svg").read_text("utf-8")


def test_load_gives_any_files_keys_and_logs_what_it_assumed(tmp_path, caplog):
    times, quats = ql.load(saved(tmp_path, "a.csv", "t,yaw,pitch,roll\n0,0,0,0\n2,90,0,0\n"))
    assert_close(times, [0, 2])
    assert_same_rotation(quats, wxyz(KEYS))
    assert "euler_order changes that" in caplog.text
    capture = saved(tmp_path, "a.bvh", making.BVH)
    assert not np.allclose(ql.load(capture, 1)[1], ql.load(os.fspath(capture))[1])
    assert len(ql.load(ROOT / "tests/fixtures/lesson-v1.quatlesson")[0]) == 2
    with pytest.raises(ValueError, match='quat_order="xyzw"'):
        ql.load(bare := saved(tmp_path, "b.csv", "0,0,0,0,1\n1,0,0,1,0\n"))
    assert ql.load(bare, quat_order="xyzw")[1][0].tolist() == [1, 0, 0, 0]
    assert ql.load(bare, columns=["time", *"xyzw"])[1][0].tolist() == [1, 0, 0, 0]
    with pytest.raises(FileNotFoundError):
        ql.load(tmp_path / "gone.csv")


def test_the_example_notebook_runs_in_a_kernel(no_display, tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(ROOT / "docs/notebook.ipynb", 4)
    NotebookClient(notebook, timeout=120).execute()
    picture, words, movie = (cell.outputs[0] for cell in notebook.cells if "outputs" in cell)
    assert Image.open(io.BytesIO(base64.b64decode(picture.data["image/png"]))).size == (960, 480)
    assert "squad jumps by 0 " in words.text
    gif = base64.b64decode(movie.data["text/html"].split("base64,")[1].split('"')[0])
    assert Image.open(io.BytesIO(gif)).n_frames == 31
