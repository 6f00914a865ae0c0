import json

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline
from scipy.spatial.transform import Rotation

import making
from helpers import (
    SAMPLES,
    about_z,
    assert_close,
    assert_same_rotation,
    needs_samples,
    random_rotations,
    wxyz,
)
from making import saved
from quatlab.errors import InputError
from quatlab.formats import ReadOptions, read

TURN = np.roll(about_z(np.array([0, 60, 120])), -1, axis=1)


def track_in(path, **options):
    return read(path, ReadOptions(**options)).scene.track


@needs_samples
def test_public_animations_play_as_in_three_js():
    for case in json.loads((SAMPLES / "expected.json").read_text())["animations"]:
        track, samples = (
            track_in(SAMPLES / case["file"], track=str(case["track"])),
            np.array(case["samples"]),
        )
        assert len(track) == case["keys"]
        expected = samples[:, 1:] / np.linalg.norm(samples[:, 1:], axis=1, keepdims=True)
        # three.js does not normalise keys that were rounded to bytes or to three digits.
        slack = 2e-3 if "SamplerType" in case["file"] else 5e-5
        assert_same_rotation(track.curve("source")(track.times[0] + samples[:, 0]), expected, slack)


@pytest.mark.parametrize(
    ("kind", "slack"), [("f4", 1e-7), ("i1", 6e-3), ("u1", 3e-3), ("i2", 3e-5), ("u2", 2e-5)]
)
@pytest.mark.parametrize("padding", [0, 8])
def test_every_number_type_is_read_packed_or_strided(tmp_path, kind, slack, padding):
    text = making.embedded(*making.gltf([1, 2, 4], TURN, kind=kind, padding=padding))
    track = track_in(saved(tmp_path, "a.gltf", text))
    assert track.times.tolist() == [1, 2, 4]
    assert_close(track.quats, about_z(np.array([0, 60, 120])), slack)


def test_sparse_values_replace_the_stored_ones(tmp_path):
    document, data = making.gltf([0, 1, 2], TURN)
    document["bufferViews"] += [
        {"buffer": 0, "byteOffset": len(data), "byteLength": 1},
        {"buffer": 0, "byteOffset": len(data) + 4, "byteLength": 16},
    ]
    document["accessors"][1]["sparse"] = {
        "count": 1,
        "indices": {"bufferView": 2, "componentType": 5121},
        "values": {"bufferView": 3},
    }
    data += b"\1\0\0\0" + np.array([1, 0, 0, 0], "<f4").tobytes()
    track = track_in(saved(tmp_path, "a.gltf", making.embedded(document, data)))
    assert_close(track.quats, [about_z(0), (0, 1, 0, 0), about_z(120)], 1e-7)


def test_cubic_spline_is_a_normalised_hermite_curve(tmp_path):
    quats, slopes = random_rotations(3), random_rotations(3, seed=1)
    values = np.roll(np.stack([slopes, quats, slopes], axis=1).reshape(-1, 4), -1, axis=1)
    text = making.embedded(*making.gltf([0, 0.5, 2], values, "CUBICSPLINE"))
    times = np.linspace(0, 2, 21)
    expected = CubicHermiteSpline([0, 0.5, 2], quats, slopes)(times)
    expected /= np.linalg.norm(expected, axis=1, keepdims=True)
    assert_close(track_in(saved(tmp_path, "a.gltf", text)).curve("source")(times), expected, 1e-6)


def test_sample_plays_a_file_as_it_says_unless_told(quatlab, tmp_path):
    path = saved(tmp_path, "a.gltf", making.embedded(*making.gltf([0, 1, 2], TURN, "STEP")))
    for flags, degrees in (([], 0), (["--method", "slerp"], 30)):
        row = quatlab("sample", path, "--times", "0.5", *flags)[1].split()[1]
        assert_close(np.array(row.split(","), float)[1:], about_z(degrees), 1e-7)


