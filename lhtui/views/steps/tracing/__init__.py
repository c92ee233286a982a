"""The view of a step of `tracing`, the linear tracing procedure.

`strategies` works out a step and tabulates what each strategy earns, `sentences` explains the next pivot
and risk dominance, and `view` puts them together with the prior's weight and the pivots so far.
"""
