"""Putting a changed glTF document into one file that needs no other."""

import base64
import json
from pathlib import Path
from typing import Any

from quatlab.errors import InputError
from quatlab.files import replacing
from quatlab.formats.common.reading import counted, quoted
from quatlab.formats.gltf.container import Gltf, pack
from quatlab.formats.gltf.whole.accessors import Accessors

_Json = dict[str, Any]
_IMAGE_KINDS = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpeg", b"RIFF": "webp", b"\xabKTX": "ktx2"}


def store(gltf: Gltf, document: _Json, accessors: Accessors, path: Path) -> list[str]:
    """`document` is a changed copy of the JSON of `gltf`. Gives notes."""
    binary = path.suffix.lower() == ".glb"
    notes = _take_images_along(gltf, document, accessors if binary else None, path)
    return notes + _write(gltf, document, accessors.packed(), path)


def _take_images_along(
    gltf: Gltf, document: _Json, accessors: Accessors | None, path: Path
) -> list[str]:
    """A copy in another folder would not find them. With `accessors`, they go into views."""
    if path.resolve().parent == gltf.path.parent:
        return []
    notes, count = [], 0
    for image, entry in zip(gltf.root["images"].items(), document.get("images", []), strict=True):
        if not _is_outside(image["uri"].text("")):
            continue
        try:
            data = gltf.fetch(image["uri"])
        except InputError as error:
            notes.append(f"The copy names an image that is not beside it: {error}.")
            continue
        kind = next((k for start, k in _IMAGE_KINDS.items() if data.startswith(start)), None)
        if kind is None:
            notes.append(f"Put the image {quoted(entry['uri'])} beside the copy, which needs it.")
            continue
        count += 1
        entry["uri"] = _data_uri(data, f"image/{kind}")
        if accessors:
            del entry["uri"]
            entry.update(bufferView=accessors.add_view(data), mimeType=f"image/{kind}")
    inside = f"The copy has {counted(count, 'image')} inside it that lay beside the original."
    return notes + [inside] * bool(count)


def _write(gltf: Gltf, document: _Json, buffers: list[bytes], path: Path) -> list[str]:
    binary, entries = path.suffix.lower() == ".glb", document.get("buffers", [])
    notes = []
    if any(_is_outside(entry.get("uri", "")) for entry in entries):
        notes.append("The copy has its data inside it, and needs no .bin file.")
    if gltf.other_chunks and not binary:
        notes.append("Left out the original's extra chunks, which only a .glb can hold.")
    for i, (entry, data) in enumerate(zip(entries, buffers, strict=True)):
        entry.pop("uri", None)
        entry["byteLength"] = len(data)
        if i or not binary:
            entry["uri"] = _data_uri(data, "application/octet-stream")
    layout: _Json = {"separators": (",", ":")} if binary else {"indent": 1}
    text = json.dumps(document, **layout).encode()
    pieces = pack(text, b"".join(buffers[:1]), gltf.other_chunks) if binary else [text, b"\n"]
    with replacing(path) as temporary, temporary.open("wb") as out:
        out.writelines(pieces)
    return notes


def _is_outside(uri: str) -> bool:
    return bool(uri) and not uri.startswith("data:")


def _data_uri(data: bytes, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"
