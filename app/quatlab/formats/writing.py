"""What every writer is given."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from quatlab.arrays import FloatArray
from quatlab.document.mesh import Mesh
from quatlab.document.methods import SOURCE
from quatlab.document.track import MOST_KEYS, Track
from quatlab.errors import InputError


@dataclass(frozen=True)
class WriteOptions:
    methods: tuple[str, ...] = (SOURCE,)
    tolerance_degrees: float = 0.1
    fps: float | None = None
    """For formats that hold samples; by default the scene's."""
    fields: tuple[str, ...] = ("time", "wxyz")
    mesh: Mesh | None = None
    """For formats that hold the model, with the colour of each method in `accents`."""
    accents: Mapping[str, tuple[float, ...]] = field(default_factory=dict)


def frame_times(track: Track, fps: float) -> FloatArray:
    """From the first key, and on until the last is reached."""
    start, end = track.span
    if (end - start) * fps >= MOST_KEYS:
        raise InputError(f"{fps:g} frames a second would give more than {MOST_KEYS:,} frames")
    return start + np.arange(math.ceil((end - start) * fps - 1e-6) + 1, dtype=np.float64) / fps
