"""The mathematics of one pivot, in exact arithmetic.

- `position` names variables and bases, `polytope` gives the columns of P and Q, and `dictionary` derives a
  basis's entries and ratio test from those, through `linear`.
- `tableau` is a dictionary as people read it. `approximate` and `tall` keep a large one quick.
- `restarts` states the restart rules, `lemke` the system of `tracing`, and `reverse_search` the tree of all
  vertices. The kernels follow each of these in floats.
- `regret` judges strategies by the payoffs alone.
"""
