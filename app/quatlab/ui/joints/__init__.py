"""The parts of the window that only a character has."""
