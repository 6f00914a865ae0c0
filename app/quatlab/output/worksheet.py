"""A sheet of exercises to print, with or without their solutions."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

from quatlab import system
from quatlab.lessons.page.column import Column
from quatlab.lessons.questions.exercises import exercise
from quatlab.lessons.questions.question import POSE, Question
from quatlab.render import Box, Picture, Rect, Text, text
from quatlab.render.theme import LIGHT
from quatlab.views.parts.stage import sheet

A4 = (794, 1123)
_AREA = Rect(72, 64, 650, 985)
_SIZE, _WORKING_ROOM = 14, 105
_CONVENTIONS = (
    "Axes are right-handed. A positive turn is anticlockwise, seen from the tip of its axis. A "
    "quaternion is listed w, x, y, z, and turns a point by q v q*. Yaw, pitch and roll turn about "
    "Z, then the new Y, then the new X. Give numbers to two decimals, and angles to one."
)
_POSE_ON_PAPER = " Along which axes do its nose (X at rest) and its top (Z at rest) then point?"


def write(out: Path, kinds: Iterable[str], seed: int, answers: bool) -> None:
    system.require_libraries(window=False)
    text.start_fonts()
    from quatlab.render.vector.files import write_pdf

    write_pdf(_pages(kinds, seed, answers), A4, out)


def _pages(kinds: Iterable[str], seed: int, answers: bool) -> Iterator[Picture]:
    parts: list[Callable[[Column], None]] = [partial(_heading, seed, answers)]
    for number, kind in enumerate(kinds, 1):
        parts.append(partial(_exercise, number, exercise(kind, seed), answers))
    columns = [_blank()]
    for part in parts:
        part(trial := _blank())
        if columns[-1].y + trial.y - _AREA.y > _AREA.bottom:
            columns.append(_blank())
        part(columns[-1])
    for number, column in enumerate(columns, 1):
        foot = f"Sheet {seed}, page {number} of {len(columns)}"
        column.pane.add(Text(foot, _AREA.right, _AREA.bottom + 20, LIGHT.quiet, 11, anchor=(1, 0)))
        yield Picture(*A4, LIGHT.pane, [column.pane])


def _blank() -> Column:
    return Column(sheet(Rect(0, 0, *A4)), _AREA, LIGHT, _SIZE, linked=False)


def _heading(seed: int, answers: bool, column: Column) -> None:
    column.paragraph(
        f"Rotations: {'answers to' if answers else 'exercise'} sheet {seed}", scale=1.6, bold=True
    )
    column.paragraph(_CONVENTIONS, LIGHT.quiet)


def _exercise(number: int, question: Question, answers: bool, column: Column) -> None:
    column.pane.add(Box(Rect(column.x, column.y, column.room, 1), LIGHT.line))
    column.y += 10
    column.paragraph(
        question.prompt + _POSE_ON_PAPER * (question.form == POSE), lead=f"{number}.  "
    )
    column.formulas(question.given)
    if not answers:
        column.y += _WORKING_ROOM
        return
    with column.boxed(LIGHT.window):
        column.formulas(question.working)
        column.paragraph(question.written(question.answer), lead="Answer: ")
