"""Quatlab, the application. Its public surface is the command line; the modules are private."""
