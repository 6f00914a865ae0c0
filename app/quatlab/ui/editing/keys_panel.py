"""The settings of the selected keys, and of the whole track."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QFormLayout, QWidget

from quatlab.document.editing import edits, remedies, shaping
from quatlab.document.editing.edits import Selection
from quatlab.document.euler import EulerOrder
from quatlab.document.frames import FPS_RANGE
from quatlab.formats.common.reading import counted
from quatlab.state import Poser, TimeView, follow
from quatlab.ui.editing import key_commands, shape_commands
from quatlab.ui.editing.ease_editor import EaseEditor
from quatlab.ui.joints.name import JointName
from quatlab.ui.widgets.actions import Binding
from quatlab.ui.widgets.controls import check_box, combo, plain_label
from quatlab.ui.widgets.number_field import NumberField
from quatlab.ui.widgets.order_box import order_box
from quatlab.ui.widgets.ticker import eased_off


class KeysPanel(QWidget):
    """Each change is one step of undo."""

    def __init__(self, times: TimeView, poser: Poser) -> None:
        super().__init__()
        editor = times.editor
        self._editor, self._times = editor, times
        self._title = plain_label(role="title")
        self.start, self.length = self._field(self._set_start), self._field(self._set_length)
        self.tension, self.fps = self._field(self._set_tension), self._field(self._set_fps)
        self.tension.step = 0.1
        self.tension.setToolTip("From -1, which swings wide, to 1, which stops at each key")
        self.stop, self.breakdown, self.long_way = (
            check_box(text.replace("&", ""), key_commands.flag(editor, column), tip)
            for column, (text, _, _, tip) in key_commands.FLAGS.items()
        )

        self.closed = check_box(
            "Closed loop", key_commands.closed(editor, times), "Smooth at the seam"
        )
        titles = {
            title.replace("&", ""): name for title, name in shape_commands.EASE_TITLES.items()
        }
        tip = "When the model gets to the next key. Its path stays the same."
        self.ease = combo(titles, shape_commands.ease_preset(editor), tip)
        self.timing = EaseEditor(editor)
        clamped = Binding(lambda: editor.track.clamped, self._set_clamped, editor)
        tip = "Keep the smooth quaternion methods from swinging past their keys"
        self.clamped = check_box("Clamp automatic tangents", clamped, tip)
        self.order = order_box(Binding(lambda: editor.track.euler, self._set_order, editor), poser)
        form = QFormLayout(self)
        form.setContentsMargins(8, 8, 8, 8)
        form.setVerticalSpacing(4)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.joint = JointName(editor)
        form.addRow(self.joint)
        form.addRow(self._title)
        form.addRow("Time", self.start)
        form.addRow("Length", self.length)
        for box in (self.stop, self.breakdown, self.long_way):
            form.addRow(box)
        form.addRow("Ease to next key", self.ease)
        of_track = plain_label("Track", "title"), self.order, self.closed, self.clamped
        for part in (self.timing, *of_track):
            form.addRow(part)
        form.addRow("Bézier tension", self.tension)
        form.addRow("Frames a second", self.fps)
        form.addRow(check_box("Count in frames", Binding.of(times.in_frames)))
        form.addRow(check_box("Snap to frames", Binding.of(times.snap)))
        follow(eased_off(self, editor.dragging, self._sync), editor, times.in_frames)

    def _field(self, take: Callable[[float], None]) -> NumberField:
        field = NumberField()
        field.edited.connect(lambda: take(float(field.typed().values[0])))
        field.edited.connect(self._sync)
        field.pasted.connect(lambda: self._editor.message.set("That is not one number."))
        field.left.connect(self._sync)
        return field

    def _setting(self, name: str, label: str) -> Binding[Any]:
        def change(new: Any) -> None:
            self._editor.apply(
                label, lambda k: Selection(replace(k.track, **{name: new}), k.selected)
            )

        return Binding(lambda: getattr(self._editor.track, name), change, self._editor.scene)

    def _set_clamped(self, on: bool) -> None:
        self._editor.apply("Clamp tangents", lambda keys: shaping.set_clamped(keys, on))

    def _set_order(self, euler: EulerOrder) -> None:
        track = partial(remedies.in_order, euler=euler)
        self._editor.apply("Euler order", lambda keys: edits.with_track(keys, track(keys.track)))

    def _set_start(self, value: float) -> None:
        time = value / self._times.per_second
        self._editor.apply("Move keys", lambda k: edits.retime(k, time + (k.times - k.times[:1])))
        for moved in self._editor.keys.times[:1]:
            self._times.bring_into_view(float(moved))

    def _set_length(self, value: float) -> None:
        times = self._editor.keys.times
        if len(times) > 1:
            factor = value / self._times.per_second / (times[-1] - times[0])
            self._editor.apply("Scale keys", lambda keys: edits.scale(keys, factor, times[0]))

    def _set_tension(self, value: float) -> None:
        self._setting("tension", "Bézier tension").set(round(min(max(value, -1.0), 1.0), 9))

    def _set_fps(self, value: float) -> None:
        if FPS_RANGE[0] <= value <= FPS_RANGE[1]:
            self._editor.edit("Frame rate", fps=value)
        else:
            self._editor.message.set(
                f"The frame rate must be from {FPS_RANGE[0]} to {FPS_RANGE[1]:,.0f}."
            )

    def _sync(self) -> None:
        times = self._editor.keys.times
        scene, frames = self._editor.scene.value, self._times.in_frames.value
        self._title.setText(
            f"{counted(len(times), 'key')} selected" if len(times) else "No key selected"
        )
        first, last = times[[0, -1]] * self._times.per_second if len(times) else (0, 0)
        for field, value, needs in ((self.start, first, 1), (self.length, last - first, 2)):
            field.setEnabled(len(times) >= needs)
            field.set_prefix("frames" if frames else "s")
            field.step = 1 if frames else 0.1
            field.show_value(value, 1 if frames else 3)
        for box in (self.stop, self.breakdown, self.long_way):
            box.setEnabled(len(times) > 0)
        easable = shape_commands.has_segment(self._editor)
        mixed = shaping.ease_of(self._editor.keys) is None
        self.ease.setEnabled(easable)
        self.ease.setPlaceholderText("–" if not easable else "Mixed" if mixed else "Custom")
        self.tension.show_value(self._editor.track.tension, 2)
        self.fps.show_value(scene.fps, 0 if scene.fps == round(scene.fps) else 3)
