"""The user's own model: its pivot, its textures, and what an export keeps of it."""

import base64
import io
import json
import math

import numpy as np
import pytest
import trimesh
from PIL import Image
from PySide6.QtTest import QTest

import making
from driving import Driver
from helpers import ROOT, assert_close, typed_track
from making import saved
from quatlab import formats
from quatlab.document import Scene
from quatlab.document.axes import AEROSPACE, Y_UP
from quatlab.errors import InputError
from quatlab.formats import models
from quatlab.formats.gltf.buffer import INDICES, Buffer
from quatlab.output.motion import export
from quatlab.render.gpu.context import offscreen_context
from quatlab.render.gpu.renderer import Renderer
from quatlab.render.models import model_for
from quatlab.render.picture import Pane, Picture, Rect, Solid

CASES = ROOT / "tests/fixtures/model_cases"
BLADE = "v -1 -2 0\nv 1 -2 0\nv 0 10 0\nf 1 2 3\n"
SQUARE = [(0, 1, 0), (0, 0, 0), (1, 1, 0), (1, 0, 0)]
SQUARE_UV = np.array([(0, 0), (0, 1), (1, 0), (1, 1)])
QUARTERS = {"R": (255, 0, 0), "G": (0, 255, 0), "B": (0, 0, 255), "W": (255, 255, 255)}


def quarters(kind="PNG", alpha=False):
    """Red and green above blue and white."""
    pixels = np.array(list(QUARTERS.values()), np.uint8).reshape(2, 2, 3).repeat(8, 0).repeat(8, 1)
    if alpha:
        pixels = np.dstack([pixels, pixels[..., 0]])
    Image.fromarray(pixels).save(stream := io.BytesIO(), kind)
    return stream.getvalue()


def square(
    folder, use=(), sampler=(), material=(), node=(), primitive=(), image=None, **attributes
):
    """A glTF file of a textured square, as a strip."""
    buffer = Buffer()
    attributes = {"POSITION": SQUARE, "TEXCOORD_0": SQUARE_UV} | attributes
    entry = {
        "attributes": {k: buffer.add(v) for k, v in attributes.items()},
        "mode": 5,
        "material": 0,
    }
    entry["indices"] = buffer.add(np.arange(4)[:, None], INDICES)
    texture = {"baseColorTexture": {"index": 0, **dict(use)}}
    document = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0, **dict(node)}],
        "meshes": [{"primitives": [entry | dict(primitive)]}],
        "materials": [{"name": "Steel", "pbrMetallicRoughness": texture, **dict(material)}],
        "textures": [{"source": 0, "sampler": 0}],
        "samplers": [dict(sampler)],
        "images": [
            {"uri": "data:image/png;base64," + base64.b64encode(image or quarters()).decode()}
        ],
        "accessors": buffer.accessors,
        "bufferViews": buffer.views,
    }
    return saved(folder, "square.gltf", making.embedded(document, bytes(buffer.data)))


def transform(**entries):
    return {"extensions": {"KHR_texture_transform": entries}}


def in_file(mesh):
    return mesh.positions * mesh.file_scale + mesh.file_centre


def exported(model, path, methods=("slerp",)):
    scene = Scene.lone("Swing", typed_track((0, 0, 0, 0), (1, 40, 0, 0)), Y_UP, model)
    export(scene, path, formats.WriteOptions(methods))
    return path


@pytest.fixture
def renderer(qapp):
    with offscreen_context():
        yield Renderer()


def from_the_front(renderer, path):
    solid = Solid(models.read(path)[0].mesh, np.eye(4))
    pane = Pane(Rect(0, 0, 64, 64), "#000000", np.eye(4), np.eye(4), [solid])
    return renderer.pixels(Picture(64, 64, "#000000", [pane]), (64, 64))


def seen_quarters(renderer, path):
    bright = from_the_front(renderer, path)[[21, 21, 43, 43], [21, 43, 21, 43]] > 120
    names = {colour: name for name, colour in QUARTERS.items()}
    return "".join(names.get(tuple(255 * lit), "-") for lit in bright)


@pytest.mark.parametrize(
    "path", [*CASES.glob("uv-*"), *CASES.glob("obj/*.obj")], ids=lambda p: p.name
)
def test_the_blue_cases_are_blue_all_over_and_after_an_export(renderer, path, tmp_path):
    model, notes = models.read(path)
    assert notes == []
    for shown in (path, exported(model, tmp_path / "a.glb")):
        pixels = from_the_front(renderer, shown).reshape(-1, 3).astype(int)
        covered = pixels[pixels.max(axis=1) > 60]
        assert len(covered) > 800
        assert (covered[:, 2] > 2 * covered[:, :2].max(axis=1)).all()


