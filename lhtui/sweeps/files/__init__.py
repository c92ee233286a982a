"""Sweeps over a user's files: the `survey` that finds them, their `source` of games, and later `changes`."""
