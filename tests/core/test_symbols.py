"""With numbers in place of their symbols, the formulas give what SciPy and the floats give."""

import numpy as np
import pytest
import sympy
from scipy.spatial.transform import Rotation, Slerp

import quatcore as qc
from helpers import assert_close, assert_same_rotation, wxyz

SYMBOLS = a, b, c, d, t = sympy.symbols("a b c d t", real=True)


def at(formula, *values):
    return np.array(sympy.lambdify(SYMBOLS, formula.tolist(), "math")(*values), float)


def test_the_usual_formulas_come_out_as_they_are_printed():
    cos, sin = sympy.cos, sympy.sin
    assert qc.from_axis_angle([0, 0, 2], a).tolist() == [cos(a / 2), 0, 0, sin(a / 2)]
    assert qc.exp([0, a, 0, 0]).tolist() == [cos(a), sin(a), 0, 0]
    assert qc.power([0, 0, 1, 0], t).tolist() == [
        cos(sympy.pi * t / 2),
        0,
        sin(sympy.pi * t / 2),
        0,
    ]
    assert qc.log(qc.from_axis_angle([1, 0, 0], a))[0] == 0


@pytest.mark.parametrize("values", [(0.3, -1.2, 0.5, 2, 0.4), (-0.7, 0.1, -2, -0.4, 1.7)])
def test_each_function_agrees_with_its_numbers(values):
    q, share = values[:4], values[4]
    assert_close(at(qc.exp([a, b, c, d]), *values), qc.exp(q))
    assert_close(at(qc.log([a, b, 0, 0]), *values)[:2], np.log([complex(*q[:2])]).view(float))
    assert_close(at(qc.power([a, b, c, d], t), *values), qc.power(q, share))
    assert_close(
        at(qc.from_axis_angle([b, 0, 0], t), *values), qc.from_axis_angle([q[1], 0, 0], share)
    )
    for shortest in (True, False):
        found = qc.slerp([1, 0, 2, 0], [a, b, c, d], t, shortest=shortest)
        assert_close(at(found, *values), qc.slerp([1, 0, 2, 0], q, share, shortest=shortest))
    ends = Rotation.from_quat([[1, 0, 2, 0], q], scalar_first=True)
    found = at(qc.slerp([1, 0, 2, 0], [a, b, c, d], 0.25), *values)
    assert_same_rotation(found, wxyz(Slerp([0, 1], ends)(0.25)))


@pytest.mark.parametrize("order", ["ZYX", "XYZ", "ZXZ", "YXY"])
@pytest.mark.parametrize("intrinsic", [True, False])
def test_euler_angles(order, intrinsic):
    found = qc.from_euler([[a, b, c], [c, 0, a]], order, intrinsic=intrinsic)
    expected = Rotation.from_euler(order if intrinsic else order.lower(), [[1, 2, 3], [3, 0, 1]])
    assert_same_rotation(at(found, 1, 2, 3, 0, 0), wxyz(expected))


def test_sympy_numbers_alone_stay_floats_and_bad_input_is_named():
    assert qc.from_axis_angle([0, 0, 1], sympy.pi).dtype == float
    with pytest.raises(ValueError, match="axis is zero"):
        qc.from_axis_angle([0, 0, 0], a)
    with pytest.raises(ValueError, match="shape"):
        qc.exp([a, b, c])
