"""Lessons: steps that are data, and the exhibits that some of them show."""
