"""Starting Qt and showing the window."""

import gc
import os
import signal
import sys
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from quatlab.formats import Opened, ReadOptions
from quatlab.lessons.lesson import LessonPosition
from quatlab.render.gpu.context import request_core_profile
from quatlab.ui.settings import Settings, home_folder
from quatlab.ui.shell.crash_report import CrashReporter
from quatlab.ui.shell.window import MainWindow
from quatlab.ui.widgets.icons import application_icon


def start_qt() -> QApplication:
    request_core_profile()
    # Qt would wait 5 ms before each frame. Playback has a timer of its own.
    os.environ.setdefault("QT_QPA_UPDATE_IDLE_TIME", "0")
    application = QApplication(["quatlab"])
    application.setApplicationName("Quatlab")
    application.setStyle("Fusion")
    application.setWindowIcon(application_icon())
    _collect_garbage_between_events(application)
    return application


def _collect_garbage_between_events(application: QApplication) -> None:
    """Left to itself, Python collects at any allocation: on a job's thread, or while Qt holds a
    lock. Freeing a Qt object there waits for that lock, and the window freezes for good.
    """
    # Imported here, after PySide6, or pyqtgraph would prefer PyQt6.
    from pyqtgraph.util.garbage_collector import GarbageCollector

    collector = GarbageCollector(interval=0.2)
    collector.timer.setParent(application)
    application.setProperty("collector", collector)


def run(
    opened: Opened,
    unsettled: tuple[Path, ReadOptions] | None = None,
    position: LessonPosition | None = None,
    shown: Callable[[], object] = lambda: None,
) -> int:
    """`unsettled` is a table to ask about, and `position` a lesson's step to start at."""
    application = start_qt()
    # Python handles signals only between its own steps, and an idle window takes none.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = MainWindow(opened, Settings(home_folder()))
    sys.excepthook = CrashReporter(window, window.autosave, window.session.playback).report
    if position:
        window.session.course.go(position)
    window.show()
    if not position:
        window.session.playback.seek(window.session.playback.span.value[0])
    if unsettled:
        window.opener.settle(*unsettled)
    window.opener.offer_tracks(opened)
    window.autosave.offer_recovery(window.session.open)
    gc.freeze()
    shown()
    try:
        return application.exec()
    finally:
        sys.excepthook = sys.__excepthook__
        dispose(window)


def dispose(window: MainWindow) -> None:
    """Left until Python exits, the GL surface would be freed before its container, and crash."""
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
