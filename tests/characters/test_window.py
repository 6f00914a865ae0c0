"""The whole job, in the window."""

import numpy as np
import pytest
from PySide6.QtTest import QTest

import quatcore as qc
import rigging
from driving import LEFT, PLAIN, point
from helpers import assert_same_rotation
from making import saved
from quatlab import formats
from quatlab.analysis.joints import strays
from quatlab.document import Motion, Track
from quatlab.formats import demos
from quatlab.state.layout import JOINTS
from quatlab.ui.joints.panel import JointsPanel
from quatlab.ui.panels.table import MethodTable
from quatlab.views.shot import Framing

HIPS, ARM, HAND, LEG = 0, 1, 2, 4


@pytest.fixture
def panel(app, tmp_path):
    app.open(saved(tmp_path, "a.bvh", rigging.troubled_bvh()))
    app.qtbot.waitUntil(lambda: app.session.joints.survey is not None)
    return app.window.findChild(JointsPanel)


def scene_of(app):
    return app.session.editor.scene.value


def click_row(panel, node, kind=""):
    tree = panel.tree
    row = next(i for i, r in enumerate(tree.table.rows) if (r.node, r.kind) == (node, kind))
    QTest.mouseClick(
        tree.viewport(), LEFT, PLAIN, tree.visualRect(tree.table.index(row, 0)).center()
    )


def previewed(app, scope):
    app.qtbot.waitUntil(lambda: app.asking is not None)
    app.pick(app.asking.scope.box, scope)
    return app.asking


def accept(app, dialog):
    app.qtbot.waitUntil(lambda: not dialog.working)
    dialog.ok.click()
    app.activate()


def test_a_finding_leads_to_its_joint_and_moment(app, panel):
    assert panel.isVisible()
    assert {row.node for row in panel.tree.table.rows[:4]} == {HIPS, ARM}
    click_row(panel, ARM, "gimbal-lock")
    assert scene_of(app).joint == ARM
    assert app.time == pytest.approx(0.5, abs=0.03)


def test_a_joint_is_found_by_name(app, panel):
    app.press("Ctrl+Shift+J")
    QTest.keyClicks(panel.search, "leg")
    app.press("Return")
    assert scene_of(app).joint == LEG


def test_a_click_on_a_bone_takes_its_joint(app, panel):
    app.look()
    lines = app.window.pointer._shown.bones[-1]
    ends = lines.pane.project(lines.ends[lines.nodes == LEG])
    longest = ends[np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1).argmax()]
    QTest.mouseClick(app.surface, LEFT, PLAIN, point(longest.mean(axis=0)))
    assert scene_of(app).joint == LEG


def test_a_posed_joint_is_keyed_alone(app, panel):
    click_row(panel, LEG)
    before = scene_of(app).clip.motions
    app.press("Home", "A", "K")
    after = scene_of(app).clip.motions
    assert [n for n in range(len(after)) if after[n].track is not before[n].track] == [LEG]
    turned = qc.angle_between(after[LEG].track.quats[0], before[LEG].track.quats[0])
    assert np.degrees(turned) == pytest.approx(15)


def test_mend_all_is_one_step_and_its_export_is_the_file_again(app, panel, tmp_path, quatlab):
    before = scene_of(app).rig
    panel.reorder.click()
    app.qtbot.waitUntil(panel.mend.isEnabled)
    panel.mend.click()
    app.qtbot.waitUntil(lambda: scene_of(app).rig is not before)
    for old, new in zip(before.clips[0].motions, scene_of(app).clip.motions, strict=True):
        assert_same_rotation(new.track.quats, old.track.quats, 1e-9)
    app.press("Ctrl+E")
    app.asking.ok.click()
    app.name_file(tmp_path / "window.bvh", then_active=False)
    app.qtbot.waitUntil((tmp_path / "window.bvh").exists)
    app.qtbot.waitUntil(lambda: app.asking is not None and hasattr(app.asking, "lines"))
    app.asking.close()
    quatlab("fix", tmp_path / "a.bvh", tmp_path / "command.bvh", "--reorder")
    assert (tmp_path / "window.bvh").read_text() == (tmp_path / "command.bvh").read_text()
    app.activate()
    app.press("Ctrl+Z")
    assert scene_of(app).rig is before


@pytest.mark.parametrize(
    ("scope", "nodes"), [("This", [ARM]), ("Its", [ARM, HAND]), ("All", [HIPS, ARM, HAND, LEG])]
)
def test_reducing_a_joint_a_branch_or_all(app, panel, scope, nodes):
    click_row(panel, ARM)
    before = scene_of(app).rig
    app.press("Shift+D")
    dialog = previewed(app, scope)
    app.pick(dialog.way, "Every")
    accept(app, dialog)
    assert [n for n, m in enumerate(scene_of(app).clip.motions) if len(m.track) == 5] == nodes
    table = app.window.findChild(MethodTable)
    app.qtbot.waitUntil(lambda: bool(table.misses))
    assert 0 < table.misses["spline"].mean_stray < table.misses["step"].mean_stray
    assert "stray" in table.errors.text()
    app.press("Ctrl+Z")
    assert scene_of(app).rig is before


