"""Showing the equilibria of a game.

`equilibrium_list` prepares a search's result once, in each of the `orders`. From that, `listing` writes the
table and its explanations, `pairs` draws how paths join the equilibria, and `marks` puts them into pictures.
"""
