"""The Compare workspace: what it draws, and what the mouse does there."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QMouseEvent

from quatlab.render.compare import CompareView
from quatlab.render.picture import Picture
from quatlab.ui.workbench import Workbench

_ORBIT_DEGREES_PER_PIXEL = 0.4
ZOOM_PER_NOTCH = 1.12


class CompareWorkspace:
    def __init__(self, bench: Workbench) -> None:
        self._bench = bench
        self._view = CompareView()
        self._size = (1.0, 1.0)
        self._held_at: QPointF | None = None

    def picture(self, size: tuple[float, float]) -> Picture:
        bench, self._size = self._bench, size
        time = bench.playback.time.value
        return self._view.picture(bench.scene.value, time, bench.compare.value, bench.stage, size)

    def press(self, event: QMouseEvent) -> None:
        self._held_at = event.position()

    def move(self, event: QMouseEvent) -> None:
        if self._held_at is not None:
            moved, self._held_at = event.position() - self._held_at, event.position()
            camera = self._bench.camera.value
            if (
                event.buttons() & Qt.MouseButton.MiddleButton
                or event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            ):
                moved /= 150 * camera.zoom
                self._bench.camera.set(camera.panned(moved.x(), moved.y()))
            else:
                moved *= _ORBIT_DEGREES_PER_PIXEL
                self._bench.camera.set(camera.orbited(moved.x(), moved.y()))

    def release(self) -> None:
        self._held_at = None

    def double_click(self, position: QPointF) -> None:
        options = self._bench.compare.value
        if options.overlay:
            return
        for methods, rect in zip(options.groups, options.rects(*self._size), strict=True):
            if rect.contains(position.x(), position.y()):
                self._bench.change_compare(enlarged=None if options.enlarged else methods[0])

    def scroll(self, notches: float) -> None:
        self._bench.camera.set(self._bench.camera.value.zoomed(ZOOM_PER_NOTCH**notches))