def test_smoothing_all(app, panel):
    before = scene_of(app).clip.motions
    app.choose("Keys", "Smooth")
    dialog = previewed(app, "All")
    dialog.length.setValue(0.5)
    accept(app, dialog)
    assert all(scene_of(app).clip.motions[n].track is not before[n].track for n in (ARM, LEG))
    app.press("Ctrl+Z")
    assert scene_of(app).clip.motions is before


def test_a_gltf_shows_its_texture_and_clips_and_is_copied_as_it_plays(app, tmp_path):
    app.open(rigging.arm().save(tmp_path))
    pixels = app.look().astype(int)
    assert ((pixels[..., 0] > 120) & (pixels[..., 1:3].max(axis=-1) < 40)).sum() > 500
    app.pick(app.window.findChild(JointsPanel).clips, "Reach")
    assert scene_of(app).clip.name == "Reach"
    app.press("Ctrl+E")
    app.qtbot.waitUntil(app.asking.ok.isEnabled)
    app.asking.ok.click()
    app.name_file(tmp_path / "out.glb", then_active=False)
    app.qtbot.waitUntil((tmp_path / "out.glb").exists)
    track = formats.read_whole(tmp_path / "out.glb").scene.rig.clips[1].motions[1].track
    assert track.is_cubic
    assert len(track) == 2


def test_a_model_shows_the_joint_alone_until_the_character_is_chosen(app, panel):
    whole = app.look()
    app.choose("View", "Model", "Teapot")
    assert app.session.options.character.value.alone
    assert (app.look() != whole).mean() > 0.02
    app.press("Shift+A")
    assert (app.look() != whole).mean() < 0.001


def test_a_new_figure_is_keyed_and_a_dropped_pose_is_announced(app):
    app.choose("File", "New figure")
    assert scene_of(app).is_character
    assert not any(len(motion.track) for motion in scene_of(app).clip.motions)
    app.press("W", "K", "W")
    assert len(app.track) == 1
    app.session.editor.take_joint(0)
    assert "no key" in app.session.editor.message.value


def test_the_gimbal_follows_a_joint_along_the_timeline(app, panel):
    click_row(panel, ARM, "gimbal-lock")
    app.press("Ctrl+2")
    assert app.window.timeline.isVisible()
    assert app.pose.lock_degrees == pytest.approx(2, abs=0.2)


def test_the_order_by_trouble_goes_by_what_is_listed(app):
    """One joint holds and then moves, so squad would drift. The other is nearer to lock."""
    app.choose("File", "New figure")
    editor, panel = app.session.editor, app.window.findChild(JointsPanel)
    app.session.layout.show(JOINTS)
    app.qtbot.waitUntil(lambda: app.session.joints.survey is not None)
    scene, times = scene_of(app), np.arange(3.0)
    drifting, tilted = (
        Motion(Track(times, qc.from_euler(np.radians(angles))))
        for angles in ([(0, 0, 0), (0, 0, 0), (80, 0, 0)], [(0, 20, 0), (5, 30, 0), (9, 40, 0)])
    )
    editor.edit(
        "Keys", rig=scene.rig.with_clip(0, scene.clip.with_motions({1: drifting, 2: tilted}))
    )
    app.qtbot.waitUntil(lambda: app.session.joints.survey.clip is scene_of(app).clip)
    assert panel.sort.currentText() == "By hierarchy"
    app.pick(panel.sort, "By trouble")
    assert [row.node for row in panel.tree.table.rows[:2]] == [2, 1]
    assert "drifts or overshoots in 1." in panel.status.text()
    app.session.poser.method.set("squad")
    assert [(r.node, r.kind) for r in panel.tree.table.rows[:2]] == [(1, ""), (1, "hold-drift")]


def test_undo_takes_back_what_mending_said(app, panel):
    app.press("Shift+M")
    app.qtbot.waitUntil(lambda: "Mended" in app.session.editor.message.value)
    app.activate()
    app.press("Ctrl+Z")
    assert not app.session.editor.message.value


def test_a_close_up_ends_with_its_file(app, panel, tmp_path):
    app.choose("View", "Character", "Close in")
    app.open(rigging.arm().save(tmp_path))
    assert app.session.options.character.value.framing is Framing.FOLLOW


@pytest.mark.parametrize(("first", "leaps"), [(-80, True), (-2, False)])
def test_a_first_frame_that_is_no_part_of_the_motion_is_noticed(app, first, leaps):
    recording = Track(np.arange(4.0), qc.from_axis_angle([0, 0, 1], np.radians([first, 0, 2, 4])))
    clip = scene_of(app).clip.with_motions({0: Motion(recording, recording)})
    assert strays.starts_with_a_leap(clip) == leaps


def test_the_raised_arm_is_said_to_come_near_lock_though_its_angles_go_round(app):
    app.session.open(formats.Opened(demos.demo("raised-arm")))
    app.session.layout.show(JOINTS)
    status = app.window.findChild(JointsPanel).status
    app.qtbot.waitUntil(lambda: "with best orders" in status.text())
    assert "1 near lock" in status.text()
