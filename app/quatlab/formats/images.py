"""Reading pictures, through Pillow."""

import io
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from quatlab.arrays import Pixels
from quatlab.errors import InputError
from quatlab.formats import limits
from quatlab.formats.reading import blaming

if TYPE_CHECKING:
    from PIL.Image import Image

# Pillow would hand some other kinds to outside programs.
_KINDS = ("PNG", "JPEG", "WEBP", "BMP", "GIF", "TIFF", "TGA")
SUFFIXES = (".png", ".jpg", ".jpeg", ".webp", ".bmp", ".gif", ".tif", ".tiff")


def read(path: Path, longest_side: int) -> Pixels:
    from PIL import Image, ImageOps

    with blaming(path), warnings.catch_warnings(action="ignore"):
        data = limits.read_bytes(path)
        try:
            image = Image.open(io.BytesIO(data), formats=_KINDS)
            limits.check_count(image.width * image.height, limits.MOST_PIXELS, "pixels")
            ImageOps.exif_transpose(image, in_place=True)
        except InputError:
            raise
        except Exception:  # Each of Pillow's decoders fails in its own way.
            raise InputError("this is not a picture that can be read") from None
        return pixels(image, longest_side)


def pixels(image: "Image", longest_side: int) -> Pixels:
    """An opened picture, made no larger than `longest_side`."""
    limits.check_count(image.width * image.height, limits.MOST_PIXELS, "pixels")
    if image.format not in _KINDS:
        raise InputError(f"the picture is not one of {', '.join(_KINDS)}")
    try:
        wide = image.mode.startswith("I")
        colour = (image.point(lambda v: v / 256) if wide else image).convert("RGB")
        colour.thumbnail((longest_side, longest_side))
    except Exception:
        raise InputError("the picture is damaged") from None
    return np.asarray(colour)
