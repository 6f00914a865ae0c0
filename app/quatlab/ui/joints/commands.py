"""The menus' entries for a character."""

from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from quatlab.analysis.joints import changes, mending
from quatlab.document import Scene
from quatlab.formats.common.reading import counted
from quatlab.state import Editor, Joints, ViewOptions, follow
from quatlab.ui.widgets.actions import Binding, add_groups, command, is_choice, toggle
from quatlab.ui.widgets.jobs import run_with_progress
from quatlab.views.shot import Framing

_MEND = "Apply the Euler filter and align the signs, on every joint of every clip. No pose changes."
REORDER = (
    f"Mend all also gives a joint that comes within {mending.ROOMY_DEGREES:g}° of lock its best "
    "Euler order."
)
_NOTHING = "Nothing to mend: no angle wraps and no sign flips."
_NOTHING_AT_ALL = "Nothing to mend: no angle wraps, no sign flips, and no order would gain much."
# A message names no more joints than this, so that its tooltip fits on the screen.
_MOST_NAMED = 20


class Mender:
    """Mend all, and its option. Both are hidden unless the scene is a character."""

    def __init__(self, joints: Joints, parent: QWidget) -> None:
        self._joints, self._editor, self._parent = joints, joints.editor, parent
        self.mend = command(parent, "Mend all &joints", self._mend, "Shift+M", _MEND)
        self.mend.setIconText("Mend all")
        reorder = Binding.of(joints.reorder)
        self.actions = [self.mend, toggle(parent, "Mend with the best &orders", reorder)]
        follow(self._sync, self._editor.scene, joints.mendable)

    @property
    def reason(self) -> str:
        """Why there is nothing to mend, if that is so."""
        if self._joints.mendable.value is not False:
            return ""
        return _NOTHING_AT_ALL if self._joints.reorder.value else _NOTHING

    def _sync(self) -> None:
        for action in self.actions:
            action.setVisible(self._editor.scene.value.is_character)
        self.mend.setEnabled(not self.reason)
        self.mend.setText("Mend all &joints" + (" (nothing to mend)" if self.reason else ""))

    def _mend(self) -> None:
        editor, reorder = self._editor, self._joints.reorder.value
        editor.commit()
        before = editor.scene.value

        def done(result: tuple[Scene, str]) -> None:
            if editor.scene.value.rig is before.rig:
                editor.edit("Mend all", rig=result[0].rig)
                editor.message.set(result[1])

        work = partial(_mended, before, reorder)
        run_with_progress(
            self._parent, "Mending…", work, done, lambda error: editor.message.set(str(error))
        )


def _mended(before: Scene, reorder: bool) -> tuple[Scene, str]:
    after = mending.mend_all(before, reorder)
    if after is before:
        return after, _NOTHING_AT_ALL if reorder else _NOTHING
    count = len(
        {
            node
            for old, new in zip(before.rig.clips, after.rig.clips, strict=True)
            for node, motion in enumerate(new.motions)
            if motion.track is not old.motions[node].track
        }
    )
    lines = changes.between(before.rig, after.rig)
    if len(lines) > _MOST_NAMED:
        lines[_MOST_NAMED:] = [f"And {len(lines) - _MOST_NAMED:,} more."]
    if reorder and any(clip.source for clip in before.rig.clips):
        lines.insert(0, "A glTF file has no Euler orders, so those stay in this scene only.")
    return after, "\n".join([f"Mended {counted(count, 'joint')}, and no pose changed.", *lines])


def character_menu(editor: Editor, options: ViewOptions, parent: QWidget) -> QMenu:
    """The `CharacterOptions`, each enabled while it has an effect."""
    menu, scene = QMenu("C&haracter", parent), editor.scene
    option = partial(Binding.field, options.character)
    alone = toggle(menu, "This joint &alone, as the model", option("alone"), "Shift+A")
    framings = [toggle(menu, way.value, is_choice(option("framing"), way)) for way in Framing]
    skeleton = toggle(menu, "&Skeleton over the meshes", option("skeleton"))
    tinted = toggle(menu, "&Tint the bones by trouble", option("tinted"))
    add_groups(menu, [alone], framings, [skeleton, tinted])

    def sync() -> None:
        chosen, rig = options.character.value, scene.value.rig
        shown = scene.value.is_character and not chosen.alone
        menu.menuAction().setVisible(scene.value.is_character)
        alone.setEnabled(scene.value.is_character)
        for action in framings:
            action.setEnabled(shown)
        skeleton.setEnabled(shown and rig.skin is not None)
        tinted.setEnabled(shown and (rig.skin is None or chosen.skeleton))

    follow(sync, scene, options.character)
    return menu
