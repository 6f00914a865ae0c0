"""Exports that need both the renderer and the file formats."""
