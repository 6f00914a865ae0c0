"""Drawing a whole character in a pane."""
