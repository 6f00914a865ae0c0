"""A line chart as data, and how it is drawn inside a picture. The window draws the same data."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from quatlab.arrays import FloatArray
from quatlab.render import Box, Colour, Pane, Rect, Text, Theme, scales, text
from quatlab.views.grips import TIME, Grip
from quatlab.views.parts.stage import MARGIN, add_line, sheet

# A wide line that doubles back on itself this often is a blur, and Qt is slow to stroke it.
_JAGGED_TURNS = 150
# A step under this share of the line's largest cannot be seen.
_UNSEEN_STEP = 1e-3
DASH_PIXELS = 14


@dataclass(frozen=True)
class Line:
    """One named curve of a chart."""

    name: str
    colour: Colour
    times: FloatArray
    values: FloatArray


@dataclass(frozen=True)
class Chart:
    """What a chart shows, whatever draws it."""

    title: str
    lines: Sequence[Line]
    span: tuple[float, float]
    levels: Mapping[str, float] = field(default_factory=dict)
    """Named values, which the window marks across it."""
    across: str = "{:.12g} s"
    powers: bool = False
    """Whether the values are logarithms, and the scale shows powers of ten."""
    fps: float | None = None
    """The frame rate, if its times are labelled in frames."""

    @cached_property
    def limits(self) -> tuple[float, float]:
        """The lowest and highest values on its scale."""
        values = np.concatenate([[0, 1 - self.powers], *(line.values for line in self.lines)])
        return float(values.min()), float(max(values.max(), values.min() + 1))

    def dashed(self, layer: int) -> bool:
        """Whether it is one of two equal lines, whose colours would otherwise seem to mix."""
        line, (low, high) = self.lines[layer], self.limits
        equal = [
            i
            for i, other in enumerate(self.lines)
            if other.values.shape == line.values.shape
            and np.abs(other.values - line.values).max(initial=0) < 0.03 * (high - low)
        ]
        return len(equal) == 2 and equal[1] == layer and self.width(layer) > 1

    def width(self, layer: int) -> float:
        """Earlier lines are drawn wider, so they still show where later ones agree."""
        steps = np.diff(self.lines[layer].values)
        seen = steps[np.abs(steps) > _UNSEEN_STEP * np.abs(steps).max(initial=0)]
        if np.count_nonzero(np.diff(seen > 0)) > _JAGGED_TURNS:
            return 1
        return float(1.8 + 8 * (len(self.lines) - 1 - layer) / len(self.lines) ** 1.8)


class ChartPane:
    """A chart drawn in a pane, all but the cursor, so that it can be kept from frame to frame."""

    def __init__(self, chart: Chart, rect: Rect, theme: Theme) -> None:
        pane, (start, end), (low, high) = sheet(rect, theme.pane), chart.span, chart.limits
        top = _add_legend(pane, theme, chart.title, chart.lines) + 16
        area = Rect(rect.x + 52, top, max(rect.width - 76, 1), max(rect.bottom - top - 24, 1))
        end = end if end > start else start + 1
        x, y = _scale(start, end, area.x, area.width), _scale(low, high, area.bottom, -area.height)
        self._pane, self._area, self._ink, self._x = pane, area, theme.text, x

        ticks = scales.scale_ticks(low, high, max(area.height / 34, 1.5))
        for tick in ticks[np.isclose(ticks, ticks.round())] if chart.powers else ticks:
            level, name = (
                float(y(tick)),
                scales.power_of_ten(round(tick)) if chart.powers else f"{tick:z.5g}",
            )
            add_line(pane, [(area.x, level), (area.right, level)], theme.line, 1)
            pane.add(Text(name, area.x - 6, level, theme.quiet, 11, anchor=(1, 0.5)))
        rate, across = (chart.fps, "frame {:.12g}") if chart.fps else (1, chart.across)
        step = scales.round_step((end - start) * rate / max(area.width / 90, 1))
        for tick in scales.multiples(step, start * rate, end * rate):
            name, at = across.format(tick + 0.0), float(x(tick / rate))
            pane.add(Text(name, at, area.bottom + 5, theme.quiet, 11, anchor=(0.5, 0)))
        for layer, line in enumerate(chart.lines):
            points = np.column_stack([x(line.times), y(line.values)])
            if chart.dashed(layer):
                add_line(pane, _dashes(points), line.colour, chart.width(0))
            else:
                add_line(pane, points, line.colour, chart.width(layer))
        self._across = _scale(area.x, area.right, start, end - start)

    def grip(self, knob: str = TIME, per_unit: float = 1) -> Grip:
        """A drag along the chart sets `knob`, which has `per_unit` to each unit across."""
        area = self._area

        def turns(cursor: FloatArray) -> dict[str, float]:
            return {knob: per_unit * float(self._across(np.clip(cursor[0], area.x, area.right)))}

        return Grip("chart", area, turns)

    def at(self, time: float) -> Pane:
        area = self._area
        x = min(max(float(self._x(time)), area.x), area.right)
        cursor = Box(Rect(x - 1, area.y, 2, area.height), self._ink)
        return replace(self._pane, flat=[*self._pane.flat, cursor])


def _dashes(points: FloatArray) -> FloatArray:
    """`(dashes, 4, 2)`, with gaps as long as they are."""
    along = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    marks = np.arange(0, along[-1], 2 * DASH_PIXELS)[:, None] + np.linspace(0, DASH_PIXELS, 4)
    return np.stack([np.interp(marks, along, part) for part in points.T], axis=-1)


def _scale(start: float, end: float, at: float, length: float) -> Callable[..., FloatArray]:
    return lambda value: at + (np.asarray(value) - start) / (end - start) * length


def _add_legend(pane: Pane, theme: Theme, title: str, lines: Sequence[Line]) -> float:
    """Gives the height of the middle of its last row."""
    x, y = pane.rect.x + MARGIN, pane.rect.y + 15
    for words, colour in ((title, theme.text), *((line.name, line.colour) for line in lines)):
        width = text.measure(words, 13, True)[0]
        if x + width > pane.rect.right - MARGIN and words != title:
            x, y = pane.rect.x + MARGIN, y + 17
        pane.add(Text(words, x, y, colour, 13, True, (0, 0.5)))
        x += width + 16
    return y
