"""Tables, read by the grammar in docs/formats.md, in three stages.

1. Split and classify. `splitting` cuts text into `cells`, and `notation` settles how numbers are written.
2. Propose. `sized`, `profiles` and `grids` each propose the readings of one layout. A grid's `blocks` are
   found first, and `margins` leaves out its totals.
3. Choose. `choosing` takes the likeliest of the `readings` that fit, and names the flags for the others.

`writing` has the two tables that lhtui writes.
"""
