"""What the colours of bones say: side, trouble, and which joint is in hand."""

import numpy as np

from quatlab.arrays import FloatArray
from quatlab.render import Colour, Theme
from quatlab.render.theme import mix, rgb
from quatlab.views.character.bones import Bones

# For the middle, the left and the right. They differ in lightness, which any eye can tell.
_SIDES = {"dark": ("#b4bac4", "#fbf3df", "#6c82a6"), "light": ("#9aa1ad", "#e6d9b8", "#4c6288")}
_SHADES = np.array([0.85, 1, 0.62])
_TROUBLE = "#ff2d3d"
# Trouble up to the first figure is the ordinary run of a recording, and does not show.
_TROUBLE_RANGE = (0.15, 0.8)


def side_colour(side: int, theme: Theme) -> Colour:
    """For a letter."""
    return mix(_SIDES[theme.name][side], theme.text, 0.35)


def shadow_colour(theme: Theme) -> Colour:
    return mix(theme.pane, "#000000", 0.42 if theme.name == "dark" else 0.1)


def tints(
    bones: Bones,
    theme: Theme,
    trouble: tuple[float, ...],
    accent: Colour,
    joint: int | None,
    hovered: int | None,
) -> FloatArray:
    """For each part. The `joint` in hand takes the `accent`; with none, all parts do."""
    sides = bones.sides[bones.nodes]
    if joint is None:
        colours = _SHADES[sides, None] * rgb(accent)
    else:
        colours = np.array([rgb(colour) for colour in _SIDES[theme.name]])[sides]
        if len(trouble) == len(bones.sides):
            shares = np.interp(np.array(trouble)[bones.nodes], _TROUBLE_RANGE, (0, 1))
            colours += shares[:, None] * (rgb(_TROUBLE) - colours)
        colours[bones.nodes == joint] = rgb(accent)
    colours[bones.nodes == hovered] = rgb(theme.accent)
    return np.column_stack([colours, np.ones(len(colours))])
