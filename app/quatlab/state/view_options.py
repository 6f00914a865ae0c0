"""How the scene is looked at."""

from collections.abc import Hashable

from quatlab.document import METHODS, SOURCE, Scene
from quatlab.render import Camera
from quatlab.render.theme import DARK
from quatlab.state.observe import LessonLayer, Signal, Value
from quatlab.views import CompareOptions, Tool
from quatlab.views.shot import CharacterOptions, SpaceOptions


class ViewOptions(Signal):
    """Signals after any change that the viewport shows."""

    def __init__(self, layer: LessonLayer) -> None:
        self.camera, self.tool = layer.value(Camera()), layer.value(Tool.ORBIT)
        self.compare, self.space = layer.value(CompareOptions()), layer.value(SpaceOptions())
        self.character, self.show_axis = layer.value(CharacterOptions()), layer.value(False)
        self.lock_map = layer.value(False)
        self.hovered: Value[Hashable] = Value(None)
        """The name of the handle under the cursor."""
        self.theme, self.text_scale, self.presenting = Value(DARK), Value(1.0), Value(False)
        super().__init__(*vars(self).values())
        self.plot = layer.value("speed")

    def suit(self, scene: Scene) -> None:
        """Show a pane for the source method if, and only if, `scene` has one."""
        options = self.compare.value
        if scene.source:
            self.compare.set(options if SOURCE in options.methods else options.showing(SOURCE, 0))
        elif SOURCE in options.methods:
            spare = next(name for name in METHODS if name not in options.methods)
            self.compare.set(options.showing(spare, options.methods.index(SOURCE)))
