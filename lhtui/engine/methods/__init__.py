"""Ways to find one equilibrium: a module for each method, and their registry.

`solving` runs a method on one game, `batches` on many, and `replaying` pivot by pivot.
"""
