"""What must hold of a glTF file before its meshes are read."""

from quatlab.errors import InputError
from quatlab.formats.common import limits
from quatlab.formats.common.json_nodes import Node
from quatlab.formats.gltf.container import Gltf

TRIANGLES, STRIP, FAN = 4, 5, 6


def check(gltf: Gltf) -> None:
    root, unbacked = gltf.root, 0
    _refuse_draco(root)
    for number in range(len(root["bufferViews"].items())):
        gltf.view(Node(number))
    for accessor in root["accessors"].items():
        count = accessor["count"].whole()
        if not accessor["bufferView"]:
            unbacked += count
        elif count > len(gltf.view(accessor["bufferView"])):
            accessor.refuse(f"declares {count:,} elements, which its buffer view does not hold")
    limits.check_count(unbacked, limits.MOST_TRIANGLES, "elements without data")
    check_meshes(root)


def check_meshes(root: Node) -> None:
    """All that `check` asks of the meshes themselves."""
    _refuse_draco(root)
    triangles = [
        sum(_triangles(root, primitive) for primitive in mesh["primitives"].items())
        for mesh in root["meshes"].items()
    ]
    used = [node["mesh"] for node in root["nodes"].items() if node["mesh"]]
    for index in used:
        root["meshes"].at(index)
    drawn = sum(triangles[index.whole()] for index in used)
    limits.check_count(max(drawn, sum(triangles)), limits.MOST_TRIANGLES, "triangles")


def _refuse_draco(root: Node) -> None:
    if any("draco" in name.text() for name in root["extensionsRequired"].items()):
        raise InputError("the meshes are packed with Draco. Export again without compression")


def _triangles(root: Node, primitive: Node) -> int:
    index = primitive["indices"] or primitive["attributes"]["POSITION"]
    corners = root["accessors"].at(index)["count"].whole() if index else 0
    return max(corners - 2, 0) if primitive["mode"].value in (STRIP, FAN) else corners // 3
