"""A skinned mesh must look like a rigid one whose vertices were moved beforehand."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import quatcore as qc
from quatlab.document.mesh import COLOUR_MAP, Bitmap, Material, Mesh, Patch, Texture, merge, unit
from quatlab.document.rig.skin import Skin
from quatlab.render import Pane, Picture, Rect
from quatlab.render.gpu.context import offscreen_context
from quatlab.render.gpu.renderer import Renderer
from quatlab.render.picture import Solid

SIZE = 160
EYE = np.eye(4)
VIEW = qc.gl.look_at([0, 0, 8], [0, 0, 0], [0, 1, 0])
LENS = qc.gl.perspective(0.7, 1, 1, 20)


@pytest.fixture(scope="module")
def renderer(qapp):
    with offscreen_context():
        yield Renderer()


def drawn(renderer, *solids):
    pane = Pane(Rect(0, 0, SIZE, SIZE), "#000000", VIEW, LENS, list(solids))
    return renderer.pixels(Picture(SIZE, SIZE, "#000000", [pane]), (SIZE, SIZE)).astype(int)


def assert_alike(actual, expected):
    assert expected.any(axis=2).sum() > 500
    assert (np.abs(actual - expected).max(axis=2) > 3).sum() < 12


def ball(joint=0):
    """Of radius 1, and wholly moved by one matrix."""
    around, down = np.meshgrid(np.linspace(0, 2 * np.pi, 17), np.linspace(0, np.pi, 9))
    points = np.stack([np.sin(down) * np.cos(around), np.sin(down) * np.sin(around), np.cos(down)])
    points = points.reshape(3, -1).T
    corners = (17 * np.arange(8)[:, None] + np.arange(16)).reshape(-1, 1)
    return Mesh(
        points,
        points,
        np.column_stack([0.6 + 0.3 * points, np.zeros(len(points))]),
        (corners + np.array([0, 17, 1, 1, 17, 18])).reshape(-1, 3),
        joints=np.full((len(points), 4), joint),
        weights=np.tile([1.0, 0, 0, 0], (len(points), 1)),
    )


def with_texture(mesh):
    pixels = np.random.default_rng(1).integers(60, 256, (4, 4, 4), np.uint8)
    material = Material(maps={COLOUR_MAP: Texture(Bitmap(b"", pixels))})
    every = slice(0, len(mesh.triangles)), slice(0, len(mesh.positions))
    return replace(mesh, patches=(Patch(material, *every, mesh.positions[:, None, :2]),))


def placed(turn=(0, 0, 0), scale=1, shift=0):
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = Rotation.from_rotvec(turn).as_matrix() * scale, shift
    return matrix


def rigid(mesh):
    return replace(mesh, joints=None, weights=None)


@pytest.mark.parametrize("opacity", [1, 0.4])
@pytest.mark.parametrize("dress", [replace, with_texture])
def test_four_weights_among_thousands_of_matrices_put_vertices_where_the_skin_says(
    renderer, dress, opacity
):
    rng, mesh = np.random.default_rng(0), dress(ball())
    weights = np.exp(mesh.positions @ rng.normal(size=(3, 4)))
    weights /= weights.sum(axis=1, keepdims=True)
    mesh = replace(mesh, joints=mesh.joints + np.array([255, 256, 4999, 3]), weights=weights)
    world = np.stack(
        [
            placed(*rng.uniform([[-0.4], [0.8], [-0.5]], [[0.4], [1.8], [0.5]], (3, 3)))
            for _ in range(7)
        ]
    )
    skin = Skin(mesh, np.arange(5000) % 7, np.tile(placed(shift=(0.2, 0, 0)), (5000, 1, 1)))
    palette, whole = skin.palette(world), placed((0.3, 0.2, 0), 0.9, (0, 0.3, 0))
    blend = np.einsum("vk,vkij->vij", weights, palette[mesh.joints, :3, :3])
    normals = unit(np.einsum("vi,vij->vj", mesh.normals, np.linalg.inv(blend)))
    moved = replace(rigid(mesh), positions=skin.positions(world), normals=normals)
    look = {"accent": "#ff8000", "tint": 0.3, "opacity": opacity}
    assert_alike(
        drawn(renderer, Solid(mesh, whole, palette=palette, **look)),
        drawn(renderer, Solid(moved, whole, **look)),
    )


@pytest.mark.parametrize("two_sided", [False, True])
@pytest.mark.parametrize("opacity", [1, 0.4])
@pytest.mark.parametrize("scale", [(0.4, 1.3, 0.8), (-0.4, 1.3, 0.8), (-1, -1, -1)])
def test_a_stretched_or_mirrored_part_is_lit_from_outside_beside_a_plain_one(
    renderer, scale, opacity, two_sided
):
    palette = np.stack([placed(shift=(-1.3, 0, 0)), placed((0.5, 0.4, 0), scale, (1.3, 0, 0))])
    balls = [replace(ball(joint), two_sided=two_sided) for joint in (0, 1)]
    moved = [rigid(b).moved(m[:3, :3], m[:3, 3]) for b, m in zip(balls, palette, strict=True)]
    assert_alike(
        drawn(renderer, Solid(merge(*balls), EYE, opacity=opacity, palette=palette)),
        drawn(renderer, Solid(merge(*moved), EYE, opacity=opacity)),
    )


def test_a_part_scaled_to_nothing_is_not_seen(renderer):
    palette = np.stack([EYE, placed(scale=0, shift=(2, 0, 0))])
    assert_alike(
        drawn(renderer, Solid(merge(ball(0), ball(1)), EYE, palette=palette)),
        drawn(renderer, Solid(rigid(ball()), EYE)),
    )


@pytest.mark.parametrize(("size", "away"), [(1e-12, 0), (1e12, 0), (1, 1e9)])
def test_units_and_distance_from_the_origin_make_no_difference(renderer, size, away):
    mesh = ball().moved(np.eye(3) * size)
    palette = placed(scale=1 / size, shift=away)[None]
    assert_alike(
        drawn(renderer, Solid(mesh, placed(shift=-away), palette=palette)),
        drawn(renderer, Solid(rigid(ball()), EYE)),
    )


@pytest.mark.parametrize("dress", [replace, with_texture])
def test_a_tint_colours_only_what_its_matrix_moves(renderer, dress):
    palette = np.stack([placed(shift=(-1.3, 0, 0)), placed(shift=(1.3, 0, 0))])
    tints = np.array([[0, 1, 0, 0], [1, 0, 0.2, 0.7]])
    plain = dress(rigid(ball()))
    assert_alike(
        drawn(renderer, Solid(dress(merge(ball(0), ball(1))), EYE, palette=palette, tints=tints)),
        drawn(renderer, Solid(plain, palette[0]), Solid(plain, palette[1], "#ff0033", 0.7)),
    )


def test_solids_on_top_show_through_others_and_hide_one_another(renderer):
    def at(z, scale, colour, on_top):
        return Solid(ball(), placed(scale=scale, shift=(0, 0, z)), colour, 1, on_top=on_top)

    solids = at(-1, 0.3, "#ff0000", True), at(-3, 1, "#00ff00", True), at(1, 2, "#0000ff", False)
    row = drawn(renderer, *solids)[SIZE // 2]
    assert row[[80, 94, 120]].argmax(axis=1).tolist() == [0, 1, 2]


def test_each_solid_has_its_own_pose_and_the_mesh_is_uploaded_once(renderer, monkeypatch):
    mesh, poses = ball(), [placed(shift=(x, 0, 0)) for x in (-1.3, 1.3)]
    expected = drawn(renderer, *(Solid(mesh, pose) for pose in poses))
    uploads = []
    monkeypatch.setattr("OpenGL.GL.glBufferData", lambda *arguments: uploads.append(arguments))
    assert_alike(drawn(renderer, *(Solid(mesh, EYE, palette=p[None]) for p in poses)), expected)
    assert not any(size for _, size, *_ in uploads)
