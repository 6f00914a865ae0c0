import atexit
import ctypes
import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager, nullcontext
from pathlib import Path

import pytest
from hypothesis import settings

import quatlab.render.gpu

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    """pytest sets aside the filter that `formats.images` adds."""
    config.addinivalue_line("filterwarnings", "ignore::UserWarning:PIL.*")


@pytest.fixture(autouse=True)
def own_settings(tmp_path, monkeypatch):
    monkeypatch.setenv("QUATLAB_HOME", str(tmp_path / "home"))


@pytest.fixture(scope="session")
def display():
    """On Linux, a virtual screen of the tests' own. Without Xvfb they fail; they do not skip."""
    if not sys.platform.startswith("linux"):
        yield
        return
    read_end, write_end = os.pipe()
    command = ["Xvfb", "-displayfd", str(write_end), "-screen", "0", "1600x1000x24"]
    # The server ends itself when this process does: Qt cannot outlive its display.
    server = subprocess.Popen(
        [*command, "-nolisten", "tcp", "-terminate"],
        pass_fds=[write_end],
        stderr=subprocess.DEVNULL,
    )
    os.close(write_end)
    with os.fdopen(read_end) as pipe:
        number = pipe.readline().strip()
    assert number, "Xvfb did not start"
    server.returncode = 0
    os.environ.update(DISPLAY=f":{number}", QT_QPA_PLATFORM="xcb")
    # It ends with its last client, which must not be some test's own process.
    ctypes.CDLL("libxcb.so.1").xcb_connect(f":{number}".encode(), None)
    for name in ("WAYLAND_DISPLAY", "QT_SCALE_FACTOR"):
        os.environ.pop(name, None)
    with weston() if os.environ.get("QUATLAB_WESTON") else nullcontext():
        yield


@contextmanager
def weston():
    """A Wayland compositor in the virtual screen's corner, which takes its input from there."""
    flags = "--backend=x11-backend.so --use-pixman --width=1280 --height=800 --socket=wayland-0"
    # Not under pytest's folder, since a socket's path must be short.
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(XDG_RUNTIME_DIR=folder, XDG_CONFIG_HOME=folder)
        # While it fades in, it takes no clicks.
        Path(folder, "weston.ini").write_text("[shell]\nstartup-animation=none\n")
        server = subprocess.Popen(["weston", *flags.split()], stderr=subprocess.PIPE, text=True)
        atexit.register(server.terminate)  # No sooner: Qt cannot outlive its display.
        assert any("desktop-shell" in line for line in server.stderr), "Weston did not start"
        # Weston learns where the pointer is only when that comes in from outside.
        subprocess.run(["xdotool", "mousemove", "1500", "900"], check=True)
        os.environ.update(WAYLAND_DISPLAY="wayland-0", QT_QPA_PLATFORM="wayland")
        yield


@pytest.fixture(scope="session")
def qapp(display):
    from quatlab.ui.shell.application import start_qt

    return start_qt()


@pytest.fixture
def app(qtbot, tmp_path):
    """The real window on the opening demo, paused at its start."""
    from driving import Driver

    driver = Driver(qtbot, tmp_path / "home")
    yield driver
    driver.close()


@pytest.fixture
def quatlab(capsys):
    """Runs the command line in this process, and gives its status, output and messages."""
    from quatlab.cli import main

    def run(*args):
        try:
            status = main([str(arg) for arg in args])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
