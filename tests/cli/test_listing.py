import subprocess
import sys

import numpy as np
import pytest

from helpers import about_z, assert_close, assert_same_rotation, random_rotations


def rows(output):
    header, *lines = output.splitlines()
    assert header == "time,w,x,y,z"
    return np.array([line.split(",") for line in lines], float)


def test_keys_prints_what_reads_back_exactly(quatlab, tmp_path):
    keys = np.column_stack([np.arange(9) / 7, random_rotations(9)])
    path = tmp_path / "keys.csv"
    np.savetxt(path, keys, "%.17g", ",", header="time,w,x,y,z", comments="")
    status, out, err = quatlab("keys", path)
    assert (status, err) == (0, "")
    assert_close(rows(out), keys, 0)


def test_notes_go_to_standard_error(quatlab, tmp_path):
    (tmp_path / "t.txt").write_text("0 1 2 3 0 0 0 1\n")
    _, out, err = quatlab("keys", tmp_path / "t.txt")
    assert rows(out).tolist() == [[0, 1, 0, 0, 0]]
    assert "TUM" in err


@pytest.mark.parametrize(("method", "middle"), [([], 0), (["--method", "euler"], 180)])
def test_sample_interpolates_by_slerp_unless_told(quatlab, method, middle):
    _, out, _ = quatlab("sample", "--demo", "long-way", *method, "--times", "-1,1.5,9")
    assert rows(out)[:, 0].tolist() == [-1, 1.5, 9]
    assert_same_rotation(rows(out)[:, 1:], about_z(np.array([350, middle, 10])))


def test_sample_at_a_frame_rate_includes_both_ends(quatlab):
    _, out, _ = quatlab("sample", "--fps", "10", "--demo", "long-way")
    assert_close(rows(out)[:, 0], np.linspace(0, 3, 31))


def test_every_listed_demo_opens(quatlab):
    names = [line.split()[0] for line in quatlab("demos")[1].splitlines()]
    assert "four-ways" in names
    assert all(quatlab("keys", "--demo", name)[0] == 0 for name in names)


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ("keys", "either a file or --demo"),
        ("keys nothing.csv", "nothing.csv: cannot be read"),
        ("keys .", "a folder"),
        ("keys --demo nope", "no demo 'nope'"),
        ("keys a.csv --euler-order XXY", "not an Euler order"),
        ("sample --demo long-way", "--times"),
        ("sample --demo long-way --times 1,x", "'x' is not a finite number"),
        ("sample --demo long-way --fps 0", "above 0"),
        ("sample --demo long-way --fps 1e300", "more than"),
        ("sample --demo long-way --fps 1 --method cubic", "slerp"),
        ("render --demo long-way out.bmp", ".png"),
        ("render --demo long-way out.png --size 99999x9", "not a size"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(quatlab, args, message):
    status, out, err = quatlab(*args.split())
    assert (status, out) == (2, "")
    assert message in err


def test_text_commands_do_not_load_qt_or_opengl():
    script = (
        "import sys; from quatlab.cli import main; main(['keys', '--demo', 'long-way']);"
        "sys.exit('PySide6' in sys.modules or 'OpenGL' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0
