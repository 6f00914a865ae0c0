"""The built-in models, all generated in code."""

from collections.abc import Callable
from functools import cache

from quatlab.document.axes import Axes
from quatlab.render.models.airplane import airplane
from quatlab.render.models.model import Model
from quatlab.render.models.reference import cube, tripod
from quatlab.render.models.teapot import teapot

__all__ = ["MODELS", "Model", "built_in"]

MODELS: dict[str, Callable[[Axes], Model]] = {
    "airplane": airplane,
    "teapot": teapot,
    "cube": cube,
    "tripod": tripod,
}


@cache
def built_in(name: str, axes: Axes) -> Model:
    return MODELS[name](axes)
