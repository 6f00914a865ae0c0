"""Taking arguments in, and working on arrays."""
