"""A channel of positions or scales in a scene file."""

import numpy as np

from quatlab.document.rig.travel import INTERPOLATIONS, Channel
from quatlab.document.track import LATEST, SHORTEST_STEP
from quatlab.formats.common import limits
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.common.reading import with_progress
from quatlab.formats.scene_file.packing import LONGEST_LISTED, Packer, Unpacker
from quatlab.formats.scene_file.track import is_packed, key_at
from quatlab.formats.scene_file.track_text import entry_lines

LARGEST = 1e39
"""For an offset or a scale: all that a glTF's 32-bit numbers can hold."""


def channel_from(node: Node, columns: Unpacker) -> Channel:
    node.only("interpolation", "keys", "packed")
    interpolation = node["interpolation"].choice(INTERPOLATIONS, "linear")
    cubic, tangents = interpolation == "cubic", None
    entries = ("time", "value", *["tangents"] * cubic)
    if is_packed(node):
        packed = node["packed"].only(*entries)
        times = columns.times(packed["time"], LATEST)
        values = columns.column(packed["value"], (len(times), 3), LARGEST)
        if cubic:
            tangents = columns.column(packed["tangents"], (len(times), 2, 3), LARGEST)
    else:
        keys = node["keys"].items()
        limits.check_keys(len(keys))
        times, values = np.empty(len(keys)), np.empty((len(keys), 3))
        tangents = np.empty((len(keys), 2, 3)) if cubic else None
        for i, key in enumerate(with_progress(keys, 5000)):
            times[i] = key.only(*entries)["time"].number(low=-LATEST, high=LATEST)
            values[i] = key["value"].numbers(3, LARGEST)
            if tangents is not None:
                tangents[i].flat = key["tangents"].numbers(6, LARGEST)
    if not len(times):
        node.refuse("must have at least one key")
    if (early := np.diff(times) < SHORTEST_STEP).any():
        key_at(node, int(np.argmax(early)) + 1).refuse("is not later than the key before it")
    return Channel(times, values, interpolation, tangents)


def channel_text(name: str, channel: Channel, indent: str, packer: Packer) -> str:
    tangents = channel.tangents if channel.interpolation == "cubic" else None
    if len(channel.times) > LONGEST_LISTED:
        keys = packer.entry(time=channel.times, value=channel.values, tangents=tangents)
    else:
        rows = zip(channel.times.tolist(), channel.values.tolist(), strict=True)
        lines = [f'"time": {time}, "value": {value}' for time, value in rows]
        for i, both in enumerate([] if tangents is None else tangents.reshape(-1, 6).tolist()):
            lines[i] += f', "tangents": {both}'
        listed = ",".join(f"\n{indent}    {{{line}}}" for line in lines)
        keys = f'"keys": [{listed}\n{indent}  ]'
    settings = entry_lines(indent + "  ", interpolation=channel.interpolation)
    return f'{indent}"{name}": {{\n{settings}{indent}  {keys}\n{indent}}}'
