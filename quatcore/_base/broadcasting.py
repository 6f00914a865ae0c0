"""Naming the arguments whose shapes do not go together."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from quatcore._base.foreign import foreign

F = TypeVar("F", bound=Callable[..., Any])


def broadcasting(*names: str) -> Callable[[F], F]:
    """For a function whose arguments `names` broadcast.

    Shapes are looked at only after a failure, so a sound call pays nothing.
    """

    def decorate(function: F) -> F:
        @functools.wraps(function)
        def named(*args: Any, **kwargs: Any) -> Any:
            try:
                return function(*args, **kwargs)
            except ValueError as error:
                if "broadcast" not in str(error):
                    raise
                given = inspect.signature(function).bind(*args, **kwargs).arguments
                shapes = [
                    f"{name} of shape {np.shape(given[name] if own is None else own)}"
                    for name in names
                    if given.get(name) is not None
                    for own in [foreign(given[name])]
                ]
                raise ValueError(
                    f"{' and '.join(shapes)} do not match: their leading axes must broadcast"
                ) from None

        return cast(F, named)

    return decorate
