"""Reading JSON without trusting it: every value is checked, and an error names its place."""

import json
import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NoReturn, TypeVar

from quatlab.errors import InputError
from quatlab.formats.common.reading import quoted

T = TypeVar("T")
_NEEDED: Any = object()


@dataclass(frozen=True)
class Node:
    """A value in a JSON document. One that is absent or null reads as the `default` given."""

    value: Any
    place: str = ""

    @classmethod
    def parse(cls, text: str) -> "Node":
        try:
            return cls(json.loads(text))
        except json.JSONDecodeError as error:
            cause = "the file is empty" if not text.strip() else f"this is not JSON: {error.msg}"
            cause += ". Write each backslash twice" * error.msg.endswith("escape")
            raise InputError(f"line {error.lineno}, column {error.colno}: {cause}") from None
        except RecursionError:
            raise InputError("the JSON is nested too deeply") from None
        except ValueError:
            raise InputError("the JSON holds a number that is too long") from None

    def __bool__(self) -> bool:
        return self.value is not None

    def __getitem__(self, name: str) -> "Node":
        if self and not isinstance(self.value, dict):
            self._expected("an object")
        return Node(self.value.get(name) if self else None, f"{self.place}.{name}".lstrip("."))

    def refuse(self, cause: str) -> NoReturn:
        raise InputError(f"{self.place or 'the file'} {cause}")

    def only(self, *names: str) -> "Node":
        """Refuse any other member, so that a misspelt one is not passed over in silence."""
        if not isinstance(self.value, dict):
            self._expected("an object")
        for name in self.value:
            if name not in names:
                self.refuse(f"has an unknown entry {quoted(name)}. It may have {', '.join(names)}")
        return self

    def items(self) -> list["Node"]:
        """The entries of a list; none if it is absent."""
        if self and not isinstance(self.value, list):
            self._expected("a list")
        return [Node(item, f"{self.place}[{i}]") for i, item in enumerate(self.value or [])]

    def at(self, index: "Node") -> "Node":
        """The entry of this list that `index` refers to."""
        number = index.whole()
        if not isinstance(self.value, list) or number >= len(self.value):
            index.refuse(f"refers to {self.place}[{number}], which does not exist")
        return Node(self.value[number], f"{self.place}[{number}]")

    def text(self, default: str = _NEEDED) -> str:
        if not self and default is not _NEEDED:
            return default
        if not isinstance(self.value, str):
            self._expected("text")
        return self.value.encode(errors="replace").decode()  # Half a surrogate pair is no text.

    def choice(self, choices: Collection[str], default: str = _NEEDED) -> str:
        if self.text(default) not in choices and self:
            self._expected(f"one of {', '.join(choices)}")
        return self.text(default)

    def flag(self, default: bool = False) -> bool:
        if self and not isinstance(self.value, bool):
            self._expected("true or false")
        return bool(self.value) if self else default

    def number(self, default: float = _NEEDED, low: float = -1e15, high: float = 1e15) -> float:
        if not self and default is not _NEEDED:
            return default
        if type(self.value) not in (int, float) or not low <= self.value <= high:
            self._expected(
                "a finite number" if low == -high <= -1e15 else f"a number from {low:g} to {high:g}"
            )
        return float(self.value)

    def whole(self, default: int = _NEEDED) -> int:
        number = self.number(default, 0)
        if number != math.floor(number):
            self._expected("a whole number")
        return int(number)

    def numbers(self, count: int, largest: float = 1e15) -> list[float]:
        if not isinstance(self.value, list) or len(self.value) != count:
            self._expected(f"a list of {count} numbers")
        if all(type(v) is float and -largest < v < largest for v in self.value):
            return self.value
        return [item.number(low=-largest, high=largest) for item in self.items()]

    def _expected(self, what: str) -> NoReturn:
        if not self:
            self.refuse(f"is missing: it must be {what}")
        kind = {"dict": "an object", "list": "this list"}.get(type(self.value).__name__)
        self.refuse(f"must be {what}, not {kind or quoted(str(self.value))}")
