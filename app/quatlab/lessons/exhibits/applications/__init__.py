"""Exhibits that put rotations to work."""
