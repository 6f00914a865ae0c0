"""Naming the arguments whose shapes do not go together."""

import functools
import inspect
from collections.abc import Callable
from typing import ParamSpec, TypeVar

import numpy as np

from quatcore._base.foreign import foreign

P = ParamSpec("P")
T = TypeVar("T")


def broadcasting(*names: str) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """For a function whose arguments `names` broadcast.

    Shapes are looked at only after a failure, so a sound call pays nothing.
    """

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @functools.wraps(function)
        def named(*args: P.args, **kwargs: P.kwargs) -> T:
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

        return named

    return decorate
