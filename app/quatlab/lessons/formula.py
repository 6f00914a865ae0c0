"""Numbers as plain text, which suits prose, and plain text as LaTeX.

The plain notation is also that of the formulas in version 1 lessons: see docs/lessons.md.
"""

import re
from collections.abc import Mapping
from functools import lru_cache
from string import Template

import numpy as np
from numpy.typing import ArrayLike

from quatlab.render.maths.mathml import literal
from quatlab.render.scales import power_of_ten

_NAME = r"\$(?:[A-Za-z_]\w*|\{[A-Za-z_]\w*\})"
_PIECES = re.compile(
    rf'\$\$|(?a:({_NAME}))|"([^"]*)"|([_^])\{{([^{{}}]*)\}}|([^\W\d_²³]+)|( +)|.', re.DOTALL
)
_MATRIX = re.compile(r"\[([^\[\]]*;[^\[\]]*)\]")
_FIGURE_SPACE = "\u2007"
_OPERATORS = {"−": "-", "×": r"\times ", "·": r"\cdot ", "→": r"\to ", "←": r"\leftarrow "}
_OPERATORS |= {"≈": r"\approx "} | {sign: sign for sign in "=+-"}
_SYMBOLS = _OPERATORS | {_FIGURE_SPACE: r"\phantom{-}"} | {c: c for c in "0123456789.(),/"}


@lru_cache(maxsize=1024)
def latex(plain: str) -> str:
    """Any text at all can be set. A `$name` stays, for `filled`."""
    parts = _MATRIX.split(plain)
    return "".join(_matrix(part) if i % 2 else _inline(part) for i, part in enumerate(parts))


def filled(line: str, numbers: Mapping[str, str]) -> str:
    """A line of LaTeX with its live numbers."""
    template = Template(line)
    return template.safe_substitute(
        {n: f" {latex(numbers[n])}" for n in template.get_identifiers()}
    )


def _inline(text: str) -> str:
    parts, scripts = list[str](), "_^"
    for found in _PIECES.finditer(text):
        name, quotation, script, inner, word, gap = found.groups()
        before, after = text[: found.start()][-2:], text[found.end() :][:1]
        if script:  # A letter has room for one of each.
            parts.append("{}" * (script in scripts) + f"{script}{{{_inline(inner)}}}")
            scripts = script if script in scripts else scripts + script
            continue
        scripts = "_^" if gap or name else ""
        if name:
            parts.append(f"${{{name.strip('${}')}}}")
        elif quotation is not None:
            halves = enumerate(re.split(f"(?a:({_NAME}))", quotation.replace("$$", "\0")))
            parts += (_inline(p) if i % 2 else _words(p.replace("\0", "$")) for i, p in halves)
        elif word and len(word) == 1 and word < "ϊ" and before != "°/":
            parts.append(f"{word} ")
        elif gap:
            beside = before[-1:] in (*_OPERATORS, ",") or after in _OPERATORS
            parts.append(r"\quad " if len(gap) > 1 else "" if beside else r"\ ")
        elif found[0] == "," and before[-1:].isdigit() and after.isdigit():
            parts.append(literal(","))
        else:
            parts.append(_SYMBOLS.get(found[0]) or _words(found[0].replace("$$", "$")))
    return "".join(parts)


def _words(text: str) -> str:
    return literal(text) if text else "{}"


def _matrix(text: str) -> str:
    rows = ([_inline(c.strip(" ")) or "{}" for c in row.split(",")] for row in text.split(";"))
    cells = r" \\ ".join(map(" & ".join, rows))
    return rf"\begin{{bmatrix}} {cells} \end{{bmatrix}}"


def fixed(value: ArrayLike, decimals: int = 2) -> str:
    return f"{float(np.asarray(value)):z.{decimals}f}".replace("-", "−")


def degrees(value: ArrayLike, decimals: int = 0) -> str:
    return fixed(value, decimals) + "°"


def vector(values: ArrayLike, decimals: int = 2) -> str:
    return f"({', '.join(fixed(v, decimals) for v in np.asarray(values))})"


def quaternion(q: ArrayLike, decimals: int = 2, short: bool = False) -> str:
    """As a sum. `short` leaves out the terms that are zero."""
    terms = [
        f"{'−' if round(v, decimals) < 0 else '+'} {abs(v):.{decimals}f}{unit}"
        for v, unit in zip(np.asarray(q).tolist(), ("", *"ijk"), strict=True)
        if not short or round(v, decimals)
    ]
    return re.sub(r"^\+ |(?<=^−) ", "", " ".join(terms)) or "0"


def cell(value: ArrayLike, decimals: int = 2) -> str:
    """As wide with a sign as without."""
    return fixed(value, decimals).rjust(decimals + 2 + bool(decimals), _FIGURE_SPACE)


def matrix(m: ArrayLike, decimals: int = 2) -> str:
    return f"[{';'.join(','.join(cell(v, decimals) for v in row) for row in np.asarray(m))}]"


def complex_number(z: complex, decimals: int = 2) -> str:
    return quaternion([z.real, z.imag, 0, 0], decimals).rsplit(" ", 4)[0]


def scientific(value: float) -> str:
    mantissa, exponent = f"{value:.1e}".split("e")
    return f"{mantissa} × {power_of_ten(int(exponent))}" if 0 < abs(value) < 0.01 else fixed(value)
