"""Tables, read by the grammar in docs/formats.md, in three stages.

1. Split and classify. `splitting` cuts text into `cells`, and `notation` settles how numbers are written.
2. Propose. `sized`, `profiles` and `grids` each propose the `readings` of one layout. For a grid, `blocks`
   finds the payoffs, `names` the ways to take a header and names, and `margins` leaves out totals.
3. Choose. `choosing` takes the likeliest reading that fits, and names the flags that give the others.

`writing` has the two tables that lhtui writes.
"""
