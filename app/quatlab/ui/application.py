"""Starting Qt and showing the window."""

import signal
from pathlib import Path

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from quatlab.formats import Opened, ReadOptions
from quatlab.lessons.lesson import Place
from quatlab.render.gpu.context import request_core_profile
from quatlab.ui.icons import application_icon
from quatlab.ui.settings import Settings, home_folder
from quatlab.ui.window import MainWindow
from quatlab.ui.workbench import Workbench


def start_qt() -> QApplication:
    request_core_profile()
    application = QApplication(["quatlab"])
    application.setApplicationName("Quatlab")
    application.setStyle("Fusion")
    application.setWindowIcon(application_icon())
    return application


def run(
    opened: Opened, unsettled: tuple[Path, ReadOptions] | None = None, place: Place | None = None
) -> int:
    """`unsettled` is a table to ask about, and `place` a lesson's step to start at."""
    application = start_qt()
    # Python handles signals only between its own steps, and an idle window takes none.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = MainWindow(Workbench(opened), Settings(home_folder()))
    if place:
        window.bench.classroom.go(place)
    window.show()
    if not place:
        window.bench.playback.seek(window.bench.playback.span.value[0])
    if unsettled:
        window.opener.settle(*unsettled)
    window.opener.offer_tracks(opened)
    window.autosave.offer_recovery()
    try:
        return application.exec()
    finally:
        dispose(window)


def dispose(window: MainWindow) -> None:
    """Left until Python exits, the GL surface would be freed before its container, and crash."""
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