@pytest.mark.parametrize("name", ["sparse", "fan", "under-camera"])
def test_the_tall_cases_are_four_times_as_tall_as_wide(name):
    assert_close(np.ptp(in_file(models.read(CASES / f"{name}.gltf")[0].mesh), axis=0), (1, 4, 0))


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({}, "RGBW"),
        ({"TEXCOORD_0": SQUARE_UV + 1}, "RGBW"),
        ({"TEXCOORD_0": SQUARE_UV + 1, "sampler": {"wrapS": 33648}}, "GRWB"),
        ({"TEXCOORD_0": SQUARE_UV + 1, "sampler": {"wrapT": 33071}}, "BWBW"),
        ({"TEXCOORD_1": 1 - SQUARE_UV, "use": {"texCoord": 1}}, "WBGR"),
        # By the extension's matrix, a quarter turn takes (u, v) to (v, −u).
        ({"use": transform(rotation=math.pi / 2)}, "BRWG"),
        ({"use": transform(scale=[0.4, 1], offset=[0.55, 0])}, "GGWW"),
        ({"COLOR_0": [(1, 0, 0, 1)] * 4}, "R--R"),
        ({"image": quarters(alpha=True), "material": {"alphaMode": "MASK"}}, "R--W"),
        ({"image": quarters(alpha=True)}, "RGBW"),
        ({"node": {"scale": [-1, 1, 1]}, "NORMAL": [(0, 0, 1)] * 4}, "GRWB"),
    ],
)
def test_a_texture_lies_as_gltf_says_and_an_export_keeps_it_so(renderer, tmp_path, given, expected):
    path = square(tmp_path, **given)
    assert seen_quarters(renderer, path) == expected
    assert seen_quarters(renderer, exported(models.read(path)[0], tmp_path / "a.gltf")) == expected


@pytest.mark.parametrize(
    ("options", "expected"), [("", "RGBW"), ("-s 1 .4 -o 0 .55 -clamp on", "RGRG")]
)
def test_an_obj_counts_v_from_the_bottom(renderer, tmp_path, options, expected):
    saved(tmp_path, "my map.tga", quarters("TGA"))
    saved(tmp_path, "my things.mtl", f"newmtl a b\nmap_Kd {options} my map.tga\n")
    text = "".join(f"v {x} {y} 0\nvt {x} {y}\n" for x, y, _ in SQUARE)
    path = saved(tmp_path, "a.obj", f"mtllib my things.mtl\n{text}usemtl a b\nf 1/1 2/2 4/4 3/3")
    assert seen_quarters(renderer, path) == expected
    assert seen_quarters(renderer, exported(models.read(path)[0], tmp_path / "a.glb")) == expected


def test_a_texture_is_freed_with_its_model(renderer, tmp_path):
    for _ in range(3):
        from_the_front(renderer, square(tmp_path))
    assert len(renderer.textures) == 1


def test_the_files_normals_are_kept_and_follow_a_stretched_node(tmp_path):
    path = square(tmp_path, node={"scale": [3, 1, 4]}, NORMAL=[(0.6, 0, 0.8)] * 4)
    assert_close(models.read(path)[0].mesh.normals, [(0.5**0.5, 0, 0.5**0.5)] * 4, 1e-6)
    text = BLADE.replace("f 1 2 3", "vn 0 3 4\nf 1//1 2//1 3//1")
    assert_close(models.read(saved(tmp_path, "a.obj", text))[0].mesh.normals, [(0, 0.6, 0.8)] * 3)


def test_a_strips_triangles_all_face_one_way(tmp_path):
    assert_close(models.read(square(tmp_path))[0].mesh.normals[:, 2], 1)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"use": {"texCoord": 1}}, "no TEXCOORD_1"),
        ({"image": b"nothing"}, "images[0] is damaged"),
        ({"material": {"normalTexture": {"index": 0}}}, "Only colour textures are drawn"),
        ({"material": {"alphaMode": "BLEND"}}, "drawn solid"),
        ({"material": {"extensions": {"KHR_materials_sheen": {}}}}, "KHR_materials_sheen"),
        ({"NORMAL": np.zeros((4, 3))}, "normals afresh"),
    ],
)
def test_what_is_not_shown_is_a_note(tmp_path, given, words):
    (note,) = models.read(square(tmp_path, **given))[1]
    assert words in note


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"TEXCOORD_0": SQUARE_UV[:3]}, "TEXCOORD_0 has 3 elements, but there are 4"),
        ({"POSITION": SQUARE[:3]}, "not among the 3"),
        ({"sampler": {"wrapS": 1}}, "wrapS is 1"),
        ({"primitive": {"mode": 7}}, "mode is 7"),
    ],
)
def test_a_damaged_mesh_is_refused_by_its_place(tmp_path, given, words):
    with pytest.raises(InputError, match=words):
        models.read(square(tmp_path, **given))


def test_blenders_ply_is_z_up(tmp_path):
    data = making.ply("ascii")
    assert models.read(saved(tmp_path, "a.ply", data))[0].up == "+y"
    data = data.replace(b"element", b"comment Created in Blender version 4.2.0\nelement", 1)
    model = models.read(saved(tmp_path, "a.ply", data))[0]
    assert (model.forward, model.up) == ("-y", "+z")


