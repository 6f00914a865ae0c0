"""Quaternions, rotations and the curves between them, in plain NumPy.

- Quaternions are float64 arrays `(..., 4)`, ordered w, x, y, z, with the Hamilton product. SciPy's
  `Rotation`s and numpy-quaternion's arrays are taken in their place.
- Rotations are right-handed and active, on column vectors. Angles are radians.
- An Euler convention is an axis string and an `intrinsic` flag. Letter case means nothing, and
  angles are listed in the string's order. The default is intrinsic ZYX: yaw, pitch, roll.
- Functions broadcast over leading axes, accept lists, leave their inputs alone, and raise
  `ValueError` naming the cause. Functions of a rotation accept any non-zero quaternion.
- `multiply`, `conjugate`, `inverse` and `to_matrix` keep fractions and SymPy expressions exact.
  `exp`, `log`, `power`, `from_axis_angle`, `from_euler` and `slerp` give formulas if any argument
  has a SymPy symbol in it.

>>> import numpy as np, quatcore as qc
>>> quarter_turn = qc.from_axis_angle([0, 0, 1], np.pi / 2)
>>> qc.rotate(quarter_turn, [3, 4, 0]).round(12)
array([-4.,  3.,  0.])
"""

from quatcore import gl
from quatcore._algebra import (
    align_signs,
    angle_between,
    conjugate,
    dot,
    inverse,
    multiply,
    norm,
    normalize,
    rotate,
)
from quatcore._blend import lerp, slerp, squad
from quatcore._convert import (
    from_axis_angle,
    from_matrix,
    from_rotvec,
    from_xyzw,
    to_axis_angle,
    to_matrix,
    to_rotvec,
    to_xyzw,
)
from quatcore._curves import Curve, interpolate
from quatcore._curves.stack import stack_curves
from quatcore._euler.angles import from_euler, to_euler
from quatcore._euler.gimbal import from_euler_rates, gimbal_axes, lock_distance, to_euler_rates
from quatcore._euler.path import key_angles
from quatcore._exponential import exp, log, power
from quatcore._fit import fit_rotation, fit_rotation_by_moments, from_two_vectors
from quatcore._forms import to_complex_matrix, to_real_matrix
from quatcore._kinematics import forward_kinematics
from quatcore._motion import integrate, mean, random, swing_twist
from quatcore._smooth import smooth

__all__ = [
    "Curve",
    "align_signs",
    "angle_between",
    "conjugate",
    "dot",
    "exp",
    "fit_rotation",
    "fit_rotation_by_moments",
    "forward_kinematics",
    "from_axis_angle",
    "from_euler",
    "from_euler_rates",
    "from_matrix",
    "from_rotvec",
    "from_two_vectors",
    "from_xyzw",
    "gimbal_axes",
    "gl",
    "integrate",
    "interpolate",
    "inverse",
    "key_angles",
    "lerp",
    "lock_distance",
    "log",
    "mean",
    "multiply",
    "norm",
    "normalize",
    "power",
    "random",
    "rotate",
    "slerp",
    "smooth",
    "squad",
    "stack_curves",
    "swing_twist",
    "to_axis_angle",
    "to_complex_matrix",
    "to_euler",
    "to_euler_rates",
    "to_matrix",
    "to_real_matrix",
    "to_rotvec",
    "to_xyzw",
]
