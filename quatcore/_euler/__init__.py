"""Euler angles: of one pose, along a path, and as the rings of a gimbal."""
