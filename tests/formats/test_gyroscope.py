import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from helpers import assert_same_rotation, wxyz
from making import saved
from quatlab import formats
from quatlab.formats.common.reading import UnsettledError

TIMES = np.arange(201) / 100
# A cone: yaw at 60° a second, and roll at 90°, with a pitch of 0.
TRUE = Rotation.from_euler("ZYX", np.outer(TIMES, (60, 0, 90)), degrees=True)
DEGREES = TRUE.inv().apply((0, 0, 60)) + np.array((90, 0, 0))


def table(folder, head, rates):
    rows = (",".join(map(str, row)) for row in np.column_stack([TIMES, rates]))
    return saved(folder, "a.csv", "\n".join([f"time (s),{head}", *rows]))


@pytest.mark.parametrize(
    ("name", "scale"),
    [
        ("gyro_{} (deg/s)", 1),
        ("Gyroscope {} (rad/s)", np.pi / 180),
        ("g{}", 1),
        ("w{} [rad/s]", np.pi / 180),
        ("Gyr_{} dps", 1),
        ("g{} (mdps)", 1000),
        ("gyro {} [rpm]", 1 / 6),
        ("gyro_{} (deg/h)", 3600),
        ("gyro_{} (rad/min)", np.pi / 3),
        ("angular_velocity.{}", np.pi / 180),
        ("w_RS_S_{} [rad s^-1]", np.pi / 180),
        ("rotationRate{} (°/s)", 1),
    ],
)
def test_rates_are_integrated_with_a_note_on_drift(tmp_path, name, scale):
    head = ",".join([*map(name.format, "XYZ"), "acc_x,acc_y,acc_z"])
    opened = formats.read(
        table(tmp_path, head, np.hstack([DEGREES * scale, TRUE.apply((0, 0, 1))]))
    )
    assert_same_rotation(opened.scene.track.quats, wxyz(TRUE), 1e-4)
    assert "drifts" in " ".join(opened.notes)


def test_small_rates_with_no_unit_are_asked_about(tmp_path):
    path = table(tmp_path, "roll_rate,pitch_rate,yaw_rate", np.radians(DEGREES))
    with pytest.raises(UnsettledError, match="angle-unit"):
        formats.read(path)
    track = formats.read(path, formats.ReadOptions(angle_unit="rad")).scene.track
    assert_same_rotation(track.quats, wxyz(TRUE), 1e-4)


def test_an_orientation_in_the_table_comes_first(tmp_path):
    path = table(tmp_path, "gx,gy,gz,qw,qx,qy,qz", np.hstack([9 * DEGREES, wxyz(TRUE)]))
    assert_same_rotation(formats.read(path).scene.track.quats, wxyz(TRUE))


def test_exported_velocities_open_again(tmp_path, quatlab):
    source, out = table(tmp_path, "w,x,y,z", wxyz(TRUE)), tmp_path / "out.csv"
    assert quatlab("export", source, out, "--fields", "time,velocity", "--method", "squad")[0] == 0
    assert_same_rotation(formats.read(out).scene.track.quats, wxyz(TRUE), 1e-3)


@pytest.mark.parametrize("above", ["", "Logger 2, bench test\n\n"])
def test_a_row_of_units_gives_the_rates_their_unit(tmp_path, above):
    path = table(tmp_path, "gx,gy,gz\ns,rad/s,rad/s,rad/s", np.radians(DEGREES))
    path.write_text(above + path.read_text())
    assert_same_rotation(formats.read(path).scene.track.quats, wxyz(TRUE), 1e-4)


def test_rates_about_two_axes_are_refused_by_that_cause(tmp_path):
    with pytest.raises(UnsettledError, match="a column for each of x, y and z"):
        formats.read(table(tmp_path, "gyro_x,gyro_y", DEGREES[:, :2]))


def test_a_sensors_own_counts_are_not_taken_for_degrees(tmp_path):
    with pytest.raises(UnsettledError, match="'lsb', which has no one size"):
        formats.read(table(tmp_path, "gx (LSB),gy (LSB),gz (LSB)", 131 * DEGREES))


def test_a_header_of_rates_may_be_a_comment(tmp_path):
    path = table(tmp_path, ",".join(map("w_{} [rad s^-1]".format, "xyz")), np.radians(DEGREES))
    path.write_text("#" + path.read_text())
    assert_same_rotation(formats.read(path).scene.track.quats, wxyz(TRUE), 1e-4)
