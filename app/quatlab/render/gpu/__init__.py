"""Every OpenGL call."""

import OpenGL

# Asking for errors after each call would double its cost. The renderer asks once a frame.
OpenGL.ERROR_CHECKING = False
