"""The exhibits by name."""

from quatlab.lessons.exhibit import Exhibit
from quatlab.lessons.exhibits.algebra.any_vector import AnyVector
from quatlab.lessons.exhibits.algebra.calculator import Calculator
from quatlab.lessons.exhibits.algebra.numbers import Parts, ProductTable, Triplets
from quatlab.lessons.exhibits.algebra.product import Sandwich, Units
from quatlab.lessons.exhibits.algebra.unit_sphere import HalfAngle, Stereographic
from quatlab.lessons.exhibits.applications.colour import ColourCube
from quatlab.lessons.exhibits.applications.conventions import Conventions
from quatlab.lessons.exhibits.applications.drift import Drift
from quatlab.lessons.exhibits.applications.globe import Globe
from quatlab.lessons.exhibits.applications.julia import JuliaSet
from quatlab.lessons.exhibits.applications.moments import Moments
from quatlab.lessons.exhibits.applications.platform import Platform
from quatlab.lessons.exhibits.applications.pose_fit import PoseFit
from quatlab.lessons.exhibits.curves.circles import Chord, DoubleCover, TwoWays
from quatlab.lessons.exhibits.curves.construction import Construction
from quatlab.lessons.exhibits.curves.tangents import Controls, ExpLog, SlerpRate
from quatlab.lessons.exhibits.foundations.matrices import Columns, MatrixBlend
from quatlab.lessons.exhibits.foundations.order import Order
from quatlab.lessons.exhibits.foundations.rodrigues import Rodrigues
from quatlab.lessons.exhibits.foundations.vectors import (
    ComplexProduct,
    CrossProduct,
    DotProduct,
    PlaneTurn,
)

EXHIBITS: dict[str, type[Exhibit]] = {
    "dot-product": DotProduct,
    "cross-product": CrossProduct,
    "plane-turn": PlaneTurn,
    "complex": ComplexProduct,
    "columns": Columns,
    "matrix-blend": MatrixBlend,
    "order": Order,
    "rodrigues": Rodrigues,
    "triplets": Triplets,
    "product-table": ProductTable,
    "parts": Parts,
    "half-angle": HalfAngle,
    "stereographic": Stereographic,
    "units": Units,
    "sandwich": Sandwich,
    "calculator": Calculator,
    "any-vector": AnyVector,
    "double-cover": DoubleCover,
    "two-ways": TwoWays,
    "chord": Chord,
    "platform": Platform,
    "construction": Construction,
    "exp-log": ExpLog,
    "slerp-rate": SlerpRate,
    "controls": Controls,
    "conventions": Conventions,
    "globe": Globe,
    "drift": Drift,
    "pose-fit": PoseFit,
    "moments": Moments,
    "colour-cube": ColourCube,
    "julia": JuliaSet,
}
