"""Small rigged glTF and BVH files of our own."""

import io
import json

import numpy as np
from PIL import Image
from scipy.spatial.transform import Rotation

from making import CODES, embedded, saved
from quatlab.formats.gltf.container import pack

_TYPES = {1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4", 16: "MAT4"}
TRIANGLE = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]
STAND, SHOULDER, ELBOW, WRIST, SLEEVE, BATON = range(6)
"""The nodes of `arm`."""


def turn(axis, degrees):
    """As glTF has it: x, y, z, w."""
    half, axis = np.radians(degrees) / 2, np.array(axis, float)
    return [*(np.sin(half) * axis / np.linalg.norm(axis)).tolist(), float(np.cos(half))]


class Rigged:
    """A file in the making. Each method gives the number of what it adds to `document`."""

    def __init__(self):
        self.document, self.data = {"asset": {"version": "2.0"}}, b""

    def add(self, kind, entry):
        self.document.setdefault(kind, []).append(entry)
        return len(self.document[kind]) - 1

    def view(self, data, **more):
        entry = {"buffer": 0, "byteOffset": len(self.data), "byteLength": len(data)}
        self.data += data + bytes(-len(data) % 4)
        return self.add("bufferViews", entry | more)

    def accessor(self, rows, kind="f4", normalized=False, target=None, bounded=False):
        rows = np.array(rows, float).reshape(len(rows), -1)
        rows = (np.round(rows * np.iinfo(kind).max) if normalized else rows).astype(kind)
        entry = {
            "bufferView": self.view(rows.tobytes(), **({"target": target} if target else {})),
            "componentType": CODES[kind],
            "count": len(rows),
            "type": _TYPES[rows.shape[1]],
        }
        if bounded:
            entry |= {"min": rows.min(axis=0).tolist(), "max": rows.max(axis=0).tolist()}
        return self.add("accessors", entry | ({"normalized": True} if normalized else {}))

    def node(self, name=None, parent=None, **members):
        number = self.add("nodes", ({} if name is None else {"name": name}) | members)
        if parent is None:
            self.document.setdefault("scene", 0)
            self.document.setdefault("scenes", [{"nodes": []}])[0]["nodes"].append(number)
        else:
            self.document["nodes"][parent].setdefault("children", []).append(number)
        return number

    def mesh(self, positions=TRIANGLE, joints=None, weights=None, uv=None, **members):
        """Three `positions` to a triangle. `joints` and `weights` have 4 or 8 for each."""
        attributes = {"POSITION": self.accessor(positions, target=34962, bounded=True)}
        for i in range(0 if joints is None else len(joints[0]) // 4):
            for name, rows, kind in (("JOINTS", joints, "u2"), ("WEIGHTS", weights, "f4")):
                four = np.array(rows)[:, 4 * i : 4 * i + 4]
                attributes[f"{name}_{i}"] = self.accessor(four, kind, target=34962)
        if uv is not None:
            attributes["TEXCOORD_0"] = self.accessor(uv, target=34962)
        return self.add("meshes", {"primitives": [{"attributes": attributes} | members]})

    def material(self, colour):
        """With a texture of one `colour`, as bytes."""
        picture = io.BytesIO()
        Image.new("RGB", (2, 2), colour).save(picture, "PNG")
        image = {"bufferView": self.view(picture.getvalue()), "mimeType": "image/png"}
        use = {"index": self.add("textures", {"source": self.add("images", image)})}
        return self.add("materials", {"pbrMetallicRoughness": {"baseColorTexture": use}})

    def skin(self, joints, places=None):
        """Bound with the `joints` unturned at these `places`, or else with no matrices."""
        entry = {"joints": list(joints)}
        if places is not None:
            columns = np.tile(np.eye(4), (len(places), 1, 1))
            columns[:, 3, :3] = -np.array(places, float)
            entry["inverseBindMatrices"] = self.accessor(columns)
        return self.add("skins", entry)

    def clip(self, name=None):
        entry = {"samplers": [], "channels": []}
        return self.add("animations", entry | ({} if name is None else {"name": name}))

    def channel(self, clip, node, path, times, values, interpolation="LINEAR", kind="f4"):
        """`times` and `values` are rows, or the number of an accessor to share."""
        if not isinstance(times, int):
            times = self.accessor(times, bounded=True)
        if not isinstance(values, int):
            values = self.accessor(values, kind, normalized=kind != "f4")
        animation = self.document["animations"][clip]
        number = len(animation["samplers"])
        sampler = {"input": times, "output": values, "interpolation": interpolation}
        animation["samplers"].append(sampler)
        animation["channels"].append({"sampler": number, "target": {"node": node, "path": path}})
        return number

    def save(self, folder, name="arm.glb"):
        if not name.endswith(".glb"):
            return saved(folder, name, embedded(self.document, self.data))
        text = json.dumps(self.document | {"buffers": [{"byteLength": len(self.data)}]})
        return saved(folder, name, b"".join(pack(text.encode(), self.data)))


def arm():
    """Three joints up +Y, 1 apart, in a red sleeve, with a rigid baton in the hand.

    "Wave" is LINEAR, and its shoulder and elbow share their times; the wrist has no channel.
    "Reach" has a cubic and a stepped rotation, one in 16-bit numbers, and positions and scales.
    """
    made = Rigged()
    made.node("Stand")
    made.node("Shoulder", STAND, translation=[0, 1, 0])
    made.node("Elbow", SHOULDER, translation=[0, 1, 0])
    made.node("Wrist", ELBOW, translation=[0, 1, 0])
    corners = [(-1, 0), (1, 0), (1, 1), (-1, 0), (1, 1), (-1, 1)]
    points = [(x / 4, y + row, 0) for row in (1, 2) for x, y in corners]
    shares = {1: (1, 0, 0, 0), 2: (0.5, 0.5, 0, 0), 3: (0, 0.25, 0.75, 0)}
    weights = np.array([shares[y] for _, y, _ in points])
    sleeve = made.mesh(
        points,
        np.where(weights > 0, np.arange(4), 0),
        weights,
        uv=[(x + 0.5, y / 4) for x, y, _ in points],
        material=made.material((255, 0, 0)),
    )
    skin = made.skin([SHOULDER, ELBOW, WRIST], [(0, 1, 0), (0, 2, 0), (0, 3, 0)])
    made.node("Sleeve", mesh=sleeve, skin=skin)
    made.node("Baton", WRIST, mesh=made.mesh(), scale=[0.5, 0.5, 0.5])

    x, y, z = np.eye(3)
    wave, times = made.clip("Wave"), made.accessor([0, 1, 2], bounded=True)
    made.channel(wave, SHOULDER, "rotation", times, [turn(z, a) for a in (0, 90, 30)])
    made.channel(wave, ELBOW, "rotation", times, [turn(x, a) for a in (0, 90, -45)])

    reach, flat = made.clip("Reach"), (0, 0, 0, 0)
    cubic = [flat, turn(y, 10), (0.3, 0, 0.2, 0), (0, -0.4, 0.1, 0), turn(x + z, 100), flat]
    made.channel(reach, SHOULDER, "rotation", [0, 1.5], cubic, "CUBICSPLINE")
    made.channel(reach, ELBOW, "rotation", [0.25, 1], [turn(z, 20), turn(z, -60)], "STEP")
    made.channel(reach, WRIST, "rotation", [0, 2], [turn(y, 0), turn(x + y, 120)], kind="i2")
    path = [(0, 0, 0), (0, 0, 0), (1, 2, 0), (0, -1, 3), (2, 0, 1), (0, 0, 0)]
    made.channel(reach, STAND, "translation", [0, 2], path, "CUBICSPLINE")
    made.channel(reach, WRIST, "translation", [0, 1.25], [(0, 1, 0), (0, 1.5, 0)], "STEP")
    made.channel(reach, ELBOW, "scale", [0.5, 2], [(1, 1, 1), (2, 1.5, 0.5)])
    return made


def troubled_bvh(frames=41):
    """The hips' angle wraps, the arm passes 2° from lock, and the hand has one channel."""
    t = np.linspace(0, 1, frames)
    hips = [3 * t, 9 + 0 * t, t * t, (150 + 60 * t + 180) % 360 - 180, 5 * t, 10 + 0 * t]
    arm = [20 + 30 * t, 88 - 160 * (t - 0.5) ** 2, -10 + 25 * np.sin(3 * t)]
    rows = np.column_stack([*hips, *arm, 40 * t, 5 + 0 * t, 30 * np.sin(5 * t), 0 * t])
    return f"""HIERARCHY
ROOT Hips
{{
  OFFSET 0 0 0
  CHANNELS 6 Xposition Yposition Zposition Yrotation Xrotation Zrotation
  JOINT LeftArm
  {{
    OFFSET 2 5 0
    CHANNELS 3 Zrotation Xrotation Yrotation
    JOINT LeftHand
    {{
      OFFSET 4 0 0
      CHANNELS 1 Zrotation
      End Site
      {{
        OFFSET 2 0 0
      }}
    }}
  }}
  JOINT RightLeg
  {{
    OFFSET -1 -1 0
    CHANNELS 3 Zrotation Xrotation Yrotation
    End Site
    {{
      OFFSET 0 -8 0
    }}
  }}
}}
MOTION
Frames: {frames}
Frame Time: 0.025
""" + "".join(" ".join(f"{cell:.4f}" for cell in row) + "\n" for row in rows)


def played_bvh(text):
    """By SciPy: each node's name, turns in its parent, and places `(frames, 3)`."""
    head, motion = text.split("MOTION")
    rows = np.loadtxt(motion.strip().splitlines()[2:], ndmin=2)
    columns, nodes, open_nodes = iter(rows.T), [], []
    for word, *rest in filter(None, map(str.split, head.splitlines())):
        if word in ("ROOT", "JOINT", "End"):
            parent = open_nodes[-1] if open_nodes else None
            turns = Rotation.identity(len(rows))
            nodes.append({"name": " ".join(rest).strip(" {"), "parent": parent, "turns": turns})
            open_nodes.append(nodes[-1])
        elif word == "}":
            open_nodes.pop()
        elif word == "OFFSET":
            nodes[-1]["places"] = np.tile(np.array(rest, float), (len(rows), 1))
        elif word == "CHANNELS":
            for channel, values in zip(rest[1:], columns, strict=False):
                if channel.endswith("position"):
                    nodes[-1]["places"][:, "XYZ".index(channel[0])] = values
                else:
                    nodes[-1]["turns"] *= Rotation.from_euler(channel[0], values[:, None], True)
    for node in nodes:
        node["world"] = node["turns"]
        if parent := node["parent"]:
            node["places"] = parent["places"] + parent["world"].apply(node["places"])
            node["world"] = parent["world"] * node["turns"]
    return nodes
