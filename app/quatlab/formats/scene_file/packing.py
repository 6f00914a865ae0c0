"""The long columns of numbers in a character's scene file. Each is stored once, as base64."""

import base64
import json
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from quatlab.arrays import BoolArray, FloatArray
from quatlab.document.track import MOST_KEYS
from quatlab.formats.common import limits
from quatlab.formats.common.json_nodes import Node

LONGEST_LISTED = 100
"""A track or a channel with more keys than this is packed."""
MOST_PACKED_KEYS = 10 * MOST_KEYS
"""In all tracks and channels together. They share columns, so a file's size is no limit."""

_TYPES = {"int8": "<i1", "int32": "<i4", "float32": "<f4", "float64": "<f8"}
_MOST_DECIMALS = 9
# So many numbers rule out most ways of storing a column, before all of it is tried.
_GLANCE = 64


class Packer:
    """Gathers the columns of a file that is being written."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[str, int, bytes], int] = {}
        self._keys = 0

    def entry(self, **columns: ArrayLike | None) -> str:
        """The "packed" entry that refers to these columns, of which one is `time`."""
        self._keys += np.size(np.asarray(columns["time"]))
        limits.check_count(self._keys, MOST_PACKED_KEYS, "keys in a scene")
        numbers = {
            name: self._numbers.setdefault(_packed(np.ravel(values)), len(self._numbers))
            for name, values in columns.items()
            if values is not None
        }
        return f'"packed": {json.dumps(numbers)}'

    def text(self, indent: str) -> Iterator[str]:
        """The "columns" entry with a comma before it, if there are any."""
        for number, (kind, decimals, data) in enumerate(self._numbers):
            yield ",\n" if number else f',\n{indent}"columns": [\n'
            yield f'{indent}  {{"type": "{kind}", ' + f'"decimals": {decimals}, ' * bool(decimals)
            yield f'"data": "{base64.b64encode(data).decode()}"}}'
        yield f"\n{indent}]" * bool(self._numbers)


def _packed(values: FloatArray) -> tuple[str, int, bytes]:
    """In the smallest type that gives every number back exactly. Files' angles have few digits."""
    values = np.asarray(values, float)
    ways = [("int8", 0), *(("int32", n) for n in range(_MOST_DECIMALS + 1)), ("float32", 0)]
    for kind, decimals in ways:
        for part in (values[:: len(values) // _GLANCE + 1], values):
            with np.errstate(invalid="ignore", over="ignore"):
                scaled = part if kind == "float32" else np.rint(part * 10.0**decimals)
                stored = scaled.astype(_TYPES[kind])
            if not np.array_equal(stored.astype(float) / 10.0**decimals, part, equal_nan=True):
                break
        else:
            return kind, decimals, stored.tobytes()
    return "float64", 0, values.astype(_TYPES["float64"]).tobytes()


class Unpacker:
    """The columns of a file that is being read."""

    def __init__(self, columns: Node) -> None:
        self._columns, self._keys = columns, 0
        self._read: dict[int, FloatArray] = {}

    def times(self, index: Node, largest: float) -> FloatArray:
        """The column that says how many keys there are."""
        count = len(self._numbers(index))
        self._keys += count
        limits.check_keys(count)
        limits.check_count(self._keys, MOST_PACKED_KEYS, "keys in a scene")
        return self.column(index, (count,), largest)

    def column(
        self, index: Node, shape: tuple[int, ...], largest: float = 1e15, gaps: bool = False
    ) -> FloatArray:
        """With `gaps`, a number may be NaN."""
        values, size = self._numbers(index), int(np.prod(shape))
        if len(values) != size:
            index.refuse(
                f"refers to a column of {len(values):,} numbers, but {shape[0]:,} keys need "
                f"{size:,}"
            )
        bad = np.abs(values) > largest if gaps else ~(np.abs(values) <= largest)
        if bad.any():
            first = int(np.argmax(bad))
            key = first * shape[0] // size
            index.refuse(f"is damaged: key {key} has the unusable number {values[first]:g}")
        return values.reshape(shape)

    def flags(self, index: Node, count: int) -> BoolArray:
        return np.asarray(self.column(index, (count,), 1) != 0) if index else np.zeros(count, bool)

    def _numbers(self, index: Node) -> FloatArray:
        if index.whole() not in self._read:
            node = self._columns.at(index).only("type", "decimals", "data")
            kind = _TYPES[node["type"].choice(_TYPES)]
            node["decimals"].number(0, 0, _MOST_DECIMALS)
            try:
                stored = np.frombuffer(base64.b64decode(node["data"].text(), validate=True), kind)
            except ValueError:
                node["data"].refuse(f"is damaged: it must be {node['type'].value} in base64")
            with np.errstate(invalid="ignore"):
                self._read[index.whole()] = stored.astype(float) / 10.0 ** node["decimals"].whole(0)
        return self._read[index.whole()]
