import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import quatcore as qc
from helpers import assert_close, random_rotations


def one_by_one(parents, rotations, offsets, scales):
    def matrix(joint):
        own = np.eye(4)
        turn = Rotation.from_quat(np.roll(rotations[joint], -1)).as_matrix()
        own[:3, :3], own[:3, 3] = turn @ np.diag(scales[joint]), offsets[joint]
        return own if parents[joint] < 0 else matrix(parents[joint]) @ own

    return np.array([matrix(joint) for joint in range(len(parents))])


@pytest.mark.parametrize(
    "parents", [[-1], [-1, -1, 1], [3, 0, -1, 2, 2], [-1, *range(15)], [-1, *range(16)]]
)
def test_each_matrix_is_its_parents_times_its_own_at_every_time(parents):
    count, chance = len(parents), np.random.default_rng(0)
    rotations = random_rotations(3 * count).reshape(3, count, 4)
    offsets, scales = chance.normal(size=(count, 3)), chance.uniform(0.5, 1.5, (3, count, 3))
    expected = [one_by_one(parents, q, offsets, s) for q, s in zip(rotations, scales, strict=True)]
    assert_close(qc.forward_kinematics(parents, rotations, offsets, scales), expected, 1e-10)


@pytest.mark.parametrize(
    ("parents", "words"),
    [
        ([1, 0], "cycle"),
        ([-1, 1], "cycle through joint 1"),
        ([-1, 2], "from 0 to 1"),
        ([-1.0, 0.5], "whole numbers"),
        ([-1, 0, 1], "parents for 3 joints, but rotations for"),
    ],
)
def test_parents_that_make_no_tree_are_refused(parents, words):
    with pytest.raises(ValueError, match=words):
        qc.forward_kinematics(parents, random_rotations(2), np.zeros((2, 3)))
