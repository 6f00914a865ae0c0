from fractions import Fraction

import numpy as np
import pytest
import sympy
from scipy.spatial.transform import Rotation

import quatcore as qc
from helpers import assert_close, assert_same_rotation, random_rotations, wxyz


@pytest.mark.parametrize("noise", [0, 0.1, 3])
@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_the_fit_is_scipys_at_any_scale_and_in_batches(noise, scale):
    chance = np.random.default_rng(0)
    a = chance.normal(size=(7, 3))
    b = qc.rotate(random_rotations(5)[:, None], a) + noise * chance.normal(size=(5, 7, 3))
    expected = [wxyz(Rotation.align_vectors(each, a)[0]) for each in b]
    assert_same_rotation(qc.fit_rotation(a * scale, b * scale), expected, 1e-10)


def test_two_vectors_fix_even_a_half_turn():
    assert_same_rotation(
        qc.fit_rotation([[1, 0, 0], [0, 1, 0]], [[1, 0, 0], [0, -1, 0]]), (0, 1, 0, 0)
    )


@pytest.mark.parametrize(
    "a", [np.outer([1, 2, -3.3], [0.1, 0.2, 0.7]), np.zeros((3, 3)), [[1, 2, 3]]]
)
def test_collinear_vectors_are_refused(a):
    with pytest.raises(ValueError, match="collinear"):
        qc.fit_rotation(a, np.random.default_rng(0).normal(size=np.shape(a)))


@pytest.mark.parametrize("form", [qc.to_complex_matrix, qc.to_real_matrix])
def test_the_matrix_forms_multiply_and_conjugate_as_quaternions_do(form):
    p, q = 2 * random_rotations(6), 3 * random_rotations(6, seed=1)
    assert_close(form(p) @ form(q), form(qc.multiply(p, q)))
    assert_close(form(p).conj().swapaxes(1, 2), form(qc.conjugate(p)))


def test_the_matrix_forms_have_the_stated_entries():
    assert qc.to_complex_matrix([1, 2, 3, 4]).tolist() == [[1 + 2j, 3 + 4j], [-3 + 4j, 1 - 2j]]
    assert qc.to_real_matrix([1, 2, 3, 4])[:, 0].tolist() == [1, 2, 3, 4]


def test_fractions_stay_exact():
    q = [Fraction(1, 3), 2, Fraction(-5, 7), 1]
    assert qc.multiply(q, qc.inverse(q)).tolist() == [1, 0, 0, 0]
    assert qc.multiply([q, q], [0, 1, 0, 0])[1, 1] == Fraction(1, 3)
    m = qc.to_matrix(np.array([1, 2, 3, 4], object))
    assert (m @ m.T).tolist() == np.eye(3).tolist()
    assert m[0, 0] == Fraction(-2, 3)
    with pytest.raises(ValueError, match="zero"):
        qc.inverse([Fraction(0)] * 4)


def test_symbols_derive_the_matrix_of_the_sandwich():
    q, v = sympy.symbols("w x y z"), sympy.symbols("a b c")
    turned = qc.multiply(qc.multiply(q, [0, *v]), qc.inverse(q))
    assert [sympy.cancel(e) for e in turned - [0, *qc.to_matrix(q) @ v]] == [0] * 4
    assert qc.conjugate(q).tolist() == [q[0], -q[1], -q[2], -q[3]]
