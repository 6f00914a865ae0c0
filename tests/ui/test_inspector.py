import numpy as np
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton
from scipy.spatial.transform import Rotation

from driving import LEFT
from helpers import ORDERS, assert_close, assert_same_rotation, scipy_rotation, wxyz
from quatlab.document import Pose


@pytest.fixture
def inspector(app):
    app.press("I")
    return app.window.inspector


def shown(app, section):
    app.qtbot.wait(120)
    return [float(field.text()) for field in section.fields]


def test_typing_one_form_moves_all_the_others(app, inspector):
    for field, text in zip(inspector.euler.fields, ["400", "20,5", "-30"], strict=True):
        app.type_into(field, text)
    turn = Rotation.from_euler("ZYX", [400, 20.5, -30], degrees=True)
    assert shown(app, inspector.euler) == [400, 20.5, -30]
    assert_same_rotation(shown(app, inspector.quaternion), wxyz(turn), 1e-3)
    assert_close(shown(app, inspector.rotvec), turn.as_rotvec(degrees=True), 0.01)
    assert_close(shown(app, inspector.matrix), turn.as_matrix().ravel(), 1e-4)
    assert_close(shown(app, inspector.axis_angle)[3], np.degrees(turn.magnitude()), 0.1)
    view = app.session.options.camera.value.view(app.session.editor.scene.value.axes)
    assert_close(inspector.modelview.values[:3, :3], view[:3, :3] @ turn.as_matrix())


def test_a_quaternion_is_typed_field_by_field_and_then_normalised_with_a_note(app, inspector):
    app.type_into(inspector.quaternion.fields[0], "1", then="Tab")
    for text, then in (("2", "Tab"), ("2", "Tab"), ("4", "Return")):
        QTest.keyClicks(QApplication.focusWidget(), text)
        app.press(then)
    assert shown(app, inspector.quaternion) == [0.2, 0.4, 0.4, 0.8]
    assert inspector.quaternion.remark.isVisible()
    assert "length was 5" in inspector.quaternion.remark.text()


def test_the_switches_change_the_labels_and_the_numbers(app, inspector):
    app.type_into(inspector.euler.fields[0], "180")
    app.pick(inspector.order_switch, "xyzw")
    app.pick(inspector.unit_switch, "radians")
    assert inspector.euler.title.text() == "Euler, intrinsic ZYX, radians"
    assert inspector.quaternion.title.text() == "Quaternion, xyzw"
    assert shown(app, inspector.euler) == [3.1416, 0, 0]
    assert shown(app, inspector.quaternion) == [0, 0, 1, 0]


def test_pasting_into_a_field_fills_its_section_and_a_reflection_is_refused_there(app, inspector):
    inspector.matrix.fields[4].setFocus()
    QApplication.clipboard().setText("[[0. -1. 0.]\n [1. 0. 0.]\n [0. 0. 1.]]")
    app.press("Ctrl+V")
    assert_close(app.pose.degrees, [90, 0, 0])
    QApplication.clipboard().setText("1 0 0  0 1 0  0 0 -1")
    app.press("Ctrl+V")
    assert "reflection" in inspector.matrix.remark.text()
    assert_close(app.pose.degrees, [90, 0, 0])


def test_what_is_copied_for_scipy_runs_in_scipy(app, inspector):
    app.scrub(1)
    app.choose("Pose", "Copy the rotation as", "SciPy")
    copied = eval(QApplication.clipboard().text(), {"Rotation": Rotation})
    assert copied.approx_equal(scipy_rotation(app.track.curve("euler")(app.time)), 1e-10)


def test_the_axis_can_be_drawn_and_moving_the_playhead_lets_the_pose_go(app, inspector):
    app.type_into(inspector.rotvec.fields[2], "90")
    plain = app.look()
    app.session.options.show_axis.set(True)
    assert (app.look() != plain).any()
    app.scrub(2)
    assert_close(shown(app, inspector.euler), app.track.stored_degrees[1], 1)


