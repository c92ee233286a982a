"""Reading and writing games. Start at `load` and `save`.

Each format has a module: `nfg`, `json_game`, `npz`, `gamut`, `latex`, `workbook`, `brackets`, `r`,
`quantecon` and `reports`. Typed and spreadsheet text is read by `tables/`. `declarations` says what a format
provides, and `registry` lists the formats and picks the one that fits.

They share `decoding` (bytes to text), `parsing` (results, errors and limits), `payoffs` (exact numbers from
and to text), `stacking` (several tables as one) and `source_code` (the code around a matrix).
`flags` declares the flags that say how to read a game.
"""
