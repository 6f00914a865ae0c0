"""Small files of our own, in each format that is read."""

import base64
import json
import struct

import numpy as np

CODES = {"i1": 5120, "u1": 5121, "i2": 5122, "u2": 5123, "u4": 5125, "f4": 5126}

BVH = """HIERARCHY
ROOT Hips
{
  OFFSET 0 0 0
  CHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation
  JOINT Left Arm
  {
    OFFSET 1 0 0
    CHANNELS 3 Yrotation Zrotation Xrotation
    JOINT Elbow {
      OFFSET 1 0 0
      CHANNELS 1 Yrotation
      End Site
      {
        OFFSET 1 0 0
      }
    }
  }
}
MOTION
Frames: 2
Frame Time: 0.04
1 2 3 10 20 30 40 50 60 70
1 2 3 370 20 30 -40 -50 -60 90
"""

# An L whose first corner cannot see all the others, so that a fan would spill out of it.
ELL = [(2, 1, 0), (1, 1, 0), (1, 2, 0), (0, 2, 0), (0, 0, 0), (2, 0, 0)]
OBJ = "".join(f"v {x} {y} {z}\n" for x, y, z in ELL) + "f 1 2 3 4 5 6\n"
TEXT_STL = (
    "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 2 0 0\nvertex 0 1 0\n"
    "endloop\nendfacet\nendsolid a\n"
)
STL = b"solid".ljust(80) + struct.pack("<I12fH", 1, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0)


def ply(form):
    """The L and a triangle, in red."""
    faces = [range(6), (1, 3, 4)]
    head = (
        f"ply\nformat {form} 1.0\nelement vertex 6\n"
        + "".join(f"property float {name}\n" for name in "xyz")
        + "".join(f"property uchar {name}\n" for name in ("red", "green", "blue"))
        + "element face 2\nproperty list uchar int vertex_indices\nend_header\n"
    ).encode()
    if form == "ascii":
        rows = [(*p, 255, 0, 0) for p in ELL] + [(len(f), *f) for f in faces]
        return head + "".join(" ".join(map(str, row)) + "\n" for row in rows).encode()
    end = ">" if "big" in form else "<"
    points = b"".join(struct.pack(end + "3f3B", *p, 255, 0, 0) for p in ELL)
    return head + points + b"".join(struct.pack(f"{end}B{len(f)}i", len(f), *f) for f in faces)


def gltf(times, xyzw, interpolation="LINEAR", kind="f4", padding=0):
    """A document with one channel, and its buffer."""
    times, values = np.array(times, "<f4"), np.array(xyzw, float)
    if kind != "f4":
        values = np.round(values * np.iinfo(kind).max)
    rows = b"".join(row.tobytes() + bytes(padding) for row in values.astype(kind))
    stride = {"byteStride": len(rows) // len(values)} if padding else {}
    return {
        "asset": {"version": "2.0"},
        "nodes": [{"name": "Wing"}],
        "buffers": [{"byteLength": times.nbytes + len(rows)}],
        "bufferViews": [
            {"buffer": 0, "byteLength": times.nbytes},
            {"buffer": 0, "byteOffset": times.nbytes, "byteLength": len(rows)} | stride,
        ],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": len(times), "type": "SCALAR"},
            {"bufferView": 1, "componentType": CODES[kind], "count": len(values), "type": "VEC4"}
            | {"normalized": kind != "f4"},
        ],
        "animations": [
            {
                "name": "Flap",
                "samplers": [{"input": 0, "output": 1, "interpolation": interpolation}],
                "channels": [{"sampler": 0, "target": {"node": 0, "path": "rotation"}}],
            }
        ],
    }, times.tobytes() + rows


def embedded(document, data):
    uri = "data:application/octet-stream;base64," + base64.b64encode(data).decode()
    return json.dumps(document | {"buffers": [{"byteLength": len(data), "uri": uri}]})


def saved(folder, name, content):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path
