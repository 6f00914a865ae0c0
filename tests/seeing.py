"""Reading pictures the way a person would: by where the colours are."""

import colorsys

import numpy as np
from PySide6.QtGui import QImage

from helpers import scipy_rotation


def pixels_of(image):
    image = QImage(image).convertToFormat(QImage.Format.Format_RGB888)
    rows = np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1)
    return rows[:, : 3 * image.width()].reshape(image.height(), -1, 3).copy()


def coloured(pixels, colour):
    """Where `pixels` have the hue of `colour`, however they are lit."""
    red, green, blue = np.moveaxis(pixels.astype(float), -1, 0)
    chroma = (2 * red - green - blue) / 2 + 1j * np.sqrt(3) / 2 * (green - blue)
    hue = colorsys.rgb_to_hsv(*bytes.fromhex(colour[1:]))[0]
    return (np.abs(chroma) > 32) & (np.abs(np.angle(chroma / np.exp(2j * np.pi * hue))) < 0.16)


def bearing(pixels, rect, colour):
    """Degrees anticlockwise from the right at which `colour` lies, from the pane's centre."""
    rows, columns = np.nonzero(coloured(pixels, colour))
    x, y = columns + 0.5 - rect.centre[0], rect.centre[1] - rows - 0.5
    near = (np.hypot(x, y) < 0.49 * min(rect.width, rect.height)) & (rows > rect.y + 32)
    near &= (columns > rect.x + 70) | (rows < rect.bottom - 70)
    assert near.sum() > 20, f"{colour} is not in the pane"
    x, y = x[near], y[near]
    tip = np.hypot(x, y) > np.hypot(x, y).max() - 3
    return np.degrees(np.arctan2(y[tip].mean(), x[tip].mean()))


def expected_bearing(q, point, right, up):
    turned = scipy_rotation(q).apply(point)
    return np.degrees(np.arctan2(turned @ up, turned @ right))


def assert_bearing(actual, expected, tolerance=3):
    assert abs((actual - expected + 180) % 360 - 180) < tolerance, (actual, expected)
