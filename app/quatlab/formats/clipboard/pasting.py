"""Rotations as people copy them: from code, printouts, spreadsheets and papers."""

import math
import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from quatlab.arrays import FloatArray
from quatlab.document.programs import Program
from quatlab.document.turn import Turn
from quatlab.errors import InputError
from quatlab.formats.clipboard import constructors, expressions
from quatlab.formats.common.reading import counted, quoted

_LONGEST = 5000
_UNSIGNED = r"(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?"
_NUMBER = re.compile(rf"([+-]?)({_UNSIGNED})?f?(\*?pi)?(?:/({_UNSIGNED}))?", re.ASCII)
_TERM = re.compile(rf"([+-])({_UNSIGNED})?\*?([ijk]?)", re.ASCII)
_LABEL = re.compile(r"""["']?\b(\w+)["']?\s*[=:]""")
_CALL = re.compile(r"\b[a-z_][\w.:]*(?=\s*[({])")
_UNIT_WORDS = r"°|(?<![a-z])(deg(rees?)?|rad(ians?)?)\b(?!\s*\()"
_UNITS = {
    "deg": r"°|(?<![a-z])deg(rees?)?\b|rad(2|to)deg",
    "rad": r"(?<![a-z])rad(ians?)?\b|deg(2|to)rad",
}
_NOISE = (r",?\s*dtype\s*=\s*[\w.]+", r"\\(begin|end)\{\w+\}|\\mathbf|\\[,;! ]", r"^\s*[qrm]\s*=")


@dataclass(frozen=True)
class Numbers:
    """Numbers from a text, with whatever it says about their meaning."""

    values: FloatArray
    order: str | None = None
    """ "wxyz", if the text shows that they are a quaternion. They are then in that order."""
    unit: str | None = None
    """ "deg" or "rad", if the text has it."""
    labels: tuple[str, ...] = ()
    """The names that the text gives its numbers, in lower case."""
    code: tuple[Program, Turn] | None = None
    """The program that the text is from, and the turn that it makes there."""
    ignored: str = ""
    """The name of an unknown function round the numbers."""


def parse(text: str, counts: Collection[int]) -> Numbers:
    """The numbers in `text`, of which there must be one of `counts`. Code counts as four."""
    if len(text) > _LONGEST:
        raise InputError("That is too much text to be one rotation.")
    # A browser's console prints an array's length before it.
    text = re.sub(r"^\s*(Array)?\(\d+\)\s*(?=\[)", "", text.replace("−", "-").replace("π", "pi"))
    if code := constructors.read(text):
        if 4 not in counts:
            raise InputError("That is a whole rotation.")
        return Numbers(code[1].q, "wxyz", code=code)
    source, text = text, re.sub(expressions.COMMENTS, "", text.lower())
    unit = _unit(text)
    if re.search(r"pi\b|pi_|sqrt|sin\(|cos\(|rad|deg", text):
        with suppress(InputError, TypeError):
            values = expressions.flat([expressions.evaluate(source)])
            if len(values) in counts:
                return Numbers(values, unit=unit)
    text = re.sub(_UNIT_WORDS, " ", re.sub(f"_({_UNIT_WORDS})", "", text))  # `yaw_deg` is a label.
    for pattern in _NOISE:
        text = re.sub(pattern, "", text)
    ignored = _unknown_function(text, counts)
    text = re.sub(r"\bnew\s|<[a-z]+\b|[${}]|;\s*$", "", _CALL.sub("", text))

    hamilton = _hamilton(text) if 4 in counts else None
    if hamilton is not None:
        return Numbers(hamilton, "wxyz", ignored=ignored)
    names = tuple(_LABEL.findall(text))
    labels = "".join(name[-1] for name in names)
    values = _values(re.sub(r"""[\[\]()<>|&\\"']""", " ", _LABEL.sub(" ", text)), counts)
    if sorted(labels) == list("wxyz") and len(values) == 4:
        return Numbers(values[[labels.index(part) for part in "wxyz"]], "wxyz", ignored=ignored)
    return Numbers(values, None, unit, names, ignored=ignored)


def _unit(text: str) -> str | None:
    stated = [unit for unit, pattern in _UNITS.items() if re.search(pattern, text)]
    if len(stated) > 1:
        raise InputError("That has both degrees and radians. Use one unit.")
    # A multiple of π is in radians. Dividing by π is how they are made into degrees.
    multiple = re.search(r"(?<![a-z])pi(?![a-z])", re.sub(r"/[\s(]*[\w.]*pi", "", text))
    return stated[0] if stated else "rad" if multiple else None


def _unknown_function(text: str, counts: Collection[int]) -> str:
    """One that holds all the numbers may be only a type's name. Any other would change them."""
    holders = {f"(?i:{expressions.CONTAINERS}|matrix)": True}
    calls = [call for call in _CALL.finditer(text) if not expressions.named(holders, call[0])]
    if calls:
        round_all = re.fullmatch(r"\s*[({\[]+[^(){}]*[)}\]]+[\s;>]*", text[calls[0].end() :])
        if len(calls) > 1 or max(counts) == 1 or not round_all or "," in text[: calls[0].start()]:
            expressions.unknown(calls[-1][0])
    return calls[0][0] if calls else ""


def _hamilton(text: str) -> FloatArray | None:
    """The quaternion in a sum such as `0.7 + 0.7i`."""
    if re.search(r"[\dijk]\s+[\d.]", text):
        return None
    packed = re.sub(r"[\s()]", "", text).replace(",", ".")
    packed = packed if packed.startswith(("+", "-")) else "+" + packed
    terms = list(_TERM.finditer(packed))
    units = [term[3] for term in terms]
    whole = "".join(term[0] for term in terms) == packed and all(t[2] or t[3] for t in terms)
    if not whole or not any(units) or len(set(units)) < len(units):
        return None
    q = np.zeros(4)
    for term in terms:
        q[" ijk".index(term[3] or " ")] = _number(term[1] + (term[2] or "1"))
    return q


def _values(text: str, counts: Collection[int]) -> FloatArray:
    """Commas separate, or are decimal points: whichever gives a fitting count."""
    text = re.sub(r"\s*([*/])\s*", r"\1", text)
    readings = [re.findall(r"[^\s,;]+", text)]
    spaced = [word.strip(",") for word in re.findall(r"[^\s;]+", text) if word.strip(",")]
    if "." not in text and all(word.count(",") <= 1 for word in spaced) and spaced != readings[0]:
        decimal = [word.replace(",", ".") for word in spaced]
        readings = [decimal] if ";" in text.strip("; \n") else [decimal, *readings]
    numbers = [[_number(word) for word in words] for words in readings]
    fitting = [found for found in numbers if len(found) in counts]
    if len(fitting) > 1:
        raise InputError("The commas could be decimal points or separators. Use points.")
    if not fitting:
        *others, last = map(str, sorted(counts))
        wanted = f"{', '.join(others)} or {last}" if others else last
        raise InputError(f"Found {counted(len(numbers[-1]), 'number')}, but this takes {wanted}.")
    return np.array(fitting[0])


def _number(word: str) -> float:
    found = _NUMBER.fullmatch(word)
    if not found or not (found[2] or found[3]) or float(found[4] or 1) == 0:
        raise InputError(f"{quoted(word)} is not a number.")
    factor = math.pi if found[3] else 1
    value = float(found[1] + (found[2] or "1")) * factor / float(found[4] or 1)
    if not abs(value) < expressions.LARGEST:
        raise InputError(f"{quoted(word)} is too large.")
    return value
