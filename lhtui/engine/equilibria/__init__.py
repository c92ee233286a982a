"""Listing the equilibria of a game.

`search` follows paths from one equilibrium to the next, and finds the rest by an `enumeration` of one
polytope's vertices or, in a constant-sum game, from its `optimal_faces`. `results` collects and orders them,
and `components` groups them into connected sets. `pure` lists only the pure ones.
"""
