"""Following a path: walkers make its pivots, and a remembered path keeps them."""
