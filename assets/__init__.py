"""Demo scenes and the icon."""
