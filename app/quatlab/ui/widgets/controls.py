"""Small widgets that stay in step with a model."""

import html
from collections.abc import Mapping
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QLabel,
    QListView,
    QMenu,
    QPushButton,
    QSizePolicy,
    QSlider,
    QStyle,
    QStyleOptionSlider,
    QToolButton,
    QWidget,
)

from quatlab.state import follow
from quatlab.ui.widgets.actions import Binding

T = TypeVar("T")


def combo(choices: Mapping[str, T], setting: Binding[T], tip: str) -> QComboBox:
    box, values = QComboBox(), list(choices.values())
    box.addItems(list(choices))
    box.setToolTip(tip)
    box.setAccessibleName(tip)
    box.setMaxVisibleItems(30)
    box.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def sync() -> None:
        current = setting.get()
        box.setCurrentIndex(values.index(current) if current in values else -1)

    box.activated.connect(lambda index: setting.set(values[index]))
    box.activated.connect(sync)
    follow(sync, setting.changed)
    box.destroyed.connect(partial(setting.changed.disconnect, sync))
    return box


def shrinkable(box: QComboBox, least: int = 80) -> QComboBox:
    """Let `box` shrink to `least` pixels, or as far as it can, while its list stays readable."""
    box.setMinimumWidth(least)
    if not least:
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)
    return box


def offer(box: QComboBox, index: int, on: bool) -> None:
    """Show or hide one of the choices, for the mouse and for the arrow keys."""
    view = box.view()
    assert isinstance(view, QListView)
    view.setRowHidden(index, not on)
    flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
    box.setItemData(index, flags.value if on else 0, Qt.ItemDataRole.UserRole - 1)


def menu_button(text: str, menu: QMenu) -> QToolButton:
    pushed = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
    pushed.setText(f"{text} ▾")
    pushed.setMenu(menu)
    return pushed


def check_box(text: str, setting: Binding[bool], tip: str = "") -> QCheckBox:
    box = QCheckBox(text)
    box.setToolTip(tip)
    box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    box.clicked.connect(lambda on: setting.set(on))
    box.clicked.connect(lambda: box.setChecked(setting.get()))  # The change may be refused.
    follow(lambda: box.setChecked(setting.get()), setting.changed)
    return box


def button(action: QAction) -> QPushButton:
    pushed = QPushButton(action.iconText())
    pushed.setToolTip(action.toolTip())
    pushed.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    pushed.clicked.connect(action.trigger)
    return pushed


def plain_label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """A label that never takes its text for markup. `role` is "title", "quiet" or "warning"."""
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    label.setProperty("role", role)
    return label


def plain_tip(text: str) -> str:
    """A tooltip that shows `text` as it is, wrapped."""
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>" if text else ""


class OneLine(QLabel):
    """Plain text that is cut short to fit, and is whole in its tooltip."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.whole = ""

    def show_text(self, text: str) -> None:
        self.whole = text
        self.setToolTip(plain_tip(text))
        line = " ".join(text.split())
        self.setText(self.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, self.width()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_text(self.whole)


class Slider(QSlider):
    """Once Tab has reached it, the arrow keys are its own and not the timeline's."""

    def __init__(self, name: str = "") -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            event.setAccepted(Qt.Key.Key_Home <= event.key() <= Qt.Key.Key_Down)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A click on the track brings the handle there, and takes hold of it."""
        option = QStyleOptionSlider()
        self.initStyleOption(option)
        handle = self.style().subControlRect(
            QStyle.ComplexControl.CC_Slider, option, QStyle.SubControl.SC_SliderHandle, self
        )
        x = round(event.position().x())
        if event.button() == Qt.MouseButton.LeftButton and not handle.left() <= x <= handle.right():
            room, along = self.width() - handle.width(), x - handle.width() // 2
            self.setSliderPosition(
                QStyle.sliderValueFromPosition(self.minimum(), self.maximum(), along, room)
            )
        super().mousePressEvent(event)


def spacer() -> QWidget:
    widget = QWidget()
    widget.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    return widget
