"""`convert` and `identify`. The expected numbers follow from each program's documented axes."""

import re

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from helpers import assert_same_rotation

TURNS = Rotation.random(3, rng=4)
S = 0.5**0.5
PLACEMENT = (
    'UnityEditor.TransformWorldPlacementJSON:{"position":{"x":1.0,"y":2.0,"z":3.0},'
    '"rotation":{"x":-0.5,"y":0.1,"z":0.7,"w":0.5},"scale":{"x":1.0,"y":1.0,"z":1.0}}'
)


def printed(values, decimals=5):
    return ",".join(f"{value:.{decimals}f}" for value in np.ravel(values))


@pytest.mark.parametrize(
    ("text", "source", "target", "start", "expected"),
    [
        # A quarter turn to the left is about +Z in Blender, +Y in three.js and -Y in Unity.
        ("0.7071, 0, 0, 0.7071", "blender", "unity", "new Quaternion(", (0, -S, 0, S)),
        ("0 0 90", "blender", "three.js", "new THREE.Quaternion(", (0, S, 0, S)),
        ("0 0 1.5707963", "blender", "threejs", "new THREE.Quaternion(", (0, S, 0, S)),
        ("Quaternion.Euler(0, -90, 0)", "unity", "blender", "mathutils.Quaternion(", (S, 0, 0, S)),
        ("0, -90, 0", "unity", "threejs", "new THREE", (0, S, 0, S)),
        ("-0.5,0.1,0.7,0.5", "threejs", "unity", "new Quaternion(", (-0.5, -0.1, -0.7, 0.5)),
        ("w=0.5 x=-0.5 y=0.1 z=0.7", "threejs", "blender", "math", (0.5, -0.5, -0.7, 0.1)),
        ("0 0 1 0 1 0 -1 0 0", "unity", "threejs", "new THREE", (0, -S, 0, S)),
        # three.js lists a matrix by columns: here X goes to -Z, which is a quarter turn about +Y.
        ("[0,0,-1,0, 0,1,0,0, 1,0,0,0, 0,0,0,1]", "threejs", "threejs", "new", (0, S, 0, S)),
        ("(16) [0,0,-1,0, 0,1,0,0, 1,0,0,0, 4,5,6,1]", "threejs", "threejs", "new", (0, S, 0, S)),
        ("0 0 1 4 0 1 0 5 -1 0 0 6 0 0 0 1", "threejs", "threejs", "new", (0, S, 0, S)),
        ("[0,0,-1, 0,1,0, 1,0,0]", "threejs", "threejs", "new", (0, S, 0, S)),
        ("(4) [0, 1.5707963, 0, 'XYZ']", "threejs", "unity", "new", (0, -S, 0, S)),
        ("new Quaternion(0, 0.7071, 0, 0.7071)", "threejs", "unity", "new", (0, -S, 0, S)),
        (PLACEMENT, "unity", "threejs", "new", (-0.5, -0.1, -0.7, 0.5)),
        ("0.1 0.5 0.5 0.7", "scipy", "blender", "math", (0.7, 0.1, 0.5, 0.5)),
    ],
)
def test_convert(quatlab, text, source, target, start, expected):
    status, out, _ = quatlab("convert", text, "--from", source, "--to", target)
    assert status == 0
    assert out.startswith(start)
    assert_same_rotation([float(n) for n in re.findall(r"-?\d[\d.e-]*", out)], expected, 1e-6)


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (("convert", "1 0 0 0", "--to", "unity"), "--from"),
        (("convert", "Quaternion.Euler(0, 9, 0)", "--from", "blender", "--to", "ros"), "for Unity"),
        (("convert", "0 0 0 0", "--from", "ros", "--to", "unity"), "zero"),
        (("identify", "1 0 0 0"), "pairs"),
        (("identify", "1 0 0 0", "1 2"), "B of example 1"),
        (("identify", "1 0 0 0", "0 0 0", "1 2 3", "0 0 0"), "A of example 2"),
        (("identify", "0 0 0 0", "0 0 0"), "unit quaternion"),
    ],
)
def test_bad_input_is_named(quatlab, args, words):
    status, _, error = quatlab(*args)
    assert status == 2
    assert words in error


def wxyz(turn):
    return turn.as_quat(scalar_first=True)


@pytest.mark.parametrize(
    ("first", "second", "words"),
    [
        (wxyz, lambda r: -r.as_quat(), ["A is a quaternion listed w, x", "(xyzw)", "same axes"]),
        (wxyz, lambda r: wxyz(r.inv()), ["inverse"]),
        (Rotation.as_quat, lambda r: r.as_euler("xyz", True), ["degrees, extrinsic XYZ"]),
        (
            lambda r: r.as_euler("ZXZ"),
            lambda r: r.as_matrix().T,
            ["radians, intrinsic ZXZ", "inverse"],
        ),
        (lambda r: r.as_euler("zxy", True)[[1, 2, 0]], wxyz, ["extrinsic ZXY), listed X, Y, Z"]),
        (
            Rotation.as_quat,
            lambda r: r.as_quat() * (1, -1, -1, 1),
            ["−X, Y, Z", "three.js and Unity"],
        ),
        (wxyz, lambda r: r.as_quat()[[0, 2, 1, 3]] * (1, 1, -1, 1), ["X, Z, −Y", "Blender and"]),
        (Rotation.as_rotvec, wxyz, ["rotation vector in radians"]),
    ],
)
def test_identify_finds_the_one_convention(quatlab, first, second, words):
    status, out, _ = quatlab(
        "identify", *(printed(way(r), 3) for r in TURNS for way in (first, second))
    )
    assert (status, out.splitlines()[0]) == (0, "One convention fits.")
    assert all(word in out for word in words)


def test_an_example_that_cannot_decide_says_so_with_the_simplest_first(quatlab):
    out = quatlab("identify", "0.7071 0 0 0.7071", "0 0 0.7071 0.7071")[1]
    assert "cannot decide" in out
    assert "another example" in out
    assert "same axes" in out.split("\n2. ")[0]


def test_unrelated_rotations_have_no_convention(quatlab):
    status, out, _ = quatlab("identify", printed(wxyz(TURNS[0])), printed(wxyz(TURNS[1])))
    assert (status, out[:18]) == (1, "No convention fits")


def test_code_and_named_parts_are_not_said_to_be_listed_in_an_order(quatlab):
    """Blender's X, Y, Z are Unity's -X, -Z, Y, and a mirror reverses the turn as well."""
    pairs = [
        (f"new Quaternion({x}f, {y}f, {z}f, {w}f)", f"w={w} x={x} y={z} z={-y}")
        for x, y, z, w in TURNS.as_quat().round(5)
    ]
    out = quatlab("identify", *np.ravel(pairs))[1]
    assert "listed" not in out
    assert "Unity and Blender" in out


def test_equal_angles_do_not_show_their_order(quatlab):
    out = quatlab("identify", "350.00 20.00 330.00", "350.00 20.00 330.00")[1]
    assert "any other order that both share fits as well" in out


def test_three_parts_of_a_unit_quaternion_are_not_taken_for_an_axis(quatlab):
    out = quatlab("identify", "0.9515 0.1277 0.2393 -0.1449", "0.1277 0.2393 -0.1449 0.9515")[1]
    assert out.startswith("One convention fits.")
    assert "an angle" not in out
