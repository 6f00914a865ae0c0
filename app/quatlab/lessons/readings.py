"""The live numbers of a step that shows a scene in one of the usual views."""

from functools import lru_cache

import numpy as np

import quatcore as qc
from quatlab.analysis.measures import measure
from quatlab.lessons import formula
from quatlab.views import Shot
from quatlab.views.parts.headings import speed_text

_measured = lru_cache(maxsize=8)(measure)


def scene_numbers(shot: Shot) -> dict[str, str]:
    track, pose = shot.track, shot.pose(shot.method)
    volume = abs(float(np.linalg.det(pose.euler.axes(pose.degrees))))
    first, _, last = (round(float(angle)) for angle in pose.degrees)  # As they are shown.
    q = pose.q if shot.commanded is None else shot.commanded  # It does not wait for the motors.
    numbers = {
        "time": formula.fixed(shot.time),
        "q": formula.quaternion(q),
        "minus_q": formula.quaternion(-q),
        "matrix": formula.matrix(qc.to_matrix(pose.q)),
        "sum": formula.degrees(first + last),
        "difference": formula.degrees(first - last),
        "lock": formula.degrees(pose.lock_degrees),
        "volume": formula.fixed(volume),
        "gain": formula.fixed(1 / volume, 1) if volume > 1e-6 else "∞",
    }
    numbers |= {f"angle{i}": formula.degrees(angle) for i, angle in enumerate(pose.degrees, 1)}
    for method in shot.compare.methods:
        name, measures = method.replace("-", "_"), _measured(track, method)
        numbers[f"{name}_speed"] = speed_text(float(track.speed(method, shot.time)))
        numbers[f"{name}_turning"] = formula.degrees(measures.total_turning)
        numbers[f"{name}_jump"] = speed_text(measures.largest_velocity_jump or 0)
    return numbers
