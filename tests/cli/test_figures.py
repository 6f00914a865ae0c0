"""SVG and PDF, read back by other programs."""

import json
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from making import saved
from quatlab.lessons import files
from quatlab.lessons.questions.exercises import exercise
from seeing import pixels_of

pytestmark = pytest.mark.usefixtures("qapp")
SVG = "{http://www.w3.org/2000/svg}"


def pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def test_a_lesson_has_a_page_of_real_text_for_each_step(quatlab, tmp_path):
    out = tmp_path / "a.pdf"
    assert quatlab("render", "--demo", "turning-the-plane", out)[0] == 0
    for page, step in zip(pages(out), files.built_in("turning-the-plane").steps, strict=True):
        assert step.title in page
        assert ("Answer" in page) == bool(step.question or step.exercise)
    assert "0.60" in pages(out)[0].replace(" ", "")
    quatlab("render", "--demo", "turning-the-plane", out, "--step", 3, "--unanswered")
    assert ["Answer" in page for page in pages(out)] == [False]


@pytest.mark.parametrize(
    "flags", [("--plot", "speed"), ("--view", "gimbal", "--lock-map"), ("--view", "space")]
)
def test_a_figure_looks_like_the_picture_with_vector_lines_and_labels(quatlab, tmp_path, flags):
    for name in ("a.svg", "a.png"):
        assert quatlab("render", "--demo", "four-ways", tmp_path / name, *flags)[0] == 0
    root = ET.parse(tmp_path / "a.svg").getroot()
    assert {"X", "Y", "Z"} <= {label.text for label in root.iter(f"{SVG}text")}
    assert len(list(root.iter(f"{SVG}polyline"))) > 20
    image = QImage(1280, 720, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        QSvgRenderer(str(tmp_path / "a.svg")).render(painter)
    drawn = Image.fromarray(pixels_of(image)), Image.open(tmp_path / "a.png").convert("RGB")
    apart = np.abs(np.subtract(*(np.asarray(each.reduce(8), int) for each in drawn)))
    assert (apart > 30).mean() < 0.004


def test_a_teachers_words_stay_text_in_a_figure(quatlab, tmp_path):
    words = '<script>a</script> & font-family="x"'
    lesson = {"format": files.FORMAT, "version": 2, "steps": [{"text": words + "\x01"}]}
    path = saved(tmp_path, "a.quatlesson", json.dumps(lesson))
    assert quatlab("render", path, tmp_path / "a.svg")[0] == 0
    assert words in "".join(ET.parse(tmp_path / "a.svg").getroot().itertext())


def test_a_worksheet_follows_its_seed(quatlab, tmp_path):
    def sheet(*flags):
        assert quatlab("exercises", tmp_path / "a.pdf", *flags)[0] == 0
        return " ".join(pages(tmp_path / "a.pdf"))

    asked = exercise("compose", 7)
    assert sheet("--seed", 7) == sheet("--seed", 7) != sheet("--seed", 8)
    assert "Answer" not in sheet("--seed", 7)
    assert asked.written(asked.answer) in sheet("--seed", 7, "--answers")
    assert quatlab("exercises", tmp_path / "a.png")[0] == 2
    chosen = sheet("--seed", 7, "--answers", "--lesson", "quaternion-product")
    assert chosen.count("Answer:") == 2
    assert asked.written(asked.answer) in chosen
    assert "no exercises" in quatlab("exercises", tmp_path / "a.pdf", "--lesson", "julia")[2]
