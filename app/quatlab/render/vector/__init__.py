"""The back end for SVG and PDF. Lines, boxes and text are vectors, and solids are bitmaps."""
