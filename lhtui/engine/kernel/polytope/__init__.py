"""Pivoting in one polytope, in floats that never take a wrong turn. The kernels are built on this.

**The algebra.** Each side is a polytope w = 1 − M z, with the payoffs mapped into [1, 2]. With k
basic strategies S and k tight rows T, the side keeps only

- the k columns of M that belong to S;
- X, the inverse of the core M[T, S], with one row for each tight slack;
- the basic values.

As a variable enters by θ, the basic values fall by θ·d. The strategies' part of d is X·M[T, j] for
an entering strategy j, and a row of X for an entering slack. An entering strategy gets the next
free slot, with d = −1, and then the slacks' part is −M[:, S]·d in both cases: k vector updates.
X is that part of the tableau where basic strategies meet nonbasic slacks, so a pivot updates it as
any tableau is updated, in k² operations.

**The guard.** In the tight rows d should be zero, so what is computed there is the residual of the
solve, for free. Residuals and rounding add up in `drift`, a bound on how far the values are from
satisfying the equations. `gain` bounds how much an error in the equations can move any value. A
pivot is accepted only if its row would win the ratio test with all errors at their worst.

**The ladder.** A test that is too close for that goes down these rungs, which `doubt` takes in turn:

1. `whole_columns`: round the tableau's columns to fractions with a small denominator, check them in whole
   numbers, and apply the lexicographic rule to those.
2. `doubt` itself: give the close rows their own, smaller gains.
3. `refinement`: compare the rows that `narrowing` leaves in pairs, to as many bits as it takes.
4. `rebuild` the side from its basis, and start again.
5. Return to Python, where FLINT decides.

Rungs 1 and 3 need the `grid`: a number that makes every entry of M whole.

The one thing assumed and not proved is that X is close enough to the true inverse for gains computed from
it to hold when doubled; a worse X shows in the residual. Rung 1 does not even assume that.
"""
