"""One method's motion as a glTF sampler."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.analysis.baking import bake, rounded_down
from quatlab.analysis.fitting import Fitted, Player, fit
from quatlab.arrays import BoolArray, FloatArray
from quatlab.document import SOURCE, Frames, Scene, Track
from quatlab.errors import InputError
from quatlab.formats.common.writing import (
    Forecast,
    Keying,
    WriteOptions,
    fitting_notes,
)
from quatlab.formats.gltf.buffer import Buffer

OPTIONS = ("method", "keys", "tolerance", "fps")
DESCRIPTION = "The model and its motion."

_USUAL_KEYS = "dense"
# A hold ends this many seconds before its jump.
_JUMP_SECONDS = 1e-5
# Blender merges keys within a hundredth of a frame, so it needs an earlier end as well.
_BLENDER_JUMP_SECONDS = 1e-3
_SHORTEST_SECONDS = 1e-5
_PLAIN = "It suits any glTF player. To edit the keys in Blender, choose the Blender script."
_CUBIC = (
    "For three.js and other players that follow glTF's tangents. Blender's importer drops them "
    "and plays another curve: for Blender, choose the Blender script."
)


@dataclass(frozen=True)
class Sampler:
    """Keys, as glTF plays them."""

    interpolation: str
    times: FloatArray
    rows: FloatArray
    """For each key a quaternion, between its two tangents if it has any: `(n, 1 or 3, 4)`."""
    error_degrees: float
    notes: list[str]

    @property
    def xyzw(self) -> FloatArray:
        return self.rows.reshape(-1, 4)[:, [1, 2, 3, 0]]


def of_joint(
    scene: Scene, track: Track, method: str, options: WriteOptions, shift: float = 0
) -> Sampler:
    """Keys that glTF can play as they are stay as they are. With no keys, it holds its rest."""
    if not len(track):
        return Sampler("LINEAR", np.zeros(1), track.rest[None, None], 0, [])
    as_read = track.source is not None and method in (SOURCE, track.source)
    shaped = track.eases is not None and not np.isnan(track.eases).all()
    long_way = track.column("long_way").any()
    times = (track.times + shift).astype(np.float32)
    if as_read and not (shaped or long_way) and (np.diff(times) > 0).all():
        rows = (track.quats * track.column("lengths")[:, None])[:, None]
        if track.is_cubic and len(track) > 1:
            tangents = track.column("tangents")
            rows = np.concatenate([tangents[:, :1], rows, tangents[:, 1:]], axis=1)
            return Sampler("CUBICSPLINE", times.astype(float), rows, 0, [])
        return Sampler(
            "STEP" if track.source == "step" else "LINEAR", times.astype(float), rows, 0, []
        )
    made = _sampler(scene.alone(track), method, options, shift)
    return replace(made, notes=made.notes[(options.keys or _USUAL_KEYS) != "dense" :])


def summed(made: Iterable[Sampler]) -> Forecast:
    """All the keys of a character's joints, with the error and the notes of the worst."""
    made = list(made)
    worst = max(made, key=lambda each: each.error_degrees, default=None)
    keys = sum(len(each.times) for each in made)
    return Forecast(keys, worst.error_degrees if worst else 0, worst.notes if worst else [])


