"""Showing the equilibria of a game.

`equilibrium_list` prepares a search's result once, in each of the `orders`. From that, `listing` writes the
table and its explanations, `pairs` draws how one label's paths join the equilibria, and `marks` puts them
into pictures. `checking` and `dominance` write the reports of those commands.
"""
