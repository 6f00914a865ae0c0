"""Reading pictures, through Pillow."""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from quatlab import progress
from quatlab.arrays import Pixels
from quatlab.errors import InputError
from quatlab.formats.common import limits
from quatlab.formats.common.reading import blaming

if TYPE_CHECKING:
    from PIL.Image import Image as Opened

# Pillow would hand some other kinds to outside programs.
KINDS = ("PNG", "JPEG", "WEBP", "BMP", "GIF", "TIFF", "TGA")
SUFFIXES = (".png", ".jpg", ".jpeg", ".webp", ".bmp", ".gif", ".tif", ".tiff")

# Pillow warns of flaws that it reads past, and of sizes that are refused here anyway. The filter is
# set once, since all threads share the filters.
for _category in (UserWarning, RuntimeWarning):
    warnings.filterwarnings("ignore", category=_category, module=r"PIL\.")


def read(path: Path, longest_side: int) -> Pixels:
    with blaming(path), progress.part(0, 0.8):
        return decode(limits.read_bytes(path), longest_side)


def decode(data: bytes, longest_side: int) -> Pixels:
    from PIL import Image, ImageOps

    try:
        image = Image.open(limits.ReportingStream(data), formats=KINDS)
        limits.check_count(image.width * image.height, limits.MOST_PIXELS, "pixels")
        ImageOps.exif_transpose(image, in_place=True)  # This decodes it.
    except (InputError, progress.CancelledError):
        raise
    except Exception:  # Each of Pillow's decoders fails in its own way.
        raise InputError("this is not a picture that can be read") from None
    progress.report(1)
    return pixels(image, longest_side)


def pixels(image: "Opened", longest_side: int) -> Pixels:
    """An opened picture, made no larger than `longest_side`."""
    from PIL import Image

    limits.check_count(image.width * image.height, limits.MOST_PIXELS, "pixels")
    if image.format not in KINDS:
        raise InputError(f"the picture is not one of {', '.join(KINDS)}")
    try:
        wide = image.mode.startswith("I")
        if image.has_transparency_data and not wide:  # A diagram is drawn for white paper.
            image = Image.alpha_composite(
                Image.new("RGBA", image.size, "white"), image.convert("RGBA")
            )
        colour = (image.point(lambda v: v / 256) if wide else image).convert("RGB")
        colour.thumbnail((longest_side, longest_side))
    except Exception:
        raise InputError("the picture is damaged") from None
    return np.asarray(colour)
