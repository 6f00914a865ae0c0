"""Scenes, tracks and playback. Nothing here knows of Qt or GL."""
