"""A glTF file's JSON, buffers and accessors, each checked against the bytes that are there."""

import base64
import struct
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import numpy as np
from numpy.typing import NDArray

from quatlab.arrays import FloatArray
from quatlab.errors import InputError
from quatlab.formats.common import limits
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.common.text import decode

MAGIC = b"glTF"
JSON_CHUNK, BINARY_CHUNK = b"JSON", b"BIN\0"
COMPONENTS = {5120: "i1", 5121: "u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
_PACKED = ("EXT_meshopt_compression", "KHR_meshopt_compression")


class Gltf:
    """An opened `.gltf` or `.glb`. Its buffers are loaded when they are first needed."""

    def __init__(self, path: Path, data: bytes | None = None) -> None:
        self.path = path
        data = limits.read_bytes(path) if data is None else data
        self._binary: memoryview | None = None
        self.other_chunks = b""
        """Those of a GLB that only an extension understands."""
        self._buffers: dict[str, memoryview] = {}
        self.root = Node.parse(decode(self._unpack(data) if data.startswith(MAGIC) else data))
        version = self.root["asset"]["version"]
        if not version.text().startswith("2."):
            version.refuse(f"is {version.text()[:9]!r}, but Quatlab reads glTF 2")

    def numbers(
        self, index: Node, kinds: tuple[str, ...], most: int, what: str, finite: bool = True
    ) -> FloatArray:
        """The accessor that `index` names, as `(count, width)`."""
        accessor = self.root["accessors"].at(index)
        width, count = WIDTHS[accessor["type"].choice(kinds)], accessor["count"].whole()
        if count < 1:
            accessor["count"].refuse("must be 1 or more")
        limits.check_count(count, most, what)
        kind = _component(accessor)
        if accessor["bufferView"]:
            stored = self._elements(accessor, kind, count, width)
        else:
            stored = np.zeros((count, width), kind)
        with np.errstate(invalid="ignore"):
            values = stored.astype(float)
            sparse = accessor["sparse"]
            if sparse:
                changed, indices = sparse["count"].whole(), sparse["indices"]
                rows = self._elements(indices, _component(indices), changed, 1)[:, 0]
                if rows.dtype.kind != "u" or (rows >= count).any():
                    indices.refuse(f"must be whole numbers below {count}")
                values[rows] = self._elements(sparse["values"], kind, changed, width)
        if finite and not np.isfinite(values).all():
            accessor.refuse("holds a value that is not a finite number")
        if accessor["normalized"].flag() and kind.kind != "f":
            values = np.maximum(values / np.iinfo(kind).max, -1)
        return values

    def view(self, index: Node) -> memoryview:
        view = self.root["bufferViews"].at(index)
        if any(view["extensions"][name] for name in _PACKED):
            view.refuse("is packed with meshopt. Export the file again without compression")
        data, start = self.buffer(view["buffer"]), view["byteOffset"].whole(0)
        end = start + view["byteLength"].whole()
        if end > len(data):
            view.refuse(f"ends at byte {end:,}, but its buffer has {len(data):,}")
        return data[start:end]

    def buffer(self, index: Node) -> memoryview:
        buffer = self.root["buffers"].at(index)
        if buffer.place not in self._buffers:
            self._buffers[buffer.place] = self._load(buffer)
        return self._buffers[buffer.place]

    def fetch(self, uri: Node) -> bytes:
        """What a `uri` holds or names."""
        text = uri.text()
        try:
            if text.startswith("data:"):
                return base64.b64decode(text.partition("base64,")[2], validate=True)
            return limits.read_companion(self.path, unquote(text))
        except ValueError:
            uri.refuse("holds damaged base64 data")
        except InputError as error:
            raise InputError(f"{uri.place}: {error}") from None

    def _load(self, buffer: Node) -> memoryview:
        data = self._binary
        if data is None or buffer["uri"]:
            data = memoryview(self.fetch(buffer["uri"]))
        if buffer["byteLength"].whole() > len(data):
            buffer.refuse(f"declares {buffer['byteLength'].whole():,} bytes, but has {len(data):,}")
        return data

    def _elements(self, owner: Node, kind: np.dtype[Any], count: int, width: int) -> NDArray[Any]:
        data, size = self.view(owner["bufferView"]), width * kind.itemsize
        stride = self.root["bufferViews"].at(owner["bufferView"])["byteStride"].whole(0) or size
        start = owner["byteOffset"].whole(0)
        if stride < size or start + max(count - 1, 0) * stride + size > len(data):
            owner.refuse(f"declares {count:,} elements, which its buffer view does not hold")
        return np.ndarray((count, width), kind, data, start, (stride, kind.itemsize))

    def _unpack(self, data: bytes) -> bytes:
        """Keeps a GLB's binary chunk, and gives its JSON."""
        version, length = struct.unpack_from("<II", data.ljust(12), 4)
        if len(data) < 20 or length > len(data):
            raise InputError(f"the file is cut short: it has only {len(data):,} bytes")
        if version != 2:
            raise InputError(f"this is GLB version {version}, but Quatlab reads version 2")
        chunks, at = {}, 12
        for _ in range(2):
            if at + 8 <= length:
                size, kind = struct.unpack_from("<I4s", data, at)
                if at + 8 + size > length:
                    raise InputError(f"byte {at}: a chunk of {size:,} bytes overruns the file")
                chunks[kind], at = memoryview(data)[at + 8 : at + 8 + size], at + 8 + size
        if JSON_CHUNK not in chunks:
            raise InputError("byte 12: the JSON chunk is missing")
        self._binary = chunks.get(BINARY_CHUNK)
        unknown = [(k, v) for k, v in chunks.items() if k not in (JSON_CHUNK, BINARY_CHUNK)]
        framed = (struct.pack("<I4s", len(body), kind) + body for kind, body in unknown)
        self.other_chunks = b"".join(framed) + data[at:length]
        return bytes(chunks[JSON_CHUNK])


def pack(text: bytes, binary: bytes, other_chunks: bytes = b"") -> list[bytes]:
    """The pieces of a GLB."""
    text += b" " * (-len(text) % 4)
    padding = bytes(-len(binary) % 4)
    size = len(binary) + len(padding)
    rest = [struct.pack("<I4s", size, BINARY_CHUNK), binary, padding] * bool(size) + [other_chunks]
    length = 20 + len(text) + sum(map(len, rest))
    return [struct.pack("<4sIII4s", MAGIC, 2, length, len(text), JSON_CHUNK), text, *rest]


def _component(owner: Node) -> np.dtype[Any]:
    code = owner["componentType"]
    if code.whole() not in COMPONENTS:
        code.refuse(f"is {code.whole()}, which glTF does not define")
    return np.dtype(COMPONENTS[code.whole()])
