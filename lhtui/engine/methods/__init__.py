"""The methods that find one equilibrium. Start reading at `lemke_howson`, which has the algorithm.

- `tracing`, `support`, `mip` and `symmetric` are the other methods. `registry` lists them all, as the
  `method.Method` and the `options` of each.
- `walkers` make the pivots of Lemke-Howson, exactly or in the compiled kernel.
- `solving` runs a method on one game, `batches` on many, and `comparison` runs all methods on one.
"""
