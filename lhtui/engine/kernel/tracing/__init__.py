"""The kernel of the tracing procedure. It takes the path of Lemke's algorithm, but keeps the players apart.

**The algebra.** Each player's system has its play z against the other's best responses, with the payoffs in
[1, 2] and the prior z̄:

    w = u − M z − t·M z̄ ≥ 0,    Σz = 1 − t

That is a polytope of `kernel/polytope` whose M is bordered: u is a strategy that never leaves, and the sum is
a row that is always tight. Both keep a square basis, with t as a parameter, so their values are linear in t
(`slopes`). Two of Lemke's pivots then are a round of three moves (`entry`), which costs about as much as two
pivots of Lemke-Howson:

1. t rises or falls, until a variable of either player is 0. That variable, the *anchor*, now fixes t.
2. Its complement enters the other player's basis, by an ordinary pivot.
3. The complement of what left there takes the anchor's place, at the value 0, and becomes the anchor.

**The guard** is that of `kernel/polytope`, with a bound on the error of the slopes too. No close call is
decided in integers here: one that remains after a rebuild, as a true tie does, is left to FLINT.
"""
