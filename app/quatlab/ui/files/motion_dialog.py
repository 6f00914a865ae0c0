"""The settings of an export of the motion."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QCheckBox, QDialogButtonBox, QVBoxLayout, QWidget

from quatlab.analysis.baking import FINEST_DEGREES
from quatlab.analysis.fitting import KEY_CHOICES
from quatlab.document import METHODS, SOURCE, Scene, methods_for
from quatlab.document.frames import FPS_RANGE
from quatlab.errors import QuatlabError
from quatlab.formats import WRITERS, WriteOptions, whole_writer
from quatlab.formats.common.reading import counted
from quatlab.formats.common.writing import Forecast, Keying, Writer, error_text
from quatlab.formats.csv_export import FIELDS
from quatlab.output.motion import export
from quatlab.state import OnShow, Value, follow
from quatlab.ui.widgets.actions import Binding
from quatlab.ui.widgets.controls import combo, plain_label, shrinkable
from quatlab.ui.widgets.forms import Amount, FormDialog
from quatlab.ui.widgets.jobs import Latest, run_with_progress

Write = Callable[[Path], list[str]]
Chosen = Callable[[str, Write], object]
"""How a dialog ends: with a file's ending, and a way to write it."""

_USUAL_MOTION = ".glb"


class MotionDialog(FormDialog):
    """For formats that hold the motion."""

    def __init__(
        self, parent: QWidget, on_show: OnShow, chosen: Chosen, suffix: str, title: str
    ) -> None:
        """What is exported is named `title`."""
        super().__init__(parent, "Export the motion", "Export…", lambda: self._finish(chosen))
        self._scene, self._track = replace(on_show.shot.scene, title=title), on_show.shot.track
        scene, usual, shown = self._scene, WriteOptions(), on_show.shot.compare
        source = scene.clip.source
        self._whole, self._writers = Value(scene.is_character), dict[str, Writer]()
        offered, first = methods_for(source), on_show.shot.method
        first = "slerp" if first == SOURCE and not source else first
        self._keys, self._forecaster = Value("dense"), Latest(self)
        self._suffix = Value(suffix or _USUAL_MOTION)
        self._methods = Value[tuple[str, ...]]((first,))
        writers = sorted(WRITERS.items(), key=lambda pair: pair[0] != _USUAL_MOTION)
        kinds = {each.title or each.name: ending for ending, each in writers if each.description}
        methods: dict[str, tuple[str, ...]] = {METHODS[name].title: (name,) for name in offered}
        methods |= {"Those in the panes, side by side": shown.methods}
        methods |= {"All, side by side": tuple(offered)}
        self.kind = combo(kinds, Binding.of(self._suffix), "Format")
        self.method = combo(methods, Binding.of(self._methods), "Method")
        choices = {words: name for name, words in KEY_CHOICES.items()}
        self.keys = combo(choices, Binding.of(self._keys), "Keys")
        self.forecast = plain_label(wrap=True)
        self.forecast.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.forecast.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.column.insertWidget(1, self.forecast)
        self.copy = self.findChildren(QDialogButtonBox)[0].addButton(
            "Copy", QDialogButtonBox.ButtonRole.ActionRole
        )
        self.copy.setToolTip("Put the text on the clipboard, and write no file")
        self.copy.clicked.connect(self._copy)
        self.tolerance = Amount(usual.tolerance_degrees, FINEST_DEGREES, 45, 4, "°")
        self.fps = Amount(self._scene.fps, *FPS_RANGE, 3)
        self.upright = QCheckBox("Upright: Y up, as Blender and most others expect")
        self.upright.setToolTip("Otherwise the angles keep the scene's own axes")
        self.upright.setChecked(True)
        self.fields = {name: QCheckBox(title) for name, title in FIELDS.items()}
        columns = QVBoxLayout()
        for name, box in self.fields.items():
            box.setChecked(name in usual.fields)
            box.toggled.connect(self._sync)
            columns.addWidget(box)
        self.form.addRow("Format", self.kind)
        if scene.is_character:
            joint = scene.rig.skeleton.titles[scene.joint]
            parts = {"The whole character": True, f"Only {joint}": False}
            self.joints = shrinkable(combo(parts, Binding.of(self._whole), "Joints"), 0)
            self.form.addRow("Joints", self.joints)
        self._rows: dict[str, tuple[str, QWidget | QVBoxLayout]] = {
            "method": ("Method", self.method),
            "keys": ("Keys", self.keys),
            "tolerance": ("Tolerance", self.tolerance),
            "fps": ("Frames a second", self.fps),
            "upright": ("Axes", self.upright),
            "fields": ("Columns", columns),
        }
        for title, row in self._rows.values():
            self.form.addRow(title, row)
        self.tolerance.valueChanged.connect(self._sync)
        self.fps.valueChanged.connect(self._sync)
        self.finished.connect(self._forecaster.finish)
        follow(self._take_usual_keys, self._suffix, self._whole)
        follow(self._sync, self._suffix, self._whole, self._methods, self._keys)

    @property
    def _writer(self) -> Writer:
        suffix, writer = self._suffix.value, WRITERS[self._suffix.value]
        if not (self._whole.value and writer.whole):
            return writer
        if suffix not in self._writers:  # Finding it reads the character's file.
            self._writers[suffix] = whole_writer(writer, self._scene)
        return self._writers[suffix]

    @property
    def _exported(self) -> Scene:
        return self._scene if self._whole.value else self._scene.alone()

    def _take_usual_keys(self) -> None:
        if keying := self._writer.keying:
            self._keys.set(keying.usual)

    def _sync(self) -> None:
        writer, whole = self._writer, self._whole.value
        for option, (_, row) in self._rows.items():
            self.form.setRowVisible(row, option in writer.options_with(self._keys.value))
        several = "method" in writer.options and len(self._methods.value) > 1
        if whole and not WRITERS[self._suffix.value].whole:
            self.say(f"A {writer.name} file takes one joint. Choose that under Joints.", False)
        elif not (whole or len(self._track)):
            self.say("There are no keys to export yet.", ready=False)
        elif several and not writer.several_methods:
            self.say(f"A {writer.name} file takes one method.", ready=False)
        elif "fields" in writer.options and not any(b.isChecked() for b in self.fields.values()):
            self.say("Choose some columns.", ready=False)
        else:
            advice = writer.keying.advice.get(self._keys.value) if writer.keying else None
            self.say(" ".join(filter(None, [writer.description, advice])))
        self.copy.setVisible(writer.text is not None)
        self.copy.setEnabled(self.ok.isEnabled())
        self.forecast.setVisible(writer.keying is not None and self.ok.isEnabled())
        if writer.keying and self.ok.isEnabled():
            self.forecast.setText("Counting the keys…")
            work = partial(_forecast, writer.keying, self._exported, self._options())
            self._forecaster.request(work, self._show_forecast)
        else:
            self._forecaster.request(lambda: None, lambda _: None)
        self.adjustSize()

    def _show_forecast(self, found: Forecast | QuatlabError) -> None:
        if isinstance(found, QuatlabError):
            self._refuse(found)
            return
        most = "Up to " * (len(self._methods.value) > 1)
        own = "" if self._whole.value else f", from your {len(self._track):,}"
        count = f"{most}{counted(found.keys, 'key')}{own}."
        error = f"The largest error is {error_text(found.error_degrees)}."
        self.forecast.setText(" ".join([count, error] * bool(found.keys) + found.notes))
        self.adjustSize()

    def _refuse(self, error: QuatlabError) -> None:
        self.forecast.hide()
        self.copy.setEnabled(False)
        self.say(f"This cannot be exported: {error}.", ready=False)

    def _copy(self) -> None:
        def done(result: tuple[str, list[str]]) -> None:
            QApplication.clipboard().setText(result[0])
            self.say(f"Copied. {writer.description}")

        writer = self._writer
        if writer.text:
            work = partial(writer.text, self._exported, self._options())
            run_with_progress(self, "Fitting the keys…", work, done, self._refuse)

    def _finish(self, chosen: Chosen) -> None:
        chosen(self._suffix.value, partial(export, self._scene, options=self._options()))

    def _options(self) -> WriteOptions:
        fields = tuple(name for name, box in self.fields.items() if box.isChecked())
        # The field rounds a rate such as 30000/1001.
        fps = None if self.fps.value() == round(self._scene.fps, 3) else self.fps.value()
        tolerance, upright = self.tolerance.value(), self.upright.isChecked()
        methods, keys, whole = self._methods.value, self._keys.value, self._whole.value
        keys_if_offered = keys if self._writer.keying else None
        return WriteOptions(
            methods, tolerance, fps, fields, upright, keys=keys_if_offered, whole=whole
        )


def _forecast(keying: Keying, scene: Scene, options: WriteOptions) -> Forecast | QuatlabError:
    try:
        return keying.forecast(scene, options)
    except QuatlabError as error:
        return error
