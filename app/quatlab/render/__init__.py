"""Drawing. A view describes a `Picture`, and `gpu` draws it into any framebuffer."""

from quatlab.render.camera import Camera
from quatlab.render.layout import GAP
from quatlab.render.memo import Memo
from quatlab.render.picture import Box, Formula, Pane, Picture, Rect, Solid, Strokes, Text
from quatlab.render.theme import Colour, Theme
