"""The manual's examples run, its links lead somewhere, and it names all that is public."""

import doctest
import inspect
import re
import runpy
import shlex
import subprocess
import sys

import pytest

import quatcore as qc
from helpers import ROOT
from making import saved
from quatlab import api, formats
from quatlab.lessons import catalogue, files
from quatlab.lessons.exhibits import EXHIBITS

PAGES = {path.name: path for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))}


def text(page):
    return PAGES[page].read_text("utf-8")


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text(page))


def test_the_readmes_example_prints_a_rotation_and_a_velocity(capsys):
    exec(blocks("README.md", "python")[0], {})
    assert [len(part.split()) for part in re.findall(r"\[(.*?)\]", capsys.readouterr().out)] == [
        4,
        3,
    ]


REFERENCE = runpy.run_path(ROOT / "tools/reference.py")
FUNCTIONS = REFERENCE["public"]() | {name: getattr(api, name) for name in api.__all__}


def test_the_reference_is_that_of_the_docstrings():
    assert {page: text(page) for page in REFERENCE["pages"]()} == REFERENCE["pages"]()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_has_every_argument_the_result_and_an_example_that_runs(name):
    doc = inspect.getdoc(FUNCTIONS[name])
    described = re.findall(r"\w+", " ".join(re.findall(r"(?m)^ {4}([\w, ]+):", doc)))
    assert set(inspect.signature(FUNCTIONS[name]).parameters) - {"self"} <= set(described)
    assert "Returns:" in doc
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(doc, {}, "", "", 0))
    assert result.attempted > 0 == result.failed


def test_the_example_commands_succeed(tmp_path):
    saved(tmp_path, "flight.csv", blocks("tables.md", "csv")[0])
    lines = [line for page in PAGES for block in blocks(page, "sh") for line in block.splitlines()]
    assert lines
    for line in lines:
        ended = subprocess.run(
            [sys.executable, "-m", *shlex.split(line)], cwd=tmp_path, capture_output=True
        )
        assert ended.returncode == 0, (line, ended.stderr)


def test_the_example_files_open(tmp_path):
    assert (
        len(formats.read(saved(tmp_path, "a.quatlab", blocks("formats.md", "json")[0])).scene.track)
        == 3
    )
    assert (
        len(
            files.read(saved(tmp_path, "a.quatlesson", blocks("writing-lessons.md", "json")[0]))[
                0
            ].steps
        )
        == 4
    )


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_files_and_headings(page):
    for target, heading in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text(page)):
        path = PAGES[page].parent / target
        assert path.exists(), target
        if heading:
            assert f"# {heading.replace('-', ' ')}\n" in path.read_text("utf-8").lower()


def test_every_public_name_flag_and_lesson_is_in_the_manual(quatlab):
    for name in (*qc.__all__, *qc.gl.__all__):
        assert name == "gl" or re.search(rf"`(gl\.)?{name}\b", text("quatcore.md")), name
    for command in ("keys", "sample", "check", "export", "fix", "render", "exercises", "convert"):
        for flag in set(re.findall(r"(?m)^  (--[a-z-]+)", quatlab(command, "--help")[1])):
            assert re.search(f"`{flag}[` ]", text("commands.md")), flag
    assert all(
        f"| `{name}` |" in text("lessons.md") + text("writing-lessons.md")
        for name in (*catalogue.NAMES, *EXHIBITS)
    )


def test_help_does_not_spell_out_numpys_types():
    """So every module with a public function keeps its annotations as text."""
    assert [name for name, f in FUNCTIONS.items() if "numpy." in str(inspect.signature(f))] == []
