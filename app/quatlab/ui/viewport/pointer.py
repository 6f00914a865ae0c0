"""What the viewport shows, and what the mouse does there."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication

from quatlab.arrays import FloatArray
from quatlab.lessons.page.view import LessonView
from quatlab.render import Rect
from quatlab.state import Course, OnShow, Poser, Simulator, ViewOptions
from quatlab.ui.viewport.drags import CameraDrag, Drag, GripDrag, PoseDrag, TangentDrag
from quatlab.ui.viewport.pane_menu import pop_up_working_menu
from quatlab.views import VIEWS, Size, Tool
from quatlab.views.bone_lines import joint_at
from quatlab.views.grips import Grip, grip_at
from quatlab.views.handles import Handle, RingHandle, handle_at
from quatlab.views.key_handles import TangentHandle, key_at, tangent_at
from quatlab.views.shot import ViewPicture

TOOLS = {tool.value: tool for tool in Tool}
ZOOM_PER_NOTCH = 1.12
SNAP_KEYS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
_BREAK_KEYS = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.AltModifier
# A hand that moves no farther than this between press and release has clicked.
_CLICK_PIXELS = 3
# While presenting, the picture is laid out as if this small, which enlarges type and lines.
_SLIDE = (960, 540)
# Larger text may shrink the layout only this far, or its parts would collide.
_TIGHTEST = (760, 320)

_Hit = tuple[Handle, FloatArray]


class Pointer:
    """The left button drags whatever lights up under it, and any other drag moves the camera.

    A click selects the key or the joint under it, and makes the method there the working one.
    """

    def __init__(
        self,
        poser: Poser,
        simulator: Simulator,
        options: ViewOptions,
        on_show: OnShow,
        course: Course,
        offer_methods: Callable[[str, QPoint], object],
    ) -> None:
        self._poser, self._simulator = poser, simulator
        self._options, self._on_show = options, on_show
        self._course, self._offer_methods = course, offer_methods
        self._views = {name: kind.make() for name, kind in VIEWS.items()}
        self._lesson_view = LessonView()
        self._size, self._scale = (1.0, 1.0), 1.0
        self._drag: Drag | None = None
        self.handles: list[Handle] = []
        self.grips: list[Grip] = []
        self.titles: list[tuple[Rect, str]] = []
        self._shown = ViewPicture(1, 1, "")
        self._clickable = False
        self._pressed_at: FloatArray | None = None
        """Where the button went down, for as long as that may still be a click."""
        self._click: Callable[[], None] | None = None

    @property
    def tangents(self) -> list[TangentHandle]:
        return self._shown.tangents

    @property
    def cursor(self) -> Qt.CursorShape:
        if self._clickable and not self._drag:
            return Qt.CursorShape.PointingHandCursor
        if self._options.hovered.value is None:
            return Qt.CursorShape.SizeAllCursor if self._drag else Qt.CursorShape.ArrowCursor
        return Qt.CursorShape.ClosedHandCursor if self._drag else Qt.CursorShape.OpenHandCursor

    def picture(self, size: Size) -> ViewPicture:
        in_lesson = self._on_show.position.value is not None
        picture = self._draw(size, interactive=True)
        self.grips = picture.grips
        self._size, self.handles = (picture.width, picture.height), picture.handles
        self._shown = ViewPicture(*self._size, picture.background) if in_lesson else picture
        self.titles = self._shown.titles
        return picture

    def unmarked(self, size: Size) -> ViewPicture:
        """The picture without the marks and hints that are there for the mouse."""
        return self._draw(size, interactive=False)

    def press(self, event: QMouseEvent) -> None:
        if self._drag:
            return
        cursor, left = self._place(event.position()), event.button() == Qt.MouseButton.LeftButton
        if method := _method_at(self.titles, cursor):
            self._pop_up_methods(method, event.globalPosition().toPoint())
            return
        if left and (grip := grip_at(self.grips, cursor)):
            self._pressed_at, self._click = None, None
            self._drag = GripDrag(self._course, grip, cursor)
            return
        shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        tangent, key, hit = self._under(cursor) if left else (None, None, None)
        joint = self._joint_at(cursor) if left and not tangent and key is None else None
        self._light(tangent, key, hit, joint)
        self._pressed_at = None if hit and key is None and joint is None else cursor
        choose = partial(self._choose, cursor, key, joint, shifted)
        self._click = choose if left and not tangent else None
        if tangent:
            self._drag = TangentDrag(self._poser.editor, tangent, cursor)
        elif hit:
            self._drag = PoseDrag(self._poser, self._simulator, *hit, cursor)
        else:
            pan = shifted or event.button() == Qt.MouseButton.MiddleButton
            self._drag = CameraDrag(self._options, cursor, pan)

    def move(self, event: QMouseEvent) -> None:
        cursor = self._place(event.position())
        if self._drag:
            if self._pressed_at is None or math.dist(cursor, self._pressed_at) > _CLICK_PIXELS:
                self._pressed_at = None
                keys = _BREAK_KEYS if isinstance(self._drag, TangentDrag) else SNAP_KEYS
                self._drag.move(cursor, bool(event.modifiers() & keys))
        elif grip := grip_at(self.grips, cursor):
            self._clickable = grip.turns is None
            self._options.hovered.set(grip.name)
        elif event.buttons() == Qt.MouseButton.NoButton:
            tangent, key, hit = self._under(cursor)
            row = None if self._shown.titles else _method_at(self._shown.choices, cursor)
            on_ring = hit and isinstance(hit[0], RingHandle)
            joint = None if tangent or on_ring else self._joint_at(cursor)
            chosen = key is not None or joint is not None
            self._clickable = bool(_method_at(self.titles, cursor) or row) or chosen
            self._light(tangent, key, None if joint is not None else hit, joint)

    def release(self) -> None:
        drag, self._drag = self._drag, None
        if drag:
            drag.finish()
            if self._click and self._pressed_at is not None:
                self._click()

    def leave(self) -> None:
        if not self._drag:
            self._options.hovered.set(None)

    def cancel(self) -> bool:
        """Undo the drag in progress, and say whether there was one."""
        drag, self._drag = self._drag, None
        if drag:
            drag.cancel()
            self.leave()
        return drag is not None

    def double_click(self, position: QPointF) -> None:
        options = self._options.compare.value
        if not (self.titles and self._shown.tiled):
            return
        self.cancel()
        for methods, rect in zip(options.groups, options.rects(*self._size), strict=True):
            if rect.contains(*self._place(position)):
                self._options.compare.change(enlarged=None if options.enlarged else methods[0])

    def scroll(self, notches: float) -> None:
        if not isinstance(self._drag, PoseDrag | TangentDrag | GripDrag):
            self._options.camera.set(self._options.camera.value.zoomed(ZOOM_PER_NOTCH**notches))

    def _draw(self, size: Size, interactive: bool) -> ViewPicture:
        room = max(min(size[0] / _TIGHTEST[0], size[1] / _TIGHTEST[1]), 1)
        self._scale = min(self._options.text_scale.value, room)
        if self._options.presenting.value:
            self._scale = max(self._scale, min(size[0] / _SLIDE[0], size[1] / _SLIDE[1]))
        size = size[0] / self._scale, size[1] / self._scale
        shot = self._on_show.shot if interactive else replace(self._on_show.shot, interactive=False)
        if position := self._on_show.position.value:
            return self._lesson_view.picture(position, shot, size)
        return self._views[self._on_show.view].picture(shot, size)

    def _under(self, cursor: FloatArray) -> tuple[TangentHandle | None, int | None, _Hit | None]:
        """A tangent's tip, or else the key for a click and the handle for a drag."""
        if tangent := tangent_at(self.tangents, cursor):
            return tangent, None, None
        key = key_at(self._shown.keys, cursor, self._poser.editor.keys.selected)
        return None, key, handle_at(self.handles, cursor)

    def _joint_at(self, cursor: FloatArray) -> int | None:
        """Unless it is in hand already."""
        joint, scene = joint_at(self._shown.bones, cursor), self._poser.editor.scene.value
        return joint if joint != scene.joint and joint in scene.rig.skeleton.joints else None

    def _light(
        self, tangent: TangentHandle | None, key: int | None, hit: _Hit | None, joint: int | None
    ) -> None:
        handle = tangent or (hit[0] if hit else None)
        name = handle.name if handle else None if joint is None else ("bone", joint)
        self._options.hovered.set(("key", key) if key is not None else name)

    def _choose(self, cursor: FloatArray, key: int | None, joint: int | None, adding: bool) -> None:
        editor = self._poser.editor
        if joint is not None:
            editor.take_joint(joint)
            self._options.hovered.set(None)
        if key is not None:
            clicked = np.arange(len(editor.track)) == key
            editor.select(editor.keys.selected ^ clicked if adding else clicked)
        if method := _method_at(self._shown.choices, cursor):
            self._poser.method.set(method)

    def _pop_up_methods(self, method: str, at: QPoint) -> None:
        if self._shown.tiled:
            self._offer_methods(method, at)
        else:
            pop_up_working_menu(self._poser, QApplication.activeWindow(), at)

    def _place(self, position: QPointF) -> FloatArray:
        return np.array((position / self._scale).toTuple())


def _method_at(places: list[tuple[Rect, str]], cursor: FloatArray) -> str | None:
    return next((method for rect, method in places if rect.contains(*cursor)), None)
