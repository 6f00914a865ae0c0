from itertools import product

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import quatcore as qc
from helpers import assert_close, assert_same_rotation, wxyz


@pytest.mark.parametrize("depth", [1, 0])
def test_a_shuffled_shape_gives_its_turn_back_also_when_flat(depth):
    rng = np.random.default_rng(1)
    points, turns = rng.exponential(size=(40, 3)) * (3, 2, depth), Rotation.random(50, rng=rng)
    turned = np.array([rng.permutation(turn.apply(points)) + 5 for turn in turns])
    assert_same_rotation(qc.fit_rotation_by_moments(points, turned), wxyz(turns), 1e-9)


@pytest.mark.parametrize(("sides", "cause"), [((1, 1, 2), "equally"), ((1, 2, 3), "half turn")])
def test_symmetry_is_refused(sides, cause):
    box = np.array(list(product((-1, 1), repeat=3))) * sides
    with pytest.raises(ValueError, match=cause):
        qc.fit_rotation_by_moments(box, Rotation.from_rotvec([1, 2, 3]).apply(box))


@pytest.mark.parametrize("gap", [1, 1e-5, 1e-12, 0])
@pytest.mark.parametrize("sign", [1, -1])
def test_two_vectors_are_joined_by_the_shortest_turn(gap, sign):
    a, noise = np.random.default_rng(2).normal(size=(2, 200, 3))
    b = 3 * (sign * a + gap * noise)
    q, sizes = qc.from_two_vectors(a, b), np.linalg.norm([a, b], axis=-1, keepdims=True)
    assert_close(qc.rotate(q, a / sizes[0]), b / sizes[1], 1e-14)
    between = np.arctan2(np.linalg.norm(np.cross(a, b), axis=1), (a * b).sum(axis=1))
    assert_close(qc.to_axis_angle(q)[1], between, 1e-14)
