"""Teachers' lessons, of both versions."""

import json
import random

import numpy as np
import pytest
from PIL import Image

from helpers import ROOT
from making import saved
from quatlab.errors import InputError
from quatlab.lessons import files, formula
from quatlab.lessons.lesson import LessonPosition
from quatlab.render.maths.setting import typeset

FIXTURE = ROOT / "tests/fixtures/lesson-v1.quatlesson"


def lesson_of(folder, *steps):
    text = json.dumps({"format": files.FORMAT, "version": 2, "steps": steps})
    return files.read(saved(folder, "a.quatlesson", text))[0]


def letters(latex):
    return "".join(mark.letter for mark in typeset(latex).marks)


def test_a_version_1_lesson_opens_whole():
    lesson, notes = files.read(FIXTURE)
    first, gimbal, space, chord = (LessonPosition(lesson, i) for i in range(4))
    assert (lesson.title, notes) == ("Mine <b>& yours</b>", [])
    assert first.numbers(first.shot)["angle1"] == "45°"
    assert (first.shot.compare.overlay, first.step.plot, first.step.plays) == (True, "speed", False)
    assert gimbal.shot.held.degrees.tolist() == [10, 80, 0]
    assert (space.shot.space.projection, space.shot.space.both_signs) == ("stereographic", True)
    assert (chord.numbers(chord.shot)["omega"], chord.step.knobs) == ("60.0°", ("steps",))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("$omega", "$__class__", r"step 4 uses \$__class__, but its numbers are lerp"),
        ('"angle": 120', '"angle": 999', r"step 4: set.angle: must be a number from 10"),
        ('"chord"', '"os.system"', r"step 4: view must be one of"),
        ('"speed"', '"recording"', "plot needs a scene that was reduced"),
        ('"try"', '"tyr"', "unknown entry 'tyr'"),
        ('"version": 1', '"version": 3', "newer Quatlab"),
    ],
)
def test_a_faulty_lesson_names_the_place(tmp_path, old, new, cause):
    with pytest.raises(InputError, match=cause):
        files.read(saved(tmp_path, "a.quatlesson", FIXTURE.read_text("utf-8").replace(old, new)))


def test_a_lesson_in_a_legacy_code_page_opens_with_a_note(tmp_path):
    text = f'{{"format": "{files.FORMAT}", "version": 1, "title": "Café", "steps": [{{}}]}}'
    (path := tmp_path / "a.quatlesson").write_bytes(text.encode("cp1252"))
    lesson, notes = files.read(path)
    assert lesson.title == "Café"
    assert "not UTF-8" in notes[0]


def test_a_version_2_lesson_opens_whole():
    words, picture, choice, numbers, pose, drill = files.read(FIXTURE.with_stem("lesson-v2"))[
        0
    ].steps
    assert (words.view, words.text) == ("text", "<b>Plain</b> \\frac text")
    assert picture.image[0, 0].tolist() == [200, 30, 30]
    assert (choice.question.answer, choice.question.then, choice.plays) == (
        (1,),
        {"angle": 270},
        False,
    )
    assert numbers.question.mark((0.55,)).right
    assert "whole angle" in numbers.question.mark((-0.5,)).words
    assert pose.question.mark((-1, 0, 0, -1.1)).right
    assert drill.exercise == "compose"


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ({"formula": ["x", r"\frac{a}{\foo}"]}, r"step 2, formula 2: \\foo is not a known"),
        ({"formula": [r"\input{/etc/passwd}"]}, r"step 2, formula 1: \\input"),
        ({"formula": [r"\newcommand{\a}{\a\a}\a"]}, r"step 2, formula 1: \\newcommand"),
        ({"formula": [r"\frac{1}"]}, "step 2, formula 1: .*incomplete"),
        ({"formula": ["\frac{a}{2}"]}, r"step 2: formula\[0\] has \\frac, .* twice: \\\\frac"),
        ({"formula": ["{a"]}, "step 2, formula 1: its braces"),
        ({"formula": [r"\textcolor{mauve}{a}"]}, "step 2, formula 1: the colour mauve"),
        ({"image": "../a.png"}, "step 2: image: .*not under the same folder"),
        ({"image": "a.quatlesson"}, "step 2: image: this is not a picture"),
        (
            {"question": {"ask": "?", "choices": ["a", "b"], "answer": "c"}},
            "step 2: question.answer",
        ),
        ({"question": {"ask": "?", "kind": "quaternion", "answer": [0, 0, 0, 0]}}, "no rotation"),
        ({"question": {"answer": 1}}, "step 2: question.ask is missing"),
        ({"exercise": "eval"}, "step 2: exercise must be one of"),
    ],
)
def test_a_mistake_names_its_step_from_1(tmp_path, step, cause):
    with pytest.raises(InputError, match=cause):
        lesson_of(tmp_path, {"text": "Fine."}, step)


def test_a_clear_image_lies_on_white(tmp_path):
    Image.new("RGBA", (4, 4)).save(tmp_path / "a.png")
    assert (lesson_of(tmp_path, {"image": "a.png"}).steps[0].image == 255).all()


def test_any_formula_of_version_1_can_be_set_and_stays_text():
    assert (
        letters(formula.latex(r'"<img src=y> \foo & 5%" q_{x}^{-1}')).replace("\xa0", " ")
        == r"<img src=y> \foo & 5% qx−1"
    )
    chance, bits = random.Random(0), [*"ab1 _^{}[],;\"\\$%&#~<>-+=*'|²θж漢\n", "_{a}", "^{2}", "$$"]
    for _ in range(400):
        line = formula.latex("".join(chance.choices(bits, k=chance.randint(0, 9))))
        assert (
            typeset(
                formula.filled(line, dict.fromkeys(formula.Template(line).get_identifiers(), "1"))
            ).height
            > 0
        )


@pytest.mark.parametrize(
    "latex", [r"\frac{12}{3.45} + x^{6}_{7}", r"\sqrt[3]{8} \hspace{1em} 90", r"\mathbf{12} = 3"]
)
def test_digits_stand_where_a_fresh_layout_puts_them(latex):
    from quatlab.render.maths.setting import _laid_out, _pieces

    shown, fresh = ([m for p in made(latex) for m in p.marks] for made in (_pieces, _laid_out))
    assert [m.letter for m in shown] == [m.letter for m in fresh]
    assert np.abs(np.subtract(*([m[2:4] for m in marks] for marks in (shown, fresh)))).max() < 0.1


def test_a_long_formula_breaks_at_its_signs():
    whole, broken = (typeset("a + b + c = d + e + f", room) for room in (99, 4))
    assert broken.width <= 4 < whole.width
    assert broken.height > 2 * whole.height
