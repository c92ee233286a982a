"""The kernel that follows Lemke-Howson paths, by pivoting in two polytopes in turn.

`walk` follows one path, `search` applies restart rules to whole games, and `end_point` certifies where a path
ends. `neighbours` follows every label from an equilibrium.

Python fills in a `job` through a `workspace`, and calls `entry`.
"""
