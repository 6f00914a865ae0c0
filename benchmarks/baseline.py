"""The plain way to build Compare: four pyqtgraph `GLViewWidget`s and a plot.

baseline.py SCENE.npz launch|play
"""

import json
import os
import sys
import time

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QGridLayout, QWidget

# isort: split
import pyqtgraph as pg
import pyqtgraph.opengl as gl

np.seterr(invalid="ignore")  # pyqtgraph divides by the normals of unused vertices.
scene, drawn = np.load(sys.argv[1]), []
matrices, seconds = scene["matrices"], float(scene["seconds"])


class View(gl.GLViewWidget):
    def paintGL(self, *args: object, **named: object) -> None:
        super().paintGL(*args, **named)
        if self is views[-1]:
            drawn.append(time.time())
            if sys.argv[2] == "launch":
                finish(drawn[0])


def finish(result: float) -> None:
    print(json.dumps(result), flush=True)
    os._exit(0)


def tick() -> None:
    now = time.time() % seconds
    for item, path in zip(items, matrices, strict=True):
        item.setTransform(path[int(now / seconds * len(path))])
    playhead.setValue(now)


QApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
application, window = QApplication([]), QWidget()
grid, views, items, plot = QGridLayout(window), [], [], pg.PlotWidget()
for i, speeds in enumerate(scene["speeds"]):
    data = gl.MeshData(scene["positions"], scene["triangles"], vertexColors=scene["colours"])
    views.append(View())
    items.append(gl.GLMeshItem(meshdata=data, shader="shaded"))
    views[-1].addItem(items[-1])
    views[-1].setCameraPosition(distance=2.3)
    grid.addWidget(views[-1], 0, i)
    plot.plot(np.linspace(0, seconds, len(speeds)), speeds, pen=pg.mkPen(i, width=2))
playhead = plot.addLine(x=0)
plot.setFixedHeight(215)
grid.addWidget(plot, 1, 0, 1, 4)
window.resize(1280, 800)
window.show()
timer = QTimer(interval=0, timeout=tick)
timer.start()
QTimer.singleShot(5000, lambda: finish((len(drawn) - 11) / (drawn[-1] - drawn[10])))
application.exec()
