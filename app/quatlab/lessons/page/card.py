"""A step's words: its text, its question, its formulas and what to try."""

from collections.abc import Mapping
from string import Template

from quatlab.lessons import formula, glossary
from quatlab.lessons.lesson import LessonPosition
from quatlab.lessons.page.column import TERM, Column
from quatlab.lessons.questions.question import CHOICE, POSE, Question, Reply
from quatlab.render import Box, Pane, Rect, Text, text
from quatlab.render.theme import mix
from quatlab.views import Shot
from quatlab.views.grips import Grip
from quatlab.views.parts.stage import sheet

_MARGIN = 16
# Longer lines are hard to read, in letters' heights.
_WIDEST = 36
_POSING = "Each ring turns the model about the fixed axis of its colour. Drag, then press Check."


def card(
    rect: Rect, position: LessonPosition, shot: Shot, numbers: Mapping[str, str], size: int
) -> Column:
    step, theme, question = position.step, shot.theme, position.question
    room = min(rect.width - 2 * _MARGIN, _WIDEST * size)
    area = Rect(rect.centre[0] - room / 2, rect.y + 32, room, rect.height - 30)
    column = Column(sheet(rect, theme.pane), area, theme, size)
    _add_heading(column, position)
    column.paragraph(step.title, scale=1.25, bold=True)
    column.paragraph(Template(step.text).safe_substitute(numbers))
    if question:
        with column.boxed(mix(theme.pane, theme.warning, 0.1)):
            column.paragraph(Template(question.prompt).safe_substitute(numbers))
            column.formulas(question.given)
            if position.asking:
                _add_options(column, question, shot)
            else:
                _add_answer(column, question, position)
                column.paragraph(Template(question.why).safe_substitute(numbers))
    if step.formula and not position.asking:
        with column.boxed(mix(theme.pane, theme.text, 0.06)):
            column.formulas(formula.filled(line, numbers) for line in step.formula)
    if step.task and not position.asking:
        with column.boxed(mix(theme.pane, theme.accent, 0.13)):
            column.paragraph(Template(step.task).safe_substitute(numbers), lead="Try: ")
    return column


def definition(column: Column, shot: Shot) -> list[Pane]:
    """Of the term under the cursor, over the card."""
    under = next((grip for grip in column.grips if grip.name == shot.hovered), None)
    if not (under and isinstance(under.name, tuple) and under.name[0] == TERM):
        return []
    term, theme, rect = glossary.terms()[under.name[1]], shot.theme, column.pane.rect
    width = min(rect.width - 2 * _MARGIN, 420)
    x = min(max(under.area.x - width / 2, rect.x + _MARGIN), rect.right - _MARGIN - width)

    def written(y: float) -> Column:
        note = Column(sheet(rect), Rect(x, y, width, rect.height), theme, column.size, False)
        with note.boxed(mix(theme.pane, theme.accent, 0.3)):
            note.paragraph(term.name[0].upper() + term.name[1:], bold=True)
            note.paragraph(term.meaning)
        return note

    below = written(under.area.bottom + 3)
    height = below.y - under.area.bottom
    return [(below if below.y < rect.bottom else written(under.area.y - height + 6)).pane]


def _add_heading(column: Column, position: LessonPosition) -> None:
    theme, rect, count = column.theme, column.pane.rect, len(position.lesson.steps)
    title = text.elided(position.lesson.title, 13, column.room - 60, True)
    number, y = f"{position.index + 1} of {count}", rect.y + 12
    column.pane.flat += [
        Box(rect._replace(height=3), theme.line),
        Box(Rect(rect.x, rect.y, rect.width * (position.index + 1) / count, 3), theme.accent),
        Text(title, column.x, y, theme.accent, 13, True),
        Text(number, column.x + column.room, y, theme.quiet, 13, anchor=(1, 0)),
    ]


def _add_options(column: Column, question: Question, shot: Shot) -> None:
    theme = column.theme
    for index, option in enumerate(question.options):
        top, lit = column.y, shot.hovered == (CHOICE, index)
        with column.boxed(mix(theme.pane, theme.accent, 0.35 if lit else 0.1)):
            column.paragraph(option, lead=f"{question.written((index,))}  ")
        area = Rect(column.x, top, column.room, column.y - top - 7)
        column.grips.append(Grip((CHOICE, index), area))
    if question.form == POSE and shot.interactive:
        column.paragraph(_POSING, theme.quiet)


def _add_answer(column: Column, question: Question, position: LessonPosition) -> None:
    theme, verdict = column.theme, position.verdict
    if verdict:
        colour = theme.methods["squad"] if verdict.right else theme.warning
        column.paragraph(verdict.words, colour, bold=True)
    if position.reply and verdict and not (verdict.right or question.form == POSE):
        column.paragraph(_in_words(question, position.reply), theme.quiet, lead="Yours: ")
    column.paragraph(_in_words(question, question.answer), lead="Answer: ")


def _in_words(question: Question, reply: Reply) -> str:
    return question.options[int(reply[0])] if question.options else question.written(reply)