def test_after_enter_in_a_field_the_keyboard_keys_and_undoes(app, inspector):
    before = app.track
    app.type_into(inspector.euler.fields[0], "77")
    app.press("K")
    assert app.track.degrees[app.session.editor.keys.selected, 0].tolist() == [77]
    app.press("Ctrl+Z")
    assert app.track is before


def test_the_box_offers_the_presets_and_every_order_in_capitals(inspector):
    titles = [inspector.order.itemText(i) for i in range(inspector.order.count())]
    assert titles[:8] == [
        "Aerospace yaw-pitch-roll (intrinsic ZYX)",
        "Blender XYZ (extrinsic YXZ here)",
        "Maya XYZ (extrinsic YZX here)",
        "Unity ZXY (extrinsic XYZ here)",
        "Unreal ZYX (intrinsic ZYX)",
        "three.js XYZ (intrinsic YZX here)",
        "ROS XYZ (extrinsic XYZ)",
        "Classical ZXZ (intrinsic ZXZ)",
    ]
    assert sorted(titles[8:]) == [
        f"{kind} {order}" for kind in ("Extrinsic", "Intrinsic") for order in ORDERS
    ]


def test_code_is_the_same_turn_by_every_way_of_pasting(app, inspector):
    sections = [inspector.euler, inspector.quaternion, inspector.axis_angle]
    for yaw, section in enumerate([*sections, inspector.rotvec, inspector.matrix], 400):
        QApplication.clipboard().setText(f"Quaternion.Euler(10f, {yaw}f, 30f)")
        section.fields[1].setFocus()
        app.press("Ctrl+V")
        assert shown(app, inspector.euler) == [yaw, -10, -30]
        assert section.remark.isVisible()
        assert "Converted from Unity" in section.remark.text()
    QApplication.clipboard().setText("Euler((0, 0, radians(90)), 'XYZ')")
    app.press("Ctrl+Shift+V")
    assert shown(app, inspector.euler) == [-90, 0, 0]
    QApplication.clipboard().setText("new THREE.Euler(-Math.PI / 4, 0, 0)")
    QTest.mouseClick(
        next(b for b in inspector.findChildren(QPushButton) if b.text() == "Paste"), LEFT
    )
    assert shown(app, inspector.euler) == [0, 45, 0]
    assert "Converted from three.js" in inspector.euler.remark.text()


def test_the_unity_preset_shows_and_takes_unitys_own_angles(app, inspector):
    app.pick(inspector.order, "Unity")
    for field, text in zip(inspector.euler.fields, ["10", "20", "30"], strict=True):
        app.type_into(field, text)
    assert inspector.euler.title.text() == "Euler, as in Unity, degrees"
    app.choose("Pose", "Copy the rotation as", "Euler angles for", "Unity")
    assert QApplication.clipboard().text() == "Quaternion.Euler(10f, 20f, 30f)"
    assert "converted to Unity axes" in app.session.editor.message.value
    app.pick(inspector.order, "Aerospace")
    assert shown(app, inspector.euler) == [20, -10, -30]


def test_pi_means_radians_only_in_a_field_for_an_angle(app, inspector):
    app.type_into(inspector.euler.fields[0], "Math.PI/2")
    assert shown(app, inspector.euler) == [90, 0, 0]
    app.type_into(inspector.quaternion.fields[3], "-sin(pi/4)")
    assert shown(app, inspector.euler) == [-90, 0, 0]


def test_swing_and_twist_are_about_the_nose(app):
    app.press("I")
    app.session.poser.hold(Pose.from_degrees((40, 0, -25), app.session.poser.euler.value))
    reading = app.window.inspector.swing_twist.reading
    app.qtbot.waitUntil(lambda: reading.text() == "swing 40.00°, twist −25.00°")


def test_identify_takes_another_example_when_one_cannot_decide(app):
    app.choose("Pose", "Identify")
    dialog = app.asking
    for row, pair in enumerate((("1 0 0 0", "0 0 0 1"), (".100 .2 .4 .889", ".200 .4 .889 .1"))):
        for field, text in zip(dialog.rows[row], pair, strict=True):
            QTest.keyClicks(field, text)
        assert ("One convention", "cannot decide")[not row] in dialog.answer.toPlainText()
    dialog.reject()
