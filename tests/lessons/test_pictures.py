from dataclasses import replace

import numpy as np
import pytest

import quatcore as qc
from quatlab.lessons import catalogue, files
from quatlab.lessons.knobs import Choice, Slider, Vector
from quatlab.lessons.lesson import LessonPosition
from quatlab.lessons.page.view import LessonView
from quatlab.render import Box, Formula, Rect, Text
from quatlab.render.gpu.context import offscreen_context
from quatlab.render.gpu.renderer import Renderer
from quatlab.render.theme import LIGHT

STEPS = {
    f"{name}-{i + 1}": LessonPosition(files.built_in(name), i, answered=True)
    for name in catalogue.NAMES
    for i in range(len(files.built_in(name).steps))
}


def drawn(place, size=(640, 360)):
    picture = LessonView().picture(place, replace(place.shot, theme=LIGHT), size)
    picture.panes[0].strokes.clear()
    with offscreen_context():
        return picture, Renderer().pixels(picture, size)


@pytest.mark.parametrize("place", STEPS.values(), ids=STEPS)
@pytest.mark.parametrize("size", [(1280, 500), (960, 540)])
def test_the_card_holds_all_its_words_in_readable_type(qapp, place, size):
    card = LessonView().picture(place, place.shot, size).panes[-1]
    for item in card.flat:
        if isinstance(item, Box):
            assert item.rect.bottom <= card.rect.bottom
        elif item.anchor == (0, 0):
            assert item.x + item.extent[0] <= card.rect.right
            assert item.size >= 13
            assert "$" not in getattr(item, "text", "")
    prose = [item.size for item in card.flat if isinstance(item, Text) and not item.bold]
    assert all(item.size >= max(prose) for item in card.flat if isinstance(item, Formula))


@pytest.mark.parametrize("place", STEPS.values(), ids=STEPS)
def test_a_slide_cuts_no_words_short_and_names_the_rings(qapp, place):
    for size in ((960, 540), (960, 720)):
        panes = LessonView().picture(place, place.shot, size).panes
        words = " ".join(i.text for pane in panes for i in pane.flat if isinstance(i, Text))
        assert "…" not in words
        assert ("Pitch (Y)" in words) == ("Three rings" in words)


@pytest.mark.parametrize(
    "place", [p for p in STEPS.values() if p.knobs], ids=lambda p: p.step.title
)
def test_every_knob_works_at_both_its_ends(qapp, place):
    for name in place.step.knobs:
        knob = place.knobs[name]
        ends = (knob.low, knob.high) if isinstance(knob, Slider) else ()
        if isinstance(knob, Vector):
            ends = [
                (size * knob.largest,) * len(knob.default) for size in (1, 0.01 * knob.directed)
            ]
        for value in knob.options if isinstance(knob, Choice) else ends:
            moved = place.changed(**{name: value})
            for time, size in ((0, (900, 500)), (99, (30, 20))):
                picture = LessonView().picture(moved, replace(moved.shot, time=time), size)
                assert all(
                    np.isfinite(s.lines.ends).all() for p in picture.panes for s in p.strokes
                )


def test_a_blue_picture_comes_out_red(qapp):
    blue = np.full((4, 4, 3), (0, 0, 255), np.uint8)
    picture, pixels = drawn(STEPS["colour-rotation-1"].changed(picture=blue))
    places = (pane.rect.centre for pane in picture.panes if pane.backdrop)
    assert [pixels[int(y), int(x)].tolist() for x, y in places] == [[0, 0, 255], [255, 0, 0]]


@pytest.mark.parametrize("part", [0.0, 0.6])
def test_the_julia_set_of_zero_is_the_unit_ball_and_its_slices_are_smaller(qapp, part):
    place = STEPS["julia-2"]
    picture, pixels = drawn(replace(place, changes=dict.fromkeys("wxyz", 0.0) | {"slice": part}))
    pane = picture.panes[0]
    covered = (pixels[round(pane.rect.centre[1]), : round(pane.rect.width) - 1] != 255).any(axis=1)
    edge = pane.project(np.sqrt(1 - part**2) * pane.view[0, :3])[0] - pane.rect.centre[0]
    assert covered.sum() == pytest.approx(2 * edge, rel=0.04)


def test_the_julia_picture_covers_the_points_that_do_not_escape(qapp):
    place = STEPS["julia-2"]
    picture, pixels = drawn(place)
    points = np.random.default_rng(0).uniform(-1.2, 1.2, (3000, 3))
    q = np.pad(points, ((0, 0), (0, 1)))
    for _ in range(12):
        q = (qc.multiply(q, q) + [place.values[part] for part in "wxyz"]).clip(-9, 9)
    x, y = picture.panes[0].project(points[qc.norm(q) < 2]).astype(int).T
    assert len(x) > 100
    assert (pixels[y, x] != 255).any(axis=1).mean() > 0.99


@pytest.mark.parametrize(
    "place", [p for p in STEPS.values() if p.question], ids=lambda p: p.step.title
)
def test_a_question_keeps_its_answer_back(qapp, place):
    asking = replace(place, answered=False)
    panes = LessonView().picture(asking, asking.shot, (1152, 540)).panes
    words = " ".join(i.text for pane in panes for i in pane.flat if isinstance(i, Text))
    assert not any(word in words for word in ("Answer", "Try", "Worked"))


@pytest.mark.parametrize(
    "place", [p for p in STEPS.values() if p.step.question], ids=lambda p: p.step.title
)
def test_no_reading_or_remark_gives_a_prediction_away(qapp, place):
    place = replace(place, answered=False)
    panes = LessonView().picture(place, place.shot, (1280, 600)).panes[:-1]
    words = " ".join(i.text for pane in panes for i in pane.flat if isinstance(i, Text))
    for telling in ("°/s", "shortest", "counts", "nothing to lock", "poses fit"):
        assert telling not in words


@pytest.mark.parametrize("time", np.linspace(0, 12, 25))
def test_the_beziers_six_points_stay_in_sight(qapp, time):
    position = LessonPosition(files.built_in("squad"), 2)
    shot = replace(position.shot, time=time)
    pane = position.exhibit.panes(shot, Rect(0, 0, 700, 520))[0]
    names = [item for item in pane.flat if isinstance(item, Formula)]
    assert len(names) == 10
    assert all(pane.rect.contains(name.x, name.y) for name in names)
