"""What holds for every function: broadcasting, untouched inputs and clear errors."""

import doctest
import subprocess
import sys

import numpy as np
import pytest

import quatcore as qc
from helpers import assert_close, random_rotations

ONE = [1, 0, 0, 0]
OF_ROTATIONS = {
    "normalize": qc.normalize,
    "inverse": qc.inverse,
    "log": qc.log,
    "power": lambda q: qc.power(q, -0.5),
    "rotate": lambda q: qc.rotate(q, [1, 2, 3]),
    "angle_between": lambda q: qc.angle_between(ONE, q),
    "to_axis_angle": lambda q: qc.to_axis_angle(q)[0],
    "to_rotvec": qc.to_rotvec,
    "to_matrix": qc.to_matrix,
    "to_euler": qc.to_euler,
    "lerp": lambda q: qc.lerp(ONE, q, 0.3),
    "slerp": lambda q: qc.slerp(q, ONE, 0.3),
    "squad": lambda q: qc.squad(ONE, q, ONE, ONE, 0.3),
    "model_matrix": qc.gl.model_matrix,
}
OF_QUATERNIONS = OF_ROTATIONS | {
    "multiply": lambda q: qc.multiply(q, [1, 2, 3, 4]),
    "dot": lambda q: qc.dot([1, 2, 3, 4], q),
    **{f.__name__: f for f in (qc.conjugate, qc.norm, qc.exp, qc.to_xyzw, qc.from_xyzw)},
}


@pytest.mark.parametrize("function", OF_QUATERNIONS.values(), ids=OF_QUATERNIONS)
def test_a_batch_gives_what_each_member_gives_alone(function):
    batch = 2 * random_rotations(6).reshape(2, 3, 4)
    batch.flags.writeable = False
    result = function(batch)
    assert not np.shares_memory(result, batch)
    assert_close(result, [[function(q) for q in row] for row in batch.tolist()])
    assert len(function(np.empty((0, 4)))) == 0


@pytest.mark.parametrize("function", OF_QUATERNIONS.values(), ids=OF_QUATERNIONS)
@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ([ONE, ONE, [1, np.nan, 0, 0]], "index 2 .*NaN"),
        ([[ONE, [np.inf, 0, 0, 0]]], r"index \(0, 1\) .*infinity"),
        ([1, 0, 0], r"shape \(\.\.\., 4\), not \(3,\)"),
        (1, "shape"),
        ([ONE, [1, 0]], "regular shape"),
        ([1j, 0, 0, 0], "complex"),
        (None, "None"),
    ],
)
def test_a_malformed_quaternion_is_refused_by_cause_and_index(function, bad, message):
    with pytest.raises(ValueError, match=message):
        function(bad)


@pytest.mark.parametrize("function", OF_ROTATIONS.values(), ids=OF_ROTATIONS)
def test_a_zero_quaternion_is_no_rotation(function):
    with pytest.raises(ValueError, match="index 1 is zero"):
        function([ONE, [0, 0, 0, 0]])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: qc.from_matrix([np.eye(3), np.diag([1, 1, -1])]), "index 1 is a reflection"),
        (lambda: qc.from_matrix(np.zeros((3, 3))), "singular"),
        (lambda: qc.from_matrix(np.eye(4)), "shape"),
        (lambda: qc.from_axis_angle([0, 0, 0], 1), "axis is zero"),
        (lambda: qc.from_euler([0, 0, 0], "XXY"), "'XXY'"),
        (lambda: qc.to_euler(ONE, "XY"), "'XY'"),
        (lambda: qc.slerp(ONE, ONE, [0, np.nan]), "t at index 1"),
        (lambda: qc.interpolate("cubic", [0], [ONE]), "'cubic'.*slerp"),
        (lambda: qc.interpolate("slerp", [], []), "at least one key"),
        (lambda: qc.interpolate("slerp", [0]), "keys are missing"),
        (lambda: qc.interpolate("slerp", [0, 2, 1], [ONE] * 3), "index 2 is out of order"),
        (lambda: qc.interpolate("slerp", [0, 0], [ONE] * 2), "index 1 is out of order"),
        (lambda: qc.interpolate("slerp", [0, np.nan], [ONE] * 2), "index 1 .*NaN"),
        (lambda: qc.interpolate("slerp", [0, 1], [ONE] * 3), "one for each time"),
        (lambda: qc.interpolate("squad", [0, 1], [ONE, [0] * 4]), "index 1 is zero"),
        (lambda: qc.interpolate("squad", [0, 1], [ONE] * 2, stops=[True]), "stops"),
        (lambda: qc.interpolate("squad", [0, 1], np.eye(4)[:2], closed=True), "repeat its first"),
        (lambda: qc.interpolate("euler", [0, 1], [ONE] * 2, angles=[[0] * 3, [90] * 3]), "index 1"),
        (lambda: qc.interpolate("slerp", [0], [ONE])([0, np.nan]), "index 1 is NaN"),
        (lambda: qc.interpolate("slerp", [0], [ONE]).angular_velocity(0, "local"), "'local'"),
        (lambda: qc.gl.look_at([0, 0, 1], [0, 0, 0], [0, 0, 2]), "parallel"),
        (lambda: qc.gl.look_at([1, 1, 1], [1, 1, 1], [0, 0, 1]), "target to eye is zero"),
        (lambda: qc.gl.perspective(45, 1, 1, 2), "radians"),
        (lambda: qc.gl.perspective(1, 1, 0, 2), "near"),
        (lambda: qc.gl.orthographic(0, 0, 0, 1, 0, 1), "differ from left"),
        (lambda: qc.gl.normal_matrix(np.diag([1, 0, 1, 1])), "singular"),
    ],
)
def test_bad_arguments_are_refused_by_name(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_quatcore_imports_nothing_but_numpy():
    script = (
        "import sys, numpy; before = set(sys.modules); import quatcore;"
        "print(*{m.split('.')[0] for m in set(sys.modules) - before} - sys.stdlib_module_names)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert set(loaded) - {"numpy"} == {"quatcore"}


def test_the_example_in_the_docstring_runs():
    assert doctest.testmod(qc) == (0, 3)
