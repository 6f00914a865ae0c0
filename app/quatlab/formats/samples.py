"""Rotations as CSV: `time,w,x,y,z`."""

from collections.abc import Iterable
from typing import TextIO

import numpy as np

from quatlab.arrays import FloatArray


def write_csv(out: TextIO, blocks: Iterable[tuple[FloatArray, FloatArray]]) -> None:
    """Write blocks of times and quaternions, with the digits that read back exactly."""
    out.write("time,w,x,y,z\n")
    for times, quats in blocks:
        rows = (np.column_stack([times, quats]) + 0.0).tolist()
        out.writelines(",".join(map(repr, row)) + "\n" for row in rows)
