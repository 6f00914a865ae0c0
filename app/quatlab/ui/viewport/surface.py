"""The one OpenGL surface on which every pane is drawn."""

import time
from collections.abc import Callable
from typing import Protocol

from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QDropEvent, QImage, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtOpenGL import QOpenGLWindow
from PySide6.QtWidgets import QApplication, QSizePolicy, QWidget

from quatlab.errors import GraphicsError
from quatlab.render import Picture
from quatlab.render.gpu.context import offscreen_context
from quatlab.render.gpu.renderer import Renderer
from quatlab.ui.widgets.boxes import column
from quatlab.ui.widgets.controls import plain_label

# A frame that follows another within this time is taken as part of a motion.
_REST_MILLISECONDS = 150
# What a picture left out is added once the hand has paused for this long.
_PAUSE_MILLISECONDS = 35
# Some drivers fail on a window's first frames, or after a change of screen, and then recover.
_PATIENCE_SECONDS = 2.0
_DRAGS = QEvent.Type.DragEnter, QEvent.Type.DragMove, QEvent.Type.Drop


Paint = Callable[[tuple[float, float]], Picture]


class Mouse(Protocol):
    """What the surface tells of the mouse, and asks of it."""

    @property
    def cursor(self) -> Qt.CursorShape: ...
    def unmarked(self, size: tuple[float, float]) -> Picture: ...
    def leave(self) -> None: ...
    def press(self, event: QMouseEvent) -> None: ...
    def move(self, event: QMouseEvent) -> None: ...
    def release(self) -> None: ...
    def double_click(self, position: QPointF) -> None: ...
    def scroll(self, notches: float) -> None: ...


class Surface(QOpenGLWindow):
    """A native window, since a `QOpenGLWidget` makes Qt composite every widget on each frame.

    `explain` is told of a failure that lasts, and given no words once a frame succeeds again.
    """

    def __init__(
        self, paint: Paint, mouse: Mouse | None, host: QWidget, explain: Callable[[str], None]
    ) -> None:
        super().__init__()
        self._paint, self._mouse = paint, mouse
        self.frames_drawn = 0
        self.renderer: Renderer | None = None
        self._host = host
        self._explain = explain
        self._failing_since: float | None = None
        self._given_up = False
        self._rough = self._resting = False
        self._rest = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._rest.timeout.connect(lambda: self.update() if self._rough else None)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self.update)

    @property
    def settled(self) -> bool:
        """Whether the last frame was drawn in full quality."""
        return not (self._rough or self._resting)

    def changed(self) -> None:
        self._resting = False
        self.update()

    def grab_picture(self) -> QImage | None:
        """What is on show, in full quality, less the marks that are for the mouse."""
        if self.renderer is None or self.width() < 1 or self.height() < 1:
            return None
        self.makeCurrent()
        size = self.size() * self.devicePixelRatio()
        width, height = size.width(), size.height()
        paint = self._mouse.unmarked if self._mouse else self._paint
        pixels = self.renderer.pixels(paint((self.width(), self.height())), (width, height))
        return QImage(pixels.data, width, height, 3 * width, QImage.Format.Format_RGB888).copy()

    def initializeGL(self) -> None:
        self.context().aboutToBeDestroyed.connect(self._forget_renderer)

    def resizeGL(self, width: int, height: int) -> None:
        self.update()

    def _forget_renderer(self) -> None:
        """All that it had uploaded ends with its context."""
        self.renderer = None

    def paintGL(self) -> None:
        if self.width() < 1 or self.height() < 1 or (self._given_up and not self.renderer):
            return
        size = self.size() * self.devicePixelRatio()
        moving = (self._rest.isActive() or not self.frames_drawn) and not self._resting
        self._resting = False
        try:
            self.renderer = self.renderer or Renderer()
            picture = self._paint((self.width(), self.height()))
            target = self.defaultFramebufferObject()
            if self.renderer.draw(picture, target, (size.width(), size.height()), moving):
                self._resting = True
                self.update()
            (self._pause.start if picture.partial else self._pause.stop)()
            self._rough = picture.partial or (moving and self.renderer.software)
        except GraphicsError as error:
            self._fail(str(error))
        else:
            if self._given_up:
                self._explain("")
            self._failing_since, self._given_up = None, False
        self._rest.start()
        self.frames_drawn += 1

    def _fail(self, problem: str) -> None:
        """A spoilt frame counts as rough, and so is drawn again, until patience runs out."""
        now = time.monotonic()
        self._failing_since = self._failing_since or now
        self._given_up = now - self._failing_since >= _PATIENCE_SECONDS
        self._rough = not self._given_up
        if self._given_up:
            self._explain(problem)

    def event(self, event: QEvent) -> bool:
        # A native window passes neither keys nor drops on to the widgets around it. It cannot
        # refuse the keyboard: Wayland gives it anyway, and on Windows no click would activate.
        if isinstance(event, QKeyEvent):
            return QApplication.sendEvent(self._host.window().windowHandle(), event)
        if event.type() in _DRAGS and isinstance(event, QDropEvent):
            return self._host.window().event(event)
        if self._mouse:
            _pass_on(event, self._mouse)
            if isinstance(event, QMouseEvent) and self.cursor().shape() != self._mouse.cursor:
                self.setCursor(self._mouse.cursor)
        return super().event(event)


def _pass_on(event: QEvent, mouse: Mouse) -> None:
    kind = event.type()
    if kind == QEvent.Type.Leave:
        mouse.leave()
    elif isinstance(event, QWheelEvent):
        mouse.scroll(event.angleDelta().y() / 120)
    elif not isinstance(event, QMouseEvent):
        return
    elif kind == QEvent.Type.MouseButtonPress:
        focused = QApplication.focusWidget()
        if focused:
            focused.clearFocus()
        mouse.press(event)
    elif kind == QEvent.Type.MouseMove:
        mouse.move(event)
    elif kind == QEvent.Type.MouseButtonRelease:
        mouse.release()
    elif event.button() == Qt.MouseButton.LeftButton:
        mouse.double_click(event.position())


class Viewport(QWidget):
    """The surface and, for as long as this machine cannot draw, the reason and the remedy."""

    def __init__(self, paint: Paint, mouse: Mouse | None = None) -> None:
        super().__init__()
        self.setMinimumSize(240, 140)
        self.surface: Surface | None = None
        self.explanation = plain_label(wrap=True)
        self.explanation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.explanation.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.explanation.setStyleSheet("font-size: 16px; padding: 30px")
        self.explanation.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        box = column((self.explanation, 1), on=self, margins=0)
        try:
            with offscreen_context():
                pass
        except GraphicsError as error:
            self._explain(str(error))
            return
        self.surface = Surface(paint, mouse, self, self._explain)
        container = QWidget.createWindowContainer(self.surface)
        container.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        box.addWidget(container, 1)
        self.explanation.hide()

    def redraw(self) -> None:
        if self.surface:
            self.surface.changed()

    def grab_picture(self) -> QImage | None:
        return self.surface.grab_picture() if self.surface else None

    def _explain(self, problem: str) -> None:
        self.explanation.setText(f"{problem}\n\n“quatlab doctor” in a terminal tells more.")
        self.explanation.setVisible(bool(problem))
