"""Other libraries' quaternions. Those libraries are never imported here."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray


def foreign(values: Any) -> NDArray[np.float64] | None:
    """As w, x, y, z, if `values` are SciPy `Rotation`s or numpy-quaternion's quaternions."""
    if isinstance(values, np.ndarray) and values.dtype.char == "d":
        return None
    if isinstance(values, list | tuple):
        if not values or isinstance(values[0], float | int) or foreign(values[0]) is None:
            return None
        return np.array([item if (own := foreign(item)) is None else own for item in values])
    scipy = sys.modules.get("scipy.spatial.transform")
    if scipy and isinstance(values, scipy.Rotation):
        return np.asarray(values.as_quat())[..., [3, 0, 1, 2]]
    if getattr(getattr(values, "dtype", None), "name", "") == "quaternion":
        return np.ascontiguousarray(values).view(np.float64).reshape(*np.shape(values), 4)
    return None
