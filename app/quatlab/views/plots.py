"""The quantities that can be plotted against time."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

import numpy as np

import quatcore as qc
from quatlab.analysis import gimbal
from quatlab.analysis.gimbal import Ring
from quatlab.arrays import FloatArray
from quatlab.document import METHODS, EulerOrder, sampling
from quatlab.render import GAP, Memo, Rect, Theme
from quatlab.views.chart import Chart, ChartPane, Line
from quatlab.views.parts.rings import ring_colour
from quatlab.views.shot import Shot, Size, View, ViewPicture

# At lock the rings' speeds are unbounded, so the plot is cut off at this many times the model's.
_RING_SPEED_CEILING = 8
_SAMPLES, _SKETCH = 900, 200


@dataclass(frozen=True)
class Plot:
    """A quantity that can be charted for any shot."""

    title: str
    unit: str
    lines: Callable[[Shot, FloatArray], list[Line]]
    of_one_method: bool = False
    """Whether it shows the shot's chosen method, and not all those in the panes."""
    uses_chosen: bool = False
    """Whether it measures all the methods against the chosen one."""
    levels: dict[str, float] = field(default_factory=dict)
    needs_recording: bool = False

    def inputs(self, shot: Shot) -> Hashable:
        """All that its chart depends on, so that a chart can be kept until this changes."""
        whose = (shot.method, shot.euler) if self.of_one_method else shot.compare.methods
        chosen = self.uses_chosen and shot.method
        return self.title, shot.track, shot.scene.axes, shot.theme, whose, chosen, shot.counted_fps

    def chart(self, shot: Shot, span: tuple[float, float], sketch: bool = False) -> Chart:
        # Against a recording, what matters is where the recording has its samples.
        dense = (self.needs_recording and shot.scene.recording) or shot.track
        whose = METHODS[shot.method].title
        title = self.title + f" of {whose}" * self.of_one_method + f" {whose}" * self.uses_chosen
        lines = self.lines(shot, sampling.plot_times(dense, *span, _SKETCH if sketch else _SAMPLES))
        title += f", {self.unit}" * bool(self.unit)
        return Chart(title, lines, span, self.levels, fps=shot.counted_fps)


class WithPlot:
    """A view with a plot underneath, over the scene's whole time."""

    def __init__(self, view: View, plot: Plot) -> None:
        self._view, self._plot, self._memo = view, plot, Memo()

    def picture(self, shot: Shot, size: Size) -> ViewPicture:
        (width, height), span = size, shot.scene.span
        rect = Rect(0, height - min(0.3 * height, 190), width, min(0.3 * height, 190))
        picture = self._view.picture(shot, (width, max(rect.y - GAP, 1)))
        picture.height = height
        drawn = self._memo.get((rect, span, self._plot.inputs(shot)), self._draw, rect, shot)
        picture.panes.append(drawn.at(shot.time))
        picture.grips.append(drawn.grip())
        self._memo.sweep()
        return picture

    def _draw(self, rect: Rect, shot: Shot) -> ChartPane:
        return ChartPane(self._plot.chart(shot, shot.scene.span), rect, shot.theme)


def ring_lines(
    rings: list[Ring], euler: EulerOrder, theme: Theme, times: FloatArray, values: FloatArray
) -> list[Line]:
    """A line for each ring, from `values` `(n, 3)` in the order of the listed angles."""
    return [
        Line(r.name.capitalize(), ring_colour(r, euler, theme), times, values[:, r.angle])
        for r in rings
    ]


def _per_method(
    measure: Callable[[Shot, str, FloatArray], FloatArray],
) -> Callable[[Shot, FloatArray], list[Line]]:
    def lines(shot: Shot, times: FloatArray) -> list[Line]:
        inks, methods = shot.theme.methods, dict.fromkeys(shot.compare.methods)
        return [Line(METHODS[m].title, inks[m], times, measure(shot, m, times)) for m in methods]

    return lines


def _acceleration(shot: Shot, method: str, times: FloatArray) -> FloatArray:
    """Between the keys. A jump in velocity at a key is in the table of methods instead."""
    track = shot.track
    rates = sampling.slope(track.curve(method).angular_velocity, track, times)
    return np.asarray(np.degrees(np.linalg.norm(rates, axis=1)).round(4))


def _lock(shot: Shot, method: str, times: FloatArray) -> FloatArray:
    return shot.track.euler.lock_degrees(shot.track.curve(method)(times))


def _away(shot: Shot, method: str, times: FloatArray) -> FloatArray:
    curve = shot.track.curve
    return np.degrees(qc.angle_between(curve(method)(times), curve(shot.method)(times)))


def _from_recording(shot: Shot, method: str, times: FloatArray) -> FloatArray:
    recorded = (shot.scene.recording or shot.track).curve(method)(times)
    return np.degrees(qc.angle_between(shot.track.curve(method)(times), recorded))


def _angles(shot: Shot, times: FloatArray) -> list[Line]:
    track = shot.track
    degrees = np.degrees(track.curve(shot.method).euler_angles(times))
    rings = gimbal.listed_rings(track.euler, shot.scene.axes)
    return ring_lines(rings, track.euler, shot.theme, times, degrees)


def _components(shot: Shot, times: FloatArray) -> list[Line]:
    inks, quats = (shot.theme.text, *shot.theme.axes), shot.track.curve(shot.method)(times)
    parts = zip("wxyz", inks, quats.T, strict=True)
    return [Line(name, colour, times, values) for name, colour, values in parts]


def _ring_speeds(shot: Shot, times: FloatArray) -> list[Line]:
    track = shot.track
    euler, curve = shot.euler or track.euler, track.curve(shot.method)
    own_order = euler == track.euler
    degrees = np.degrees(curve.euler_angles(times)) if own_order else euler.degrees(curve(times))
    velocity = np.degrees(curve.angular_velocity(times))
    if own_order and METHODS[shot.method].uses_angles:
        # These angles are defined at lock too, and so are their rates.
        rates = sampling.slope(lambda t: np.degrees(curve.euler_angles(t)), track, times)
    else:
        degrees[euler.lock_degrees(curve(times)) < 1e-6, 1] += 1e-5
        rates = qc.to_euler_rates(
            np.radians(degrees), velocity, euler.order, intrinsic=euler.intrinsic
        )
        ceiling = _RING_SPEED_CEILING * np.linalg.norm(velocity, axis=1).max(initial=0)
        rates = rates.clip(-ceiling, ceiling)
    return ring_lines(gimbal.rings(euler, shot.scene.axes), euler, shot.theme, times, abs(rates))


PLOTS = {
    "speed": Plot("Angular speed", "°/s", _per_method(lambda shot, m, t: shot.track.speed(m, t))),
    "acceleration": Plot("Angular acceleration", "°/s²", _per_method(_acceleration)),
    "euler": Plot("Euler angles", "°", _angles, of_one_method=True),
    "quaternion": Plot("Quaternion", "", _components, of_one_method=True),
    "lock": Plot(
        "Distance from lock", "°", _per_method(_lock), levels={"near lock": gimbal.WARNING_DEGREES}
    ),
    "away": Plot("Angle away from", "°", _per_method(_away), uses_chosen=True),
    "recording": Plot(
        "Angle from the recording", "°", _per_method(_from_recording), needs_recording=True
    ),
    "rings": Plot("Ring speeds", "°/s", _ring_speeds, of_one_method=True),
}
