import numpy as np
import pytest

import quatcore as qc
from helpers import (
    about_z,
    assert_close,
    assert_same_rotation,
    random_rotations,
    scipy_rotation,
    wxyz,
)

P, Q = random_rotations(200, 1), random_rotations(200, 2)
T = np.linspace(0, 1, 11)


@pytest.mark.parametrize("t", [-0.5, 0, 0.3, 1, 2])
def test_slerp_agrees_with_scipy(t):
    p, q = scipy_rotation(P), scipy_rotation(Q)
    assert_same_rotation(qc.slerp(2 * P, 3 * Q, t), wxyz(p * (p.inv() * q) ** t))


@pytest.mark.parametrize("blend", [qc.lerp, qc.slerp])
@pytest.mark.parametrize("other", [P, -P, P + 1e-9 * Q], ids=["same", "negated", "neighbour"])
def test_blending_a_rotation_with_itself_stays_there(blend, other):
    path = blend(P, other, T[:, None])
    assert_close(np.linalg.norm(path, axis=-1), 1, 1e-15)
    assert_same_rotation(path, P, 2e-9)


def test_lerp_is_the_normalised_chord():
    # A quarter of the way from 1 to k is (3 + k) / 4.
    assert_close(qc.lerp([1, 0, 0, 0], [0, 0, 0, 5], 0.25), np.array([3, 0, 0, 1]) / np.sqrt(10))


@pytest.mark.parametrize("blend", [qc.lerp, qc.slerp])
def test_the_long_way_is_taken_only_when_asked(blend):
    assert_same_rotation(blend(about_z(0), about_z(270), 0.5), about_z(-45))
    assert_same_rotation(blend(about_z(0), about_z(270), 0.5, shortest=False), about_z(135))


@pytest.mark.parametrize("blend", [qc.lerp, qc.slerp])
def test_the_long_way_between_opposite_signs_is_finite_and_unit(blend):
    path = blend(P, -P, T[:, None], shortest=False)
    assert_close(np.linalg.norm(path, axis=-1), 1)
    assert_close(path[[0, -1]], [P, -P])


def test_squad_is_three_slerps_that_keep_their_signs():
    def arc(p, q, t):
        return qc.multiply(p, qc.power(qc.multiply(qc.conjugate(p), q), t))

    a, b, t = random_rotations(200, 3), random_rotations(200, 4), T[:, None]
    assert_close(qc.squad(P, a, b, Q, t), arc(arc(P, Q, t), arc(a, b, t), 2 * t * (1 - t)))
