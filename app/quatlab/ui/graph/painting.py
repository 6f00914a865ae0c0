"""Drawing the graph."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from quatlab.arrays import BoolArray, FloatArray
from quatlab.document.curves.slopes import HANDLES
from quatlab.render import Theme, scales
from quatlab.render.theme import mix
from quatlab.ui.graph import marks
from quatlab.ui.graph.frame import Frame
from quatlab.ui.graph.model import HANDLED_METHOD, Graph
from quatlab.ui.widgets.icons import diamond
from quatlab.views.parts.rings import ring_colour

_TICK_PIXELS = 32
# Qt's pixels are 32-bit, and it is slow to dash a line that goes far outside.
_FAR = 20_000
# A run of this many points is straight if none is farther than this from its chord.
_RUN, _UNSEEN_PIXELS = 4, 0.15


def colours(graph: Graph, theme: Theme) -> list[str]:
    return [ring_colour(ring, graph.editor.track.euler, theme) for ring in graph.rings]


def paint(painter: QPainter, graph: Graph, frame: Frame, theme: Theme) -> None:
    """All but the playhead and the box."""
    inks, crowded = colours(graph, theme), marks.crowded(graph.editor.track, frame)
    painter.fillRect(
        QRectF(frame.left, 0, frame.right - frame.left, frame.height), QColor(theme.pane)
    )
    _scale(painter, graph, frame, theme, inks)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setClipRect(QRectF(frame.left, 0, frame.right - frame.left, frame.height))
    if graph.has_handles and not crowded:
        _path(painter, graph, frame, inks)
    pens = [QPen(QColor(ink), 1 if crowded else 2) for ink in inks]
    _lines(painter, graph, frame, *graph.curves, pens)
    painter.setClipRect(QRectF(frame.left - 6, 0, frame.right - frame.left + 12, frame.height))
    if graph.has_handles:
        _handles(painter, graph, frame, theme, inks)
    if crowded:
        _picked_in_a_crowd(painter, graph, frame, theme)
    else:
        _dots(painter, graph, frame, theme, inks)


def _scale(painter: QPainter, graph: Graph, frame: Frame, theme: Theme, inks: list[str]) -> None:
    """Normalised, it is the scale of one channel, and has that one's colour."""
    channel = graph.channel
    low, high = (float(frame.degrees(y)[channel]) for y in (frame.height - 7, 7))
    step = scales.round_step(_TICK_PIXELS / float(frame.pixels_per_degree[channel]))
    for tick in scales.multiples(step, low, high):
        y = round(frame.y(tick)[channel])
        painter.setPen(QColor(mix(theme.pane, theme.line, 0.5 if tick else 1)))
        painter.drawLine(QLineF(frame.left, y, frame.right, y))
        painter.setPen(QColor(inks[channel] if graph.normalised.value else theme.quiet))
        right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        painter.drawText(QRectF(0, y - 8, frame.left - 8, 16), right, f"{tick:z.7g}°")


def _lines(
    painter: QPainter,
    graph: Graph,
    frame: Frame,
    times: FloatArray,
    degrees: FloatArray,
    pens: list[QPen],
) -> None:
    xs, ys = frame.x(times), frame.y(degrees).clip(-_FAR, _FAR)
    for channel in np.flatnonzero(graph.shown) if len(times) else ():
        kept = _needed(xs, ys[:, channel])
        painter.setPen(pens[channel])
        x, y = xs[kept].tolist(), ys[kept, channel].tolist()
        if pens[channel].style() == Qt.PenStyle.SolidLine:
            # They look like one line, and Qt draws them four times as fast.
            painter.drawLines(list(map(QLineF, x, y, x[1:], y[1:])))
        else:
            painter.drawPolyline(list(map(QPointF, x, y)))


def _needed(xs: FloatArray, ys: FloatArray) -> BoolArray:
    """Which points of a line: Qt is slow to stroke many. A run that is straight keeps its ends."""
    runs = np.arange(len(xs)) // _RUN
    ends = np.diff(runs, prepend=-1).astype(bool)
    ends[-1] = True
    bent = np.abs(np.interp(xs, xs[ends], ys[ends]) - ys) > _UNSEEN_PIXELS
    return np.asarray(ends | (np.bincount(runs, bent) > 0)[runs])


def _path(painter: QPainter, graph: Graph, frame: Frame, inks: list[str]) -> None:
    """The handles shape the curve before easing, so that is dotted in where it differs."""
    track, (times, eased) = graph.editor.track, graph.curves
    if len(times) and track.eased_segments.any():
        path = track.path(HANDLED_METHOD)
        degrees = np.degrees(path.euler_angles(np.interp(times, track.times, track.eased_times)))
        if not np.allclose(degrees, eased):
            pens = [QPen(QColor(ink), 1, Qt.PenStyle.DotLine) for ink in inks]
            _lines(painter, graph, frame, times, degrees, pens)


def _handles(painter: QPainter, graph: Graph, frame: Frame, theme: Theme, inks: list[str]) -> None:
    """Those set by hand are filled, and a broken one is square."""
    track = graph.editor.track
    drawn = marks.handles(track, frame, graph.picked)
    kinds = track.column("handles") if drawn else np.empty(0)
    for handle in drawn:
        kind, (x, y) = HANDLES[kinds[handle.dot]], handle.tip
        painter.setPen(QPen(QColor(theme.quiet), 1.2))
        painter.drawLine(QLineF(*handle.root, x, y))
        ink = QColor(inks[handle.dot.channel])
        painter.setPen(QPen(ink, 1.5))
        painter.setBrush(ink if kind in ("aligned", "broken") else QColor(theme.pane))
        draw = painter.drawRect if kind == "broken" else painter.drawEllipse
        draw(QRectF(x - 3.5, y - 3.5, 7, 7))


def _dots(painter: QPainter, graph: Graph, frame: Frame, theme: Theme, inks: list[str]) -> None:
    track = graph.editor.track
    keys = marks.keys_in_view(track, frame)
    xs, ys = frame.x(track.times[keys]), frame.y(track.degrees[keys]).clip(-_FAR, _FAR)
    picked = graph.picked[keys]
    for chosen, dots in ((False, ~picked & graph.shown), (True, picked)):
        shape = diamond(6.5 if chosen else 5.5)
        for channel, ink in enumerate(inks):
            painter.setPen(QPen(QColor(ink if chosen else theme.pane), 1 + chosen))
            painter.setBrush(QColor(theme.text if chosen else ink))
            for x, y in np.column_stack([xs, ys[:, channel]])[dots[:, channel]].tolist():
                painter.drawPolygon(shape.translated(x, y))


def _picked_in_a_crowd(painter: QPainter, graph: Graph, frame: Frame, theme: Theme) -> None:
    """A speck for each few pixels that have a picked dot."""
    track = graph.editor.track
    keys = marks.keys_in_view(track, frame)
    picked, columns = graph.picked[keys], frame.x(track.times[keys]) // 4
    painter.setPen(QPen(QColor(theme.text), 3))
    for channel in range(3):
        some = np.flatnonzero(picked[:, channel])
        some = keys.start + some[np.diff(columns[some], prepend=-np.inf) > 0]
        ys = frame.y(track.degrees[some])[:, channel].clip(-_FAR, _FAR)
        painter.drawPoints(list(map(QPointF, frame.x(track.times[some]).tolist(), ys.tolist())))
