"""Exhibits about the algebra of quaternions."""