@pytest.mark.parametrize(
    ("pivot", "point"), [(None, (0, 0, 0)), ("centre", (0, 4, 0)), ((1, -2, 3), (1, -2, 3))]
)
def test_the_view_and_the_export_turn_about_the_pivot(tmp_path, pivot, point):
    model, notes = models.read(saved(tmp_path, "a.obj", BLADE), pivot)
    expected = np.array([(-1, -2, 0), (1, -2, 0), (0, 10, 0)]) - point
    mesh = model_for(model, Y_UP).mesh
    assert notes == []
    assert_close(mesh.positions, expected / np.linalg.norm(expected, axis=1).max())
    assert_close(np.linalg.norm(model_for(model, AEROSPACE).mesh.positions, axis=1).max(), 1)
    assert_close(trimesh.load_mesh(exported(model, tmp_path / "a.glb")).triangles, [expected], 1e-6)


def test_a_model_far_from_its_origin_turns_about_its_centre_and_says_so(tmp_path):
    path = saved(tmp_path, "a.obj", "v 9 0 0\nv 10 0 0\nv 10 1 0\nf 1 2 3\n")
    model, notes = models.read(path)
    assert (model.pivot, "far outside" in notes[0]) == ("centre", True)
    assert models.read(path, "origin")[1] == []


@pytest.mark.parametrize(
    ("flags", "pivot", "entry"),
    [
        ((), "origin", "origin"),
        (("--model-pivot", "center"), "centre", None),
        (("--model-pivot=-1,0.5,2",), (-1, 0.5, 2), [-1, 0.5, 2]),
    ],
)
def test_a_scene_keeps_its_pivot_and_has_the_centre_without_one(
    quatlab, tmp_path, flags, pivot, entry
):
    model, scene = saved(tmp_path, "a.obj", BLADE), tmp_path / "a.quatlab"
    assert quatlab("export", "--demo", "long-way", scene, "--model", model, *flags)[0] == 0
    document = json.loads(scene.read_text())
    assert (document["model"].get("pivot"), document["version"]) == (entry, 2 if entry else 1)
    assert formats.read(scene).scene.model.pivot == pivot


def test_a_bad_pivot_is_refused(quatlab, tmp_path):
    scene = tmp_path / "a.quatlab"
    for pivot, words in (
        ("1,2", "not origin"),
        ("nan,0,0", "not origin"),
        ("origin", "from a file"),
    ):
        status, _, error = quatlab("export", "--demo", "long-way", scene, "--model-pivot", pivot)
        assert (status, words in error) == (2, True)
    text = (ROOT / "tests/fixtures/scene-v1-model.quatlab").read_text()
    with pytest.raises(InputError, match=r"model\.pivot must be origin, centre, or a list"):
        formats.read(saved(tmp_path, scene.name, text.replace('"up"', '"pivot": "grip", "up"')))


def test_an_export_has_the_triangles_uvs_and_picture_of_the_file(tmp_path):
    image = quarters("JPEG")
    path = square(tmp_path, image=image, material={"normalTexture": {"index": 0}})
    out = exported(models.read(path)[0], tmp_path / "a.glb")
    found = trimesh.load_mesh(out, process=False)
    assert (len(found.faces), found.visual.material.name) == (2, "Steel")
    assert_close(found.vertices, SQUARE, 1e-7)
    assert_close(found.visual.uv, found.vertices[:, :2], 1e-7)
    assert found.visual.material.normalTexture is not None
    assert out.read_bytes().count(image) == 1


@pytest.mark.parametrize(
    ("methods", "names"),
    [(("squad",), ["Swing"]), (("slerp", "squad"), ["Swing, Slerp", "Swing, Squad"])],
)
def test_nodes_are_named_after_the_scene_and_are_still_found_by_method(tmp_path, methods, names):
    path = exported("cube", tmp_path / "a.gltf", methods)
    document = json.loads(path.read_text())
    assert [node["name"] for node in document["nodes"] if "mesh" in node] == names
    assert document["animations"][0]["name"] == "Swing"
    assert formats.read(path, formats.ReadOptions(track="Squad")).chosen == len(names) - 1


def test_the_window_sets_the_pivot_from_its_menu_and_undoes_it(qtbot, tmp_path):
    app = Driver(qtbot, tmp_path / "home")
    try:
        scene = app.session.editor.scene
        app.window.models.load(saved(tmp_path, "a.obj", BLADE))
        qtbot.waitUntil(lambda: getattr(scene.value.model, "pivot", "") == "origin")
        app.choose("View", "Model", "It turns about", "Its centre")
        app.choose("View", "Model", "It turns about", "A point")
        dialog = app.asking
        assert [field.value() for field in dialog.fields] == [0, 4, 0]
        dialog.fields[1].selectAll()
        QTest.keyClicks(dialog.fields[1], "-1.5\r")
        assert scene.value.model.pivot == (0, -1.5, 0)
        app.activate()
        app.press("Ctrl+Z")
        assert scene.value.model.pivot == "centre"
    finally:
        app.close()
