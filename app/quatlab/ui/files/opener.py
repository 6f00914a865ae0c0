"""Opening files and demos."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QComboBox, QMenu, QWidget

from quatlab import formats
from quatlab.document.programs import PRESETS, PROGRAMS, new_scene, way_name
from quatlab.errors import QuatlabError
from quatlab.formats import Opened, ReadOptions, demos, models
from quatlab.formats.common import kinds
from quatlab.formats.common.reading import NoMotionError, UnsettledError
from quatlab.lessons import files as lesson_files
from quatlab.lessons.lesson import Lesson, LessonPosition
from quatlab.state import Course, Document, Layout, TimeView, Value, ViewOptions, follow
from quatlab.state.document import UNTITLED
from quatlab.ui.files.saving import Saver, remember_file
from quatlab.ui.files.track_chooser import TrackChooser
from quatlab.ui.settings import Settings
from quatlab.ui.widgets.actions import Binding, add_command, choice_menu, command
from quatlab.ui.widgets.controls import combo, shrinkable
from quatlab.ui.widgets.dialogs import file_kinds, pick_file, tell
from quatlab.ui.widgets.jobs import read_file, run_with_progress
from quatlab.views import Tool

_FIRST_PRESET = "aerospace"
# The views in which an empty scene can be posed and keyed.
_POSING_VIEWS = ("compare", "animate")


class Opener:
    """The File menu's ways to open, and the questions that they raise."""

    def __init__(
        self,
        document: Document,
        times: TimeView,
        course: Course,
        options: ViewOptions,
        layout: Layout,
        window: QWidget,
        saver: Saver,
        settings: Settings,
        load_model: Callable[[Path], object],
        show: Callable[[Opened], object],
    ) -> None:
        self._document, self._playback, self._course = document, times.playback, course
        self._in_frames, remembered = times.in_frames, settings.get("preset", "")
        self._preset = Value(remembered if remembered in PRESETS else _FIRST_PRESET)
        self._options, self._layout = options, layout
        self._load_model, self._take = load_model, show
        self._window, self._saver, self._settings = window, saver, settings
        self._demos = {demos.demo(name).title: name for name in demos.NAMES}
        self._demo = Binding(self._current_demo, self.open_demo, document.opened)

    def fill_menu(self, menu: QMenu) -> None:
        new = add_command(menu, "", self.new, QKeySequence.StandardKey.New)
        follow(lambda: new.setText(f"&New ({PROGRAMS[self._preset.value].title})"), self._preset)
        preset = Binding(lambda: self._preset.value, self.new, self._preset)
        choice_menu(menu, "New &for", {_preset_title(name): name for name in PRESETS}, preset)
        add_command(menu, "New &figure", self.new_figure)
        add_command(menu, "&Open…", self.ask, QKeySequence.StandardKey.Open)
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(partial(self._fill_recent, recent))
        choice_menu(menu, "&Demos", self._demos, self._demo)
        track = command(menu, "Choose a &track…", self._choose_again, "Ctrl+Shift+T")
        settings = command(menu, "&Import settings…", self._settle_again, "Ctrl+I")
        menu.addActions([track, settings])

        def sync() -> None:
            opened = self._document.opened.value
            track.setEnabled(_has_choice(opened))
            settings.setEnabled(
                bool(opened.origin and kinds.kind_of(opened.origin[0]) not in formats.READERS)
            )

        follow(sync, self._document.opened)

    def demo_box(self) -> QComboBox:
        box = combo(self._demos, self._demo, "Demo")
        box.setPlaceholderText("Demos")
        return shrinkable(box)

    def new(self, preset: str | None = None) -> None:
        """Start from one of the `PRESETS`, or from the last one used."""
        name = preset or self._preset.value

        def start() -> None:
            self._course.leave()
            if self._layout.workspace.value.view not in _POSING_VIEWS:
                self._layout.workspaces[0].enter()
            self._preset.set(name)
            self._settings.update(preset=name)
            self._in_frames.set(PRESETS[name].animated)
            self._show(Opened(new_scene(UNTITLED, name)))
            if self._options.tool.value is Tool.ORBIT:
                self._options.tool.set(Tool.GIMBAL)

        self._saver.when_safe(start)

    def new_figure(self) -> None:
        """The jointed figure at rest, with no keys."""
        self._saver.when_safe(lambda: self._show(Opened(demos.figure(UNTITLED))))

    def ask(self) -> None:
        from quatlab.formats import chan, table

        suffixes = [*formats.READERS, *kinds.ALIASES, *table.SUFFIXES, chan.SUFFIX]
        suffixes += [kinds.LESSON, *models.SUFFIXES]
        shown = file_kinds("Scenes, motion, lessons and models", dict.fromkeys(suffixes))
        pick_file(self._window, "Open", self._settings.get("folder", ""), shown, self.open_file)

    def open_file(self, path: Path) -> None:
        """A motion takes the scene's place, and a model the model's."""
        kind = kinds.kind_of(path)
        if kind in models.SUFFIXES and kind not in formats.READERS:
            self._load_model(path)
        elif kind == kinds.LESSON:
            read_file(self._window, path, lesson_files.read, self._teach)
        else:
            self._saver.when_safe(partial(self._read, path, ReadOptions()))

    def settle(self, path: Path, options: ReadOptions) -> None:
        """Ask how to read a table."""
        from quatlab.formats import table
        from quatlab.ui.files.importing import ImportDialog

        def offer(head: list[table.Table]) -> None:
            theme, chosen = self._options.theme.value, partial(self._read, path)
            ImportDialog(self._window, theme, (path, options), head, chosen).open()

        self._playback.pause()
        read_file(self._window, path, partial(table.head, options=options), offer)

    def offer_tracks(self, opened: Opened) -> None:
        """Ask which track, if the file has several and none was named."""
        if _has_choice(opened) and opened.origin and opened.origin[1].track is None:
            self._choose(opened)

    def _read(self, path: Path, options: ReadOptions) -> None:
        def done(opened: Opened) -> None:
            remember_file(self._settings, path)
            undecided = _has_choice(opened) and options == ReadOptions()
            (self._choose if undecided else self._show)(opened)

        def failed(error: QuatlabError) -> None:
            if isinstance(error, NoMotionError):
                self._load_model(path)
            elif isinstance(error, UnsettledError) and options == ReadOptions():
                self.settle(path, options)
            else:
                tell(self._window, "The file was not opened.", str(error))

        def work() -> Opened:
            opened = formats.read_whole(path, options)
            opened.scene.track.curve("euler")  # Slow for a long recording, so it is done here.
            return opened

        run_with_progress(self._window, f"Reading {path.name}…", work, done, failed)

    def _teach(self, result: tuple[Lesson, list[str]]) -> None:
        self._course.go(LessonPosition(result[0]))
        self._document.editor.message.set(" ".join(result[1]))

    def _choose(self, opened: Opened) -> None:
        self._playback.pause()
        TrackChooser(
            self._window, self._options.theme.value, opened, self._show, self.settle
        ).open()

    def _choose_again(self) -> None:
        self._saver.when_safe(partial(self._choose, self._document.opened.value))

    def _settle_again(self) -> None:
        if origin := self._document.opened.value.origin:
            self._saver.when_safe(partial(self.settle, *origin))

    def open_demo(self, name: str) -> None:
        self._saver.when_safe(lambda: self._show(Opened(demos.demo(name))))

    def _show(self, opened: Opened) -> None:
        """Only a saved scene has a model of its own."""
        if opened.path is None:
            opened = replace(opened, scene=replace(opened.scene, model=self._document.work.model))
        self._saver.when_still_safe(partial(self._take, opened))

    def _fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for name in self._settings.texts("recent"):
            add_command(menu, name.replace("&", "&&"), partial(self.open_file, Path(name)))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _current_demo(self) -> str:
        rig = self._document.opened.value.scene.rig
        return next((name for name in demos.NAMES if demos.demo(name).rig is rig), "")


def _has_choice(opened: Opened) -> bool:
    """A character's tracks are all open at once."""
    return len(opened.tracks) > 1 and not opened.scene.is_character


def _preset_title(name: str) -> str:
    program, preset = PROGRAMS[name], PRESETS[name]
    assert program.axes
    counting = f"frames at {preset.fps:g} a second" if preset.animated else "seconds"
    return (
        f"&{program.title}: {way_name(program.axes.up)} up, {program.euler.order} order, {counting}"
    )


def dropped_file(data: QMimeData) -> Path | None:
    return next((Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()), None)
