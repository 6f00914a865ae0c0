"""A copy of a BVH file with other rotations. All else is kept to the byte."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from quatlab import progress
from quatlab.arrays import BoolArray, FloatArray
from quatlab.document import Scene, Track
from quatlab.files import replacing
from quatlab.formats.bvh.character import listed, rig_of
from quatlab.formats.bvh.hierarchy import Node, parse
from quatlab.formats.bvh.reader import MOTION, Capture, load
from quatlab.formats.bvh.writer import channel_angles
from quatlab.formats.common import copying, original
from quatlab.formats.common.text import decode_exactly
from quatlab.formats.common.writing import WriteOptions, Writer

# A number that has moved by less than this keeps its old digits.
_SAME_DEGREES = 5e-7
_LINE_END = re.compile(r"(\r\n|\r|\n)")
_Edit = tuple[int, int, str]
"""The text that takes the place of a span."""


@dataclass(frozen=True)
class _Column:
    """New values for one channel of the frames."""

    place: int
    degrees: FloatArray
    differs: BoolArray
    """In which frames."""
    new: bool = False
    """Whether it goes in before the old one at `place`."""


def write(scene: Scene, path: Path, options: WriteOptions) -> list[str]:
    assert scene.rig.source
    data = original.contents(scene.rig.source)
    with progress.part(0, 0.3):
        capture = load(data)
        before = rig_of(capture, "", [])
    text, encoding = decode_exactly(data)
    head = text.replace("\r", "\n")
    motion = MOTION.search(head)
    assert motion
    nodes, head = parse(head[: motion.start()]).nodes, text[: motion.start()]
    edits, columns, cut = list[_Edit](), list[_Column](), list[str]()
    with progress.part(0.3, 0.5):
        for _, index in progress.steps(copying.changed(before, scene.rig, angles=True)):
            track, node = scene.clip.motions[index].track, nodes[index]
            old = before.clips[0].motions[index].track
            order, degrees = _angles(track, node, options.methods[0], capture)
            edits += _channel_edits(node, order, head)
            columns += _columns(node, degrees, old)
            if len(track) and not _within(track, capture):
                cut.append(scene.rig.skeleton.titles[index])
    for start, end, words in sorted(edits, reverse=True):
        head = head[:start] + words + head[end:]
    with progress.part(0.5, 0.9):
        frames = _with_columns(text[motion.start() :], len(capture.rows), columns)
    with progress.part(0.9, 1):
        notes = copying.report(before, scene.rig, angles=True) or [copying.UNCHANGED]
    with replacing(path) as temporary:
        temporary.write_bytes((head + frames).encode(encoding))
    if cut:
        notes.append(
            f"The file keeps its {len(capture.rows):,} frames, so the motion of {listed(cut)} "
            "before or after them was left out."
        )
    if scene.clip.recorded:
        title = scene.clip.densest.method_title(options.methods[0])
        notes.append(f"BVH has a row for every frame, so {title} filled in those between the keys.")
    return notes


def _within(track: Track, capture: Capture) -> bool:
    slack = capture.step / 2
    return track.span[0] >= -slack and track.span[1] <= capture.times[-1] + slack


def _angles(track: Track, node: Node, method: str, capture: Capture) -> tuple[str, FloatArray]:
    """The axes of its channels, and their values. It gets more channels only if it needs them."""
    own = node.channels.axes if node.channels else ""
    if not len(track):
        return own, np.zeros((len(capture.times), len(own)))
    order, degrees = channel_angles(track, method, capture.times)
    count = 3 if (np.abs(degrees[:, len(own) :]) > _SAME_DEGREES).any() else len(own)
    return order[:count], degrees[:, :count]


def _channel_edits(node: Node, order: str, head: str) -> list[_Edit]:
    channels = node.channels
    added = "".join(f" {axis}rotation" for axis in order[len(channels.axes) if channels else 0 :])
    if channels is None:
        start = max(head.rfind(end, 0, node.place) for end in "\r\n") + 1
        line, ending = head[start : node.place], _LINE_END.search(head)
        indent = (ending[0] if ending else " ") + line[: len(line) - len(line.lstrip())]
        return [(node.place, node.place, f"{indent}CHANNELS 3{added}")] if added else []
    turning = [channels.words[column - channels.first] for column in channels.columns]
    edits = [
        (word.start(), word.start() + 1, axis)
        for word, axis in zip(turning, order, strict=False)
        if word[0][0].upper() != axis
    ]
    if added:
        end, count = (channels.count, *channels.words)[-1].end(), added.count(" ")
        edits += [(*channels.count.span(), str(len(channels.words) + count)), (end, end, added)]
    return edits


def _columns(node: Node, degrees: FloatArray, old: Track) -> list[_Column]:
    channels = node.channels
    places = channels.columns if channels else []
    end = channels.first + len(channels.words) if channels else node.first
    return [
        _Column(places[i], column, np.abs(column - old.degrees[:, i]) > _SAME_DEGREES)
        if i < len(places)
        else _Column(end, column, np.ones(len(column), bool), new=True)
        for i, column in enumerate(degrees.T)
    ]


def _with_columns(text: str, count: int, columns: list[_Column]) -> str:
    """`text` ends in `count` frames."""
    body = text.rstrip("\0\x1a")
    parts = _LINE_END.split(body)
    rows = [i for i in range(0, len(parts), 2) if parts[i].strip()][-count:]
    # From the right, so that a new channel moves none of those that are still to come.
    columns = sorted(columns, key=lambda column: (column.place, not column.new))[::-1]
    for block in progress.blocks(count if columns else 0, 2000):
        lines = [parts[row] for row in rows[block]]
        cells, touched = [line.split() for line in lines], np.zeros(len(lines), bool)
        for column in columns:
            frames = np.flatnonzero(column.differs[block])
            touched[frames] = True
            span = slice(column.place, column.place + (not column.new))
            values = column.degrees[block][frames].tolist()
            for frame, value in zip(frames.tolist(), values, strict=True):
                cells[frame][span] = (f"{value:z.6f}",)
        for frame in np.flatnonzero(touched).tolist():
            line = lines[frame]
            joined = ("\t" if "\t" in line.strip() else " ").join(cells[frame])
            joined = joined.replace(".", ",") if "," in line else joined
            parts[rows[block.start + frame]] = line.replace(line.strip(), joined)
    return "".join(parts) + text[len(body) :]


_DESCRIPTION = (
    "A copy of the original in which only the rotations that you changed differ. The method fills "
    "in the frames between keys."
)
WRITER = Writer("BVH", write, ("method",), _DESCRIPTION, copies=True)
