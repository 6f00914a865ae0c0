"""Whatever is done to a file, its reader gives a result or our own error."""

import random
import re
from contextlib import suppress

import numpy as np
import pytest

import making
import rigging
from helpers import ROOT, random_rotations
from quatlab import formats
from quatlab.analysis.joints import mending
from quatlab.document.axes import Y_UP
from quatlab.document.rig.posing import Poses
from quatlab.errors import InputError
from quatlab.formats import demos, models
from quatlab.formats.media import geojson
from quatlab.formats.models.surface import Part, finish
from quatlab.lessons import files

ODD = [
    b"-1",
    b"0",
    b"1e999",
    b"nan",
    b"99999999999999999999",
    b"null",
    b"[]",
    b'"a"',
    b"",
    b"1e-320",
    b"3.5",
    b"\xff\xfe",
]


def damaged(data, count):
    chance = random.Random(len(data))
    numbers = [found.span() for found in re.finditer(rb"-?[0-9][0-9.]*", data)]
    for _ in range(count):
        at = chance.randrange(len(data))
        start, end = chance.choice(numbers or [(at, at)])
        yield chance.choice(
            [
                data[:at],
                data[:at] + bytes([chance.randrange(256)]) + data[at + 1 :],
                data[:at] + data[at + chance.randrange(1, 30) :],
                data[:start] + chance.choice(ODD) + data[end:],
                data[:start] + chance.choice(ODD) + data[end:],
            ]
        )


def exported(tmp_path, suffix):
    mesh = finish([Part(np.eye(3), np.array([[0, 1, 2]]))], [])
    options = formats.WriteOptions(mesh=mesh, accents={"source": (1, 0, 0)})
    formats.write(demos.demo("long-way"), tmp_path / f"whole{suffix}", options)
    return (tmp_path / f"whole{suffix}").read_bytes()


MOTIONS = {
    "a.bvh": making.BVH,
    "a.chan": "1 0 0 0 10 20 30\n2 0 0 0 15 25 35\n3 0 0 0 20 30 40\n",
    "a.csv": "time (ms),qw,qx,qy,qz\n0,1,0,0,0\n10,0.6,0.8,0,0\n20,0,0.6,0.8,0\n",
    "b.csv": "date;yaw [°];pitch;roll\n2020-01-02 10:00:00;1,5;2;3\n2020-01-02 10:00:01;4;5,5;6\n",
    "a.gltf": making.embedded(*making.gltf([0, 1], random_rotations(6), "CUBICSPLINE")),
    "a.glb": None,
    "a.quatlab": (ROOT / "tests/fixtures/scene-v1.quatlab").read_text("utf-8"),
}
MODELS = {
    "a.obj": making.OBJ + "vt 0 0\nvn 0 0 1\nusemtl a\nf -1/1/1 -2/1/1 -3/1/1\n",
    "a.stl": making.STL,
    "b.stl": making.TEXT_STL,
    "a.ply": making.ply("ascii"),
    "b.ply": making.ply("binary_little_endian"),
    "a.glb": None,
    "a.gltf": None,
}


def survivors(tmp_path, name, content, read):
    path = making.saved(tmp_path, name, content or exported(tmp_path, name[1:]))
    yield read(path)
    refusals = []
    for data in damaged(path.read_bytes(), 150):
        path.write_bytes(data)
        try:
            yield read(path)
        except InputError as error:
            refusals.append(str(error))
    assert refusals
    assert all(message.startswith(str(path)) for message in refusals)


@pytest.mark.parametrize("name", MOTIONS)
def test_a_damaged_motion_plays_or_is_refused(tmp_path, name):
    for opened in survivors(tmp_path, name, MOTIONS[name], formats.read):
        track = opened.scene.track
        for method in ("source", "squad", "euler"):
            assert np.isfinite(track.curve(method)(np.linspace(*track.span, 5))).all()


@pytest.mark.parametrize("name", ["a.bvh", "a.gltf", "a.quatlab"])
def test_a_damaged_character_plays_and_is_written_or_is_refused(tmp_path, name):
    content = {
        "a.bvh": rigging.troubled_bvh(3),
        "a.gltf": rigging.arm().save(tmp_path, "whole.gltf").read_bytes(),
        "a.quatlab": (ROOT / "tests/fixtures/scene-v2-character.quatlab").read_bytes(),
    }[name]
    for opened in survivors(tmp_path, name, content, formats.read_whole):
        rig = opened.scene.rig
        for clip in rig.clips:
            world = Poses(rig.skeleton, clip, "source").matrices(sum(clip.span) / 2)
            assert np.isfinite(rig.skin.positions(world) if rig.skin else world).all()
        if opened.scene.is_character:
            with suppress(InputError):
                scene = mending.mend_all(opened.scene, True)
                formats.write(scene, tmp_path / f"out{name[1:]}", formats.WriteOptions(whole=True))


def test_a_damaged_lesson_or_outline_is_read_or_refused(tmp_path):
    lesson = (ROOT / "tests/fixtures/lesson-v1.quatlesson").read_text("utf-8")
    assert all(found.steps for found, _ in survivors(tmp_path, "a.quatlesson", lesson, files.read))
    outline = (
        '{"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [[[1, 2], [3, 4.5]]]}}'
    )
    for pieces in survivors(tmp_path, "a.geojson", outline, geojson.read):
        assert np.abs(pieces).max() <= 360


@pytest.mark.parametrize("name", MODELS)
def test_a_damaged_model_can_be_drawn_or_is_refused(tmp_path, name):
    for model, _ in survivors(tmp_path, name, MODELS[name], models.read):
        mesh = model.mesh.moved(Y_UP.basis)
        assert np.isfinite(np.hstack([mesh.positions, mesh.normals, mesh.colours])).all()
        assert 0 <= mesh.triangles.min() <= mesh.triangles.max() < len(mesh.positions)
