"""The settings of a picture or a movie."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QWidget

from quatlab.document.frames import span_text
from quatlab.errors import QuatlabError
from quatlab.formats.common.reading import counted
from quatlab.lessons.lesson import LessonPosition
from quatlab.output import film
from quatlab.output.subjects import LessonSubject, SceneSubject, Subject
from quatlab.output.worker import draw_in_subprocess
from quatlab.state import OnShow, Value, follow
from quatlab.ui.files.motion_dialog import Chosen
from quatlab.ui.widgets import boxes
from quatlab.ui.widgets.actions import Binding
from quatlab.ui.widgets.controls import combo, plain_label
from quatlab.ui.widgets.forms import Amount, FormDialog
from quatlab.views import PLOTS, Tool

_FILMS = {
    "Picture (PNG)": ".png",
    "Figure (SVG)": ".svg",
    "Figure or slides (PDF)": ".pdf",
    "Animation (GIF)": ".gif",
    "Video (MP4)": ".mp4",
}


class FilmDialog(FormDialog):
    """For pictures and movies of the view."""

    def __init__(self, parent: QWidget, on_show: OnShow, chosen: Chosen, suffix: str) -> None:
        self._on_show, self._chosen = on_show, chosen
        super().__init__(parent, "Export a picture or movie", "Export…", self._finish)
        self._suffix = Value(suffix or ".png")
        self.kind = combo(_FILMS, Binding.of(self._suffix), "Format")
        self.sides = [Amount(side, *film.SIDES, 0) for side in film.DEFAULT_SIZE]
        self.fps = Amount(25, 0.01, 1000, 3)
        self.plot = QCheckBox(f"With the plot: {PLOTS[on_show.options.plot.value].title.lower()}")
        size = boxes.row((self.sides[0], 1), plain_label("×"), (self.sides[1], 1))
        self.form.addRow("Format", self.kind)
        self.form.addRow("Size in pixels", size)
        self.form.addRow("Frames a second", self.fps)
        self.form.addRow(self.plot)
        self.form.setRowVisible(self.plot, on_show.position.value is None)
        self.fps.valueChanged.connect(self._sync)
        follow(self._sync, self._suffix)

    def _finish(self) -> None:
        self._chosen(self._suffix.value, partial(draw_in_subprocess, self._film()))

    def _film(self) -> film.Film:
        shot = replace(self._on_show.shot, interactive=False, narration="", tool=Tool.ORBIT)
        shot = replace(shot, hovered=None, lit_rings=())
        if self._suffix.value not in film.STILLS:
            shot = replace(shot, held=None, commanded=None)
        plot = self._on_show.options.plot.value if self.plot.isChecked() else None
        width, height = (round(side.value()) for side in self.sides)
        position = self._on_show.position.value
        subject: Subject = SceneSubject(shot, self._on_show.view, plot)
        if position:
            steps = {position.index: (replace(position), shot)}
            for index in range(len(position.lesson.steps)) if self._suffix.value == ".pdf" else ():
                other = LessonPosition(position.lesson, index, answered=True)
                steps.setdefault(index, (replace(other), replace(other.shot, theme=shot.theme)))
            subject = LessonSubject(tuple(steps[index] for index in sorted(steps)))
        return film.Film(
            subject, (width, height), self.fps.value(), source=shot.scene.imported_from
        )

    def _sync(self) -> None:
        suffix, wanted = self._suffix.value, self._film()
        self.fps.setEnabled(suffix not in film.STILLS)
        try:
            wanted.check(Path(f"film{suffix}"))
        except QuatlabError as error:
            self.say(str(error), ready=False)
            return
        span = span_text(*wanted.span, self._on_show.shot.counted_fps)
        frames = f"{counted(wanted.frame_count(suffix), 'frame')}, covering {span}."
        still = "The view as it is now."
        if suffix == ".pdf" and self._on_show.position.value:
            still = "A page for each step, with the answers. This step is as it is now."
        self.say(still if suffix in film.STILLS else frames)
