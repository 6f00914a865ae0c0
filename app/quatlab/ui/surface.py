"""The one OpenGL surface on which every pane is drawn."""

from collections.abc import Callable
from typing import Protocol

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QDropEvent, QMouseEvent, QWheelEvent
from PySide6.QtOpenGL import QOpenGLWindow
from PySide6.QtWidgets import QApplication, QStackedWidget, QWidget

from quatlab.errors import GraphicsError
from quatlab.render.gpu.context import offscreen_context
from quatlab.render.gpu.renderer import Renderer
from quatlab.render.picture import Picture
from quatlab.ui.controls import plain_label

_DRAGS = QEvent.Type.DragEnter, QEvent.Type.DragMove, QEvent.Type.Drop


class Content(Protocol):
    """What the surface shows, and what it tells of the mouse."""

    @property
    def cursor(self) -> Qt.CursorShape: ...
    def leave(self) -> None: ...
    def picture(self, size: tuple[float, float]) -> Picture: ...
    def press(self, event: QMouseEvent) -> None: ...
    def move(self, event: QMouseEvent) -> None: ...
    def release(self) -> None: ...
    def double_click(self, position: QPointF) -> None: ...
    def scroll(self, notches: float) -> None: ...


class Surface(QOpenGLWindow):
    """A native window, since a `QOpenGLWidget` makes Qt composite every widget on each frame."""

    def __init__(self, content: Content, host: QWidget, failed: Callable[[str], None]) -> None:
        super().__init__()
        self.content = content
        self.frames_drawn = 0
        self.renderer: Renderer | None = None
        self._host = host
        self._failed = failed
        # Keys stay with the widgets, which own the shortcuts.
        self.setFlag(Qt.WindowType.WindowDoesNotAcceptFocus)

    def initializeGL(self) -> None:
        self.renderer = None

    def paintGL(self) -> None:
        if self.width() < 1 or self.height() < 1:
            return
        size = self.size() * self.devicePixelRatio()
        try:
            self.renderer = self.renderer or Renderer()
            picture = self.content.picture((self.width(), self.height()))
            self.renderer.draw(
                picture, self.defaultFramebufferObject(), (size.width(), size.height())
            )
        except GraphicsError as error:
            self._failed(str(error))
        self.frames_drawn += 1

    def event(self, event: QEvent) -> bool:
        # A native window does not pass drops on to the widgets around it.
        if event.type() in _DRAGS and isinstance(event, QDropEvent):
            return self._host.window().event(event)
        if event.type() == QEvent.Type.Leave:
            self.content.leave()
        handled = super().event(event)
        if isinstance(event, QMouseEvent) and self.cursor().shape() != self.content.cursor:
            self.setCursor(self.content.cursor)
        return handled

    def mousePressEvent(self, event: QMouseEvent) -> None:
        focused = QApplication.focusWidget()
        if focused:
            focused.clearFocus()
        self.content.press(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.content.move(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.content.release()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.content.double_click(event.position())

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.content.scroll(event.angleDelta().y() / 120)


class Viewport(QStackedWidget):
    """The surface, or in its place the reason why this machine cannot draw, and the remedy."""

    def __init__(self, content: Content) -> None:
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
        self.surface = Surface(content, self, self._explain)
        container = QWidget.createWindowContainer(self.surface)
        container.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setCurrentIndex(self.addWidget(container))

    def redraw(self) -> None:
        if self.surface:
            self.surface.update()

    def _explain(self, problem: str) -> None:
        self.explanation.setText(f"{problem}\n\n“quatlab doctor” in a terminal tells more.")
        self.setCurrentWidget(self.explanation)
