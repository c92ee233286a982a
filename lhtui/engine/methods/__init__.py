"""Ways to find one equilibrium: a module for each, which declares a `method.Method`, and their `registry`.

`solving` runs a method on one game and `batches` on many. `replaying` and `retracing` run one pivot by pivot.
`lengths` and `timing` compare the methods on one game. `supports/` does the work of `support`, and
`programs/` that of `mip`.
"""
