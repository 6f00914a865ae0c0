"""Pictures as image files."""

from pathlib import Path

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage, QImageWriter

from quatlab.arrays import Pixels
from quatlab.files import replacing

# Pictures are laid out as if about this large, so that a big image is sharper and not emptier.
_LAYOUT_SIZE = (1280, 720)
_SMALLEST_SCALE = 0.75


def layout_size(size: tuple[int, int]) -> tuple[float, float]:
    """The size in logical pixels at which to lay out an image of `size`."""
    scale = max(min(max(size) / _LAYOUT_SIZE[0], min(size) / _LAYOUT_SIZE[1]), _SMALLEST_SCALE)
    return size[0] / scale, size[1] / scale


def to_image(pixels: Pixels) -> QImage:
    height, width = pixels.shape[:2]
    return QImage(pixels.data, width, height, 3 * width, QImage.Format.Format_RGB888).copy()


def write_png(pixels: Pixels, path: Path) -> None:
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(to_image(pixels))
    with replacing(path) as temporary:
        temporary.write_bytes(buffer.data().data())
