"""The kernel that enumerates a polytope's vertices, and picks out those that may be part of an equilibrium.

`tree` is the reverse search, `faces` looks into the other polytope, and `entry` joins them. Every pivot is
made under the guard of `kernel/polytope`, and a basis at which anything stays in doubt is handed to Python.
Python also checks exactly whatever is picked out, so only a vertex that is passed over needs a proof.
"""
