"""Predictions and exercises, and their marking."""
