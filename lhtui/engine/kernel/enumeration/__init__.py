"""The kernel that enumerates a polytope's vertices, and picks out those that may be part of an equilibrium.

Every pivot is made under the guard of `kernel/polytope`, and a basis with a close call is handed to Python.
Python also checks exactly whatever is picked out, so only a vertex that is passed over needs a proof.
"""
