import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import quatcore as qc
from helpers import assert_close, assert_same_rotation, scipy_order, wxyz
from quatlab.analysis import gimbal
from quatlab.document import Pose, Scene, Track
from quatlab.document.axes import Z_UP
from quatlab.document.euler import CONVENTIONS
from quatlab.render import Pane, Rect
from quatlab.render.theme import DARK, rgb
from quatlab.views import Shot, Tool
from quatlab.views.handles import handle_at
from quatlab.views.parts import rings
from quatlab.views.parts.gizmo import add_gizmo


@pytest.mark.parametrize("euler", CONVENTIONS, ids=str)
def test_the_hoops_are_a_working_mechanism(euler):
    pose = Pose.from_degrees((25, 140, -70), euler)
    turns, normals = map(np.array, zip(*rings.hoop_frames(pose), strict=True))
    axes = euler.axes(pose.degrees)[list(euler.nesting)]
    # Each hoop's plane holds its own pins and the next hoop's, and the last carries the model.
    assert_close((normals * axes).sum(axis=1), 0)
    assert_close((normals[:2] * axes[1:]).sum(axis=1), 0)
    expected = Rotation.from_euler(scipy_order(euler.order, euler.intrinsic), pose.degrees, True)
    assert_same_rotation(turns[2], wxyz(expected))
    assert len({rings.ring_colour(ring, euler, DARK) for ring in gimbal.rings(euler, Z_UP)}) == 3


@pytest.mark.parametrize("radius", [0.1, 1])
def test_of_two_rings_that_look_as_one_the_one_that_is_drawn_last_is_hit(radius):
    """From the diagonal between them, the rings about X and Y have one outline."""
    shot = Shot(Scene.lone("", Track(np.zeros(1), np.array([[1.0, 0, 0, 0]])), Z_UP), 0)
    eye = qc.gl.look_at((5, 5, 0), (0, 0, 0), (0, 0, 1))
    pane = Pane(Rect(0, 0, 400, 400), None, eye, np.diag([0.8 / radius, 0.8 / radius, -0.01, 1]))
    handles = add_gizmo(pane, shot, shot.pose("slerp"), "rings", radius, Tool.WORLD)
    for front, point in ((1, (0.8, 0, 0.6)), (0, (0, 0.8, 0.6))):
        cursor = pane.project(radius * np.array(point))
        assert handle_at(handles, cursor)[0].name == ("rings", front)
        drawn = [(s.lines.ends[:, 0, :3] @ s.matrix[:3, :3].T, s) for s in pane.strokes]
        over = [s for at, s in drawn if np.linalg.norm(pane.project(at) - cursor, axis=1).min() < 8]
        assert_close(over[-1].lines.ends[0, 0, 3:6], rgb(shot.theme.axes[front]))
