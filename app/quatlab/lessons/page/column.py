"""Words and formulas, one under another."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from quatlab.lessons import glossary
from quatlab.render import Box, Colour, Formula, Pane, Rect, Text, Theme, text
from quatlab.render.maths.setting import inks, typeset
from quatlab.render.theme import mix
from quatlab.views.grips import Grip

TERM = "term"
# The formulas' font has smaller letters than prose of the same size.
FORMULA_SCALE = 1.16
_PADDING = 9


class Column:
    """Adds to a pane from `y` down, in prose of one `size`."""

    def __init__(
        self, pane: Pane, area: Rect, theme: Theme, size: float, linked: bool = True
    ) -> None:
        """If it is `linked`, the glossary's terms are underlined."""
        self._linked = linked
        self.pane, self.theme, self.size = pane, theme, size
        self.x, self.y, self.room, self._bottom = area.x, area.y, max(area.width, 40), area.bottom
        self.grips: list[Grip] = []
        self._too_wide = False

    @property
    def fits(self) -> bool:
        return self.y <= self._bottom and not self._too_wide

    def paragraph(
        self, words: str, colour: Colour = "", scale: float = 1, bold: bool = False, lead: str = ""
    ) -> None:
        """A `lead` goes before it, in the accent colour."""
        if not words:
            return
        size, whole, start = round(self.size * scale), lead + words, 0
        pitch = text.measure("x", size, bold)[1] + 1
        done, found = {grip.name for grip in self.grips}, glossary.uses(whole) * self._linked
        uses = [use for use in found if not bold and (TERM, use[2].name) not in done]
        for line in text.lines(whole, size, bold, self.room):
            x = [0.0, text.measure(lead, size, bold)[0] if lead and not start else 0]
            if x[1]:
                self.pane.add(Text(lead, self.x, self.y, self.theme.accent, size, bold))
            shown = line[len(lead) if x[1] else 0 :].rstrip()
            self.pane.add(Text(shown, self.x + x[1], self.y, colour or self.theme.text, size, bold))
            for first, last, term in uses:
                if first < start + len(line.rstrip()) and last > start:
                    ends = (line.rstrip()[: max(at - start, 0)] for at in (first, last))
                    x = [self.x + text.measure(part, size)[0] if part else self.x for part in ends]
                    self._link(term.name, Rect(x[0], self.y, x[1] - x[0], pitch))
            start, self.y = start + len(line), self.y + pitch
        self.y += 0.45 * self.size

    def formulas(self, lines: Iterable[str]) -> None:
        size, colours = round(self.size * FORMULA_SCALE), inks(self.theme)
        for line in lines:
            setting = typeset(line, self.room / size)
            for ink in setting.inks:
                colour = colours.get(ink, self.theme.text)
                self.pane.add(Formula(setting, self.x, self.y, colour, size, ink))
            self._too_wide |= setting.width * size > self.room + _PADDING
            self.y += (setting.height + 0.36) * size

    @contextmanager
    def boxed(self, colour: Colour) -> Iterator[None]:
        top, under = self.y, len(self.pane.flat)
        self.x, self.y, self.room = self.x + _PADDING, self.y + 6, self.room - 2 * _PADDING
        yield
        self.x, self.room = self.x - _PADDING, self.room + 2 * _PADDING
        self.pane.flat.insert(
            under, Box(Rect(self.x, top, self.room, self.y - top), colour, radius=6)
        )
        self.y += 7

    def _link(self, name: str, area: Rect) -> None:
        self.grips.append(Grip((TERM, name), area))
        colour = mix(self.theme.pane, self.theme.accent, 0.7)
        self.pane.add(Box(area._replace(y=area.bottom - 2, height=1), colour))
