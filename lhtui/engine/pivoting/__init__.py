"""The exact mathematics that the methods and the compiled kernels share.

- `basis` names the variables and bases, and `polytope` gives the columns of a game's polytopes P and Q.
- `dictionary` derives the tableau entries of a basis from those columns, with the help of `linear`.
- `strategies` computes what mixed strategies earn, from the payoffs alone.
- `restarts`, `turns`, `lemke`, `reverse_search` and `masks` hold the values that the kernels take and return.
"""
