import json

import numpy as np
import pytest
import trimesh
from PIL import Image

import making
from helpers import ROOT, SAMPLES, assert_close, needs_samples, typed_track
from making import saved
from quatlab import formats
from quatlab.document import Scene
from quatlab.document.axes import AEROSPACE
from quatlab.errors import InputError
from quatlab.formats import models
from quatlab.output.motion import export
from quatlab.render.models import built_in, model_for


def areas(mesh):
    a, b, c = mesh.positions[mesh.triangles.T]
    return np.cross(b - a, c - a) / 2


def mesh_in(path):
    return models.read(path)[0].mesh


def test_a_concave_face_covers_its_own_area_and_no_more(tmp_path):
    found = areas(mesh_in(saved(tmp_path, "a.obj", making.OBJ)))
    assert (found[:, 2] >= 0).all()
    assert_close(found.sum(axis=0), (0, 0, 3 / 2))  # Three squares, scaled by 1/√2.


def test_a_dart_is_split_along_its_inner_diagonal(tmp_path):
    text = "v 0 0 0\nv 1 1 0\nv 2 0 0\nv 1 3 0\nf -4 -3 -2 -1\nv 9 9 9\n"
    assert (areas(mesh_in(saved(tmp_path, "a.obj", text)))[:, 2] > 0).all()


@pytest.mark.parametrize("form", ["ascii", "binary_little_endian", "binary_big_endian"])
def test_ply_faces_of_mixed_sizes_keep_their_shape_and_colour(tmp_path, form):
    mesh = mesh_in(saved(tmp_path, "a.ply", making.ply(form)))
    assert_close(np.abs(areas(mesh)).sum(), (3 + 1) / 2)
    assert_close(mesh.colours, np.tile((1, 0, 0, 0), (len(mesh.colours), 1)))


@pytest.mark.parametrize(
    "content",
    [
        making.STL,
        making.STL + b"\n",
        making.TEXT_STL,
        making.TEXT_STL.replace("\n", "\r").encode("utf-16"),
    ],
)
def test_a_model_is_centred_and_reaches_to_one(tmp_path, content):
    points = mesh_in(saved(tmp_path, "a.STL", content)).positions
    assert_close(points.min(axis=0) + points.max(axis=0), 0)
    assert_close(np.linalg.norm(points, axis=1).max(), 1)


@pytest.mark.parametrize("kind", ["stl", "stl_ascii"])
def test_an_stl_keeps_each_triangle_as_it_was_written(tmp_path, kind):
    ball = trimesh.creation.icosphere(1)
    ball.metadata["name"] = "vertex test"
    ball.export(tmp_path / "a.stl", kind)
    mesh = mesh_in(tmp_path / "a.stl")
    assert_close(mesh.positions[mesh.triangles], ball.triangles, 1e-6)


@pytest.mark.parametrize("corners", [2, 4])
def test_a_text_stl_facet_that_is_no_triangle_is_named(tmp_path, corners):
    text = f"solid facet normal 0 0 1 outer loop {'vertex 1 2 3 ' * corners} endloop endsolid"
    with pytest.raises(InputError, match="facet 1 is not three vertices"):
        models.read(saved(tmp_path, "a.stl", text))


def test_a_cylinder_is_round_but_keeps_its_rims(tmp_path):
    trimesh.creation.cylinder(1, 2, sections=24).export(tmp_path / "a.stl")
    mesh = mesh_in(tmp_path / "a.stl")
    side = np.abs(mesh.normals[:, 2]) < 1e-6
    assert_close(np.abs(mesh.normals[~side, 2]), 1, 1e-6)
    assert_close(mesh.normals[side, :2], np.sqrt(2) * mesh.positions[side, :2], 0.05)


def test_materials_and_textures_give_their_colours(tmp_path):
    saved(tmp_path, "a.mtl", "newmtl plain\nKd 0 0 1\nnewmtl mapped\nmap_Kd t.png\n")
    Image.new("RGB", (4, 4), (0, 255, 0)).save(tmp_path / "t.png")
    text = "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0.5 0.5\n"
    text += "usemtl plain\nf 1 2 3\nusemtl mapped\nf 1/1 3/1 2/1\n"
    model, notes = models.read(saved(tmp_path, "a.obj", text))
    assert notes == []
    plain, mapped = model.mesh.patches
    assert (model.mesh.colours[plain.vertices, :3] == (0, 0, 1)).all()
    assert (mapped.texture.bitmap.pixels == (0, 255, 0, 255)).all()
    (tmp_path / "t.png").unlink()
    assert "'t.png' is missing" in models.read(tmp_path / "a.obj")[1][0]


