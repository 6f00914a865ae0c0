"""The Edit and Keys menus."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from quatlab.document.editing import edits
from quatlab.document.editing.edits import Selection
from quatlab.errors import InputError
from quatlab.formats import scene_file
from quatlab.state import Editor, Poser, TimeView, follow
from quatlab.ui.editing import shape_commands
from quatlab.ui.widgets.actions import Binding, add_groups, command, toggle

_STRETCH = 1.25
_Standard = QKeySequence.StandardKey
_STOP = "Ease to rest. Two stops keep a hold still."
_BREAKDOWN = "Easing runs through this key, and does not start afresh at it"
_LONG_WAY = "To the next key, for the quaternion methods. Euler goes by its angles."
FLAGS = {
    "stops": ("&Stop here", "H", "Stop here", _STOP),
    "breakdowns": ("&Breakdown", "", "Breakdown", _BREAKDOWN),
    "long_way": ("The &long way round", "Shift+H", "Long way", _LONG_WAY),
}
"""For each column of flags: its title, its shortcut, its name under Undo, and a tip."""


def flag(editor: Editor, column: str) -> Binding[bool]:
    """One of the `FLAGS`, for the selection."""
    return Binding(
        lambda: edits.is_flagged(editor.keys, column),
        lambda on: editor.apply(FLAGS[column][2], lambda keys: edits.set_flag(keys, column, on)),
        editor.settled,
    )


def closed(editor: Editor, times: TimeView) -> Binding[bool]:
    def change(on: bool) -> None:
        editor.apply("Closed loop", lambda keys: edits.set_closed(keys, on))
        times.bring_into_view(editor.track.span[1])

    return Binding(lambda: editor.track.closed, change, editor.settled)


class KeyCommands:
    """The actions, each enabled while the selection suits it."""

    def __init__(self, times: TimeView, poser: Poser, parent: QWidget) -> None:
        editor, playback = times.editor, times.playback
        self._editor, self._playback, self._times, self._parent = editor, playback, times, parent
        self._needs: list[tuple[QAction, int]] = []
        self.keying = [
            command(parent, "Set &key", poser.set_key, "K", "Key this pose at the playhead"),
            toggle(parent, "&Auto-key", Binding.of(poser.auto_key), "Shift+K", "Key every pose"),
        ]
        self._undo = command(parent, "&Undo", editor.undo, _Standard.Undo)
        self._redo = command(parent, "&Redo", editor.redo, "Ctrl+Shift+Z; Ctrl+Y")
        paste = partial(self._edit, "Paste keys", self._paste)
        self._clipboard = [
            self._needing(1, command(parent, "Cu&t keys", self._cut, _Standard.Cut)),
            self._needing(1, command(parent, "&Copy keys", self._copy, _Standard.Copy)),
            command(parent, "&Paste keys", paste, _Standard.Paste),
            self._command("Dup&licate keys", lambda k: edits.duplicate(k, self._fps), "Ctrl+D", 1),
            self._command("&Delete keys", edits.delete, "Del; Backspace", 1),
        ]
        self._selecting = [
            command(parent, "Select &all", partial(self._select_all, True), _Standard.SelectAll),
            command(parent, "Select &none", partial(self._select_all, False), "Ctrl+Shift+A"),
            command(parent, "Select the ne&xt key too", partial(times.jump, 1, True), "Shift+Up"),
            command(
                parent, "Select the pre&vious key too", partial(times.jump, -1, True), "Shift+Down"
            ),
        ]
        self._flags = [
            self._needing(1, toggle(parent, text, flag(editor, column), keys))
            for column, (text, keys, _, _) in FLAGS.items()
        ]
        self._flags.append(toggle(parent, "&Closed loop", closed(editor, times), "Shift+C"))
        self._timing = [
            self._command("Nudge &earlier", lambda k: edits.nudge(k, -1, self._fps), ",", 1),
            self._command("Nudge la&ter", lambda k: edits.nudge(k, 1, self._fps), ".", 1),
            self._command("S&queeze", partial(self._scale, 1 / _STRETCH), "Ctrl+,", 2),
            self._command("Stretc&h", partial(self._scale, _STRETCH), "Ctrl+.", 2),
            self._command("&Reverse", edits.reverse, "Ctrl+R"),
            self._command("Space e&venly", edits.space_evenly, "Shift+E"),
            self._command("Retime to constant s&peed", edits.constant_speed, "Shift+R"),
        ]
        self._shaping = shape_commands.actions(editor, parent)
        self.context_menu = QMenu(parent)
        add_groups(
            self.context_menu, self._flags[:3], self._shaping, self._clipboard, self._timing[4:]
        )
        follow(self._sync, editor.settled)

    def fill_edit_menu(self, menu: QMenu) -> None:
        add_groups(menu, [self._undo, self._redo], self._clipboard, self._selecting)

    def fill_keys_menu(
        self, menu: QMenu, reduce: Callable[[], object], smooth: Callable[[], object]
    ) -> None:
        dialogs = command(menu, "Re&duce…", reduce, "Shift+D"), command(menu, "S&mooth…", smooth)
        add_groups(menu, self.keying, self._flags, self._timing, dialogs, self._shaping)

    @property
    def _fps(self) -> float:
        return self._editor.scene.value.fps

    def _needing(self, count: int, action: QAction) -> QAction:
        self._needs.append((action, count))
        return action

    def _command(
        self, text: str, change: Callable[[Selection], Selection], keys: str, needs: int = 0
    ) -> QAction:
        run = partial(self._edit, text.replace("&", ""), change)
        return self._needing(needs, command(self._parent, text, run, keys))

    def _edit(self, label: str, change: Callable[[Selection], Selection]) -> None:
        self._editor.apply(label, change)
        for time in self._editor.keys.times[-1:]:
            self._times.bring_into_view(float(time))

    def _scale(self, factor: float, keys: Selection) -> Selection:
        return edits.scale(
            keys, factor, keys.times[0], self._fps if self._times.snap.value else None
        )

    def _select_all(self, on: bool) -> None:
        self._editor.select(np.full(len(self._editor.track), on))

    def _copy(self) -> None:
        """As a scene's text, so keys can go to another window or be read."""
        scene = self._editor.scene.value.alone(edits.copied(self._editor.keys))
        scene = replace(scene, model="airplane", imported_from=None)
        QApplication.clipboard().setText("".join(scene_file.text_of(scene, Path())))

    def _cut(self) -> None:
        self._copy()
        self._editor.apply("Cut keys", edits.delete)

    def _paste(self, keys: Selection) -> Selection:
        try:
            part = scene_file.parse(QApplication.clipboard().text(), Path()).track
        except InputError:
            raise InputError(
                "The clipboard holds no keys. Ctrl+Shift+V pastes a rotation."
            ) from None
        return edits.paste(keys, part, self._times.snapped(self._playback.time.value))

    def _sync(self) -> None:
        editor = self._editor
        count = np.count_nonzero(editor.keys.selected)
        for action, needs in self._needs:
            action.setEnabled(bool(count >= needs))
        for action, verb, label in (
            (self._undo, "&Undo", editor.undo_label),
            (self._redo, "&Redo", editor.redo_label),
        ):
            action.setText(f"{verb}: {label}" if label else verb)
            action.setEnabled(bool(label))
