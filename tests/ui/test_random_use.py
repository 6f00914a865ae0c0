"""Seeded random use of the real window. QUATLAB_ACTIONS=3000 makes a long run of it."""

import os
from dataclasses import replace

import numpy as np
import pytest

from helpers import assert_same_track
from quatlab.formats import scene_file
from quatlab.state import Editor
from wandering import User

ACTIONS = int(os.environ.get("QUATLAB_ACTIONS", "150"))
SETTINGS = "axes", "fps", "loop_range", "method", "panes", "program", "clip_index", "joint"


class Auditor:
    """Notes each scene as it is opened, the user's own apart from a lesson's."""

    def __init__(self, app, monkeypatch, folder):
        self.editor, self.layer, self.folder = app.session.editor, app.session.course._layer, folder
        self.opened, load = {False: self.editor.scene.value}, Editor.load

        def noting(editor, scene):
            if editor is self.editor:
                self.opened[self.layer.covering] = scene
            load(editor, scene)

        monkeypatch.setattr(Editor, "load", noting)

    def undoing_everything_restores_the_scene(self):
        editor, steps = self.editor, 0
        editor.commit()
        edited = editor.scene.value
        while editor.undo_label:
            editor.undo()
            steps += 1
        assert_same_work(editor.scene.value, self.opened[self.layer.covering])
        for _ in range(steps):
            editor.redo()
        assert_same_work(editor.scene.value, edited)

    def saving_and_opening_changes_nothing(self):
        scene, path = self.editor.scene.value, self.folder / "audit.quatlab"
        path.unlink(missing_ok=True)
        scene_file.write(scene, path)
        again = scene_file.read_whole(path).scene
        for name in SETTINGS:
            assert getattr(again, name) == getattr(scene, name), name
        assert again.rig.skeleton.names == scene.rig.skeleton.names
        for clip, other in zip(again.rig.clips, scene.rig.clips, strict=True):
            for motion, saved in zip(clip.motions, other.motions, strict=True):
                assert_same_track(motion.track, saved.track)
                np.testing.assert_array_equal(motion.track.times, saved.track.times)
                np.testing.assert_allclose(motion.track.quats, saved.track.quats, 0, 1e-12)
                assert (motion.recording is None) == (saved.recording is None)


def assert_same_work(scene, other):
    """Which joint, clip and methods are in hand is no edit. A loop range ends with its clip."""
    if len(scene.rig.clips) > 1:
        scene = replace(scene, loop_range=other.loop_range)
    assert scene.worked_as(other).at_joint_of(other) == other


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_random_use_raises_nothing_and_harms_no_work(app, tmp_path, monkeypatch, seed):
    monkeypatch.chdir(tmp_path)
    auditor = Auditor(app, monkeypatch, tmp_path)
    user = User(app, seed + int(os.environ.get("QUATLAB_SEED", "0")), tmp_path)
    if seed == 3:
        app.open(user.pick(user.files[-2:]))
    for count in range(1, ACTIONS + 1):
        user.act()
        assert (np.diff(app.track.times) > 0).all()
        assert np.allclose(np.linalg.norm(app.track.quats, axis=1), 1)
        assert not app.window.viewport.explanation.text()
        if count % 25 == 0 and not app.asking:
            auditor.undoing_everything_restores_the_scene()
            auditor.saving_and_opening_changes_nothing()
    while app.asking:
        app.asking.close()
        app.qtbot.wait(30)
