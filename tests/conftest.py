import os
import subprocess
import sys

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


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
    for name in ("WAYLAND_DISPLAY", "QT_SCALE_FACTOR"):
        os.environ.pop(name, None)
    yield


@pytest.fixture(scope="session")
def qapp(display):
    from quatlab.ui.application import start_qt

    return start_qt()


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
