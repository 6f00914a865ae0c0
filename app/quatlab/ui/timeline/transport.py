"""The playback controls."""

from collections.abc import Sequence

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QWidget

from quatlab.state import TimeView, ViewOptions, follow
from quatlab.state.playback import Repeat
from quatlab.ui.joints.name import JointName
from quatlab.ui.viewport.pointer import TOOLS
from quatlab.ui.widgets.actions import Binding, choice_menu, command, toggle
from quatlab.ui.widgets.boxes import row
from quatlab.ui.widgets.controls import combo, plain_label, shrinkable
from quatlab.ui.widgets.icons import icon
from quatlab.ui.widgets.ticker import Ticker, follow_playhead

_SPEEDS = {f"{speed:g}×": speed for speed in (0.1, 0.25, 0.5, 1.0, 2.0, 4.0)}
_CLOCK_MARGIN = 12


class Transport(QWidget):
    """Also the heartbeat: its timer runs only while the playback does."""

    def __init__(self, times: TimeView, options: ViewOptions, keying: Sequence[QAction]) -> None:
        super().__init__()
        editor, playback = times.editor, times.playback
        self._editor, self._playback, self._times, self._options = editor, playback, times, options
        self.playing, self.keying = (QToolBar(iconSize=QSize(20, 20)) for _ in range(2))
        self._buttons = self._make_buttons()
        names = "start", "back", "play", "forward", "end", "loop", "ping-pong"
        self.playing.addActions([self._buttons[name] for name in names])
        self.playing.addWidget(combo(_SPEEDS, Binding.of(playback.speed), "Playback speed"))
        self.clock, self.joint = plain_label(), JointName(editor, "")
        self._usual_metrics = self.fontMetrics()
        tools = combo(TOOLS, Binding.of(options.tool), "What a drag on the model does")
        self.keying.addActions([self._buttons["previous-key"], *keying, self._buttons["next-key"]])
        # Short of room, the playback buttons give way. The key buttons never do.
        self.keying.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        row(
            self.playing,
            self.clock,
            (self.joint, 20),
            None,
            shrinkable(tools),
            self.keying,
            on=self,
            margins=0,
            gap=0,
        )
        Ticker(self, playback.playing, lambda _: playback.tick())
        follow(self._sync_icons, playback.playing, options.theme)
        follow(self._sync_clock, editor.scene, times.in_frames, options.text_scale)
        follow_playhead(self, playback, self._sync_clock)

    def fill_menu(self, menu: QMenu) -> None:
        names = "play", "back", "forward", "previous-key", "next-key", "start", "end"
        menu.addActions([self._buttons[name] for name in names])
        menu.addSeparator()
        menu.addActions([self._buttons["loop"], self._buttons["ping-pong"]])
        choice_menu(menu, "&Speed", _SPEEDS, Binding.of(self._playback.speed))

    def _make_buttons(self) -> dict[str, QAction]:
        playback = self._playback

        def step(frames: int) -> None:
            playback.step(frames, self._editor.scene.value.frames)

        def repeating(mode: Repeat) -> Binding[bool]:
            return Binding(
                lambda: playback.repeat.value is mode,
                lambda on: playback.repeat.set(mode if on else Repeat.ONCE),
                playback.repeat,
            )

        span = playback.span
        buttons = {
            "start": command(self, "To the start", lambda: playback.seek(span.value[0]), "Home"),
            "back": command(self, "Step &back", lambda: step(-1), "Left"),
            "play": command(self, "&Play or pause", playback.toggle, "Space"),
            "forward": command(self, "Step &forward", lambda: step(1), "Right"),
            "end": command(self, "To the end", lambda: playback.seek(span.value[1]), "End"),
            "previous-key": command(self, "Pre&vious key", lambda: self._times.jump(-1), "Down"),
            "next-key": command(self, "&Next key", lambda: self._times.jump(1), "Up"),
            "loop": toggle(self, "&Loop", repeating(Repeat.LOOP), "L"),
            "ping-pong": toggle(self, "Ping-p&ong", repeating(Repeat.PING_PONG), "Shift+L"),
        }
        for action in buttons.values():
            action.setIconVisibleInMenu(False)
        return buttons

    def _sync_icons(self) -> None:
        for name, action in self._buttons.items():
            shape = "pause" if name == "play" and self._playback.playing.value else name
            action.setIcon(icon(shape, self._options.theme.value.text))

    def _sync_clock(self) -> None:
        """It is as wide as it gets in this clip, so that what is beside it holds still."""
        times = self._playback.time.value, *self._editor.scene.value.clip.span
        words = list(map(self._clock_text, times))
        widest = max(map(self._usual_metrics.horizontalAdvance, words)) + _CLOCK_MARGIN
        self.clock.setFixedWidth(round(widest * self._options.text_scale.value))
        self.clock.setText(words[0])

    def _clock_text(self, time: float) -> str:
        scene = self._editor.scene.value
        end = scene.clip.span[1]
        frames = f"frame {time * scene.fps:z.0f} / {end * scene.fps:z.0f}"
        words = frames if self._times.in_frames.value else f"{time:z.2f} / {end:z.2f} s"
        return words if len(words) < 18 else words.partition(" /")[0]
