"""Using the window as a person does: with the mouse, the keyboard and the eyes."""

import time

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QKeySequence, QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMenu, QMessageBox

from quatlab.formats import Opened, demos
from quatlab.ui.settings import Settings
from quatlab.ui.shell.application import dispose
from quatlab.ui.shell.window import MainWindow
from seeing import pixels_of

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier


def point(place):
    return QPoint(round(place[0]), round(place[1]))


class Driver:
    def __init__(self, qtbot, home, first_start=False):
        self.qtbot = qtbot
        settings = Settings(home)
        settings.update(welcomed=not first_start)
        self.window = MainWindow(Opened(demos.demo(demos.OPENING)), settings)
        self.session, self.gimbal_workspace = self.window.session, self.window.workspaces[1]
        self.lesson_panel = self.window.workspaces[3].strip
        self.played_at_once = self.session.playback.playing.value
        self.session.playback.pause()
        self.window.resize(1280, 720)
        self.surface = self.window.viewport.surface
        assert self.surface, self.window.viewport.explanation.text()
        self.window.show()
        self.activate()
        qtbot.waitUntil(lambda: self.surface.frames_drawn > 0)

    def activate(self):
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def close(self):
        self.window.close_unasked()
        dispose(self.window)

    @property
    def time(self):
        return self.session.playback.time.value

    @property
    def track(self):
        return self.session.editor.track

    @property
    def pose(self):
        return self.session.poser.pose

    def open(self, path):
        """A file that asks no questions."""
        before = self.session.document.opened.value
        self.window.opener.open_file(path)
        self.qtbot.waitUntil(lambda: self.session.document.opened.value is not before)
        self.activate()
        self.session.playback.pause()

    def handle(self, name):
        self.look()
        return next(handle for handle in self.window.pointer.handles if handle.name == name)

    def type_into(self, field, text, then="Return"):
        QTest.mouseClick(field, LEFT)
        field.selectAll()
        QTest.keyClicks(field, text)
        self.press(then)

    def pick(self, box, text):
        box.activated.emit(box.findText(text, Qt.MatchFlag.MatchStartsWith))

    @property
    def rects(self):
        return self.session.options.compare.value.rects(self.surface.width(), self.surface.height())

    def look(self):
        """The viewport's pixels on the screen, once it has nothing more to draw."""
        drawn, deadline = None, time.monotonic() + 20
        while drawn != self.surface.frames_drawn or not self.surface.settled:
            assert time.monotonic() < deadline, "the window never comes to rest"
            drawn = self.surface.frames_drawn
            for _ in range(3):
                self.qtbot.wait(10)
        return pixels_of(self.surface.screen().grabWindow(self.surface.winId()).toImage())

    def press(self, *shortcuts):
        for keys in shortcuts:
            QTest.keySequence(self.window.windowHandle(), QKeySequence(keys))

    def choose(self, *path):
        """Pick an entry from the menus, by its titles."""
        menu = self.window.menuBar()
        for title in path:
            if isinstance(menu, QMenu):
                menu.aboutToShow.emit()
            action = next(a for a in menu.actions() if a.text().replace("&", "").startswith(title))
            menu = next(
                (m for m in self.window.findChildren(QMenu) if m.menuAction() is action), None
            )
        assert action.isEnabled()
        action.trigger()

    def drag(self, target, *places, button=LEFT, modifier=PLAIN, release=True):
        QTest.mouseMove(target, point(places[0]))
        self.qtbot.wait(20)  # The real cursor's event must not arrive in mid-drag.
        QTest.mousePress(target, button, modifier, point(places[0]))
        for place in places[1:]:
            at, none = QPointF(*place), Qt.MouseButton.NoButton
            moved = QMouseEvent(
                QEvent.Type.MouseMove, at, target.mapToGlobal(at), none, button, modifier
            )
            QApplication.sendEvent(target, moved)
        if release:
            QTest.mouseRelease(target, button, modifier, point(places[-1]))

    def double_click(self, target, place):
        QTest.mouseDClick(target, LEFT, PLAIN, point(place))

    def scroll(self, target, place, notches, modifier=PLAIN):
        at, turn = QPointF(*place), QPoint(0, 120 * notches)
        phase, none = Qt.ScrollPhase.NoScrollPhase, Qt.MouseButton.NoButton
        QApplication.sendEvent(
            target, QWheelEvent(at, at, QPoint(), turn, none, modifier, phase, False)
        )

    def scrub(self, time):
        ruler = self.window.timeline.ruler
        self.drag(ruler, (300, 8), (ruler.axis.x(time), 8))

    @property
    def asking(self):
        return QApplication.activeModalWidget()

    def name_file(self, path, then_active=True):
        """Type a name into the file dialog that is showing."""
        self.qtbot.waitUntil(
            lambda: isinstance(self.asking, QFileDialog) and self.asking.focusWidget() is not None
        )
        field = self.asking.findChild(QLineEdit, "fileNameEdit")
        field.setText(str(path))
        self.asking.accept()
        if then_active:
            self.activate()

    def answer(self, button=None, then_active=True):
        """Close the message that is showing, and give its text."""
        self.qtbot.waitUntil(lambda: isinstance(QApplication.activeModalWidget(), QMessageBox))
        box = QApplication.activeModalWidget()
        text = box.text()
        next(
            b for b in box.buttons() if button is None or button in b.text().replace("&", "")
        ).click()
        if then_active:
            self.activate()
        return text
