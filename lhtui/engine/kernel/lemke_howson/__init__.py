"""The kernel that follows Lemke-Howson paths, by pivoting in P and Q in turn.

`entry` follows paths and applies the restart rules, and `end_point` checks and certifies where a path ends.
`unguarded` has the further means of the method `auto`.
"""
