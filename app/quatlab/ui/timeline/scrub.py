"""Dragging the playhead."""

from quatlab.document.playback import Playback


class Scrubber:
    """Playback waits while the playhead is held, and goes on afterwards if it was running."""

    def __init__(self, playback: Playback) -> None:
        self._playback = playback
        self._resume: bool | None = None

    def hold(self, time: float) -> None:
        if self._resume is None:
            self._resume = self._playback.playing.value
        self._playback.pause()
        self._playback.seek(time)

    def drag(self, time: float) -> None:
        if self._resume is not None:
            self._playback.seek(time)

    def release(self) -> None:
        if self._resume:
            self._playback.play()
        self._resume = None
