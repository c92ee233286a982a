"""The methods that find one equilibrium. Start reading at `lemke_howson`, which has the algorithm.

- `tracing`, `support`, `mip` and `symmetric` are the other methods, and `auto` lets several take turns.
- `registry` lists them all. `method` says what each declares, and `options` has their options.
- `walkers` make the pivots of Lemke-Howson, exactly or in the compiled kernel.
- `solving` runs a method on one game, `batches` on many, and `comparison` runs all methods on one.
"""
