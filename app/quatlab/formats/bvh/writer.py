"""Writing one joint."""

from pathlib import Path

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.analysis.angles import continuous_degrees
from quatlab.arrays import FloatArray
from quatlab.document import Frames, Scene, Track
from quatlab.document.axes import Y_UP
from quatlab.files import replacing
from quatlab.formats.common.writing import WriteOptions, Writer, all_frames

USUAL_ORDER = "ZXY"


def channel_angles(track: Track, method: str, times: FloatArray) -> tuple[str, FloatArray]:
    """The axes of a joint's three channels, and their degrees at `times`."""
    if track.euler.repeats:  # Few programs read a joint with one axis twice.
        return USUAL_ORDER, np.degrees(qc.key_angles(track.curve(method)(times), USUAL_ORDER))
    recorded = track.has_angles.all() and np.array_equal(track.times, times)
    degrees = track.degrees if recorded else continuous_degrees(track, method, times)
    if track.euler.intrinsic:
        return track.euler.order, degrees
    return track.euler.order[::-1], degrees[:, ::-1]


def write(scene: Scene, path: Path, options: WriteOptions) -> list[str]:
    """One joint, whose bone points along the model's nose and whose name tells the axes."""
    track, method, notes = scene.track, options.methods[0], []
    frames = Frames(track, options.fps or scene.fps)
    times = frames.moments(all_frames(frames))
    order, degrees = channel_angles(track, method, times)
    axes = Y_UP if options.upright else scene.axes
    # Each of the scene's axes is one of the file's, or its opposite.
    renamed = (axes.basis @ scene.axes.basis.T).T[["XYZ".index(axis) for axis in order]]
    rotations = " ".join(f"{'XYZ'[axis]}rotation" for axis in np.abs(renamed).argmax(axis=1))
    with replacing(path) as temporary, temporary.open("w", encoding="ascii", newline="\n") as out:
        out.write(
            f"HIERARCHY\nROOT Quatlab_{axes.name}\n{{\n\tOFFSET 0 0 0\n"
            f"\tCHANNELS 6 Xposition Yposition Zposition {rotations}\n"
            f"\tEnd Site\n\t{{\n\t\tOFFSET {' '.join(map(str, axes.forward))}\n\t}}\n}}\n"
            f"MOTION\nFrames: {len(times)}\nFrame Time: {1 / frames.fps:.15f}\n"
        )
        for block in progress.blocks(len(times)):
            rows = (degrees[block] * renamed.sum(axis=1)).tolist()
            out.writelines(f"0 0 0 {a:z.8f} {b:z.8f} {c:z.8f}\n" for a, b, c in rows)
    if track.span[0]:
        notes.append(f"BVH has no start time: its first frame is the key at {track.span[0]:g} s.")
    if axes.up != Y_UP.up:
        notes.append(
            f"The angles keep the scene's axes: {axes.title}. Most programs expect Y up; "
            "--upright writes that."
        )
    return notes


_DESCRIPTION = "One joint, with a row of continuous Euler angles for each frame."
WRITER = Writer("BVH", write, ("method", "fps", "upright"), _DESCRIPTION)
