"""The picture of an exercise: the learner's answer as a ghost beside the right one."""

import math

import numpy as np

from quatlab.arrays import IDENTITY
from quatlab.lessons import drawing
from quatlab.lessons.lesson import LessonPosition
from quatlab.lessons.page.column import Column
from quatlab.lessons.plane import Plane
from quatlab.lessons.questions.question import POSE, Question, Reply
from quatlab.render import Pane, Rect
from quatlab.render.theme import mix
from quatlab.views import Shot, Stage, Tool
from quatlab.views.parts.gizmo import add_gizmo
from quatlab.views.parts.stage import MARGIN
from quatlab.views.shot import ViewPicture

_RIGHT, _GHOST, _GIVEN = "slerp", "lerp", "euler"


def has_picture(question: Question) -> bool:
    return question.form == "vector" or question.rotation(question.answer) is not None


def add_answer(picture: ViewPicture, position: LessonPosition, shot: Shot, rect: Rect) -> None:
    question, ink = position.question, shot.theme.methods
    assert question
    title = "The question" if position.asking else "The answer"
    answers = [] if position.asking else [("the right answer", question.answer, _RIGHT)]
    answers += [("your answer", position.reply, _GHOST)] if position.reply else []
    if question.form == "vector":
        pane = _vectors(question, shot, rect, title, [(reply, ink[m]) for _, reply, m in answers])
    else:
        note = "the model at rest" * (position.asking and question.form != POSE)
        pane = drawing.stage(shot, rect, title, shot.theme.text, note, reach=1.35)
        drawing.frame(pane, shot, IDENTITY)
        pose = shot.pose(shot.method)
        right = None if position.asking else question.rotation(question.answer)
        Stage.of(shot).add_model(pane, shot.model, pose.q if right is None else right, ink[_RIGHT])
        if position.reply and (own := question.rotation(position.reply)) is not None:
            drawing.ghost(pane, shot, own, ink[_GHOST], 1.02)
        if question.form == POSE and position.asking:
            picture.handles += add_gizmo(pane, shot, pose, "answer", 1.02, Tool.WORLD)
    drawing.legend(pane, *((words, ink[method]) for words, _, method in answers))
    flat = question.form == "vector" and len(question.answer) == 2
    picture.panes += [pane] if flat else drawing.with_compasses(shot, [pane])


def working(question: Question, shot: Shot, rect: Rect, size: int) -> Column:
    pane = drawing.board(shot, rect, "Worked solution")
    area = Rect(rect.x + MARGIN, rect.y + 42, rect.width - 2 * MARGIN, rect.height - 40)
    column = Column(pane, area, shot.theme, size)
    column.formulas(question.working)
    return column


def _vectors(
    question: Question, shot: Shot, rect: Rect, title: str, answers: list[tuple[Reply, str]]
) -> Pane:
    """The longest is drawn 1 long. The ghost is paler."""
    theme, start = shot.theme, np.array(question.start or np.zeros(len(question.answer)))
    size = (
        max(math.hypot(*v) for v in (question.start, question.answer, *(v for v, _ in answers)))
        or 1
    )
    arrows = [(start, theme.methods[_GIVEN], "v")]
    for i, (reply, ink) in reversed(list(enumerate(answers))):
        arrows.append((np.array(reply), mix(ink, theme.pane, 0.3 * i), "" if i else "v'"))
    if len(start) == 2:
        plane = Plane(shot, rect, title)
        for v, colour, symbol in arrows:
            plane.arrow(complex(*v) / size, colour, symbol)
        return plane.pane
    pane = drawing.stage(shot, rect, title, theme.text, reach=1.35)
    drawing.frame(pane, shot, IDENTITY, opacity=0.45)
    if question.axis:
        axis = np.array(question.axis)
        away = -1 if axis @ start > 0 else 1  # The arrows' own names are at the other end.
        drawing.name(pane, r"\text{axis}", 1.3 * away * axis, theme.quiet)
        drawing.dashes(pane, -1.1 * axis, 1.1 * axis, theme.quiet)
        drawing.line(pane, drawing.orbit(axis, start / size, 360), theme.quiet, 1.2, 0.7)
    for v, colour, symbol in arrows:
        drawing.arrow(pane, v / size, colour, symbol)
    return pane
