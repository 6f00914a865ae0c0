"""Quatlab from Python: `show`, `draw`, `animate` and `load`.

These and the command line are its public surface; the modules are private. Importing it loads no
Qt. Whatever needs Qt runs in a process of its own, and so leaves the caller's as it was.

>>> import quatcore as qc, quatlab
>>> picture = quatlab.draw([0, 1, 2], qc.random(3, rng=1), methods=["slerp", "squad"])
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from quatlab.api import animate, draw, load, show

__all__ = ["animate", "draw", "load", "show"]
__version__ = "1.1.0"


def __getattr__(name: str) -> object:
    """They load when they are first used, so that a command does not wait for them."""
    if name not in __all__:
        raise AttributeError(f"module 'quatlab' has no attribute {name!r}")
    from importlib import import_module

    return getattr(import_module("quatlab.api"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
