"""Someone who uses the real window at random."""

import random

import numpy as np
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
    QTreeView,
)

import making
import rigging
from driving import LEFT, PLAIN, SHIFT, point
from quatlab.lessons import catalogue, files
from quatlab.lessons.lesson import LessonPosition
from quatlab.ui.graph import marks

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
            "Ctrl+5",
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

    def question(self):
        """Answer the one that is on show, or else go to one."""
        if not (bar := self.app.lesson_panel.answer) or not bar.isVisible():
            lesson = files.built_in(self.pick(catalogue.NAMES))
            asked = [i for i, step in enumerate(lesson.steps) if step.question or step.exercise]
            self.app.session.course.go(LessonPosition(lesson, self.pick(asked or [0])))
        elif "Keypad" in bar.buttons:
            numbers = (f"{self.chance.uniform(-2, 2):.2f}" for _ in range(self.pick([1, 2, 3, 4])))
            bar.field.setText(self.pick([" ".join(numbers), self.pick(TEXTS)]))
            bar.buttons["Check"].click()
        else:
            self.pick(list(bar.buttons.values())).click()

    def graph(self):
        """Drag a dot or a handle of the graph editor, or double-click on a curve."""
        editor = self.app.window.timeline.graph
        if not editor.canvas.isVisible():
            self.app.press("Ctrl+5")
            return
        if self.chance.random() < 0.1:
            editor.fields.get_handles.click()
        canvas, track = editor.canvas, self.app.track
        places = [handle.tip for handle in canvas.handles]
        if len(track):
            dot = marks.Dot(self.chance.randrange(len(track)), self.chance.randrange(3))
            places.append(marks.place_of(track, canvas.frame, dot))
        times, degrees = editor.model.curves
        if len(times) and self.chance.random() < 0.2:
            i = self.chance.randrange(len(times))
            place = float(canvas.frame.x(times[i])), self.pick(canvas.frame.y(degrees[i]).tolist())
            for inside in self.inside(canvas, [place]):
                self.app.double_click(canvas, inside)
        else:
            self.drag(canvas, places)

    def grab(self):
        """Click or drag a bone, a key or a tangent in the view."""
        pointer, surface = self.app.window.pointer, self.app.surface
        picture = pointer.picture((surface.width(), surface.height()))
        kinds = [[handle.place for handle in picture.tangents]]
        kinds += [lines.pane.project(lines.ends.mean(axis=1)) for lines in picture.bones[:1]]
        kinds += [dots.pane.project(dots.points) for dots in picture.keys[:1]]
        places = self.inside(surface, self.pick(kinds))
        if places and self.chance.random() < 0.5:
            QTest.mouseClick(surface, LEFT, PLAIN, point(self.pick(places)))
        else:
            self.drag(surface, places)

    def joint(self):
        if tree := self.shown(QTreeView):
            QTest.mouseClick(tree.viewport(), LEFT, PLAIN, point(self.spot(tree.viewport())))

    def inside(self, target, places):
        """QTest takes (0, 0) for the centre, and warns of a place outside."""
        sides = target.width() - 1, target.height() - 1
        return [tuple(p) for p in places if (np.array(p) >= 1).all() and np.less(p, sides).all()]

    def drag(self, target=None, starts=()):
        target, finish = target or self.surface(), self.chance.random() < 0.9
        places, button = [self.spot(target) for _ in range(3)], self.pick(BUTTONS)
        if starts := self.inside(target, starts):
            places[0], button = self.pick(starts), LEFT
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
            ways += [self.graph] * 5 + [self.grab] * 3 + [self.joint] * 2
            lost = self.app.session.course.position.value is None
            ways += [self.question] * (1 if lost else 4)
            self.pick([*ways, self.wheel, self.wheel, self.open, self.resize, self.lesson])()
        self.app.qtbot.wait(3)
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
