"""GLSL 330 core shaders."""
