"""Exhibits about the paths between rotations."""
