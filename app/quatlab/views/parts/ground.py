"""The grid under a model."""

from functools import lru_cache

import numpy as np

from quatlab.document import Axes
from quatlab.render import Theme, polylines

_RADIUS, _SPACING = 1.7, 0.4


@lru_cache(maxsize=8)
def ground(
    axes: Axes, theme: Theme, depth: float, centre: tuple[float, ...] = (0, 0)
) -> polylines.Polylines:
    """It fades towards its rim. Its lines stay put as its `centre`, forward and left, moves."""
    middle = np.array(centre)
    across = np.arange(-4, 6) * _SPACING - middle[:, None] % _SPACING
    across = across.clip(-_RADIUS, _RADIUS)[..., None] + np.zeros(5)
    along = np.linspace(-1, 1, 5) * np.sqrt(_RADIUS**2 - across**2)
    level = np.full_like(along[0], -depth)
    lines = np.concatenate(
        [np.stack([across[0], along[0], level], -1), np.stack([along[1], across[1], level], -1)]
    )
    fade = 1 - (lines[..., 0] ** 2 + lines[..., 1] ** 2) / _RADIUS**2
    lines[..., :2] += middle
    return polylines.polyline(lines @ axes.basis.T, theme.line, 1, np.clip(1.1 * fade, 0, 1))
