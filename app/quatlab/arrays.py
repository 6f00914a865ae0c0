"""Names for the array types that the application passes around."""

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
BoolArray = NDArray[np.bool_]
IndexArray = NDArray[np.intp]
Pixels = NDArray[np.uint8]
"""An image as `(height, width, 3)` RGB, top row first."""

IDENTITY: FloatArray = np.array([1.0, 0.0, 0.0, 0.0])
"""The rotation that does nothing."""
IDENTITY.flags.writeable = False
