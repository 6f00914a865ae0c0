"""The course's terms, and where a text uses them."""

import json
import re
from dataclasses import dataclass
from functools import cache, lru_cache

from quatlab.lessons import catalogue


@dataclass(frozen=True)
class Term:
    """A word of the course."""

    name: str
    pattern: str
    """Its forms, as a regular expression."""
    lesson: str
    step: int
    """The one that introduces it, from 1."""
    meaning: str


@cache
def terms() -> dict[str, Term]:
    return {row["name"]: Term(**row) for row in json.loads(catalogue.asset("glossary.json"))}


@lru_cache(maxsize=256)
def uses(words: str) -> list[tuple[int, int, Term]]:
    """The start and end of each term's first use. Of two that overlap, the longer counts."""
    found = [(m.start(), m.end(), t) for t, form in _forms() for m in form.finditer(words)]
    first, reached = dict[str, tuple[int, int, Term]](), 0
    for start, end, term in sorted(found, key=lambda use: (use[0], -use[1])):
        if start >= reached:
            first.setdefault(term.name, (start, end, term))
            reached = end
    return list(first.values())


@cache
def _forms() -> list[tuple[Term, re.Pattern[str]]]:
    return [(t, re.compile(rf"\b(?:{t.pattern})\b", re.IGNORECASE)) for t in terms().values()]
