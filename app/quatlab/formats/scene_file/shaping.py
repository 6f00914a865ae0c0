"""The tangents and eases of the keys in a scene file."""

import json
from dataclasses import replace
from typing import Any

import numpy as np

from quatlab.arrays import BoolArray, FloatArray
from quatlab.document import Track
from quatlab.document.curves import eases, slopes
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.scene_file.packing import Unpacker

ENTRIES = ("velocity", "handles", "slopes", "ease")
# Squeezing the keys makes their rates larger than any that could be typed.
_LARGEST = 1e100
_EASINGS = ("in", "out", "in-out")
_EASE_RULE = "must be x1, y1, x2, y2, with each x from 0.02 to 0.98 and y from -1 to 2"


def columns_from(track: Node, keys: list[Node]) -> dict[str, Any]:
    """The columns of a `Track`, for those that any key uses."""
    shaped = [(i, key) for i, key in enumerate(keys) if not key.value.keys().isdisjoint(ENTRIES)]
    easing = track["easing"].choice(("none", *_EASINGS), "none")
    if not shaped and easing == "none":
        return {}
    velocities, rates = np.full((2, len(keys), 2, 3), np.nan)
    handles = np.zeros((len(keys), 3), np.intp)
    rows = np.tile(eases.EASES.get(easing, eases.EASES["linear"]), (len(keys), 1))
    for i, key in shaped:
        if key["velocity"]:
            velocities[i] = _sides(key["velocity"], gaps=False)
        if key["slopes"]:
            rates[i] = _sides(key["slopes"], gaps=True)
        handles[i] = _handles(key, rates[i])
        if key["ease"]:
            rows[i] = _ease(key["ease"])
    columns = {"velocities": velocities, "slopes": rates, "eases": rows}
    used: dict[str, Any] = {name: c for name, c in columns.items() if not np.isnan(c).all()}
    return used | ({"handles": handles} if handles.any() else {})


def unpacked(track: Node, columns: Unpacker, count: int) -> dict[str, Any]:
    """As `columns_from`, for packed keys."""
    packed, found = track["packed"], dict[str, Any]()
    for name, entry in (("velocities", "velocity"), ("slopes", "slopes")):
        if packed[entry]:
            rates = found[name] = columns.column(packed[entry], (count, 2, 3), _LARGEST, gaps=True)
            gaps = np.isnan(rates)
            if (gaps != (gaps[:, :1] if entry == "slopes" else gaps[:, :1, :1])).any():
                packed[entry].refuse("is damaged: a key has only some of its numbers")
    if packed["handles"]:
        codes = columns.column(packed["handles"], (count, 3))
        if not np.isin(codes, range(len(slopes.HANDLES))).all():
            packed["handles"].refuse(f"must hold whole numbers below {len(slopes.HANDLES)}")
        found["handles"] = codes.astype(np.intp)
        given = ~np.isnan(found["slopes"][:, 0]) if "slopes" in found else np.False_
        if (np.isin(codes, (slopes.ALIGNED, slopes.BROKEN)) & ~given).any():
            packed["handles"].refuse("has an aligned or a broken handle with no slope")
    if (easing := track["easing"].choice(("none", *_EASINGS), "none")) != "none":
        found["eases"] = np.tile(eases.EASES[easing], (count, 1))
    if packed["ease"]:
        rows = found["eases"] = columns.column(packed["ease"], (count, 4), gaps=True)
        named = np.any([eases.same(rows, ease) for ease in eases.EASES.values()], axis=0)
        if not (named | (eases.limited(rows) == rows).all(axis=1)).all():
            packed["ease"].refuse(_EASE_RULE)
    return found


def _sides(node: Node, gaps: bool) -> FloatArray:
    """Three numbers for both sides, or a list for each. With `gaps`, a number may be null."""
    parts = node.items()
    sides = parts if len(parts) == 2 and isinstance(parts[0].value, list) else [node, node]
    if any(len(side.items()) != 3 for side in sides):
        node.refuse("must be three numbers, or two lists of three: arriving, then leaving")
    return np.array(
        [
            [n.number(low=-_LARGEST, high=_LARGEST) if n or not gaps else np.nan for n in s.items()]
            for s in sides
        ]
    )


def _handles(key: Node, rates: FloatArray) -> list[int]:
    given, apart = ~np.isnan(rates), rates[0] != rates[1]
    if (given[0] != given[1]).any():
        key["slopes"].refuse("must give an angle's slope on both sides, or on neither")
    if not key["handles"]:
        kinds = np.where(apart, slopes.BROKEN, slopes.ALIGNED)
        return list(np.where(given[0], kinds, slopes.CLAMPED))
    if len(key["handles"].items()) != 3:
        key["handles"].refuse("must be a list of three, one for each angle")
    codes = []
    for angle, node in enumerate(key["handles"].items()):
        code = slopes.HANDLES.index(node.choice(slopes.HANDLES))
        if (code in (slopes.ALIGNED, slopes.BROKEN)) != given[0, angle]:
            need = "takes no slope" if given[0, angle] else 'needs a slope in "slopes"'
            node.refuse(f"is {node.value}, which {need}")
        if code == slopes.ALIGNED and apart[angle]:
            node.refuse("is aligned, but its two slopes differ")
        codes.append(code)
    return codes


def _ease(node: Node) -> tuple[float, ...]:
    if isinstance(node.value, str):
        return eases.EASES[node.choice(eases.EASES)]
    row = np.array(node.numbers(4))
    if (eases.limited(row) != row).any():
        node.refuse(_EASE_RULE)
    return tuple(row)


def common_easing(track: Track) -> tuple[str, Track]:
    """The easing that version 1 can give all the keys, and the track without it."""
    for name in _EASINGS if track.eases is not None and len(track) else ():
        if np.all(track.eases == np.array(eases.EASES[name])):
            return name, replace(track, eases=None)
    return "none", track


def is_shaped(track: Track) -> bool:
    """Whether it needs version 2."""
    track = common_easing(track)[1]
    return track.clamped or bool(_shaped_keys(track).any())


def _shaped_keys(track: Track) -> BoolArray:
    shaped = np.zeros(len(track), bool)
    if track.handles is not None:
        shaped |= track.handles.any(axis=1)
    if track.velocities is not None:
        shaped |= ~np.isnan(track.velocities[:, 0, 0])
    if track.eases is not None:
        shaped |= ~np.isnan(track.eases[:, 0])
    return shaped


def key_texts(track: Track) -> list[str]:
    """What to add to each key's line."""
    texts = [""] * len(track)
    for i in np.flatnonzero(_shaped_keys(track)).tolist():
        entries: dict[str, Any] = {}
        if track.velocities is not None:
            entries["velocity"] = _sides_entry(track.velocities[i])
        if track.handles is not None and track.handles[i].any():
            entries["handles"] = [slopes.HANDLES[code] for code in track.handles[i]]
        if track.slopes is not None:
            entries["slopes"] = _sides_entry(track.slopes[i])
        if track.eases is not None and not np.isnan(track.eases[i, 0]):
            row = tuple(track.eases[i].tolist())
            entries["ease"] = next((name for name, e in eases.EASES.items() if e == row), row)
        texts[i] = "".join(f', "{name}": {json.dumps(v)}' for name, v in entries.items() if v)
    return texts


def _sides_entry(rates: FloatArray) -> list[Any] | None:
    if np.isnan(rates).all():
        return None
    sides = [[None if rate != rate else rate for rate in side] for side in rates.tolist()]
    return sides[0] if sides[0] == sides[1] else sides
