"""Rotations as people copy them: from code, printouts, spreadsheets and papers."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from quatlab.arrays import FloatArray
from quatlab.errors import InputError
from quatlab.formats.reading import counted, quoted

_LONGEST = 5000
_LARGEST = 1e12
_UNSIGNED = r"(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?"
_NUMBER = re.compile(rf"([+-]?)({_UNSIGNED})?f?(\*?pi)?(?:/({_UNSIGNED}))?", re.ASCII)
_TERM = re.compile(rf"([+-])({_UNSIGNED})?\*?([ijk]?)", re.ASCII)
_LABEL = re.compile(r"""["']?\b(\w+)["']?\s*[=:]""")
# Code that names its own order of components.
_STATED_ORDERS = (
    (r"scalar_first\s*=\s*true|glm::|mathutils|\bquaternion\(\(", "wxyz"),
    (r"from_quat|three\.", "xyzw"),
    (r"new quaternion\(.*\df\b", "unity"),
)
_NOISE = (
    r"//[^\n]*|#[^\n]*",
    r",?\s*(dtype|scalar_first)\s*=\s*[\w.]+",
    r"\\(begin|end)\{\w+\}|\\mathbf|\\[,;! ]",
    r"\bnew\s|\b[a-z_][\w.:]*(?=\s*[({])|<[a-z]+\b|[${}]",
    r"^\s*[qrm]\s*=",
)


@dataclass(frozen=True)
class Numbers:
    values: FloatArray
    order: str | None = None
    """For four numbers that say so themselves: "wxyz", "xyzw" or "unity"."""
    unit: str | None = None
    """ "deg" or "rad", if the text has it."""
    labels: tuple[str, ...] = ()
    """The names that the text gives its numbers, in lower case."""


def parse(text: str, counts: Collection[int]) -> Numbers:
    """The numbers in `text`, of which there must be one of `counts`."""
    if len(text) > _LONGEST:
        raise InputError("That is too much text to be one rotation.")
    text = text.lower().replace("−", "-").replace("π", "pi")
    order = next((order for pattern, order in _STATED_ORDERS if re.search(pattern, text)), None)
    units = r"°|(?<![a-z])(deg(rees?)?|rad(ians?)?)\b"
    stated = re.search(units, text)
    unit = None if not stated else "rad" if stated[0].startswith("r") else "deg"
    text = re.sub(units, " ", re.sub(f"_({units})", "", text))  # `yaw_deg` stays one label.
    for pattern in _NOISE:
        text = re.sub(pattern, "", text)

    hamilton = _hamilton(text) if 4 in counts else None
    if hamilton is not None:
        return Numbers(hamilton, "wxyz")
    names = tuple(_LABEL.findall(text))
    labels = "".join(name[-1] for name in names)
    values = _values(re.sub(r"""[\[\]()<>|&\\"']""", " ", _LABEL.sub(" ", text)), counts)
    if sorted(labels) == list("wxyz") and len(values) == 4:
        return Numbers(values[[labels.index(part) for part in "wxyz"]], "wxyz")
    return Numbers(values, order if len(values) == 4 else None, unit, names)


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
    value = (
        float(found[1] + (found[2] or "1")) * (math.pi if found[3] else 1) / float(found[4] or 1)
    )
    if not abs(value) < _LARGEST:
        raise InputError(f"{quoted(word)} is too large.")
    return value
