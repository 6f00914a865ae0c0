"""`quatlab.show`. The window has a process of its own, with its own Qt and its own event loop."""

from __future__ import annotations

import pickle
import subprocess
import sys
import tempfile
import threading

from numpy.typing import ArrayLike

from quatlab import system
from quatlab.api.arguments import FileName, Methods, scene_of, usual_errors

_SHOWN = "@shown"


def show(
    times: ArrayLike,
    quats: ArrayLike,
    *,
    methods: Methods = None,
    model: FileName = "airplane",
    axes: str = "z-up",
    title: str = "From Python",
    block: bool | None = None,
) -> None:
    """Open the window on a copy of these keys.

    Bad arguments raise `ValueError`, and having no display `RuntimeError`. If the wait is
    interrupted, the window stays open, since it may hold unsaved work.

    Args:
        times: Increasing seconds `(n,)`, or datetime64 or timedelta64.
        quats: Rotations `(n, 4)`, ordered w, x, y, z, or SciPy's or numpy-quaternion's.
        methods, model, axes: As for `draw`.
        title: The scene's name.
        block: Whether to wait until the window is closed. By default a script waits, and an
            interactive session does not.

    Returns:
        Nothing. To get edited keys back, save the scene and `load` it.

    >>> import quatcore as qc, quatlab
    >>> quatlab.show([0, 1, 2], qc.random(3, rng=1))  # doctest: +SKIP
    """
    scene = scene_of(times, quats, methods, model, axes, title)
    if problem := system.display_problem():
        raise RuntimeError(f"There is no display ({problem}). `draw` and `animate` need none.")
    with usual_errors():
        system.require_libraries(window=not system.on_wayland())
    with tempfile.TemporaryFile() as order, tempfile.TemporaryFile() as log:
        pickle.dump(scene, order)
        order.seek(0)
        command = [sys.executable, "-P", "-c", f"import {__name__} as window; window.serve()"]
        # In a session of its own, a Ctrl+C that is meant for the caller does not reach it.
        child = subprocess.Popen(
            command, stdin=order, stdout=subprocess.PIPE, stderr=log, start_new_session=True
        )
        assert child.stdout
        with child.stdout:
            shown = any(line.strip() == _SHOWN.encode() for line in child.stdout)
        threading.Thread(target=child.wait, daemon=True).start()
        if (not shown or (not _interactive() if block is None else block)) and child.wait():
            log.seek(0)
            said = log.read().decode(errors="replace").strip().splitlines()
            raise RuntimeError(f"The window ended early: {said[-1] if said else child.returncode}")


def _interactive() -> bool:
    ipython = sys.modules.get("IPython")
    return bool(hasattr(sys, "ps1") or sys.flags.interactive or (ipython and ipython.get_ipython()))


def serve() -> None:
    from quatlab.formats import Opened
    from quatlab.ui.shell.application import run

    # From `show`, never from a user's file.
    opened = Opened(pickle.load(sys.stdin.buffer))
    sys.exit(run(opened, shown=lambda: print(_SHOWN, flush=True)))
