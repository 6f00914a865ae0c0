"""Each method's figures, side by side."""

from collections.abc import Mapping
from dataclasses import astuple
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLabel, QWidget

from quatlab import progress
from quatlab.analysis.joints import strays
from quatlab.analysis.measures import Row, compare_methods
from quatlab.document import METHODS, Scene
from quatlab.formats.common.reading import counted
from quatlab.state import Editor, ViewOptions
from quatlab.ui.widgets.boxes import column
from quatlab.ui.widgets.controls import plain_label
from quatlab.ui.widgets.jobs import Latest

_HEADINGS = (
    "Total<br>turning<br>°",
    "Top<br>speed<br>°/s",
    "Largest<br>jump<br>°/s",
    "Nearest<br>to lock<br>°",
)
_MEANING = "A jump is a sudden change of angular velocity at a key: a corner in the motion."
_ERRORS = ("Mean miss of the<br>recording, °", "Largest<br>miss, °")
_STRAYS = (
    "Mean<br>miss<br>°",
    "Largest<br>miss<br>°",
    "Mean<br>stray<br>%",
    "Largest<br>stray<br>%",
)
_STRAY_MEANING = (
    "Of the recording, over {joints}. A stray is how far a hand, foot or other tip is from its "
    "place, as a share of the figure's size: 1% is {unit:.3g} of the file's units. The best "
    "method strays most at {time:.2f} s, at the end of {tip}."
)
_LEAP = " The recording leaps from its first frame, as from a T-pose, so go by the means."


class MethodTable(QWidget):
    """Measures in the background, and only while it is on show."""

    def __init__(self, editor: Editor, options: ViewOptions) -> None:
        super().__init__()
        self._editor, self._options = editor, options
        self._asked: object = None
        self._measuring = editor.scene.value
        self.rows: dict[str, Row] = {}
        self.misses: dict[str, strays.Miss] = {}
        """Of a character that has reduced joints."""
        self.worker = Latest(self)
        self.figures, self.errors = QLabel(), QLabel()
        meaning = plain_label(_MEANING, "quiet", wrap=True)
        self.about, self._joint = plain_label("", "quiet", wrap=True), plain_label("", wrap=True)
        column(
            self.errors, self.about, self._joint, self.figures, meaning, None, on=self, margins=8
        )
        editor.connect(self._ask)
        options.theme.connect(self._show)

    def showEvent(self, event: QShowEvent) -> None:
        self._ask()

    def _ask(self) -> None:
        scene = self._editor.scene.value
        wanted = scene.clip, scene.joint
        if self.isVisible() and wanted != self._asked and not self._editor.dragging.value:
            self._asked, self._measuring = wanted, scene
            self.worker.request(partial(_measured, scene), self._take)
            if len(self._editor.track) > 1000 or scene.is_character:
                self._take(({}, {}))

    def _take(self, found: tuple[dict[str, Row], dict[str, strays.Miss]]) -> None:
        self.rows, self.misses = found
        self._show()

    def _show(self) -> None:
        figures = {method: astuple(row[0]) for method, row in self.rows.items()}
        self.figures.setText(self._html(_HEADINGS, figures, 0) if figures else "Measuring…")
        self._joint.setText(f"{self._editor.joint_title} alone:")
        self._joint.setVisible(bool(self._editor.joint_title))
        errors: dict[str, tuple[float, ...]] = {
            method: (m.mean_degrees, m.largest_degrees, 100 * m.mean_share, 100 * m.largest_share)
            for method, m in self.misses.items()
        } or {method: row[1] for method, row in self.rows.items() if row[1]}
        ranked = dict(sorted(errors.items(), key=lambda pair: pair[1]))
        headings, decimals = (_STRAYS, 2) if self.misses else (_ERRORS, 3)
        self.errors.setVisible(bool(errors))
        self.errors.setText(self._html(headings, ranked, decimals) if errors else "")
        self.about.setVisible(bool(self.misses))
        if self.misses:
            self.about.setText(self._meaning(self.misses[next(iter(ranked))]))

    def _meaning(self, best: strays.Miss) -> str:
        count = sum(m.recording is not None for m in self._measuring.clip.motions)
        skeleton, end = self._measuring.rig.skeleton, best.worst_node
        meaning = _STRAY_MEANING.format(
            joints=counted(count, "reduced joint"),
            unit=best.size / 100,
            time=best.worst_time,
            tip=skeleton.titles[end if skeleton.is_joint[end] else skeleton.joint_above(end)],
        )
        return meaning + _LEAP * strays.starts_with_a_leap(self._measuring.clip)

    def _html(
        self, headings: tuple[str, ...], rows: Mapping[str, tuple[float, ...]], decimals: int
    ) -> str:
        theme = self._options.theme.value

        def cell(value: float | None) -> str:
            words = "–" if value is None else f"{value:.{decimals or int(value < 100)}f}"
            return f"<td align=right>{words}</td>"

        head = "".join(f"<td align=right style='color: {theme.quiet}'>{h}</td>" for h in headings)
        body = "".join(
            f"<tr><td><b style='color: {theme.methods[method]}'><nobr>{METHODS[method].title}"
            f"</nobr></b></td>{''.join(map(cell, values))}</tr>"
            for method, values in rows.items()
        )
        return f"<table width=100% cellpadding=2><tr><td></td>{head}</tr>{body}</table>"


def _measured(scene: Scene) -> tuple[dict[str, Row], dict[str, strays.Miss]]:
    if not scene.is_character:
        return compare_methods(scene.track, scene.recording), {}
    with progress.part(0, 0.2):
        rows = compare_methods(scene.track, None)
    with progress.part(0.2, 1):
        return rows, strays.compare(scene)
