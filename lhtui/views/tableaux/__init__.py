"""Showing the tableaux of Lemke-Howson.

`forms` has the three ways to write a tableau, `excerpts` chooses the part that fits, and `ties` shows how the
lexicographic rule breaks a tie. `step` holds both tableaux at one step of a path, and `render` turns them
into lines for the screen, tables for documents and fields for JSON.
"""
