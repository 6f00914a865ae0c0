import numpy as np

import quatcore as qc
from helpers import about_z, assert_close, random_rotations, scipy_rotation


def carried(matrix, point):
    moved = matrix @ [*point, 1]
    return moved[:3] / moved[3]


def test_a_model_is_scaled_then_turned_then_moved():
    m = qc.gl.model_matrix(about_z(90), translation=(10, 20, 30), scale=(2, 3, 4))
    assert_close(carried(m, (1, 1, 1)), (7, 22, 34))


def test_a_pivot_turns_the_model_about_an_axis_through_that_point():
    m = qc.gl.model_matrix(about_z(90), pivot=(1, 0, 0))
    assert_close(carried(m, (1, 0, 7)), (1, 0, 7))
    assert_close(carried(m, (2, 0, 0)), (1, 1, 0))


def test_model_matrices_broadcast():
    q = random_rotations(5)
    m = qc.gl.model_matrix(q, translation=np.ones((2, 1, 3)), scale=np.full((5, 1), 2))
    assert m.shape == (2, 5, 4, 4)
    assert_close(m[1, :, :3, :3], 2 * scipy_rotation(q).as_matrix())


def test_the_camera_looks_down_its_negative_z_with_y_up():
    view = qc.gl.look_at((5, 0, 1), (0, 0, 1), (1, 0, 3))
    assert_close(carried(view, (0, 0, 1)), (0, 0, -5))
    assert_close(carried(view, (0, 2, 4)), (2, 3, -5))


def test_modelview_applies_the_model_first():
    view = qc.gl.look_at((0, 0, 5), (0, 0, 0), (0, 1, 0))
    assert_close(carried(qc.gl.modelview(view, about_z(90), (0, 0, 1)), (1, 0, 0)), (0, 1, -4))


def test_projections_take_their_volume_to_the_clip_cube():
    frustum = qc.gl.perspective(np.pi / 2, 2, 1, 10)
    assert_close(carried(frustum, (2, 1, -1)), (1, 1, -1))
    assert_close(carried(frustum, (-20, -10, -10)), (-1, -1, 1))
    box = qc.gl.orthographic(1, 3, -2, 6, 1, 10)
    assert_close(carried(box, (3, 6, -1)), (1, 1, -1))
    assert_close(carried(box, (1, -2, -10)), (-1, -1, 1))


def test_the_normal_matrix_is_the_inverse_transpose():
    m = qc.gl.model_matrix(random_rotations(4), (1, 2, 3), (2, -3, 0.5))
    assert_close(qc.gl.normal_matrix(m), np.linalg.inv(m[:, :3, :3]).transpose(0, 2, 1))


def test_gl_gets_float32_columns():
    flat = qc.gl.to_gl(qc.gl.model_matrix([1, 0, 0, 0], (7, 8, 9)))
    assert flat.dtype == np.float32
    assert flat.tolist() == [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 7, 8, 9, 1]
    assert qc.gl.to_gl(np.arange(9).reshape(3, 3)).tolist() == [0, 3, 6, 1, 4, 7, 2, 5, 8]
