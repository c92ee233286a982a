"""The kernel of the support search. `methods/supports` is the same search in exact arithmetic.

`dominance` only compares payoffs, through floats that have their exact order. `program` tests a pair of
supports in floats, and `proofs` accepts its verdict only with a certificate that holds with every rounding
error at its worst. `pairs` keeps the search's place, so that it can pause anywhere.
"""
