"""Reading and writing games, and turning a GAME argument into a game.

`load` and `save` are the ways in and out. Each format is declared in its own module, in the terms of
`declaring`, and listed in `registry`. Typed and spreadsheet tables are in `tables/`.
"""
