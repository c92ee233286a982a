"""Listing the equilibria of a game.

`search` follows paths from one equilibrium to the next, and finds the rest by an `enumeration` of one
polytope's vertices. `results` collects and orders them, and `components` groups them into connected sets.
"""
