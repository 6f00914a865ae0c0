"""Seeded random use of the real window. QUATLAB_ACTIONS=3000 makes a long run of it."""

import os
import random

import numpy as np
import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QFileDialog,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QPushButton,
    QSlider,
    QToolButton,
)

import making
import rigging
from driving import LEFT, PLAIN, SHIFT
from quatlab.lessons import catalogue

ACTIONS = int(os.environ.get("QUATLAB_ACTIONS", "120"))
TEXTS = ["0", "90", "-1e9", "1e-9", "nan", "", "1,5", "1 0 0 0", "<b>", "720", "pi/2", "0 0 0"]
BUTTONS = [LEFT] * 5 + [Qt.MouseButton.MiddleButton, Qt.MouseButton.RightButton]


class User:
    def __init__(self, app, seed, folder):
        self.app, self.chance, self.folder = app, random.Random(seed), folder
        self.pick, rows = self.chance.choice, "".join(f"{i / 9},{i * 7},{i},0\n" for i in range(99))
        self.files = [
            making.saved(folder, name, content)
            for name, content in {
                "a.bvh": making.BVH,
                "a.obj": making.OBJ,
                "bare.csv": "0,0,0,1\n0,1,0,0\n",
                "one.csv": "time,w,x,y,z\n5,1,0,0,0\n",
                "log.csv": "time,yaw,pitch,roll\n" + rows,
                "bad.glb": "glTF",
                "a.gltf": making.embedded(
                    *making.gltf([0, 1], np.eye(4)[[0, 1, 2, 3, 2, 1]], "CUBICSPLINE")
                ),
                "b.bvh": rigging.troubled_bvh(),
            }.items()
        ] + [rigging.arm().save(folder)]

    def shown(self, *kinds):
        top = self.app.asking or self.app.window
        found = [
            w for kind in kinds for w in top.findChildren(kind) if w.isVisible() and w.isEnabled()
        ]
        return self.pick(found) if found else None

    def spot(self, target):
        sides = target.width(), target.height()
        return tuple(self.chance.uniform(0, max(side - 1, 0)) for side in sides)

    def surface(self):
        timeline, timing = self.app.window.timeline, self.app.window.keys.timing
        others = timeline.ruler, timeline.plot.viewport(), timeline.graph.canvas, timing
        return self.pick([self.app.surface, *(w for w in others if w.isVisible())])

    def command(self):
        menus, menu = self.app.window.findChildren(QMenu), self.app.window.menuBar()
        while menu:
            if isinstance(menu, QMenu):
                menu.aboutToShow.emit()
                menus = self.app.window.findChildren(QMenu)
            offered = [a for a in menu.actions() if a.isEnabled() and a.isVisible() and a.text()]
            if not offered:
                return
            action = self.pick(offered)
            menu = next((m for m in menus if m.menuAction() is action), None)
        if action.text() != "&Quit":
            action.trigger()

    def key(self):
        keys = [
            "Ctrl+1",
            "Ctrl+1",
            "Ctrl+2",
            "Ctrl+3",
            "PgDown",
            "Esc",
            "Ctrl+Z",
            "Ctrl+A",
            "Del",
            "Up",
        ]
        self.app.press(self.pick([*keys, *"KKWADXBCNIM", "Space"]))

    def lesson(self):
        self.app.choose("Lessons", f"{self.chance.randint(1, len(catalogue.NAMES))}.")

    def drag(self):
        target, finish = self.surface(), self.chance.random() < 0.9
        places, button = [self.spot(target) for _ in range(3)], self.pick(BUTTONS)
        self.app.drag(
            target,
            *places,
            button=button,
            modifier=self.pick([PLAIN, PLAIN, SHIFT]),
            release=finish,
        )
        if not finish:  # A key in mid-drag
            self.key()
            QTest.mouseRelease(target, button)

    def wheel(self):
        target = self.surface()
        self.app.scroll(target, self.spot(target), self.chance.randint(-9, 9))

    def control(self):
        widget = self.shown(QAbstractButton, QComboBox, QSlider, QLineEdit, QPlainTextEdit)
        if isinstance(widget, QComboBox):
            index = self.chance.randrange(widget.count())
            if not widget.view().isRowHidden(index):
                widget.setCurrentIndex(index)
                widget.activated.emit(index)
        elif isinstance(widget, QSlider):
            QTest.keyClick(widget, self.pick([Qt.Key.Key_Home, Qt.Key.Key_End, Qt.Key.Key_Left]))
        elif isinstance(widget, QLineEdit | QPlainTextEdit):
            widget.selectAll()
            QTest.keyClicks(widget, self.pick(TEXTS))
            QTest.keyClick(widget, Qt.Key.Key_Return)
        elif (
            widget
            and not (isinstance(widget, QPushButton | QToolButton) and widget.menu())
            and "Ext" not in widget.metaObject().className()
        ):
            widget.click()

    def open(self):
        self.app.window.opener.open_file(self.pick(self.files))

    def resize(self):
        self.app.window.resize(self.chance.randint(100, 1500), self.chance.randint(100, 950))
        self.app.window.rows.setSizes([self.chance.randint(0, 900), 200])

    def act(self):
        if popup := QApplication.activePopupWidget():
            popup.close()
        elif isinstance(dialog := self.app.asking, QFileDialog):
            saving = dialog.acceptMode() == QFileDialog.AcceptMode.AcceptSave
            name = self.folder / f"out{self.chance.random()}" if saving else self.pick(self.files)
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(name))
            dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)  # That question would block.
            dialog.accept()
        elif dialog:
            self.pick([self.control, self.control, self.control, dialog.reject])()
        else:
            self.app.window.activateWindow()
            ways = [self.command, self.key, self.drag, self.control] * 6
            self.pick([*ways, self.wheel, self.wheel, self.open, self.resize, self.lesson])()
        self.app.qtbot.wait(3)
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_random_use_raises_nothing_and_leaves_sound_keys(app, tmp_path, monkeypatch, seed):
    monkeypatch.chdir(tmp_path)
    user = User(app, seed + int(os.environ.get("QUATLAB_SEED", "0")), tmp_path)
    if seed == 3:
        app.open(user.pick(user.files[-2:]))
    for _ in range(ACTIONS):
        user.act()
        assert (np.diff(app.track.times) > 0).all()
        assert np.allclose(np.linalg.norm(app.track.quats, axis=1), 1)
        assert not app.window.viewport.explanation.text()
    while app.asking:
        app.asking.close()
        app.qtbot.wait(30)
