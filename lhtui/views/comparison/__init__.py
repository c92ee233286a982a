"""Comparing the methods, and the paths of all labels, on one game."""
