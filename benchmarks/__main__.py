"""Measures Quatlab beside its peers: `python run.py benchmarks`."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

import characters
import core
import files
import window
from quatlab import system

parser = argparse.ArgumentParser(prog="run.py benchmarks", description=__doc__)
DRAWING = "playback", "dragging", "window", "characters"
parser.add_argument("--only", choices=["core", "scaling", "files", *DRAWING])
parser.add_argument("--blender", type=Path, metavar="PYTHON", help="a Python that has bpy")
parser.add_argument("--long", action="store_true", help="watch memory for ten minutes, not one")
args = parser.parse_args()
if args.only in (None, *DRAWING) and system.display_problem():
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1600x1000x24"]
    os.execvp(screen[0], [*screen, sys.executable, str(Path(__file__).parent), *sys.argv[1:]])

with tempfile.TemporaryDirectory() as folder:
    os.environ["QUATLAB_HOME"] = folder
    parts = {
        "core": core.rows(),
        "scaling": core.scaling_rows(),
        "files": files.rows(Path(folder)),
        "playback": window.playback_rows(Path(folder)),
        "dragging": window.dragging_rows(),
        "window": window.rows(Path(folder), 600 if args.long else 60),
        "characters": characters.rows(Path(folder), args.blender),
    }
    for name, rows in parts.items():
        for row in rows if args.only in (None, name) else ():
            print(row, flush=True)
