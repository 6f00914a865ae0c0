"""For the baseline: what Quatlab's panes hold besides the model, made of pyqtgraph's own items."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFont, QMatrix4x4, QPainter, QPen, QStaticText

# isort: split
import pyqtgraph.opengl as gl

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.document.methods import CLASSIC_FOUR
from quatlab.formats import demos


def paths() -> list[Callable[[float], FloatArray]]:
    """For each pane, the model's matrix at a time."""
    curves = map(demos.demo(demos.OPENING).track.curve, CLASSIC_FOUR)
    return [lambda time, curve=curve: qc.gl.model_matrix(curve(time)) for curve in curves]


def dress(view: gl.GLViewWidget, pane: dict[str, Any]) -> None:
    """Give it the pane's camera, and one item for the lines or dots of each width."""
    camera, lens = (QMatrix4x4(*np.ravel(pane[name])) for name in ("view", "projection"))
    view.viewMatrix, view.projectionMatrix = lambda: QMatrix4x4(camera), lambda *_: QMatrix4x4(lens)
    view.setBackgroundColor(pane["background"])
    ends = np.array(pane["ends"])
    dots, widths = (ends[:, 0, :3] == ends[:, 1, :3]).all(axis=1), ends[:, 0, 7]
    for width in np.unique(widths[~dots]):
        line = ends[~dots & (widths == width)].reshape(-1, 9)
        look = {"width": width, "antialias": True, "glOptions": "translucent"}
        view.addItem(gl.GLLinePlotItem(pos=line[:, :3], color=line[:, 3:7], mode="lines", **look))
    spots = ends[dots, 0]
    look = {"size": spots[:, 7], "glOptions": "translucent"}
    view.addItem(gl.GLScatterPlotItem(pos=spots[:, :3], color=spots[:, 3:7], **look))


class Labels:
    """The heading and the compass, laid out once and drawn by one painter."""

    def __init__(self, pane: dict[str, Any]) -> None:
        self._texts, self._arms = [], pane["compass"]
        for words, x, y, colour, size, bold in pane["texts"]:
            font = QFont()
            font.setPixelSize(round(size))
            font.setBold(bold)
            self._texts.append((font, QColor(colour), QPointF(x, y), QStaticText(words)))

    def paint(self, view: gl.GLViewWidget) -> None:
        with QPainter(view) as painter:
            for font, colour, place, words in self._texts:
                painter.setFont(font)
                painter.setPen(colour)
                painter.drawStaticText(place, words)
            for start, end, colour in self._arms:
                painter.setPen(QPen(QColor.fromRgbF(*colour), 2, c=Qt.PenCapStyle.FlatCap))
                painter.drawLine(QPointF(*start), QPointF(*end))
