"""Setting a formula, through ziamath. Lengths are in ems, with y running down."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import count
from typing import Any, NamedTuple

from quatlab.errors import InputError
from quatlab.render.maths import mathml
from quatlab.render.theme import Colour, Theme

_EM = 24
_DIGITS = "0123456789"
_BREAKS = frozenset("=+−≈→")
_INDENT, _LINE_GAP, _MARGIN = 0.8, 0.3, 0.08
# Lines are at least this tall, so that they do not bob as their numbers change.
_ASCENT, _DESCENT = 0.74, 0.24
_METHOD_INKS = {"orange": "euler", "pink": "lerp", "sky": "slerp", "teal": "squad"}
_METHOD_INKS |= {"violet": "spline", "yellow": "bezier"}


class Mark(NamedTuple):
    """A glyph of the font, or else a letter that the font lacks, or else a rule."""

    glyph: int
    letter: str
    x: float
    y: float
    size: float
    """A rule's width."""
    height: float
    """Only a rule has one."""
    ink: str


@dataclass(frozen=True, eq=False)
class Setting:
    """Marks in a box whose top left corner is at 0."""

    marks: tuple[Mark, ...]
    width: float
    height: float
    inks: tuple[str, ...]


class _Piece(NamedTuple):
    """A part of a formula at whose start a line may break."""

    marks: list[Mark]
    left: float
    right: float
    ascent: float
    descent: float


def inks(theme: Theme) -> dict[str, Colour]:
    """The colours that a formula may name: those of the pictures."""
    named = {name: theme.methods[method] for name, method in _METHOD_INKS.items()}
    named |= dict(zip(("red", "green", "blue"), theme.axes, strict=True))
    return named | theme.methods | {"grey": theme.quiet}


@lru_cache(maxsize=1024)
def typeset(latex: str, room: float = 1e6) -> Setting:
    """Broken into lines if it is wider than `room`. A mistake raises `InputError`."""
    lines: list[list[_Piece]] = []
    for piece in _pieces(latex):
        if not lines or piece.right - lines[-1][0].left + _INDENT * (len(lines) > 1) > room:
            lines.append([])
        lines[-1].append(piece)
    marks, width, y = list[Mark](), 0.0, -_LINE_GAP
    for number, line in enumerate(lines):
        x = _MARGIN + _INDENT * (number > 0) - line[0].left
        y += _LINE_GAP + max(_ASCENT, *(piece.ascent for piece in line))
        marks += (Mark(m[0], m[1], m.x + x, m.y + y, *m[4:]) for p in line for m in p.marks)
        width = max(width, line[-1].right + x + _MARGIN)
        y += max(_DESCENT, *(piece.descent for piece in line))
    return Setting(tuple(marks), width, max(y, 0), tuple(dict.fromkeys(m.ink for m in marks)))


def _pieces(latex: str) -> list[_Piece]:
    """All digits are equally wide, so one layout serves whatever they are.

    It is made with counting digits in their places, which shows whether they come out in order.
    """
    places = count()
    probe = re.sub("[0-9]", lambda _: _DIGITS[next(places) % 10], latex)
    if not _keeps_order(probe):
        return _laid_out(latex)
    digits, glyphs = iter(re.findall("[0-9]", latex)), _digit_glyphs()

    def filled(mark: Mark) -> Mark:
        if mark.letter not in glyphs:
            return mark
        digit = next(digits)
        return Mark(glyphs[digit], digit, *mark[2:])

    return [_Piece(list(map(filled, piece.marks)), *piece[1:]) for piece in _laid_out(probe)]


@lru_cache(maxsize=1024)
def _keeps_order(probe: str) -> bool:
    if re.search(r"\\(math(?!rm)|bold|bm|textb|texti)", probe):  # These have digits of their own.
        return False
    letters = (mark.letter for piece in _laid_out(probe) for mark in piece.marks)
    return [c for c in letters if c and c in _DIGITS] == re.findall("[0-9]", probe)


@cache
def _digit_glyphs() -> dict[str, int]:
    return {mark.letter: mark.glyph for mark in _laid_out(_DIGITS)[0].marks}


@lru_cache(maxsize=1024)
def _laid_out(latex: str) -> list[_Piece]:
    from ziamath.zmath import Math

    if not latex.strip():
        return [_Piece([], 0, 0, 0, 0)]
    tree, pieces, spaced = mathml.parse(latex), list[_Piece](), False
    try:
        top: Any = Math(tree, _EM).node
        while len(top.nodes) == 1 and top.nodes[0].mtag == "mrow" and top.nodexy[0] == (0, 0):
            top = top.nodes[0]
        for (x, y), node in zip(top.nodexy, top.nodes, strict=False):
            box, words = node.bbox, getattr(node, "string", "")
            extent = x + min(box.xmin, 0), x + box.xmax, box.ymax - y, y - box.ymin
            piece = _Piece(list(_marks(node, x, y)), *(length / _EM for length in extent))
            last = pieces[-1].marks[-1].letter if pieces and pieces[-1].marks else ""
            signed = words in ("+", "−") and last in ("", *"=(,→")
            if pieces and (signed or words not in _BREAKS) and not spaced:
                before = pieces.pop()
                heights = map(max, before[3:], piece[3:])
                piece = _Piece(before.marks + piece.marks, before.left, piece.right, *heights)
            pieces.append(piece)
            spaced = words == "\xa0" or (node.mtag == "mspace" and box.xmax > _EM / 2)
    except InputError:
        raise
    except Exception:  # The library meets what it cannot set with assertions and index errors.
        raise InputError("this LaTeX is incomplete, or cannot be set") from None
    return pieces


def _marks(node: Any, x: float, y: float) -> Iterator[Mark]:
    from ziamath import drawable

    if getattr(node, "phantom", False):
        return
    ink = "" if node.style.mathcolor in (None, "black") else node.style.mathcolor

    def rule(left: float, top: float, width: float, height: float) -> Mark:
        return Mark(0, "", left / _EM, top / _EM, width / _EM, height / _EM, ink)

    if isinstance(node, drawable.Glyph):
        glyph: Any = node.glyph
        assembled = hasattr(glyph, "offsets")  # A tall bracket is made of several.
        for part, offset in (
            zip(glyph.glyphs, glyph.offsets, strict=True) if assembled else [(glyph, 0)]
        ):
            shift = node.funit_to_points(offset)
            at = (x, y - shift) if getattr(glyph, "vert", True) else (x + shift, y)
            yield Mark(part.index, node.char, at[0] / _EM, at[1] / _EM, node.size / _EM, 0, ink)
    elif isinstance(node, drawable.HLine):
        yield rule(x, y, node.length, node.lw)
    elif isinstance(node, drawable.VLine):
        yield rule(x - node.lw / 2, y, node.lw, node.height)
    elif isinstance(node, drawable.Box):
        top = y - node.height
        yield from (rule(x, level, node.width, node.lw) for level in (top, y - node.lw))
        yield from (rule(side, top, node.lw, node.height) for side in (x, x + node.width - node.lw))
    elif isinstance(node, drawable.Diagonal | drawable.Ellipse):
        raise InputError("slanted and round enclosures cannot be drawn")
    else:
        for (right, down), part in zip(node.nodexy, node.nodes, strict=False):
            yield from _marks(part, x + right, y + down)
