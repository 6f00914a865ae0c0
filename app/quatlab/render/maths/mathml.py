"""LaTeX as checked MathML. The library itself would print a mistake, or pass over it."""

import re
import unicodedata
import xml.etree.ElementTree as ET
from functools import cache
from itertools import pairwise

from quatlab.errors import InputError

# The converter takes some characters for markup even in text, so they go through it disguised.
_DISGUISE = 0xF0000
_TEXT = re.compile(r"\\text\{((?:\\.|[^{}\\])*)\}")
_ENVIRONMENTS = ("aligned", "array", "cases", *(f"{kind}matrix" for kind in ("", *"bpvBV")))
# With this space, the stand-in for a missing glyph is as wide as a Chinese or Japanese letter.
_WIDENER = "\u2004"


def literal(words: str) -> str:
    """LaTeX that shows exactly these words, upright."""
    return rf"\text{{{_disguised(words)}}}"


def parse(latex: str) -> ET.Element:
    from ziamath.escapes import unescape
    from ziamath.tex import tex2mml

    # The converter would set an operator's name in italics.
    latex = re.sub(r"\\operatorname\b\*?", r"\\mathrm", _TEXT.sub(_text, latex))
    _check_brackets(latex)
    try:
        root = ET.fromstring(unescape(tex2mml(latex.replace("−", "-"))))
    except Exception:  # The converter has a class of error for each mistake, and no base class.
        raise InputError("this is not complete LaTeX") from None
    for element in root.iter():
        words = element.text or ""
        if command := re.search(r"\\[a-zA-Z]+", words):
            raise InputError(f"{command[0]} is not a known LaTeX command")
        if words:
            element.text = "".join(map(_plain, words))
        if element.tag.endswith("mtable") and "columnspacing" not in element.attrib:
            element.set("columnspacing", "0.5em")
        for before, after in pairwise(element):
            if after.text == "−" and _opens(before):
                after.set("lspace", "0")
                after.set("rspace", "0")
    return root


def _opens(element: ET.Element) -> bool:
    """Whether a minus after it is a sign, which the library would space as a subtraction."""
    words = element.text or ""
    return words in (*"(=,→←",) or (element.tag.endswith("mtext") and words[-1:] in " \xa0")


def _text(found: re.Match[str]) -> str:
    if command := re.search(r"\\[a-zA-Z]+", found[1]):
        raise InputError(rf"{command[0]} cannot stand inside \text")
    return literal(re.sub(r"\\(.)", r"\1", found[1]))


def _check_brackets(latex: str) -> None:
    depth = 0
    for token in re.findall(r"\\.|[{}]", latex):
        depth += (token == "{") - (token == "}")
        if depth < 0:
            break
    if depth:
        raise InputError("its braces { and } do not match")
    for name in re.findall(r"\\begin\{([^{}]*)\}", latex):
        if name not in _ENVIRONMENTS:
            raise InputError(f"{name} is not one of the environments {', '.join(_ENVIRONMENTS)}")
    if defining := re.search(r"\\(def|let|(re)?new[a-z]+|DeclareMathOperator)\b", latex):
        raise InputError(f"{defining[0]} is not a known LaTeX command")


def _disguised(words: str) -> str:
    return re.sub(r"[\\{}<>&$%#^_~|'\"\-\x00-\x1f]", _disguise, words)


def _disguise(found: re.Match[str]) -> str:
    return chr(_DISGUISE + max(ord(found[0]), ord(" ")))


@cache
def _plain(letter: str) -> str:
    if 0 <= ord(letter) - _DISGUISE < 128:
        # The library draws hyphens as a rule, which is right for a minus sign only.
        return chr(ord(letter) - _DISGUISE).replace("-", "\u2010")
    return letter + _WIDENER * (unicodedata.east_asian_width(letter) in "WF")
