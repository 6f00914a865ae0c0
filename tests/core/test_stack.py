import numpy as np
import pytest

import quatcore as qc
from helpers import assert_same_rotation, random_rotations

METHODS = ["step", "euler", "euler-cubic", "lerp", "slerp", "squad", "bezier", "spline"]


def curves(methods):
    chance = np.random.default_rng(3)
    return [
        qc.interpolate(
            method,
            np.cumsum(chance.uniform(0.1, 1, count)),
            random_rotations(count, seed),
            order=("ZYX", "XZY", "ZXZ")[seed % 3],
        )
        for method in methods
        for seed, count in enumerate([1, 2, 3, 7, 7, 20])
    ]


@pytest.mark.parametrize("methods", [*([method] for method in METHODS), METHODS])
@pytest.mark.parametrize("times", [1.3, np.linspace(-1, 12, 60).reshape(3, 20), []])
def test_a_stack_gives_what_its_curves_give(methods, times):
    each = curves(methods)
    expected = np.stack([curve(times) for curve in each], axis=-2)
    found = qc.stack_curves(each)(times)
    assert found.shape == expected.shape
    assert_same_rotation(found, expected, 1e-10)


def test_a_stack_of_nothing_is_empty_and_other_things_are_refused():
    assert qc.stack_curves([])([0, 1]).shape == (2, 0, 4)
    with pytest.raises(ValueError, match=r"\[0\]"):
        qc.stack_curves([np.sin])
