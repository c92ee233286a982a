"""A method's pivots as one numbered sequence, which the explorer and `lhtui trace` step through.

- `recorded` stores the pivots of a path, so that any step can be looked up.
- `replay` joins the paths that a method follows into one sequence. `tracing` does so for Lemke's algorithm.
- `cache` keeps a game's recorded paths, and makes the replays over them.
- `tableau` gives the tableau of a step for display, using `float_dictionary` where exact entries are slow.
"""
