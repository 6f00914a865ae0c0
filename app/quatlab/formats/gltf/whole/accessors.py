"""Changing a glTF file's accessors so that no bytes are left dead and no number changes.

An extension that we do not know may hold the number of any accessor or view. So none is ever
removed: new data takes over the places of the data that it replaces.
"""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from quatlab.arrays import FloatArray
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.gltf.buffer import TYPES
from quatlab.formats.gltf.container import COMPONENTS, WIDTHS, Gltf

_FLOAT = 5126
# The members, in glTF or in any extension, under which a number is taken to name one.
_NAMES_ACCESSOR = re.compile("accessor|attributes|targets|indices|input|output|inverseBind", re.I)
_NAMES_VIEW = re.compile("bufferView", re.I)


class Accessors:
    """Works on `document`, a copy of the JSON of `gltf`. `views` has the bytes of each view."""

    def __init__(self, gltf: Gltf, document: dict[str, Any]) -> None:
        self._gltf, self._document = gltf, document
        count = len(gltf.root["bufferViews"].items())
        self.views: list[bytes | memoryview] = [gltf.view(Node(i)) for i in range(count)]
        self._free_accessors, self._free_views = list[int](), list[int]()
        self._added = dict[bytes, int]()

    def release(self, numbers: set[int]) -> None:
        """Drop the bytes of those of these accessors that nothing names any more."""
        accessors, document = self._document.get("accessors", []), self._document
        others = {name: document[name] for name in document.keys() - {"accessors", "bufferViews"}}
        dead = numbers.intersection(range(len(accessors))) - {*_named(others, _NAMES_ACCESSOR)}
        entries = self._gltf.root["accessors"].items()
        living = [entry for i, entry in enumerate(entries) if i not in dead] if dead else []
        used = dict[int, list[tuple[Node, int, int]]]()
        for entry in living:
            for owner, view, start, end in self._spans(entry):
                used.setdefault(view, []).append((owner, start, end))
        kept_whole = {*_named(others, _NAMES_VIEW)}
        touched = {view for i in dead for view in _named(accessors[i], _NAMES_VIEW)}
        for view in sorted(touched.intersection(range(len(self.views))) - kept_whole):
            if view in used:
                self._close_up(view, used[view])
            else:
                self.views[view] = b""
                self._free_views.append(view)
        self._free_accessors = sorted(dead)

    def add(self, values: FloatArray, bounded: bool = False) -> int:
        """The number of an accessor for `values` `(n, width)`."""
        array = np.ascontiguousarray(values, COMPONENTS[_FLOAT])
        data = array.tobytes()
        if bounded and data in self._added and not self._free_accessors:
            return self._added[data]
        entry: dict[str, Any] = {"bufferView": self.add_view(data), "componentType": _FLOAT}
        entry |= {"count": len(array), "type": TYPES[array.shape[1]]}
        if bounded:
            entry |= {"min": array.min(axis=0).tolist(), "max": array.max(axis=0).tolist()}
        number = _place(self._document.setdefault("accessors", []), self._free_accessors, entry)
        if bounded:
            self._added[data] = number
        return number

    def add_view(self, data: bytes) -> int:
        entries = self._document.setdefault("bufferViews", [])
        buffer = entries[self._free_views[0]]["buffer"] if self._free_views else 0
        number = _place(entries, self._free_views, {"buffer": buffer})
        self.views[number : number + 1] = [data]
        return number

    def packed(self) -> list[bytes]:
        """Each buffer, with its views side by side. One that no view lies in stays as it was."""
        entries = self._document.get("bufferViews", [])
        if entries and not self._document.get("buffers"):
            self._document["buffers"] = [{}]
        buffers = [bytearray() for _ in self._document.get("buffers", [])]
        for entry, data in zip(entries, self.views, strict=True):
            buffer = buffers[entry["buffer"]]
            buffer += bytes(-len(buffer) % 4)
            entry.update(byteOffset=len(buffer), byteLength=len(data))
            buffer += data
        for entry in entries:
            if not entry["byteLength"]:  # A view must have bytes, so a spare one borrows some.
                buffer = next(i for i, data in enumerate(buffers) if data)
                entry.update(buffer=buffer, byteOffset=0, byteLength=1)
        return [bytes(data or self._gltf.buffer(Node(i))) for i, data in enumerate(buffers)]

    def _spans(self, accessor: Node) -> Iterator[tuple[Node, int, int, int]]:
        """Each part of an accessor that lies in a view: the view, and its first and last byte."""
        sparse, kind = accessor["sparse"], accessor["type"].text()
        # A matrix of small numbers is padded, so it is taken to be as large as one can be.
        width, count = WIDTHS.get(kind, 16), accessor["count"].whole()
        size = 64 if kind.startswith("MAT") else width * _bytes(accessor)
        parts = [(accessor, count, size)] if accessor["bufferView"] else []
        if sparse:
            changed, indices = sparse["count"].whole(), sparse["indices"]
            parts += [(indices, changed, _bytes(indices)), (sparse["values"], changed, size)]
        for owner, count, size in parts:
            stride = self._gltf.root["bufferViews"].at(owner["bufferView"])["byteStride"].whole(0)
            start = owner["byteOffset"].whole(0)
            yield owner, owner["bufferView"].whole(), start, start + count * (stride or size)

    def _close_up(self, view: int, parts: list[tuple[Node, int, int]]) -> None:
        """Keep only the words of a view that hold some of `parts`."""
        old, new, reached, cut = self.views[view], bytearray(), 0, 0
        for owner, start, end in sorted(parts, key=lambda part: part[1]):
            if (first := start - start % 4) > reached:
                cut, reached = cut + first - reached, first
            new += old[reached : end + -end % 4]
            reached = max(reached, end + -end % 4)
            if cut:
                self._in_copy(owner)["byteOffset"] = start - cut
        self.views[view] = bytes(new)

    def _in_copy(self, node: Node) -> Any:
        found: Any = self._document
        for step in re.findall(r"\w+", node.place):
            found = found[int(step) if step.isdigit() else step]
        return found


def _bytes(owner: Node) -> int:
    return np.dtype(COMPONENTS.get(owner["componentType"].whole(), "f4")).itemsize


def _place(entries: list[dict[str, Any]], free: list[int], entry: dict[str, Any]) -> int:
    """In a free place, whose name and extras it takes over; or else at the end."""
    if not free:
        entries.append(entry)
        return len(entries) - 1
    number = free.pop(0)
    old = entries[number]
    entries[number] = {k: old[k] for k in ("name", "extras", "extensions") if k in old} | entry
    return number


def _named(value: Any, member: re.Pattern[str], inside: bool = False) -> Iterator[int]:
    """The whole numbers anywhere under a member with such a name."""
    if isinstance(value, dict):
        for name, part in value.items():
            if name != "extras":
                yield from _named(part, member, inside or bool(member.search(name)))
    elif isinstance(value, list):
        for part in value:
            yield from _named(part, member, inside)
    elif inside and isinstance(value, int | float) and not isinstance(value, bool):
        yield int(value)
