#!/usr/bin/env python3
"""Set Quatlab up on first use, then run it.

python3 run.py [ARGS]         run `quatlab ARGS`
python3 run.py test [ARGS]    run every check, or only pytest if ARGS are given for it
python3 run.py benchmarks     measure speed and memory beside other programs
"""

from __future__ import annotations

import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
OLDEST_PYTHON = (3, 11)
# Commands of this script, each with Python packages of its own, and the programs that it runs on
# Linux. Debian's packages have the programs' names.
EXTRAS = {"test": ("Xvfb", "weston", "xdotool"), "benchmarks": ("Xvfb", "xauth")}
# These draw nothing, or report what is missing, so they need no system libraries.
TEXT_COMMANDS = {
    "keys",
    "sample",
    "check",
    "export",
    "fix",
    "convert",
    "identify",
    "demos",
    "doctor",
    "-h",
    "--help",
    "--version",
}

sys.path.insert(0, str(ROOT / "app"))


def say(message: str) -> None:
    """Standard output is kept for Quatlab's own results."""
    print(message, file=sys.stderr, flush=True)


def succeeds(*command: str | Path) -> bool:
    """Run a step of the set-up."""
    return subprocess.run(command, stdout=sys.stderr, check=False).returncode == 0


def hand_over(*command: str | Path) -> int:
    """Let `command` take this process's place."""
    if os.name != "nt":  # There, exec returns to the shell before the program ends.
        os.execv(command[0], [str(part) for part in command])
    return subprocess.run(command, check=False).returncode


def run_with_newer_python(args: list[str]) -> int:
    """Start again under a Python that is new enough, if one is on the path."""
    for minor in range(OLDEST_PYTHON[1] + 9, OLDEST_PYTHON[1] - 1, -1):
        python = shutil.which(f"python3.{minor}")
        if python:
            return hand_over(python, ROOT / "run.py", *args)
    say(f"Quatlab needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    say("Get it from your package manager or https://www.python.org/downloads/")
    return 1


def install_packages(packages: list[str]) -> None:
    """Install system packages: at once as root, otherwise only with the user's consent."""
    from quatlab import system

    if not packages:
        return
    say(f"Quatlab needs system packages that are missing: {' '.join(packages)}")
    if not system.uses_apt():
        say(system.remedy(packages))
        return
    prefix = [] if os.geteuid() == 0 else ["sudo"]
    commands = [[*prefix, "apt-get", "update"], [*prefix, *system.install_command(packages)]]
    say("    " + " && ".join(" ".join(command) for command in commands))
    if prefix and not (shutil.which("sudo") and consents("Run this now? [y/N] ")):
        say("Nothing was installed. Run that command yourself if Quatlab cannot start.")
        return
    os.environ["DEBIAN_FRONTEND"] = "noninteractive"
    succeeds(*commands[0])  # One unreachable package source need not stop the install.
    if not succeeds(*commands[1]):
        say("The packages could not be installed; the reason is above.")


def consents(question: str) -> bool:
    """Ask at the terminal. With nobody there, the answer is no."""
    if not sys.stdin.isatty():
        return False
    print(question, end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def needed_packages(command: str) -> list[str]:
    """The missing system packages that `command` depends on."""
    from quatlab import system

    packages = []
    if command not in TEXT_COMMANDS:
        x11 = command != "render" and not (system.on_wayland() or system.display_problem())
        packages += system.missing_packages(window=x11 or command in EXTRAS)
    if system.LINUX:
        packages += [name.lower() for name in EXTRAS.get(command, ()) if not shutil.which(name)]
    if system.uses_apt() and not importlib.util.find_spec("ensurepip"):
        packages.append(f"python3.{sys.version_info.minor}-venv")
    return packages


def prepare_environment(extra: str) -> bool:
    """Make the virtual environment and install the project, unless that is already done."""
    home, stamp = VENV / "made-for", VENV / "installed"
    recipe = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    # An environment has its own path written into it, so a moved or copied one is made anew.
    usable = PYTHON.exists() and home.exists() and home.read_bytes() == os.fsencode(ROOT)
    installed = stamp.read_text().split() if usable and stamp.exists() else []
    if recipe in installed and extra in installed:
        return True
    say(f"Setting up {VENV}. This takes a minute; later runs start at once.")
    if not usable:
        if not succeeds(sys.executable, "-m", "venv", "--clear", VENV):
            say(f"Could not make a virtual environment in {VENV}; the reason is above.")
            return False
        home.write_bytes(os.fsencode(ROOT))
    project = f"{ROOT}[video,{extra}]"
    pip = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable")
    if not succeeds(PYTHON, *pip, project):
        say("Could not install Quatlab's Python packages; the reason is above.")
        return False
    stamp.write_text(" ".join([*(installed if recipe in installed else [recipe, "video"]), extra]))
    return True


def run_checks(pytest_args: list[str]) -> int:
    """Run the checks to the end, so that one run shows everything that is wrong."""
    checks: dict[str, list[str | Path]] = {
        "lint": [PYTHON, "-m", "ruff", "check"],
        "format": [PYTHON, "-m", "ruff", "format", "--check"],
        "types": [PYTHON, "-m", "mypy"],
        "imports": [SCRIPTS / "lint-imports"],
    }
    if pytest_args:
        checks.clear()
    # Each process has a virtual screen of its own, and takes whole files.
    shared_out = ["--numprocesses", str(min(os.cpu_count() or 1, 4)), "--dist", "loadfile"]
    checks["tests"] = [PYTHON, "-m", "pytest", *(pytest_args or shared_out)]
    failed = []
    for name, command in checks.items():
        print(f"== {name}", flush=True)
        if subprocess.run(command, cwd=ROOT, check=False).returncode:
            failed.append(name)
    if failed:
        say(f"Failed: {', '.join(failed)}")
    return 1 if failed else 0


def main(args: list[str]) -> int:
    """Set up whatever is missing, then run the checks or Quatlab."""
    if sys.version_info[:2] < OLDEST_PYTHON:
        return run_with_newer_python(args)
    command = args[0] if args else ""
    install_packages(needed_packages(command))
    if not prepare_environment(command if command in EXTRAS else "video"):
        return 1
    if command == "test":
        return run_checks(args[1:])
    if command == "benchmarks":
        return hand_over(PYTHON, ROOT / "benchmarks", *args[1:])
    # -P keeps the user's working folder off the import path.
    return hand_over(PYTHON, "-P", "-m", "quatlab", *args)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
