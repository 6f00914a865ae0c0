"""Each exercise is solved by SciPy from the words and numbers that the learner sees."""

import re

import numpy as np
import pytest
from scipy.spatial.transform import Rotation, Slerp

from quatlab.errors import InputError
from quatlab.lessons import catalogue, files, glossary
from quatlab.lessons.questions.exercises import EXERCISES, exercise
from quatlab.render.maths.setting import typeset


def numbers(text):
    text = text.replace("−", "-")
    return np.array(
        [float(n.replace(" ", "")) for n in re.findall(r"-? ?\d+\.?\d*", text.replace("{-}", ""))]
    )


def turn(text):
    return Rotation.from_quat(numbers(text), scalar_first=True)


def listed(rotation):
    return rotation.as_quat(scalar_first=True)


def about(axis, degrees):
    return Rotation.from_rotvec(degrees * np.divide(axis, np.linalg.norm(axis)), degrees=True)


def named(letter, degrees):
    return Rotation.from_euler(letter, degrees, degrees=True)


def solved(kind, prompt, given):
    n, g = numbers(prompt), [numbers(line) for line in given]
    axes = re.findall(r"\b[XYZ]\b", prompt)
    match kind:
        case "turn-in-the-plane":
            return named("z", n[0]).apply([*g[0], 0])[:2]
        case "turn-by-matrix":
            assert np.abs(named(axes[0], n[0]).as_matrix().ravel() - g[0]).max() < 0.0051
            return named(axes[0], n[0]).apply(g[1])
        case "two-turns":
            return listed(named("".join(axes).lower(), n))
        case "turn-about-axis":
            return about(g[0][:3], n[0]).apply(g[0][4:])
        case "to-quaternion":
            return -listed(about(g[0], n[0]))
        case "turn-by-quaternion":
            return turn(given[0]).apply(g[1])
        case "compose":
            return listed(turn(given[1]) * turn(given[0]))
        case "to-axis-angle":
            return [np.degrees(turn(given[0]).magnitude()), *turn(given[0]).as_rotvec()]
        case "slerp":
            return listed(Slerp([0, 1], Rotation.concatenate(list(map(turn, given))))(n[0]))
        case "find-the-lock":
            with pytest.warns(UserWarning, match="lock"):
                return named("ZYX", g[0] * (1, 90 / abs(g[0][1]), 1)).as_euler("ZYX", True)[:2]
        case "ring-speed":
            before = named("Y", n[0])
            return [1e4 * (before * named("Z", n[1] / 1e4)).as_euler("ZYX", True)[0]]
        case "to-angles":
            yaw, pitch, roll = Rotation.from_matrix(g[0].reshape(3, 3)).as_euler("ZYX", True)
            return yaw + 180, 180 - pitch, roll - 180
        case "squad":
            p, a, b, q = (named("z", angle) for angle in g[0])
            ends = (Slerp([0, 1], Rotation.concatenate(pair))(n[0]) for pair in ([p, q], [a, b]))
            blend = Slerp([0, 1], Rotation.concatenate(list(ends)))(2 * n[0] * (1 - n[0]))
            return [np.degrees(blend.magnitude())]
        case "power":
            return listed(turn(given[0]) ** n[0])
        case "conventions":
            return listed(Rotation.from_quat(g[0]).inv())


@pytest.mark.parametrize("kind", EXERCISES)
def test_scipys_answer_is_the_answer_and_each_slip_is_named(kind):
    for seed in range(40):
        asked = exercise(kind, seed)
        found = solved(kind, asked.prompt, asked.given)
        assert asked.distance(tuple(found), asked.answer) < 0.05 * asked.slack
        assert asked.mark(asked.read(", ".join(f"{value:.3f}" for value in found))).right
        if asked.form != "pose":
            assert asked.mark(asked.read(asked.written(asked.answer))).right
        for wrong, cause in asked.slips:
            assert not asked.mark(wrong).right
            assert cause in asked.mark(wrong).words
        assert all(typeset(line).marks for line in (*asked.given, *asked.working) if seed < 5)
    assert len({exercise(kind, seed).answer for seed in range(40)}) > 8


def test_the_usual_slips_by_scipy():
    asked = exercise("to-quaternion", 7)
    whole = listed(about(numbers(asked.given[0]), 2 * numbers(asked.prompt)[0]))
    assert "whole angle" in asked.mark(tuple(whole)).words
    assert "length is 2.00" in asked.mark(tuple(np.multiply(asked.answer, 2))).words
    asked = exercise("compose", 7)
    assert (
        "reversed" in asked.mark(tuple(listed(turn(asked.given[0]) * turn(asked.given[1])))).words
    )
    asked = exercise("turn-by-quaternion", 7)
    assert (
        "frame"
        in asked.mark(tuple(turn(asked.given[0]).inv().apply(numbers(asked.given[1])))).words
    )


@pytest.mark.parametrize("text", ["", "1 2", "0 0 0 0", "nan 1 1 1", "__import__('os')"])
def test_what_is_no_answer_is_not_marked(text):
    with pytest.raises(InputError):
        exercise("compose", 1).read(text)


def test_no_term_is_used_before_the_step_that_defines_it():
    met = {}
    for name in catalogue.NAMES:
        for number, step in enumerate(files.built_in(name).steps, 1):
            asked = exercise(step.exercise, 1) if step.exercise else step.question
            words = [step.title, step.text, step.task]
            words += [asked.prompt, asked.why, *asked.options] if asked else []
            for *_, term in glossary.uses(" ".join(words)):
                met.setdefault(term.name, (name, number))
    assert met == {name: (term.lesson, term.step) for name, term in glossary.terms().items()}


def test_every_kind_of_exercise_is_in_the_course_in_order():
    steps = (step for name in catalogue.NAMES for step in files.built_in(name).steps)
    assert [step.exercise for step in steps if step.exercise] == list(EXERCISES)