def test_a_buffer_is_read_only_from_under_the_files_own_folder(tmp_path):
    document, data = making.gltf([0, 1, 2], TURN)
    (inner := tmp_path / "inner" / "sub dir").mkdir(parents=True)
    saved(inner, "a.bin", data)
    (inner / "link.bin").symlink_to(saved(tmp_path, "outside.bin", data))

    def with_uri(uri):
        document["buffers"][0]["uri"] = uri
        return track_in(saved(inner.parent, "a.gltf", json.dumps(document)))

    assert len(with_uri("sub%20dir/a.bin")) == 3
    for uri in (
        "../outside.bin",
        "%2e%2e/outside.bin",
        str(tmp_path / "outside.bin"),
        "sub dir/link.bin",
        "file:///a.bin",
    ):
        with pytest.raises(InputError, match="not under the same folder"):
            with_uri(uri)
    with pytest.raises(InputError, match=r"'gone\.bin' is missing"):
        with_uri("gone.bin")


@pytest.mark.parametrize(
    ("count", "cause"), [(1000, "does not hold"), (10**12, "limit of 10,000,000")]
)
def test_declared_counts_are_checked_before_anything_is_allocated(tmp_path, count, cause):
    document, data = making.gltf([0, 1, 2], TURN)
    document["accessors"][0]["count"] = count
    with pytest.raises(InputError, match=cause):
        read(saved(tmp_path, "a.gltf", making.embedded(document, data)))
    with pytest.raises(InputError, match=r"declares 1,000 frames|limit of"):
        read(saved(tmp_path, "a.bvh", making.BVH.replace("Frames: 2", f"Frames: {count}")))


@pytest.mark.parametrize(
    ("name", "order", "angles"),
    [(None, "ZXY", [370, 20, 30]), ("left arm", "YZX", [-40, -50, -60]), ("2", "YXZ", [90, 0, 0])],
)
def test_each_joint_keeps_its_own_order_and_angles(tmp_path, name, order, angles):
    track = track_in(saved(tmp_path, "a.BVH", making.BVH), track=name)
    assert (track.euler.order, track.degrees[1].tolist()) == (order, angles)
    assert track.times.tolist() == [0, 0.04]
    assert_same_rotation(track.quats[1], wxyz(Rotation.from_euler(order, angles, degrees=True)))


def test_a_wrong_track_name_lists_the_right_ones(quatlab, tmp_path):
    status, _, err = quatlab("keys", saved(tmp_path, "a.bvh", making.BVH), "--track", "Knee")
    assert status == 2
    assert [line.split(None, 1) for line in err.splitlines()[1:]] == [
        ["0", "Hips"],
        ["1", "Left Arm"],
        ["2", "Elbow"],
    ]


def test_a_short_frame_is_named_by_its_line(tmp_path):
    with pytest.raises(InputError, match="line 24: the frame has 9 values"):
        read(saved(tmp_path, "a.bvh", making.BVH.replace(" 90", "")))


def test_chan_takes_nukes_order_and_says_so(tmp_path):
    path = saved(tmp_path, "a.chan", "1\t0\t0\t0\t1\t2\t3\t40\n25\t0\t0\t0\t4\t5\t6\t40\n")
    opened = read(path)
    assert_same_rotation(
        opened.scene.track.quats[0], wxyz(Rotation.from_euler("zxy", [3, 1, 2], degrees=True))
    )
    assert_close(np.diff(opened.scene.track.times), 1)
    assert "ZXY" in opened.notes[0]
    assert "24 a second" in opened.notes[1]


@pytest.mark.parametrize("gap", [",,,", "nan,nan,nan,nan", "0,0,0,0", "#N/A,#N/A,#N/A,#N/A"])
def test_a_logs_empty_rows_are_dropped_and_counted(tmp_path, gap):
    rows = [f"{i / 10},{gap if i in (7, 9) else '1,0,0,0'}" for i in range(120)]
    opened = read(saved(tmp_path, "a.csv", "\n".join(["time,w,x,y,z", *rows, "12.0,1,0"])))
    assert len(opened.scene.track) == 118
    assert "line 122: the file ends" in opened.notes[0]
    assert "Dropped 2 rows with no rotation, the first at line 9" in opened.notes[1]


def test_a_dropped_row_leaves_its_gap_where_there_is_no_clock(tmp_path):
    path = saved(tmp_path, "a.csv", "w,x,y,z\n1,0,0,0\nnan,nan,nan,nan\n1,0,0,0\n")
    assert track_in(path, time_unit="1hz").times.tolist() == [0, 2]
