"""Two-player games with exact payoffs.

`game` has the `Game` class and checks what users pass to it. `matrix` has the ways to hold a player's
payoffs, and `edits` the changes that the explorer can make to a game. `structure` finds best responses and
tells whether a game is constant-sum. `frames` takes payoffs from DataFrames, and `peers` takes other
packages' games. `notebook` makes the tables that a notebook shows.
"""
