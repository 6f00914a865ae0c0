"""The plain way to build Compare: four pyqtgraph `GLViewWidget`s and a plot.

baseline.py SCENE.npz launch
baseline.py SCENE.npz play SECONDS CURSOR_MILLISECONDS [SCENERY.json]

It has Quatlab's mesh, sizes and lens, and the same savings: culled back faces and a cached plot.
With scenery it also works out each pose, and has Quatlab's trails, ground, labels and compass,
though those never change.
"""

import json
import math
import os
import sys
import time
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QGraphicsItem, QGridLayout, QWidget

# isort: split
import pyqtgraph as pg
import pyqtgraph.opengl as gl
from OpenGL import GL

np.seterr(invalid="ignore")  # pyqtgraph divides by the normals of unused vertices.
scene, launching = np.load(sys.argv[1]), sys.argv[2] == "launch"
matrices, seconds = scene["matrices"], float(scene["seconds"])
width, view_height, plot_height = scene["layout"].tolist()
frames, plot_frames = [], []
CACHED = QGraphicsItem.CacheMode.DeviceCoordinateCache


class View(gl.GLViewWidget):
    labels = None

    def paintGL(self, *args: object, **named: object) -> None:
        super().paintGL(*args, **named)
        if self.labels:
            self.labels.paint(self)
        if self is views[-1]:
            painted(frames)


class Plot(pg.PlotWidget):
    def paintEvent(self, event: object) -> None:
        super().paintEvent(event)
        painted(plot_frames)


def painted(times: list[float]) -> None:
    times.append(time.time())
    if launching and frames and plot_frames:
        QTimer.singleShot(0, lambda: finish(time.time()))


def finish(result: object) -> None:
    print(json.dumps(result), flush=True)
    os._exit(0)


def move_cursor() -> None:
    """The wait starts afresh after each move, as Quatlab's does."""
    playhead.setValue(time.time() % seconds)
    if wait := int(sys.argv[4]):
        cursor_timer.start(wait)


def tick() -> None:
    now = time.time() % seconds
    for item, path in zip(items, paths, strict=True):
        item.setTransform(path(now))
    if not cursor_timer.isActive():
        move_cursor()
    if len(frames) > 10 and (spent := frames[-1] - frames[10]) > float(sys.argv[3]):
        finish([sum(t > frames[10] for t in times) / spent for times in (frames, plot_frames)])


QApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
application, window = QApplication([]), QWidget()
grid, views, items, plot = QGridLayout(window), [], [], Plot()
grid.setContentsMargins(0, 0, 0, 0)
grid.setSpacing(0)
solid = {GL.GL_DEPTH_TEST: True, GL.GL_BLEND: False, GL.GL_CULL_FACE: True}
for i, speeds in enumerate(scene["speeds"]):
    data = gl.MeshData(scene["positions"], scene["triangles"], vertexColors=scene["colours"])
    views.append(View())
    items.append(gl.GLMeshItem(meshdata=data, shader="shaded", glOptions=solid))
    views[-1].addItem(items[-1])
    views[-1].setFixedSize(width // 4, view_height)
    views[-1].opts.update(distance=float(scene["distance"]), fov=math.degrees(scene["fov"]))
    grid.addWidget(views[-1], 0, i)
    times = np.linspace(0, seconds, len(speeds))
    line = pg.PlotCurveItem(times, speeds, pen=pg.mkPen(i, width=2), antialias=True)
    line.setCacheMode(CACHED)
    plot.addItem(line)
paths = [lambda t, path=path: path[int(t / seconds * len(path))] for path in matrices]
if sys.argv[5:]:
    import scenery

    paths = scenery.paths()
    for view, pane in zip(views, json.loads(Path(sys.argv[5]).read_text()), strict=True):
        scenery.dress(view, pane)
        view.labels = scenery.Labels(pane)
playhead = plot.addLine(x=0)
plot.hideAxis("bottom")
plot.getAxis("left").setCacheMode(CACHED)
plot.autoRange()  # Once, and not each time the cursor moves.
plot.setFixedHeight(plot_height)
grid.addWidget(plot, 1, 0, 1, 4)
window.show()
cursor_timer, timer = QTimer(timeout=move_cursor), QTimer(interval=0, timeout=tick)
if not launching:
    timer.start()
application.exec()
