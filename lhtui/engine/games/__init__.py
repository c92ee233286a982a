"""A game, its two matrices of exact payoffs, and edits to it."""
