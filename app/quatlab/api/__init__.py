"""The functions that `quatlab` offers to Python."""

from quatlab.api.loading import load
from quatlab.api.pictures import animate, draw
from quatlab.api.window import show

__all__ = ["animate", "draw", "load", "show"]
