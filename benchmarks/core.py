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
    """Sorted times spare quatcore a search for each one's segment, so shuffled ones run too."""
    times, quats = keys(1000)
    t = np.linspace(times[0], times[-1], MILLION)
    yield from _curves(times, quats, t, "sorted")
    yield from _curves(times, quats, np.random.default_rng(2).permutation(t), "shuffled")
    yield from _algebra()
    yield from _conversions()
    yield from _single_calls()


def _curves(times: FloatArray, quats: FloatArray, t: FloatArray, order: str) -> Iterator[Row]:
    """Arrays in and arrays out, on both sides. Of two peers, the faster counts."""

    def slerp() -> object:
        q, i = quaternion.from_float_array(quats), np.searchsorted(times[1:-1], t, side="right")
        share = (t - times[i]) / np.diff(times)[i]
        return quaternion.as_float_array(np.slerp_vectorized(q[i], q[i + 1], share))

    def squad() -> object:
        q = quaternion.from_float_array(quats)
        return quaternion.as_float_array(quaternion.squad(q, times, t))

    def scipy(kind: type) -> Work:
        return lambda: kind(times, Rotation.from_quat(quats, scalar_first=True))(t).as_quat()

    races: list[tuple[str, float, dict[str, Work]]] = [
        ("slerp", 5.3, {"numpy-quaternion": slerp, "SciPy": scipy(Slerp)}),
        ("squad", 5.6, {"numpy-quaternion": squad}),
        ("spline", 7.3, {"SciPy": scipy(RotationSpline)}),
    ]
    for method, target, peers in races:
        ours, *others = best_times(
            partial(interpolated, method, times, quats, t), *peers.values(), rounds=5
        )
        best, peer = min(zip(others, peers, strict=True))
        title, wanted = f"{method}, a million {order} times", target if order == "sorted" else None
        wanted = 3 if (method, order) == ("slerp", "shuffled") else wanted
        yield Row(title, peer, best / ours, wanted, True, milliseconds(ours, best))


def _race(title: str, name: str, ours: Work, peer: Work, target: float | None = None) -> Row:
    own, theirs = best_times(ours, peer)
    return Row(title, name, theirs / own, target, True, milliseconds(own, theirs))


def _algebra() -> Iterator[Row]:
    """Arrays in and arrays out. numpy-quaternion's are views, which cost it nothing."""
    p, q = qc.random((2, MILLION), rng=3)
    v, t = q[:, 1:].copy(), np.random.default_rng(4).random(MILLION)
    a, b = quaternion.as_quat_array(p), quaternion.as_quat_array(q)
    xyzw, held = qc.to_xyzw(p).copy(order="C"), Rotation.from_quat(p, scalar_first=True)
    for name, given, peer, target in (
        ("multiply", (p, q), lambda: a * b, 0.25),
        ("slerp", (p, q, t), lambda: np.slerp_vectorized(a, b, t), 1.5),
        ("angle_between", (p, q), lambda: quaternion.rotation_intrinsic_distance(a, b), 1.5),
        ("exp", (p,), lambda: np.exp(a), 1),
        ("log", (p,), lambda: np.log(a), 1),
    ):
        ours = partial(getattr(qc, name), *given)
        yield _race(f"{name}, a million", "numpy-quaternion", ours, peer, target)
    turn = partial(qc.rotate, p, v)
    yield _race("rotate, a million", "SciPy", turn, lambda: Rotation.from_quat(xyzw).apply(v), 1.5)
    yield _race("  with SciPy's Rotation ready made", "SciPy", turn, partial(held.apply, v))


def _single_calls() -> Iterator[Row]:
    """A thousand calls, each on one rotation, which the peer holds in its own type."""
    p, q = qc.random(2, rng=5)
    a, b = quaternion.as_quat_array([p, q])
    held, v = Rotation.from_quat(p, scalar_first=True), q[1:]

    def repeated(call: Work) -> Work:
        return lambda: [call() for _ in range(1000)]

    for name, given, whose, peer in (
        ("multiply", (p, q), "numpy-quaternion", lambda: a * b),
        ("slerp", (p, q, 0.3), "numpy-quaternion", lambda: quaternion.slerp_evaluate(a, b, 0.3)),
        ("rotate", (p, v), "SciPy", lambda: held.apply(v)),
        ("to_matrix", (p,), "SciPy", held.as_matrix),
    ):
        ours = partial(getattr(qc, name), *given)
        yield _race(f"{name}, a thousand single calls", whose, repeated(ours), repeated(peer))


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
        yield _race(f"{name}, a million", "SciPy", partial(getattr(qc, name), given), peer, 1)
    unchecked = partial(Rotation.from_matrix, matrices, assume_valid=True)
    ours = partial(qc.from_matrix, matrices)
    yield _race("  from_matrix, with assume_valid", "SciPy", ours, lambda: unchecked().as_quat())


def scaling_rows() -> Iterator[Row]:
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
