"""The controls under a lesson: its steps, its time and its knobs."""

from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QToolButton, QWidget

from quatlab.lessons.knobs import Lines
from quatlab.lessons.lesson import LessonPosition
from quatlab.state import Course, Playback, ViewOptions, follow
from quatlab.ui.lessons.answering import AnswerBar
from quatlab.ui.lessons.knob_widgets import knob_widget
from quatlab.ui.settings import Settings
from quatlab.ui.widgets.actions import command
from quatlab.ui.widgets.boxes import column, row
from quatlab.ui.widgets.controls import Slider, button, plain_label
from quatlab.ui.widgets.icons import icon
from quatlab.ui.widgets.ticker import follow_playhead

_TICKS = 1440
_REVEAL = "Show the answer ›"
_LINES_HIGH = {False: 7, True: 5.8}
# While presenting, the type is this share of the screen's height.
_PRESENTED_TYPE = 1 / 40


class LessonPanel(QWidget):
    """A step's time and knobs, and the buttons that turn the page."""

    def __init__(
        self, playback: Playback, course: Course, options: ViewOptions, settings: Settings
    ) -> None:
        super().__init__()
        self._playback, self._course, self._options = playback, course, options
        self._settings = settings
        self._shown: LessonPosition | None = None
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.knobs: dict[str, QWidget] = {}
        self.answer: AnswerBar | None = None
        turn = course.turn_page
        self.again = button(command(self, "Ask again", course.ask_again))
        self.back = button(
            command(self, "‹ Back", partial(turn, -1), tip="The step before (Page Up)")
        )
        self.next = button(
            command(self, "Next ›", partial(turn, 1), tip="The next step (Page Down)")
        )
        presenting, tip = options.presenting, "Full screen, with large type (F5)"
        present = command(self, "Present", lambda: presenting.set(not presenting.value), tip=tip)
        self.play = QToolButton()
        self.play.setDefaultAction(
            command(self, "Play or pause", playback.toggle, tip="Play or pause (Space)")
        )
        self.time = Slider("Time")
        self.time.setRange(0, _TICKS)
        self.time.setPageStep(_TICKS // 12)
        self.time.actionTriggered.connect(self._scrub)

        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(24)
        self._grid.setVerticalSpacing(2)
        self._clock, self._present = QWidget(), button(present)
        row(self.play, plain_label("Time"), self.time, on=self._clock, margins=0)
        self._done = plain_label("✓ answered rightly", "quiet")
        top = row(
            (self._clock, 99), None, self._done, self.again, self.back, self.next, self._present
        )
        column(top, (self._grid, 1), on=self, margins=(10, 2, 10, 4))
        follow(self._sync_step, course.position)
        follow(self._sync_size, presenting)
        follow(self._sync_time, playback.span)
        follow_playhead(self, playback, self._sync_time)
        follow(self._sync_icon, playback.playing, options.theme)

    def sizeHint(self) -> QSize:
        """The same for every step, so that the picture does not jump."""
        lines = _LINES_HIGH[self._options.presenting.value]
        return QSize(400, round(lines * self.next.fontMetrics().lineSpacing()))

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def hasHeightForWidth(self) -> bool:
        """Or a knob with a wrapping label would set the height."""
        return False

    def _sync_step(self) -> None:
        position, before = self._course.position.value, self._shown
        self._shown = position
        # A knob that is being moved must stay where it is.
        same = (
            before and position and (before.step, before.asking) == (position.step, position.asking)
        )
        if position is None or (same and before and before.question is position.question):
            return
        for widget in filter(None, (*self.knobs.values(), self.answer)):
            if widget.isAncestorOf(self.window().focusWidget()):
                self.window().setFocus()
            self._grid.removeWidget(widget)
            widget.hide()
            widget.deleteLater()
        names, question = () if position.asking else position.step.knobs, position.question
        self.knobs = {n: knob_widget(self._course, self._settings, position, n) for n in names}
        self.answer = AnswerBar(self._course, question) if question and position.asking else None
        if self.answer:
            self._grid.addWidget(self.answer, 0, 0, 1, 3)
        tall = [name for name in self.knobs if isinstance(position.knobs[name], Lines)]
        for i, name in enumerate(tall):
            self._grid.addWidget(self.knobs[name], 0, 2 * i, 2, 2)
        for i, name in enumerate(name for name in self.knobs if name not in tall):
            self._grid.addWidget(self.knobs[name], *((i, 2) if tall else divmod(i, 3)))
        for line in range(3):
            self._grid.setColumnStretch(line, 1)
        self._grid.setRowStretch(1, 1)
        self.back.setEnabled(self._course.has_neighbour(-1))
        self.next.setEnabled(position.asking or self._course.has_neighbour(1))
        self.next.setText(_REVEAL if position.asking else "Next ›")
        self.again.setText("New numbers" if position.step.exercise else "Ask again")
        self.again.setVisible(question is not None and not position.asking)
        self._done.setVisible(self._course.progress.passed(position))
        self._clock.setVisible(len(position.shot.track) > 1 and not position.asking)
        self._sync_time()

    def _sync_size(self) -> None:
        presenting = self._options.presenting.value
        size = round(_PRESENTED_TYPE * self.screen().size().height())
        large = f"""
            QWidget {{ font-size: {size}px; }}
            QSlider {{ min-height: {size + 10}px; }}
            QSlider::handle {{
                width: {size + 6}px; margin: -{size // 2 + 1}px 0; border-radius: {size // 2 + 3}px;
            }}
        """
        self.setStyleSheet(large * presenting)
        # Whatever it says, a second click in the same place must not fall on Back.
        self.next.ensurePolished()
        self.next.setMinimumWidth(self.next.fontMetrics().horizontalAdvance(_REVEAL) + 2 * size)
        self.play.setIconSize(QSize(*[size + 8 if presenting else 18] * 2))
        self._present.setText("Stop presenting" if presenting else "Present")
        self.updateGeometry()

    def _scrub(self) -> None:
        playback = self._playback
        start, end = playback.span.value
        playback.stop_at(start + (end - start) * self.time.sliderPosition() / _TICKS)

    def _sync_time(self) -> None:
        (start, end), time = self._playback.span.value, self._playback.time.value
        if self._shown and not self.time.isSliderDown():
            self.time.setValue(round(_TICKS * min(max((time - start) / (end - start or 1), 0), 1)))

    def _sync_icon(self) -> None:
        shape = "pause" if self._playback.playing.value else "play"
        self.play.defaultAction().setIcon(icon(shape, self._options.theme.value.text))
