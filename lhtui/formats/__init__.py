"""Reading and writing games, and turning a GAME argument into a game.

`load` and `save` are the ways in and out. Each format is declared in its own module, in the terms of
`declaring`, and listed in `registry`. The larger ones have folders: `tables/` for typed and spreadsheet text,
`literals/` for source code, `latex/` and `workbooks/`.

Readers share `decoding`, `reading`, `grids`, `players` and `stacking`, and writers share `spelling`.
`files` reads any file. `writing` writes any, whole or not at all, with `drafts` and `streams`.
"""
