"""Writing a track in a scene file: its settings, and a line for each key."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from quatlab import progress
from quatlab.document import Motion, Track
from quatlab.formats.scene_file import shaping
from quatlab.formats.scene_file.packing import LONGEST_LISTED, Packer
from quatlab.formats.scene_file.track import is_reduction_of


def entry_lines(indent: str, **entries: Any) -> str:
    return "".join(
        f'{indent}"{name}": {json.dumps(value, ensure_ascii=False)},\n'
        for name, value in entries.items()
        if value is not None
    )


def motion_text(motion: Motion, indent: str, packer: Packer | None = None) -> Iterator[str]:
    """Its entries, with no comma after the last. Long tracks go to the `packer`, if any."""
    yield entry_lines(indent, edited=edit_is_hidden(motion) or None)
    yield from _track_text("track", motion.track, indent, packer)
    if motion.recording is not None:
        yield ",\n"
        yield from _track_text("recording", motion.recording, indent, packer)


def edit_is_hidden(motion: Motion) -> bool:
    """Whether the keys were edited, and yet look like a reduction's."""
    recording = motion.recording
    return bool(recording and motion.edited and is_reduction_of(motion.track, recording))


def _track_text(name: str, track: Track, indent: str, packer: Packer | None) -> Iterator[str]:
    easing, track = shaping.common_easing(track)
    settings = entry_lines(
        indent + "  ",
        euler_order=track.euler.order,
        intrinsic=track.euler.intrinsic,
        closed=track.closed,
        easing=easing,
        clamped=track.clamped or None,
        tension=track.tension,
        source=track.source,
    )
    yield f'{indent}"{name}": {{\n{settings}{indent}  '
    if packer and len(track) > LONGEST_LISTED:
        yield f"{_packed(track, packer)}\n{indent}}}"
        return
    yield '"keys": ['
    for block in progress.blocks(len(track)):
        part = track.take(block)
        names = "times", "quats", "stored_degrees", "stops", "breakdowns", "long_way", "lengths"
        rows, lines = zip(*(part.column(name).tolist() for name in names), strict=True), []
        shapes = shaping.key_texts(part)
        for i, (time, q, angles, stop, breakdown, long_way, length) in enumerate(rows):
            line = f'"time": {time}, "quaternion": {q}'
            line += "" if angles[0] != angles[0] else f', "euler": {angles}'
            line += ', "stop": true' * stop + ', "breakdown": true' * breakdown
            line += ', "long_way": true' * long_way + f', "length": {length}' * (length != 1)
            if part.tangents is not None and track.source == "cubic":
                line += f', "tangents": {part.tangents[i].ravel().tolist()}'
            lines.append(f"\n{indent}    {{{line}{shapes[i]}}}")
        yield "," * bool(block.start) + ",".join(lines)
    yield f"\n{indent}  ]\n{indent}}}"


def _packed(track: Track, packer: Packer) -> str:
    degrees = track.stored_degrees if track.has_angles.any() else None
    follow = track.has_angles.all() and np.array_equal(
        track.euler.rotation(track.degrees), track.quats
    )
    flags = {"stop": track.stops, "breakdown": track.breakdowns, "long_way": track.long_way}
    return packer.entry(
        time=track.times,
        quaternion=None if follow else track.quats,
        euler=degrees,
        **{name: column for name, column in flags.items() if column is not None and column.any()},
        tangents=track.tangents if track.is_cubic else None,
        length=track.lengths if track.is_cubic else None,
        velocity=track.velocities,
        handles=track.handles,
        slopes=track.slopes,
        ease=track.eases,
    )


def needs_newer_version(track: Track) -> bool:
    stretched = track.lengths is not None and (track.lengths != 1).any()
    return bool(track.column("breakdowns").any() or stretched or shaping.is_shaped(track))
