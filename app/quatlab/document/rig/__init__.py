"""What moves in a scene: a tree of nodes, the clips that turn them, and the surface they carry."""