def test_a_material_outside_the_folder_is_a_note_and_is_not_read(tmp_path):
    saved(tmp_path, "a.mtl", "newmtl m\nKd 0 0 1\n")
    (tmp_path / "in").mkdir()
    model, notes = models.read(
        saved(tmp_path / "in", "a.obj", "mtllib ../a.mtl\nusemtl m\n" + making.OBJ)
    )
    assert "not under the same folder" in notes[0]
    assert model.mesh.colours[0, 0] > 0.5


def test_an_exported_airplane_comes_back_facing_the_same_way_in_its_colours(tmp_path):
    export(
        Scene.lone("", typed_track((0, 0, 0, 0)), AEROSPACE),
        tmp_path / "a.glb",
        formats.WriteOptions(),
    )
    found = model_for(models.read(tmp_path / "a.glb")[0], AEROSPACE).mesh
    for mesh in (found, built_in("airplane", AEROSPACE).mesh):
        red = np.abs(mesh.colours[:, :3] - np.array([0xE5, 0x34, 0x2F]) / 255).max(axis=1) < 0.03
        assert mesh.positions[red, 1].max() < -0.3  # Y points right.
        assert mesh.positions[np.argmin(mesh.positions[:, 2]), 0] < -0.4  # The fin is up, behind.


def test_a_scene_opens_without_its_model_and_keeps_the_reference(quatlab, tmp_path):
    model, scene = saved(tmp_path, "a.obj", making.OBJ), tmp_path / "s.quatlab"
    assert (
        quatlab("export", "--demo", "long-way", scene, "--model", model, "--model-up", "-z")[0] == 0
    )
    assert json.loads(scene.read_text())["model"] == {
        "file": "a.obj",
        "forward": "+y",
        "up": "-z",
        "pivot": "origin",
    }
    assert formats.read(scene).scene.model.mesh is not None
    model.unlink()
    opened = formats.read(scene)
    assert "The airplane stands in" in opened.notes[0]
    assert (opened.scene.model.path, opened.scene.model.mesh) == (model, None)


def test_counts_that_a_file_cannot_hold_are_refused(tmp_path):
    for name, data in (
        ("a.stl", making.STL[:80] + b"\xff\xff\xff\x7f" + making.STL[84:]),
        ("a.ply", making.ply("ascii").replace(b"vertex 6", b"vertex 999999999")),
    ):
        with pytest.raises(InputError, match="do not hold"):
            models.read(saved(tmp_path, name, data))
    loop = {"asset": {"version": "2.0"}, "nodes": [{"children": [1]}, {"children": [0]}]}
    with pytest.raises(InputError, match="cycle"):
        models.read(saved(tmp_path, "a.gltf", json.dumps(loop)))


def test_a_huge_mesh_has_a_stand_in_of_the_same_shape(tmp_path):
    trimesh.creation.icosphere(6).export(tmp_path / "a.ply")
    coarse = mesh_in(tmp_path / "a.ply").coarse
    assert 1000 < len(coarse.triangles) <= 12_000
    assert_close(np.linalg.norm(coarse.positions, axis=1), 1, 0.01)


@needs_samples
def test_public_models_open():
    paths = [p for p in SAMPLES.rglob("*") if p.suffix.lower() in models.SUFFIXES]
    assert len(paths) > 10
    for path in paths:
        model, notes = models.read(path, "centre")
        notes = [note for note in notes if "skeleton" not in note]
        assert_close(np.linalg.norm(model.mesh.normals, axis=1), 1, 1e-9)
        assert bool(notes) == (
            path.stem in ("quadknot", "negative_indices") and "mtllib" in path.read_text()
        ), path


def test_a_version_1_scene_keeps_its_model_file_and_its_tangents():
    scene = formats.read(ROOT / "tests/fixtures/scene-v1-model.quatlab").scene
    assert scene.model.path == ROOT / "tests/fixtures/models/gone.obj"
    assert (scene.model.forward, scene.model.up) == ("-x", "+z")
    assert scene.track.tangents[:, :, 1:3].tolist() == [[[0, 0], [1, 0]], [[0, 2], [0, 0]]]


@pytest.mark.parametrize("name", ["avatar.vrm", "download", "model.txt"])
def test_a_model_is_known_by_its_content(quatlab, tmp_path, name):
    quatlab("export", "--demo", "four-ways", tmp_path / "a.glb", "--model", "cube")
    path = (tmp_path / "a.glb").rename(tmp_path / name)
    assert quatlab("export", "--demo", "four-ways", tmp_path / "a.quatlab", "--model", path)[0] == 0
    assert formats.read(tmp_path / "a.quatlab").scene.model.mesh is not None
