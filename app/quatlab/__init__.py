"""Quatlab, the application. Its public surface is the command line; the modules are private."""

__version__ = "1.0.0"
