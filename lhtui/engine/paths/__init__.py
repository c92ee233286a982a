"""Following a path: `walkers` make the pivots of Lemke-Howson, and a `remembered` path keeps them.

`tracers` do the same for Lemke's algorithm from a prior, and `symmetric` for a path in one polytope.
"""
