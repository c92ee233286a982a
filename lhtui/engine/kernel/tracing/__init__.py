"""The kernel of `tracing`. It takes the path of `pivoting/lemke`, but keeps the two players apart.

**The algebra.** Each side is one player's play z against the other's best responses, with the payoffs
in [1, 2]:

    w = u − M z − t·M z̄ ≥ 0,    Σz = 1 − t

That is a side of `kernel/polytope` whose M is bordered: u is a strategy that never leaves, and the sum is a
row that is always tight. Both sides keep a square basis, with t as a parameter, so their values are linear
in t. Two of Lemke's pivots then are a round of three moves, which costs about as much as two of Lemke-Howson:

1. t rises or falls, until a variable of either side is 0. That is the *anchor*, which now fixes t.
2. Its complement enters the other side, by an ordinary pivot.
3. The complement of what left there takes the anchor's place, at the value 0, and becomes the anchor.

**The guard** is that of `kernel/polytope`, with a bound on the error of the slopes too. The rungs in whole
numbers are not used: what stays in doubt after a rebuild, as a true tie does, is left to FLINT.
"""