def add(
    buffer: Buffer, scene: Scene, method: str, options: WriteOptions, shift: float
) -> tuple[dict[str, Any], FloatArray, list[str]]:
    """Gives the sampler, its first rotation, and notes. Its times are `shift` seconds later."""
    made = _sampler(scene, method, options, shift)
    times = buffer.add(made.times[:, None])
    quats = buffer.add(made.xyzw)
    entry = {"input": times, "output": quats, "interpolation": made.interpolation}
    return entry, made.rows[0, made.rows.shape[1] // 2], made.notes


def _forecast(scene: Scene, options: WriteOptions) -> Forecast:
    """Of several methods, the most keys and the largest error."""
    made, count = [], len(options.methods)
    for i, method in enumerate(options.methods):
        with progress.part(i / count, (i + 1) / count):
            made.append(_sampler(scene, method, options, max(-scene.track.span[0], 0)))
    worst = max(made, key=lambda each: each.error_degrees)
    notes = worst.notes[(options.keys or _USUAL_KEYS) != "dense" :]
    return Forecast(max(len(each.times) for each in made), worst.error_degrees, notes)


def _sampler(scene: Scene, method: str, options: WriteOptions, shift: float) -> Sampler:
    track, choice, tolerance = scene.track, options.keys or _USUAL_KEYS, options.tolerance_degrees
    if choice == "dense":
        return _dense(track, method, tolerance, shift)
    shortest = max(_SHORTEST_SECONDS, 4 * float(np.spacing(np.float32(track.span[1] + shift))))
    player = Player(Frames(track, options.fps or scene.fps).rate, shift, shortest)
    fitted = fit(track, method, choice, tolerance, player)
    exact, steps = fitted.times + shift, track.jumps(method) or len(track) == 1
    times = np.where(np.append(steps, fitted.held), rounded_down(exact), exact.astype(np.float32))
    if (np.diff(times) <= 0).any():
        raise InputError(
            f"glTF's 32-bit times cannot tell the keys near {exact[np.diff(times).argmin()]:.10g} "
            "s apart. Dense keys leave such keys out"
        )
    rows, interpolation = fitted.values[:, None], "STEP" if steps else "LINEAR"
    error = fitted.error_degrees + (0 if steps else _rounding_error(fitted, times - exact))
    if not steps and choice != "frames":
        times, rows = _with_jumps(times, _with_tangents(fitted), fitted.held, [_JUMP_SECONDS])
        interpolation = "CUBICSPLINE"
    title = track.method_title(method)
    notes = fitting_notes(
        title, replace(fitted, times=times, error_degrees=error), choice, tolerance
    )
    return Sampler(interpolation, times, rows, error, notes)


def _dense(track: Track, method: str, tolerance: float, shift: float) -> Sampler:
    baked, notes = bake(track, method, tolerance, shift), []
    if baked.error_degrees > tolerance:
        notes.append(
            f"{track.method_title(method)} strays up to {baked.error_degrees:.3g}° from its "
            "curve: glTF's 32-bit times are too coarse for more keys there."
        )
    if track.jumps(method):
        return Sampler("STEP", baked.times, baked.quats[:, None], 0, notes)
    leads = [_BLENDER_JUMP_SECONDS, _JUMP_SECONDS]
    times, rows = _with_jumps(baked.times, baked.quats[:, None], baked.held, leads)
    return Sampler("LINEAR", times, rows, baked.error_degrees, notes)


def _with_tangents(fitted: Fitted) -> FloatArray:
    rows = np.zeros((len(fitted.times), 3, 4))
    slopes = fitted.handles[..., 1:] / fitted.handles[..., :1]
    rows[1:, 0], rows[:, 1], rows[:-1, 2] = slopes[:, 1], fitted.values, slopes[:, 0]
    return rows


def _with_jumps(
    times: FloatArray, rows: FloatArray, held: BoolArray, leads: list[float]
) -> tuple[FloatArray, FloatArray]:
    """A sampler has one interpolation, so a hold needs keys `leads` seconds before its jump."""
    starts = np.flatnonzero(held)
    ends = rounded_down(times[starts + 1, None] - leads).ravel()
    ends, first = np.unique(ends, return_index=True)
    starts = starts[first // len(leads)]
    starts, ends = starts[ends > times[starts]], ends[ends > times[starts]]
    still = np.zeros_like(rows[starts])
    still[:, rows.shape[1] // 2] = rows[starts, rows.shape[1] // 2]
    return np.insert(times, starts + 1, ends), np.insert(rows, starts + 1, still, axis=0)


def _rounding_error(fitted: Fitted, moved: FloatArray) -> float:
    """About the most degrees that come of moving each key by these seconds."""
    turns = np.degrees(qc.angle_between(fitted.values[:-1], fitted.values[1:])) * ~fitted.held
    shares = np.maximum(np.abs(moved[:-1]), np.abs(moved[1:])) / np.diff(fitted.times)
    return float((turns * shares).max(initial=0))


KEYING = Keying(
    _USUAL_KEYS,
    _forecast,
    advice={"dense": _PLAIN, "frames": _PLAIN, "few": _CUBIC, "own": _CUBIC},
    without_fps=("dense", "own"),
)
