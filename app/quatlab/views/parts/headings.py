"""What a pane says of its methods: their names and speeds, and the key to their trails."""

from functools import lru_cache

from quatlab.document import METHODS, Track
from quatlab.document.programs import order_name
from quatlab.render import Box, Colour, Formula, Pane, Rect, Text, text
from quatlab.views.parts.stage import MARGIN, Stage, sheet
from quatlab.views.shot import Shot

# Digits that change with every frame of playback cannot be read.
_READING_SECONDS = 0.1


def speed_text(degrees_per_second: float) -> str:
    return f"{degrees_per_second:.{1 if degrees_per_second < 9.95 else 0}f}°/s"


def reading_time(shot: Shot) -> float:
    (start, end), step = shot.track.span, _READING_SECONDS * shot.pace
    if not (shot.interactive and step and start <= shot.time <= end):
        return shot.time
    return min(max(round(shot.time / step) * step, start), end)


def reading(shot: Shot, method: str, track: Track) -> str:
    if shot.held or shot.asking:
        return ""
    if track.jumps(method):
        return "jumps"
    moving = track.span[0] <= shot.time <= track.span[1]
    return speed_text(float(track.speed(method, reading_time(shot))) if moving else 0)


def add_heading(pane: Pane, shot: Shot, method: str, speed: str) -> Rect:
    """Gives the place of its title."""
    about, colour = METHODS[method], shot.theme.methods[method]
    order = order_name(shot.track.euler, shot.scene) or shot.track.euler
    note = f"{about.summary}: {order}" if about.uses_angles else about.summary
    title = about.title + " ▾" * shot.interactive
    working = shot.interactive and method == shot.method
    words = title, colour, speed, note * (not shot.asking), working
    pane.flat += _heading(Stage.of(shot), pane.rect, *words)
    return Rect(pane.rect.x, pane.rect.y, text.measure(title, 18, True)[0] + 2 * MARGIN, 34)


@lru_cache(maxsize=16)
def _heading(
    stage: Stage, rect: Rect, title: str, colour: Colour, speed: str, note: str, working: bool
) -> tuple[Text | Formula | Box, ...]:
    pane = sheet(rect, stage.theme.pane)
    stage.add_heading(pane, title, colour, speed, note, working)
    return tuple(pane.flat)


def add_legend(pane: Pane, shot: Shot, methods: tuple[str, ...]) -> list[tuple[Rect, str]]:
    """Gives the place of each method's row."""
    x, rows = pane.rect.x + MARGIN, []
    right = x + 100 + max(text.measure(METHODS[name].title, 17, True)[0] for name in methods)
    for row, method in enumerate(methods):
        y, colour = pane.rect.y + 22 + 27 * row, shot.theme.methods[method]
        rows.append((Rect(x - 6, y - 13, right - x + 12, 26), method))
        if shot.interactive and method == shot.method:
            width = Stage.of(shot).add_working_tag(pane, right + 8, y, colour)
            pane.flat.insert(
                0, Box(Rect(x - 6, y - 13, right - x + width + 20, 26), colour, 0.16, 13)
            )
        pane.flat += [
            Box(Rect(x, y - 6, 12, 12), colour, radius=6),
            Text(METHODS[method].title, x + 20, y, colour, 17, True, (0, 0.5)),
            Text(reading(shot, method, shot.track), right, y, shot.theme.text, 16, anchor=(1, 0.5)),
        ]
    return rows


def add_trail_key(pane: Pane, shot: Shot, lines: list[str]) -> None:
    if max(text.measure(line, 11)[0] for line in lines) > pane.rect.width - 72:
        return
    for row, line in enumerate(reversed(lines)):
        x, y = pane.rect.right - 8, pane.rect.bottom - 6 - 14 * row
        pane.add(Text(line, x, y, shot.theme.quiet, 11, anchor=(1, 1)))
