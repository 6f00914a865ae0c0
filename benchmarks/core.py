"""quatcore beside SciPy and numpy-quaternion."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import quaternion
from scipy.spatial.transform import Rotation, RotationSpline, Slerp

import quatcore as qc
from quatlab.arrays import FloatArray
from timing import Row, Work, best_times, milliseconds, peak_bytes, user_seconds

MILLION = 1_000_000


def keys(count: int) -> tuple[FloatArray, FloatArray]:
    """Uneven times, and a random walk of about 50° a key."""
    chance = np.random.default_rng(0)
    quats = qc.from_euler(np.cumsum(chance.normal(scale=0.5, size=(count, 3)), axis=0))
    return np.cumsum(chance.uniform(0.3, 2, count)), quats


def interpolated(method: str, times: FloatArray, quats: FloatArray, t: FloatArray) -> FloatArray:
    return qc.interpolate(method, times, quats)(t)


def rows() -> Iterator[Row]:
    times, quats = keys(1000)
    t = np.linspace(times[0], times[-1], MILLION)

    def theirs_slerp() -> object:
        q, i = quaternion.from_float_array(quats), np.searchsorted(times[1:-1], t, side="right")
        return np.slerp_vectorized(q[i], q[i + 1], (t - times[i]) / np.diff(times)[i])

    rotations = partial(Rotation.from_quat, quats, scalar_first=True)
    races: list[tuple[str, float, dict[str, Work]]] = [
        (
            "slerp",
            4,
            {"numpy-quaternion": theirs_slerp, "SciPy": lambda: Slerp(times, rotations())(t)},
        ),
        (
            "squad",
            2.5,
            {
                "numpy-quaternion": lambda: quaternion.squad(
                    quaternion.from_float_array(quats), times, t
                )
            },
        ),
        ("spline", 2, {"SciPy": lambda: RotationSpline(times, rotations())(t)}),
    ]
    for method, target, peers in races:
        ours, *others = best_times(
            partial(interpolated, method, times, quats, t), *peers.values(), rounds=5
        )
        best, peer = min(zip(others, peers, strict=True))
        yield Row(
            f"{method}, 1,000 keys, a million samples",
            peer,
            best / ours,
            target,
            True,
            milliseconds(ours, best),
        )
    yield from _conversions()
    yield from _scaling()


def _conversions() -> Iterator[Row]:
    """Arrays in and arrays out, on both sides."""
    q = qc.normalize(np.random.default_rng(1).normal(size=(MILLION, 4)))
    angles, matrices, xyzw = qc.to_euler(q), qc.to_matrix(q), qc.to_xyzw(q).copy(order="C")
    for name, given, peer in (
        ("from_euler", angles, lambda: Rotation.from_euler("ZYX", angles).as_quat()),
        ("to_euler", q, lambda: Rotation.from_quat(xyzw).as_euler("ZYX")),
        ("from_matrix", matrices, lambda: Rotation.from_matrix(matrices).as_quat()),
        ("to_matrix", q, lambda: Rotation.from_quat(xyzw).as_matrix()),
    ):
        ours, theirs = best_times(partial(getattr(qc, name), given), peer, rounds=5)
        yield Row(
            f"{name}, a million rotations",
            "SciPy",
            theirs / ours,
            1,
            True,
            milliseconds(ours, theirs),
        )


def _scaling() -> Iterator[Row]:
    for method in ("slerp", "squad", "spline"):
        for noun, sizes in (
            ("keys", [(20_000, 1000), (200_000, 1000)]),
            ("samples", [(1000, MILLION), (1000, 10 * MILLION)]),
        ):
            works = []
            for key_count, sample_count in sizes:
                times, quats = keys(key_count)
                t = np.linspace(times[0], times[-1], sample_count)
                works.append(partial(interpolated, method, times, quats, t))
            yield tenfold(f"{method}, ten times the {noun}", *works)


def tenfold(title: str, usual: Work, large: Work) -> Row:
    """The worse of the two ratios, of time and of memory."""

    def ten_times() -> None:
        """As long as the large one, since a short run is likelier to escape interruption."""
        for _ in range(10):
            usual()

    ten, long = best_times(ten_times, large, rounds=5)
    short = ten / 10
    memory = peak_bytes(large) / peak_bytes(usual)
    own = 10 * user_seconds(large) / user_seconds(ten_times)
    detail = f"time {long / short:.1f}× ({own:.1f}× outside the kernel), memory {memory:.1f}×"
    return Row(title, "the usual size", max(long / short, memory), 12, detail=detail)
