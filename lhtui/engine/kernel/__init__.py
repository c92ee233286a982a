"""The kernels: the inner loops of four algorithms, compiled by numba and run in floating point.

A kernel accepts a step only if its error bounds prove it, and leaves every other to exact arithmetic.

- `lemke_howson/`, `tracing/`, `support/` and `enumeration/` are the kernels. In each, `entry` has the
  compiled function `run`, and `workspace` has the Python class that calls it.
- `polytope/` pivots in one polytope, and `workspace` sets up the arrays. All four build on these.
- `records` has the data and status codes shared with Python, `vectors` SIMD arithmetic, `compiling` the
  decorators, and `pipeline` our changes to numba's compiler.
- `loading`, `cache` and `footprint` are the only modules that can be imported without loading numba.
"""
