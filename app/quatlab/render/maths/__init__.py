"""Formulas: LaTeX in, placed glyphs out."""
