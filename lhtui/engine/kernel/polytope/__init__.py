"""Pivoting in one polytope, in floats, with a proof that each pivot is the exact one.

**The algebra.** A polytope is w = 1 − M z, with the payoffs mapped into [1, 2]. With k basic strategies S and
k tight rows T, only these are kept (`state`):

- the k columns of M that belong to S, each in a numbered *slot*;
- X, the inverse of the *core* M[T, S], with one row for each tight slack;
- the basic values.

As a variable enters by θ, the basic values fall by θ·d. The strategies' part of this *direction* d is
X·M[T, j] for an entering strategy j, and a row of X for an entering slack. An entering strategy gets the next
free slot, with d = −1, and then the slacks' part is −M[:, S]·d in both cases: k vector updates.
X is that part of the tableau where basic strategies meet nonbasic slacks, so a pivot updates it as
any tableau is updated, in k² operations (`basis`).

**The guard.** In the tight rows d should be zero, so what is computed there is the residual of the
solve, for free. Residuals and rounding add up in `residual_bound`, which bounds how far the values are from
satisfying the equations. `amplification` bounds how much an error in the equations can move any value. A
pivot is accepted only if its row would win the ratio test with all errors at their worst (`ratio`).

**Close calls.** A ratio test that the guard cannot prove is tried in these ways, in order:

1. `integer_columns`: round the tableau's columns to fractions with a small denominator, check them in
   integers, and apply the lexicographic rule to those.
2. `pivot`: give each of the close rows its own, smaller amplification.
3. `refinement`: compare the close rows in pairs, to as many bits as it takes.
4. Rebuild X from the basis, and start again.
5. Return to Python, where FLINT decides.

The first and the third need the *grid*: a number whose product with every entry of M is an integer.

**Without the guard.** `auto` checks what it finds, so it may search carelessly. With a `perturbation`, every
close call goes to the row that floats propose.

The one thing assumed and not proved is that X is close enough to the true inverse for amplifications computed
from it to hold when doubled; a worse X shows in the residual. `integer_columns` does not even assume that.
"""
