"""Everything that decides what a view shows."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Protocol

from quatlab.arrays import BoolArray, FloatArray
from quatlab.document import EulerOrder, Pose, Scene, Track
from quatlab.document.methods import CLASSIC_FOUR, MOST_PANES
from quatlab.render import Camera, Picture, Rect, Theme, layout
from quatlab.render.models import Model, model_for
from quatlab.render.theme import DARK
from quatlab.views.bone_lines import BoneLines
from quatlab.views.grips import Grip
from quatlab.views.handles import Handle
from quatlab.views.key_handles import KeyDots, TangentHandle

Size = tuple[float, float]


class Tool(Enum):
    """What a drag on the model does."""

    ORBIT = "Orbit the camera"
    ARCBALL = "Pose: arcball"
    GIMBAL = "Pose: gimbal rings"
    LOCAL = "Pose: local rings"
    WORLD = "Pose: world rings"


@dataclass(frozen=True)
class CompareOptions:
    """Which methods have panes, and what is drawn in them."""

    methods: tuple[str, ...] = CLASSIC_FOUR
    overlay: bool = False
    trails: bool = True
    ghosts: bool = False
    rings: bool = False
    enlarged: str | None = None
    """The method whose pane fills the view."""
    dots: int | None = None
    """About how many a trail has, if not the usual number."""

    @property
    def groups(self) -> list[tuple[str, ...]]:
        """The methods in each pane."""
        if self.overlay:
            return [self.methods]
        return [(self.enlarged,)] if self.enlarged else [(method,) for method in self.methods]

    @property
    def shown(self) -> list[str]:
        return [method for group in self.groups for method in group]

    def showing(self, method: str, place: int | None) -> "CompareOptions":
        """With `method` in the pane at `place`, or in a new one. It swaps if already shown."""
        methods = list(self.methods)
        if place is None:
            methods += [] if method in methods else [method]
        else:
            methods = [methods[place] if other == method else other for other in methods]
            methods[place] = method
        return replace(
            self, methods=tuple(methods[-MOST_PANES:]), enlarged=self.enlarged and method
        )

    def without(self, method: str) -> "CompareOptions":
        methods = tuple(other for other in self.methods if other != method)
        return replace(self, methods=methods or self.methods, enlarged=None)

    def rects(self, width: float, height: float) -> list[Rect]:
        return layout.tile(Rect(0, 0, width, height), len(self.groups), layout.HEADING_HEIGHT / 2)


PROJECTIONS = {
    "vector": "Vector part",
    "rotvec": "Rotation vector",
    "stereographic": "Stereographic",
}


@dataclass(frozen=True)
class SpaceOptions:
    """How the ball of rotations is drawn."""

    projection: str = "rotvec"
    both_signs: bool = False


class Framing(Enum):
    """How the camera deals with a character that travels."""

    FOLLOW = "Follow the character"
    IN_PLACE = "Hold the character in place"
    WHOLE = "Show the whole path"
    JOINT = "Close in on this joint"


@dataclass(frozen=True)
class CharacterOptions:
    """How a scene of many joints is drawn."""

    alone: bool = False
    """Whether only the joint in hand is shown, as the scene's model."""
    framing: Framing = Framing.FOLLOW
    skeleton: bool = True
    """Whether the bones are drawn over a character that has meshes."""
    tinted: bool = True
    """Whether the bones show their `Shot.trouble`."""


@dataclass(frozen=True)
class Shot:
    """A scene at one moment, and how it is being looked at."""

    scene: Scene
    time: float
    theme: Theme = DARK
    camera: Camera = field(default_factory=Camera)
    compare: CompareOptions = field(default_factory=CompareOptions)
    method: str = "euler"
    """The working method: the one that is posed, and that a view of one pose follows."""
    held: Pose | None = None
    """A pose set by hand, which takes the timeline's place."""
    euler: EulerOrder | None = None
    """The order of the gimbal, if it is not the track's."""
    commanded: FloatArray | None = None
    """The rotation that the controls ask for, while the gimbal's motors lag behind it."""
    lit_rings: tuple[int, ...] = ()
    """The angles whose rings a demonstration is moving."""
    narration: str = ""
    asking: bool = False
    """Whether a lesson waits for a prediction, which no reading or remark may give away."""
    tool: Tool = Tool.ORBIT
    hovered: Hashable = None
    """The name of the handle under the cursor."""
    show_axis: bool = False
    lock_map: bool = False
    """Whether the gimbal has the sphere of its nose's directions beside it."""
    radians: bool = False
    space: SpaceOptions = field(default_factory=SpaceOptions)
    interactive: bool = False
    """Whether it is in the window, where things can be clicked."""
    dragging: bool = False
    """Whether an edit is under the hand, so that each frame has another track."""
    pace: float = 0
    """The playback speed, while the window plays."""
    selected: BoolArray | None = field(default=None, compare=False)
    """Which keys are selected in the window."""
    counted_fps: float | None = None
    """The frame rate, if times are counted in frames."""
    character: CharacterOptions = field(default_factory=CharacterOptions)
    trouble: tuple[float, ...] = ()
    """For each node, from 0 for none to 1 for the worst. Empty until it is known."""

    @property
    def shows_character(self) -> bool:
        return self.scene.is_character and not self.character.alone

    @property
    def track(self) -> Track:
        """The track in hand. Views and plots ask for it here, and never of the scene."""
        return self.scene.track

    @property
    def model(self) -> Model:
        return model_for(self.scene.model, self.scene.axes)

    def pose(self, method: str) -> Pose:
        pose = self.held or Pose.on(self.track, method, self.time)
        return pose.in_order(self.euler or self.track.euler)


@dataclass
class ViewPicture(Picture):
    """A picture with the places where the mouse can act."""

    handles: list[Handle] = field(default_factory=list)
    titles: list[tuple[Rect, str]] = field(default_factory=list)
    """Where a click chooses another method, each with the method that is there."""
    choices: list[tuple[Rect, str]] = field(default_factory=list)
    """Where a click makes a method the working one."""
    keys: list[KeyDots] = field(default_factory=list)
    tangents: list[TangentHandle] = field(default_factory=list)
    bones: list[BoneLines] = field(default_factory=list)
    grips: list[Grip] = field(default_factory=list)
    tiled: bool = False
    """Whether its panes are those of `CompareOptions`, which can be enlarged and changed."""


class View(Protocol):
    """Keeps what it can from one frame to the next, so each user of a view makes their own."""

    def picture(self, shot: Shot, size: Size) -> ViewPicture: ...
