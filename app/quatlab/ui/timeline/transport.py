"""The playback controls."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolBar

from quatlab.document.observe import follow
from quatlab.document.playback import Repeat
from quatlab.ui.controls import Binding, add_choices, combo, command, plain_label, spacer, toggle
from quatlab.ui.icons import icon
from quatlab.ui.ticker import Ticker
from quatlab.ui.workbench import Workbench

_SPEEDS = {f"{speed:g}×": speed for speed in (0.1, 0.25, 0.5, 1.0, 2.0, 4.0)}


class Transport(QToolBar):
    """Also the heartbeat: its timer runs only while the playback does."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        playback = bench.playback
        self.setIconSize(QSize(20, 20))
        self._buttons = self._make_buttons()
        self.addActions(list(self._buttons.values()))
        self.addWidget(combo(_SPEEDS, Binding.of(playback.speed), "Playback speed"))
        self.clock = plain_label()
        self.clock.setIndent(10)
        self.clock.setFixedWidth(self.fontMetrics().horizontalAdvance("00000.00 / 00000.00 s") + 12)
        self.addWidget(self.clock)
        self.addWidget(spacer())
        Ticker(self, playback.playing, lambda _: playback.tick())
        follow(self._sync_icons, playback.playing, bench.theme)
        follow(self._sync_clock, playback.time, playback.span)

    def fill_menu(self, menu: QMenu) -> None:
        menu.addActions(
            [self._buttons[name] for name in ("play", "back", "forward", "start", "end")]
        )
        menu.addSeparator()
        menu.addActions([self._buttons["loop"], self._buttons["ping-pong"]])
        add_choices(menu, "&Speed", _SPEEDS, Binding.of(self._bench.playback.speed))

    def _make_buttons(self) -> dict[str, QAction]:
        playback = self._bench.playback

        def step(frames: int) -> None:
            playback.step(frames, self._bench.scene.value.fps)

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
            "loop": toggle(self, "&Loop", repeating(Repeat.LOOP), "L"),
            "ping-pong": toggle(self, "Ping-p&ong", repeating(Repeat.PING_PONG), "Shift+L"),
        }
        for action in buttons.values():
            action.setIconVisibleInMenu(False)
        return buttons

    def _sync_icons(self) -> None:
        for name, action in self._buttons.items():
            shape = "pause" if name == "play" and self._bench.playback.playing.value else name
            action.setIcon(icon(shape, self._bench.theme.value.text))

    def _sync_clock(self) -> None:
        playback = self._bench.playback
        self.clock.setText(f"{playback.time.value:.2f} / {playback.span.value[1]:.2f} s")
