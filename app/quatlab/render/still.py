"""The layout of pictures that are not in a window."""

# Pictures are laid out as if about this large, so that a big image is sharper and not emptier.
_LAYOUT_SIZE = (1280, 720)
_SMALLEST_SCALE = 0.75


def layout_size(size: tuple[int, int]) -> tuple[float, float]:
    """The size in logical pixels at which to lay out an image of `size`."""
    scale = max(min(max(size) / _LAYOUT_SIZE[0], min(size) / _LAYOUT_SIZE[1]), _SMALLEST_SCALE)
    return size[0] / scale, size[1] / scale
