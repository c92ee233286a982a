"""Running methods on many games.

A `plan` pairs `sources` of games with solvers. `run/` works it off into a `summary` for each pair, `analysis`
compares those, `store/` keeps them, `files/` supplies a user's games, and `paper/` has the published
experiments.
"""
