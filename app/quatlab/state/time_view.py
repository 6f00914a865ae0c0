"""Getting about in time: zooming, panning, snapping, jumping to keys, and the loop range."""

from typing import Any

import numpy as np

from quatlab.analysis.diagnosis import Finding
from quatlab.arrays import BoolArray
from quatlab.document import sampling
from quatlab.document.frames import span_text, time_text
from quatlab.document.track import LATEST, SAME_TIME
from quatlab.state.editor import Editor
from quatlab.state.observe import LessonLayer, Value, follow
from quatlab.state.playback import Playback

ZOOM_PER_NOTCH = 1.25


class TimeView:
    """The stretch of time that the timeline shows, and how it counts."""

    def __init__(self, editor: Editor, playback: Playback, layer: LessonLayer) -> None:
        self.editor, self.playback, self._layer = editor, playback, layer
        self.visible = layer.value((0.0, 1.0))
        self.snap, self.in_frames = Value(True), Value(False)
        follow(lambda: playback.span.set(editor.scene.value.span), editor.scene.rules)
        clip = layer.value(editor.scene.value.clip_index)
        clip.rules.connect(self.rewind)
        editor.scene.rules.connect(lambda: clip.set(editor.scene.value.clip_index))
        playback.time.rules.connect(lambda: self.bring_into_view(playback.time.value))

    def text(self, seconds: float) -> str:
        """A time as the user counts it: "frame 12" or "0.50 s"."""
        return time_text(seconds, self.counted_fps)

    def span_text(self, start: float, end: float) -> str:
        """A stretch as the user counts it: "frames 12 to 24" or "0.50 to 1.00 s"."""
        return span_text(start, end, self.counted_fps)

    @property
    def counted_fps(self) -> float | None:
        """The frame rate, if times are counted in frames. A lesson's words count in seconds."""
        counted = self.in_frames.value and not self._layer.covering
        return self.editor.scene.value.fps if counted else None

    @property
    def per_second(self) -> float:
        """How many of the units that times are typed in make a second."""
        return self.editor.scene.value.fps if self.in_frames.value else 1

    @property
    def _span(self) -> tuple[float, float]:
        return self.editor.scene.value.clip.span

    def snapped(self, time: float) -> float:
        """`time` on a whole frame, unless snapping is off or a key is there."""
        if not self.snap.value or sampling.key_at(self.editor.track, time) is not None:
            return time
        return self.editor.scene.value.frames.nearest(time)

    def fit(self) -> None:
        """Show all the keys, with room after them for the next."""
        start, end = self._span
        self.visible.set((start, end + 0.06 * (end - start) if end > start else start + 5))

    def rewind(self) -> None:
        """Show the whole of the clip in hand, from its start."""
        self.fit()
        self.playback.seek(self.playback.span.value[0])

    def zoom(self, notches: float, about: float) -> None:
        (start, end), (first, last) = self.visible.value, self._span
        least, most = 1e-4 + 1e-9 * abs(about), min(max(20 * (last - first), 600), LATEST / 10)
        share = min(max((end - start) / ZOOM_PER_NOTCH**notches, least), most) / (end - start)
        self.visible.set((about + (start - about) * share, about + (end - about) * share))

    def pan(self, seconds: float) -> None:
        start, end = self.visible.value
        if abs(start + seconds) < min(LATEST / 2, 1e12 * (end - start)):
            self.visible.set((start + seconds, end + seconds))

    def bring_into_view(self, time: float) -> None:
        """Widen a view of all the keys, and page a closer one."""
        (start, end), playing = self.visible.value, self.playback.playing.value
        if start <= time <= end:
            return
        first, last = self._span
        if start <= first and end - start > (last - first) / 3 and not playing:
            self.visible.set((min(start, time), max(end, time + 0.15 * (time - start))))
        else:
            self.pan(time - start - (end - start) * (0.02 if time > end or playing else 0.9))

    def go_to(self, time: float, selected: BoolArray) -> None:
        self.playback.stop_at(time)
        self.editor.select(selected)

    def jump(self, direction: int, extend: bool = False) -> None:
        """Go to the next (1) or previous (-1) key, and select it."""
        times, now = self.editor.track.times, self.playback.time.value
        side: Any = "right" if direction > 0 else "left"
        after = int(times.searchsorted(now + direction * SAME_TIME / 1000, side))
        index = min(max(after - (direction < 0), 0), len(times) - 1)
        if len(times):
            kept = self.editor.keys.selected & extend
            self.go_to(times[index], kept | (np.arange(len(times)) == index))

    def go_to_finding(self, finding: Finding) -> None:
        times = self.editor.track.times
        inside = (finding.start <= times) & (times <= finding.end)
        self.go_to((finding.start + finding.end) / 2, inside)

    def loop_edge(self, edge: int) -> None:
        """Start (0) or end (1) the loop range at the playhead."""
        span = list(self.playback.span.value)
        span[edge] = self.snapped(self.playback.time.value)
        if span[0] < span[1]:
            self.editor.edit("Loop range", loop_range=tuple(span))
        else:
            self.editor.message.set("The loop range must end after it starts.")
