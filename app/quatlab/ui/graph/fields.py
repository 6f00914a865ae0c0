"""The row under the graph: the selected key as numbers, or what to do next."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtWidgets import QWidget

from quatlab.document import METHODS
from quatlab.document.curves.slopes import HANDLES
from quatlab.document.editing import shaping
from quatlab.state import follow
from quatlab.ui.graph import changes, marks
from quatlab.ui.graph.commands import handle_kind
from quatlab.ui.graph.marks import Dot
from quatlab.ui.graph.model import HANDLED_METHOD, Graph
from quatlab.ui.widgets.actions import command
from quatlab.ui.widgets.boxes import row
from quatlab.ui.widgets.controls import OneLine, button, combo, shrinkable
from quatlab.ui.widgets.number_field import NumberField
from quatlab.ui.widgets.ticker import eased_off


class KeyFields(QWidget):
    """They show the first picked dot of the graph's channel."""

    def __init__(self, graph: Graph) -> None:
        super().__init__()
        self._graph, self._editor = graph, graph.editor
        self.time = self._field(self._set_time, "The key's time. The selection moves with it.")
        self.angle = self._field(self._set_angle, "The angle of this channel's selected keys")
        self.slopes = [
            self._field(partial(self._set_slope, side), f"The slope {name}, in degrees a second")
            for side, name in enumerate(("arriving", "leaving"))
        ]
        kinds: dict[str, str | None] = {kind.title(): kind for kind in HANDLES}
        self.kind = shrinkable(combo(kinds, handle_kind(graph), "The kind of handles"))
        self.kind.setPlaceholderText("Mixed")
        self.hint = OneLine()
        self.hint.setProperty("role", "quiet")
        title, choose = METHODS[HANDLED_METHOD].title, graph.poser.method.set
        tip = f"Make {title} the working method. Only its curves have handles here."
        self.get_handles = button(
            command(self, f"Use {title} for handles", lambda: choose(HANDLED_METHOD), tip=tip)
        )
        fields = [(field, 3) for field in (self.time, self.angle, *self.slopes)]
        row(
            *fields,
            self.kind,
            (self.hint, 1),
            self.get_handles,
            on=self,
            margins=(8, 3, 8, 0),
            gap=6,
        )
        self.ensurePolished()
        follow(eased_off(self, graph.editor.dragging, self._sync), graph, graph.times.in_frames)

    @property
    def _dots(self) -> tuple[Dot, int]:
        """The first picked dot of the channel, and how many there are."""
        channel = self._graph.channel
        picked = self._graph.picked[:, channel]
        return Dot(int(picked.argmax()) if len(picked) else 0, channel), int(picked.sum())

    def _field(self, take: Callable[[float], None], tip: str) -> NumberField:
        field = NumberField()
        field.setToolTip(tip)
        field.setAccessibleName(tip)
        field.setMaximumWidth(220)

        def edit() -> None:
            if self._dots[1]:
                take(float(field.typed().values[0]))
            self._sync()

        field.edited.connect(edit)
        field.pasted.connect(lambda: self._editor.message.set("That is not one number."))
        field.left.connect(self._sync)
        return field

    def _set_time(self, value: float) -> None:
        time, picked, key = (
            value / self._graph.times.per_second,
            self._graph.picked,
            self._dots[0].key,
        )
        self._editor.apply("Move keys", lambda keys: changes.moved(keys, picked, key, time, 0))
        self._graph.times.bring_into_view(float(self._editor.keys.times[0]))

    def _set_angle(self, degrees: float) -> None:
        dots = self._graph.picked & (np.arange(3) == self._graph.channel)
        self._editor.apply("Change an angle", lambda k: changes.with_angles(k, dots, degrees))

    def _set_slope(self, side: int, slope: float) -> None:
        dot = self._dots[0]
        self._editor.apply("Turn a handle", lambda keys: shaping.set_slope(keys, *dot, side, slope))

    def _sync(self) -> None:
        graph, track, (dot, count) = self._graph, self._editor.track, self._dots
        handled, frames = graph.has_handles, graph.times.in_frames.value
        for widget in (self.time, self.angle):
            widget.setVisible(count > 0)
        self.kind.setVisible(count > 0 and handled)
        sides = marks.sides(track, dot.key) if count == 1 and handled else []
        slopes = track.slopes_of(slice(dot.key, dot.key + 1)) if sides else np.empty(0)
        for side, field in enumerate(self.slopes):
            field.setVisible(side in sides)
            if side in sides:
                field.set_prefix(("in °/s", "out °/s")[side])
                field.show_value(slopes[0, side, dot.channel], 1)
        if count:
            self.time.set_prefix("frame" if frames else "time s")
            self.time.step = 1 if frames else 0.1
            self.time.show_value(
                track.times[dot.key] * self._graph.times.per_second, 1 if frames else 3
            )
            self.angle.set_prefix(f"{graph.rings[dot.channel].name} °")
            self.angle.show_value(track.degrees[dot], 2)
        self.get_handles.setVisible(not handled)
        self.hint.show_text("" if count else self._advice)
        # The row keeps its height, or the graph would jump under a click.
        self.setMinimumHeight(max(w.sizeHint().height() for w in (self.time, self.get_handles)) + 3)

    @property
    def _advice(self) -> str:
        if not len(self._editor.track):
            return "Pose the model, and press K to set a key."
        if not self._graph.shown.any():
            return "All three curves are hidden."
        reason = " for its handles" * self._graph.has_handles
        return f"Click a key{reason}, or drag a box. Ctrl with the wheel zooms the angles."
