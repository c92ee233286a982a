"""Sweeps over a user's files: the `source` of their games, and the `survey` that finds and checks them."""
