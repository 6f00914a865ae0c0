"""The one OpenGL surface on which every pane is drawn."""

from collections.abc import Callable
from typing import Protocol

from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QDropEvent, QImage, QMouseEvent, QWheelEvent
from PySide6.QtOpenGL import QOpenGLWindow
from PySide6.QtWidgets import QApplication, QStackedWidget, QWidget

from quatlab.errors import GraphicsError
from quatlab.render.gpu.context import offscreen_context
from quatlab.render.gpu.renderer import Renderer
from quatlab.render.picture import Picture
from quatlab.ui.controls import plain_label

# A frame that follows another within this time is taken as part of a motion.
_REST_MILLISECONDS = 150
_DRAGS = QEvent.Type.DragEnter, QEvent.Type.DragMove, QEvent.Type.Drop


Paint = Callable[[tuple[float, float]], Picture]


class Mouse(Protocol):
    """What the surface tells of the mouse."""

    @property
    def cursor(self) -> Qt.CursorShape: ...
    def leave(self) -> None: ...
    def press(self, event: QMouseEvent) -> None: ...
    def move(self, event: QMouseEvent) -> None: ...
    def release(self) -> None: ...
    def double_click(self, position: QPointF) -> None: ...
    def scroll(self, notches: float) -> None: ...


class Surface(QOpenGLWindow):
    """A native window, since a `QOpenGLWidget` makes Qt composite every widget on each frame."""

    def __init__(
        self, paint: Paint, mouse: Mouse | None, host: QWidget, failed: Callable[[str], None]
    ) -> None:
        super().__init__()
        self._paint, self._mouse = paint, mouse
        self.frames_drawn = 0
        self.renderer: Renderer | None = None
        self._host = host
        self._failed = failed
        self._rough = self._resting = False
        self._rest = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._rest.timeout.connect(lambda: self.update() if self._rough else None)
        # Keys stay with the widgets, which own the shortcuts.
        self.setFlag(Qt.WindowType.WindowDoesNotAcceptFocus)

    @property
    def settled(self) -> bool:
        """Whether the last frame was drawn in full quality."""
        return not (self._rough or self._resting)

    def changed(self) -> None:
        self._resting = False
        self.update()

    def grab_picture(self) -> QImage | None:
        """What is on show, in full quality."""
        if self.renderer is None or self.width() < 1 or self.height() < 1:
            return None
        self.makeCurrent()
        size = self.size() * self.devicePixelRatio()
        width, height = size.width(), size.height()
        pixels = self.renderer.pixels(self._paint((self.width(), self.height())), (width, height))
        return QImage(pixels.data, width, height, 3 * width, QImage.Format.Format_RGB888).copy()

    def initializeGL(self) -> None:
        self.context().aboutToBeDestroyed.connect(self._forget_renderer)

    def _forget_renderer(self) -> None:
        """All that it had uploaded ends with its context."""
        self.renderer = None

    def paintGL(self) -> None:
        if self.width() < 1 or self.height() < 1:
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
            self._rough = picture.partial or (moving and self.renderer.software)
            self._rest.start()
        except GraphicsError as error:
            self._failed(str(error))
        self.frames_drawn += 1

    def event(self, event: QEvent) -> bool:
        # A native window does not pass drops on to the widgets around it.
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


class Viewport(QStackedWidget):
    """The surface, or in its place the reason why this machine cannot draw, and the remedy."""

    def __init__(self, paint: Paint, mouse: Mouse | None = None) -> None:
        super().__init__()
        self.setMinimumSize(240, 140)
        self.surface: Surface | None = None
        self.explanation = plain_label(wrap=True)
        self.explanation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.explanation.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.explanation.setStyleSheet("font-size: 16px; padding: 30px")
        self.addWidget(self.explanation)
        try:
            with offscreen_context():
                pass
        except GraphicsError as error:
            self._explain(str(error))
            return
        self.surface = Surface(paint, mouse, self, self._explain)
        container = QWidget.createWindowContainer(self.surface)
        container.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setCurrentIndex(self.addWidget(container))

    def redraw(self) -> None:
        if self.surface:
            self.surface.changed()

    def grab_picture(self) -> QImage | None:
        return self.surface.grab_picture() if self.surface else None

    def _explain(self, problem: str) -> None:
        self.explanation.setText(f"{problem}\n\n“quatlab doctor” in a terminal tells more.")
        self.setCurrentWidget(self.explanation)
