"""Timers that run only while there is something to do."""

import time
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication

from quatlab.state import Playback, Value, follow

# After a stall, a simulation skips time and does not race through it.
_LONGEST_STEP = 0.25


class Ticker(QTimer):
    """Calls `advance` with the seconds that have passed, once a frame, while `running`."""

    def __init__(
        self, parent: QObject, running: Value[bool], advance: Callable[[float], object]
    ) -> None:
        super().__init__(parent, timerType=Qt.TimerType.PreciseTimer)
        self._running, self._advance, self._last = running, advance, 0.0
        self.timeout.connect(self._tick)
        follow(self._sync, running)

    def _sync(self) -> None:
        if self._running.value:
            self._last = time.perf_counter()
            rate = QGuiApplication.primaryScreen().refreshRate()
            self.start(int(1000 / min(max(rate, 60), 120)))
        else:
            self.stop()

    def _tick(self) -> None:
        before, self._last = self._last, time.perf_counter()
        self._advance(min(self._last - before, _LONGEST_STEP))


def follow_playhead(parent: QObject, playback: Playback, run: Callable[[], object]) -> None:
    """For widgets. During playback they keep up 30 times a second, which leaves time for frames."""
    throttle = Throttle(parent, 30, run)
    follow(lambda: throttle.call() if playback.playing.value else run(), playback.time)


def eased_off(parent: QObject, busy: Value[bool], run: Callable[[], object]) -> Callable[[], None]:
    """`run`, but while `busy` only as often as changing digits can be read."""
    throttle = Throttle(parent, 70, run)

    def call() -> None:
        (throttle.call if busy.value else run)()

    return call


class Throttle(QTimer):
    """Passes a call on at once, and after that at most once per interval."""

    def __init__(self, parent: QObject, milliseconds: int, run: Callable[[], object]) -> None:
        super().__init__(parent, singleShot=True, interval=milliseconds)
        self._run, self._owed = run, False
        self.timeout.connect(lambda: self.call() if self._owed else None)

    def call(self) -> None:
        self._owed = self.isActive()
        if not self._owed:
            self.start()
            self._run()
