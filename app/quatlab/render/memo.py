"""Keeping what one frame built for the next."""

from collections.abc import Callable, Hashable
from typing import Any, ParamSpec, TypeVar, cast

P = ParamSpec("P")
T = TypeVar("T")


class Memo:
    """Remembers results for as long as every frame asks for them, so it cannot grow."""

    def __init__(self) -> None:
        self._previous: dict[Hashable, Any] = {}
        self._current: dict[Hashable, Any] = {}

    def get(self, key: Hashable, build: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """What `build` gives, which must depend on nothing but `key`."""
        key = build, key
        if key not in self._current:
            known = key in self._previous
            self._current[key] = self._previous[key] if known else build(*args, **kwargs)
        return cast(T, self._current[key])

    def sweep(self) -> None:
        """End a frame, forgetting whatever it did not ask for."""
        self._previous, self._current = self._current, {}
