"""Listing the equilibria of a game, checking one, and removing dominated strategies.

`search` follows paths from one equilibrium to the next, and finds the rest by an `enumeration` of one
polytope's vertices or, in a constant-sum game, from its `optimal_faces`. `results` collects and orders them,
and `components` groups them into connected sets. `pure` lists only the pure ones.

`checking` judges a user's strategies, which `profiles` reads; `rounding` finds the equilibrium that their
decimals stand for. `dominance` removes strategies, each with its proof.
"""
