"""Showing the equilibria of a game.

`equilibrium_list` prepares a search's result once, in each of the `orders`. From that, `listing` writes the
table and its explanations, and `marks` puts the equilibria into pictures. `checking` and `dominance` write
the reports of those commands.
"""
