"""What the graph shows and has picked, with no Qt."""

import numpy as np

from quatlab.analysis import gimbal
from quatlab.arrays import BoolArray, FloatArray
from quatlab.document import sampling
from quatlab.state import Poser, Signal, Value
from quatlab.ui.graph import frame
from quatlab.ui.graph.marks import Dot

HANDLED_METHOD = "euler-cubic"
# The points of a curve: at rest, and under the hand.
_SAMPLES, _SKETCH = 900, 200


class Graph(Signal):
    """The working method's Euler curves. Signals whenever they may need drawing again.

    The editor selects whole keys. Of those, the graph picks channels: all, unless it chose them.
    """

    def __init__(self, poser: Poser) -> None:
        self.poser, self.times, self.editor = poser, poser.times, poser.editor
        self.normalised, self.hidden = Value(False), Value[frozenset[int]](frozenset())
        self._keys, self._place = self.editor.keys, self.editor.place
        self._channels: BoolArray | None = None
        """For each selected key, those that are picked."""
        self._last_picked = 0
        self._limits: FloatArray | None = None
        self._fitting = True
        self._sampled: tuple[object, FloatArray, FloatArray] | None = None
        self.editor.connect(self._follow_editor)
        for setting in (self.normalised, self.hidden):
            setting.rules.connect(self._refit)
        super().__init__(
            self.editor, self.times.visible, poser.method, self.normalised, self.hidden
        )
        self.settled = Signal(self.editor.settled, poser.method, self.hidden)
        """For commands, which need not follow a drag."""

    @property
    def rings(self) -> list[gimbal.Ring]:
        """The channels, in the order of the track's angles."""
        return gimbal.listed_rings(self.editor.track.euler, self.poser.axes)

    @property
    def shown(self) -> BoolArray:
        return np.array([channel not in self.hidden.value for channel in range(3)])

    @property
    def has_handles(self) -> bool:
        return self.poser.method.value == HANDLED_METHOD

    @property
    def picked(self) -> BoolArray:
        """The dots `(n, 3)` that an edit in the graph changes. A hidden one is never picked."""
        self._follow_editor()
        selected = self.editor.keys.selected
        picked = np.zeros((len(selected), 3), bool)
        picked[np.flatnonzero(selected)] = self.shown & (self._channels is None or self._channels)
        return picked

    @property
    def channel(self) -> int:
        """The one that the fields show, and the scale too when each has its own."""
        picked = np.asarray(self.picked.any(axis=0))
        among = picked if picked.any() else self.shown
        return self._last_picked if among[self._last_picked] else int(among.argmax())

    @property
    def curves(self) -> tuple[FloatArray, FloatArray]:
        """Times across the view, and the degrees `(n, 3)` at them."""
        track, method, span = self.editor.track, self.poser.method.value, self.times.visible.value
        about = track, method, span, (count := _SKETCH if self.editor.dragging.value else _SAMPLES)
        if self._sampled is None or self._sampled[0] != about:
            times = sampling.plot_times(track, *span, count)
            degrees = np.degrees(track.curve(method).euler_angles(times))
            self._sampled = about, times, degrees
        return self._sampled[1:]

    @property
    def limits(self) -> FloatArray:
        """They fit the curves until the user moves them, but hold still under the hand."""
        if self._limits is None or (self._fitting and not self.editor.dragging.value):
            track = self.editor.track
            keys = track.degrees[sampling.keys_between(track, *self.times.visible.value)]
            degrees = np.where(self.shown, np.vstack([self.curves[1], keys]), np.nan)
            wanted = frame.limits_around(degrees, self.normalised.value)
            self._limits = wanted if self._limits is None else frame.settled(self._limits, wanted)
        return self._limits

    def set_limits(self, limits: FloatArray) -> None:
        self._limits, self._fitting = limits, False
        self.emit()

    def pick(self, dots: BoolArray, last: Dot | None = None) -> None:
        selected = np.asarray(dots.any(axis=1))
        self._keys, self._channels = self.editor.keys._replace(selected=selected), dots[selected]
        self._last_picked = last.channel if last else self._last_picked
        self.editor.select(selected)

    def show_channel(self, channel: int, on: bool) -> None:
        self.hidden.set(self.hidden.value - {channel} if on else self.hidden.value | {channel})

    def solo(self, channel: int) -> None:
        """Show only this channel, or all again if it is alone already."""
        others = frozenset(range(3)) - {channel}
        self.hidden.set(frozenset() if self.hidden.value == others else others)

    def frame_all(self) -> None:
        self._refit()
        self.times.fit()
        self.emit()

    def frame_selection(self) -> None:
        """Fill the view with the picked dots and the curves between them, or around a lone key."""
        track, picked = self.editor.track, self.picked
        keys = np.flatnonzero(picked.any(axis=1))
        if not len(keys) or len(track) < 2:
            self.frame_all()
            return
        around = np.array([-1, 1]) * (len(keys) == 1)
        first, last = (keys[[0, -1]] + around).clip(0, len(track) - 1)
        start, end = float(track.times[first]), float(track.times[last])
        times = sampling.plot_times(track, start, end, _SAMPLES)
        curves = np.degrees(track.curve(self.poser.method.value).euler_angles(times))
        degrees = np.vstack([curves, track.degrees[first : last + 1]])
        if not self.normalised.value:
            degrees[:, ~picked.any(axis=0)] = np.nan
        self.set_limits(frame.limits_around(degrees, self.normalised.value))
        room = max(0.06 * (end - start), 1e-4)
        self.times.visible.set((start - room, end + room))

    def _refit(self) -> None:
        self._limits, self._fitting = None, True

    def _follow_editor(self) -> None:
        editor, before, self._keys = self.editor, self._keys, self.editor.keys
        track, selected, _ = self._keys
        edited = track is not before.track
        if edited and not (editor.undo_label or editor.redo_label or editor.dragging.value):
            self._refit()  # Another scene has been opened.
        if self._place != editor.place:
            self._place, self._channels = editor.place, None
            self._refit()
        # An edit that moves the selected keys keeps them in their order.
        alike = len(track) == len(before.track) and selected.sum() == before.selected.sum()
        if selected is not before.selected and not (edited and alike):
            self._channels = None
