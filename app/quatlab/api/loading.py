"""`quatlab.load`."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from pathlib import Path

from quatlab import formats
from quatlab.api.arguments import FileName, one_of, tell, usual_errors
from quatlab.arrays import FloatArray
from quatlab.document import EulerOrder
from quatlab.formats.common import kinds
from quatlab.formats.common.reading import DEGREES
from quatlab.formats.table.clock import is_time_unit


def load(
    path: FileName,
    track: int | str = 0,
    *,
    quat_order: str | None = None,
    euler_order: str | None = None,
    angle_unit: str | None = None,
    time_unit: str | None = None,
    columns: str | Sequence[str] | None = None,
) -> tuple[FloatArray, FloatArray]:
    """The keys of any file that Quatlab opens.

    Whatever was assumed or left out is logged as a warning of the "quatlab" logger. A file that
    cannot be understood raises `ValueError`, and one that is not there `FileNotFoundError`.

    Args:
        path: A table, glTF, BVH, `.chan`, scene or lesson file.
        track: Which of its tracks: a number from 0, or a name.
        quat_order: For a table that leaves it open, "wxyz" or "xyzw".
        euler_order: The same: such as "ZYX", or "extrinsic-XYZ".
        angle_unit: The same: "deg", "rad", "mrad", "ddeg" or "cdeg".
        time_unit: The same: such as "s", "ms" or "24fps".
        columns: A name for each column, as a list or as in "time,_,x,y,z,w".

    Returns:
        Seconds `(n,)`, and unit quaternions `(n, 4)` ordered w, x, y, z.

    >>> import pathlib, quatlab, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     log = pathlib.Path(folder, "log.csv")
    ...     _ = log.write_text("time (s),w,x,y,z\\n2,0,1,0,0\\n")
    ...     quatlab.load(log)
    (array([2.]), array([[0., 1., 0., 0.]]))
    """
    (file := Path(path)).stat()
    if time_unit is not None and not is_time_unit(time_unit):
        raise ValueError(f"time_unit must be such as s, ms or 24fps, not {time_unit!r}")
    with usual_errors():
        if kinds.kind_of(file) == kinds.LESSON:
            from quatlab.lessons import files

            lesson, notes = files.read(file)
            opened = formats.Opened(lesson.scene, notes)
        else:
            options = formats.ReadOptions(
                track if isinstance(track, str) else str(operator.index(track)),
                quat_order and one_of("quat_order", quat_order, ("wxyz", "xyzw")),
                EulerOrder.parse(euler_order) if euler_order else None,
                angle_unit and one_of("angle_unit", angle_unit, DEGREES),
                time_unit,
                columns if columns is None or isinstance(columns, str) else ",".join(columns),
            )
            opened = formats.read(file, options)
    tell(f"{file}: {note}" for note in opened.notes)
    keys = opened.scene.track
    return keys.times.copy(), keys.quats.copy()
