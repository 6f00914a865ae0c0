"""A step as a picture: its scene or exhibit, with a card of words beside it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from quatlab.lessons import drawing
from quatlab.lessons.lesson import ANSWER, WORDS, LessonPosition
from quatlab.lessons.page import answer, card
from quatlab.lessons.page.column import Column
from quatlab.render import GAP, Rect
from quatlab.render.picture import Image
from quatlab.views import PLOTS, VIEWS, Shot, Size
from quatlab.views.parts.stage import sheet
from quatlab.views.plots import WithPlot
from quatlab.views.shot import View, ViewPicture

_LARGEST, _USUAL, _SMALLEST = 23, 19, 7


class LessonView:
    """Keeps a step's view, and the size of its type, from frame to frame."""

    def __init__(self) -> None:
        self._shown: object = None
        self._view: View | None = None
        self._sizes: dict[str, int] = {}

    def picture(self, position: LessonPosition, shot: Shot, size: Size) -> ViewPicture:
        (width, height), step, question = size, position.step, position.question
        if (shown := (step, question, position.asking, size)) != self._shown:
            self._shown, self._sizes, self._view = shown, {}, None
        worked = question if question and question.working and not position.asking else None
        bare = step.view == ANSWER and question and not (worked or answer.has_picture(question))
        alone = step.view == WORDS or bare
        words = width if alone else min(max(0.37 * width, 340), 0.45 * width)
        area = Rect(0, 0, max(width - words - GAP, 1), height)
        picture = ViewPicture(*size, shot.theme.window)
        largest = round(min(max(height / 30, _USUAL), _LARGEST))
        if step.view == ANSWER and question and not alone:
            drawn = answer.has_picture(question)
            above, below = drawing.rows(area, 11, 9) if worked and drawn else (area, area)
            if drawn:
                answer.add_answer(picture, position, shot, above)
            if worked:
                solution = partial(answer.working, worked, shot, below)
                picture.panes.append(self._fitted("working", solution, largest).pane)
        elif not alone:
            picture = self._staged(position, shot, area)
            picture.width = width
        rect = Rect(width - words, 0, words, height)
        write = partial(card.card, rect, position, shot, position.numbers(shot))
        column = self._fitted("card", write, _LARGEST if alone else largest)
        picture.panes += [column.pane, *card.definition(column, shot)]
        # Dragging the picture about would give a prediction away.
        picture.grips = column.grips + picture.grips * (not position.asking)
        return picture

    def _fitted(self, name: str, write: Callable[[int], Column], largest: int) -> Column:
        """Type only ever shrinks within a step, so that changing numbers do not make it flicker."""
        size = self._sizes.get(name, largest)
        while not (column := write(size)).fits and size > _SMALLEST:
            size -= 1
        self._sizes[name] = size
        return column

    def _staged(self, position: LessonPosition, shot: Shot, area: Rect) -> ViewPicture:
        step, theme, shot = position.step, shot.theme, replace(shot, asking=position.asking)
        if exhibit := position.exhibit:
            exhibit.grips = []
            exhibit.fixed = set(exhibit.knobs) - set(() if position.asking else step.knobs)
            panes = exhibit.panes(shot, area)
            exhibit.memo.sweep()
            return ViewPicture(area.width, area.height, theme.window, panes, grips=exhibit.grips)
        if step.image is not None:
            height, width = step.image.shape[:2]
            scale = min(area.width / width, area.height / height)
            x, y = np.subtract(area.centre, (scale * width / 2, scale * height / 2))
            photo = sheet(Rect(x, y, scale * width, scale * height))
            photo.backdrop = Image(step.image, np.eye(3))
            return ViewPicture(
                area.width, area.height, theme.window, [sheet(area, theme.pane), photo]
            )
        if self._view is None:
            view, plot = VIEWS[step.view].make(), None if position.asking else step.plot
            self._view = WithPlot(view, PLOTS[plot]) if plot else view
        return self._view.picture(replace(shot, interactive=False), (area.width, area.height))
