"""The binary part of a glTF file that is being written."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from quatlab.formats.gltf.container import COMPONENTS, WIDTHS

_FLOAT, _INDEX = 5126, 5125
VERTICES, INDICES = 34962, 34963
TYPES = {width: name for name, width in WIDTHS.items()}


class Buffer:
    """Bytes, with the views and accessors that describe them."""

    def __init__(self) -> None:
        self.data = bytearray()
        self.views: list[dict[str, Any]] = []
        self.accessors: list[dict[str, Any]] = []

    def add_view(self, data: bytes, target: int | None = None) -> int:
        view = {"buffer": 0, "byteOffset": len(self.data), "byteLength": len(data)}
        self.views.append(view | ({"target": target} if target else {}))
        self.data += data + bytes(-len(data) % 4)
        return len(self.views) - 1

    def add(self, values: ArrayLike, target: int | None = None) -> int:
        """The accessor for `values` `(n, width)`."""
        component = _INDEX if target == INDICES else _FLOAT
        array = np.ascontiguousarray(values, COMPONENTS[component])
        accessor = {
            "bufferView": self.add_view(array.tobytes(), target),
            "componentType": component,
            "count": len(array),
            "type": TYPES[array.shape[1]],
            "min": array.min(axis=0).tolist(),
            "max": array.max(axis=0).tolist(),
        }
        self.accessors.append(accessor)
        return len(self.accessors) - 1
