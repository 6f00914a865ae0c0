"""A control for each kind of knob. Each follows its knob, which a drag in the picture may turn."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPlainTextEdit, QSizePolicy, QWidget

from quatlab.errors import InputError
from quatlab.lessons.knobs import Choice, File, Lines, Slider, Vector
from quatlab.lessons.lesson import LessonPosition
from quatlab.state import Course, follow
from quatlab.ui.settings import Settings
from quatlab.ui.widgets import controls
from quatlab.ui.widgets.actions import Binding, command
from quatlab.ui.widgets.boxes import column
from quatlab.ui.widgets.controls import OneLine, button, combo, plain_label, shrinkable
from quatlab.ui.widgets.dialogs import file_kinds, pick_file
from quatlab.ui.widgets.jobs import read_file

Show = Callable[[Any], object]
_PAGE_KEYS = Qt.Key.Key_PageUp, Qt.Key.Key_PageDown


def knob_widget(course: Course, settings: Settings, position: LessonPosition, name: str) -> QWidget:
    knob, now, widget = position.knobs[name], course.position, QWidget()

    def value() -> Any:
        return (now.value if now.value and now.value.step is position.step else position).values[
            name
        ]

    setting = Binding(value, lambda to: course.change({name: to}), now)
    widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    row = QHBoxLayout(widget)
    row.setContentsMargins(0, 0, 0, 0)
    if isinstance(knob, Choice):
        row.addWidget(plain_label(knob.title))
        row.addWidget(combo({option: option for option in knob.options}, setting, knob.title), 1)
    elif isinstance(knob, File):
        ask = partial(_ask, widget, settings, knob, setting)
        row.addWidget(button(command(widget, knob.title, ask)))
    else:
        show = (
            _add_slider(row, knob, setting)
            if isinstance(knob, Slider)
            else _add_vector(row, knob, setting)
            if isinstance(knob, Vector)
            else _add_lines(row, knob, setting)
        )

        def sync() -> None:
            show(value())

        follow(sync, now)
        widget.destroyed.connect(partial(now.disconnect, sync))
    return widget


def _add_slider(row: QHBoxLayout, knob: Slider, setting: Binding[Any]) -> Show:
    slider, reading = controls.Slider(knob.title), plain_label(role="reading")
    slider.setRange(round(knob.low / knob.step), round(knob.high / knob.step))

    def show(number: float) -> None:
        reading.setText(f"{round(number, 3):zg}{knob.unit}".replace("-", "−"))
        with QSignalBlocker(slider):
            slider.setValue(round(number / knob.step))

    slider.valueChanged.connect(lambda ticks: setting.set(knob.nearest(ticks * knob.step)))
    for part in (plain_label(knob.title), slider, reading):
        row.addWidget(part)
    return show


def _add_vector(row: QHBoxLayout, knob: Vector, setting: Binding[Any]) -> Show:
    field, remark = QLineEdit(), OneLine()
    field.setAccessibleName(knob.title)
    remark.setProperty("role", "warning")

    def take() -> None:
        try:
            setting.set(knob.checked(field.text()))
        except InputError as error:
            remark.show_text(str(error))
            remark.show()

    def show(values: tuple[float, ...]) -> None:
        remark.hide()
        if not field.hasFocus():
            field.setText(", ".join(f"{value:zg}" for value in values))

    field.textEdited.connect(take)
    field.returnPressed.connect(field.clearFocus)
    row.addWidget(plain_label(knob.title))
    row.addWidget(field, 1)
    row.addWidget(remark, 1)
    return show


class _Field(QPlainTextEdit):
    def event(self, event: QEvent) -> bool:
        """A clicker's keys still turn the page."""
        paging = isinstance(event, QKeyEvent) and event.key() in _PAGE_KEYS
        return False if paging else super().event(event)


def _add_lines(row: QHBoxLayout, knob: Lines, setting: Binding[Any]) -> Show:
    field, remark = _Field(), OneLine()
    field.setTabChangesFocus(True)
    field.setAccessibleName(knob.title)
    shown = [""]

    def say(words: str, role: str) -> None:
        remark.show_text(words)
        remark.setProperty("role", role)
        remark.style().polish(remark)

    def take() -> None:
        try:
            shown[0] = knob.checked(field.toPlainText())
        except InputError as error:
            say(str(error), "warning")
            return
        say(knob.title, "")
        setting.set(shown[0])

    def show(text: str) -> None:
        if text != shown[0]:
            shown[0] = text
            with QSignalBlocker(field):
                field.setPlainText(text)
            say(knob.title, "")

    field.textChanged.connect(take)
    field.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
    examples = shrinkable(combo(knob.examples, setting, "Examples"))
    examples.setPlaceholderText("Examples")
    row.addWidget(field, 1)
    row.addLayout(column(remark, examples, gap=2), 1)
    return show


def _ask(widget: QWidget, settings: Settings, knob: File, setting: Binding[Any]) -> None:
    window = widget.window()
    read = partial(read_file, window, read=knob.read, done=setting.set)
    kinds = file_kinds("Suitable files", knob.suffixes)
    pick_file(window, knob.title.rstrip("…"), settings.get("folder", ""), kinds, read)
