"""The exhibits by name."""

from quatlab.lessons.exhibit import Exhibit
from quatlab.lessons.exhibits.calculator import Calculator
from quatlab.lessons.exhibits.circles import Chord, DoubleCover, TwoWays
from quatlab.lessons.exhibits.colour import ColourCube
from quatlab.lessons.exhibits.construction import Construction
from quatlab.lessons.exhibits.drift import Drift
from quatlab.lessons.exhibits.globe import Globe
from quatlab.lessons.exhibits.julia import JuliaSet
from quatlab.lessons.exhibits.order import Order
from quatlab.lessons.exhibits.pose_fit import PoseFit
from quatlab.lessons.exhibits.product import Sandwich, Units
from quatlab.lessons.exhibits.rodrigues import Rodrigues

EXHIBITS: dict[str, type[Exhibit]] = {
    "order": Order,
    "rodrigues": Rodrigues,
    "units": Units,
    "sandwich": Sandwich,
    "calculator": Calculator,
    "double-cover": DoubleCover,
    "two-ways": TwoWays,
    "chord": Chord,
    "construction": Construction,
    "globe": Globe,
    "drift": Drift,
    "pose-fit": PoseFit,
    "colour-cube": ColourCube,
    "julia": JuliaSet,
}
