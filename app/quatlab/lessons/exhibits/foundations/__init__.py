"""Exhibits about vectors, matrices and angles."""
