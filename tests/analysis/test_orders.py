import json

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from helpers import wxyz
from quatlab.analysis import orders
from quatlab.document import EulerOrder, Scene, Track
from quatlab.document.programs import PROGRAMS
from quatlab.formats import scene_file

TIMES = np.linspace(0, 1, 400)
MOTION = Rotation.from_euler(
    "ZYX", np.outer(TIMES, [50, 70, 30]) + np.array([10, 15, 5]), degrees=True
)


@pytest.mark.parametrize("intrinsic", [True, False])
def test_each_order_has_the_distance_of_its_middle_angle_from_lock(intrinsic):
    rooms = orders.ranked(Track(TIMES, wxyz(MOTION), euler=EulerOrder("ZYX", intrinsic)))
    assert len(dict(rooms)) == 12
    assert (np.diff([room for _, room in rooms]) < 1e-6).all()
    for euler, room in rooms:
        middle = MOTION.as_euler(euler.order if intrinsic else euler.order.lower(), True)[:, 1]
        expected = 90 - np.abs(middle - 90 * euler.repeats).max()
        assert room == pytest.approx(expected, abs=0.01)


def test_check_lists_the_orders_as_the_preset_names_them(quatlab, tmp_path):
    blender, path = PROGRAMS["blender"], tmp_path / "a.quatlab"
    track = Track(TIMES, wxyz(MOTION), euler=blender.euler)
    scene_file.write(Scene.lone("", track, blender.axes, program="blender"), path)
    lines = [" ".join(line.split()) for line in quatlab("check", path)[1].splitlines()]
    assert "extrinsic XYZ (Blender's XYZ) 5.0 in use" in lines
    report = json.loads(quatlab("check", path, "--json")[1])
    assert len(report["orders"]) == 12
    assert report["orders"][0].items() > report["best_order"].items()
    own = {"order": "XYZ", "intrinsic": False, "degrees_from_lock": pytest.approx(5)}
    assert own in report["orders"]
