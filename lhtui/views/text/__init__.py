"""The building blocks of every view: styled text in a grid of terminal cells.

`numbers` and `words` make strings, `styles` colours them, and `lines` lays them out. `canvas` draws pictures
in Braille dots, and `plot` draws charts with ticks from `axes`. `ascii` converts it all for plain terminals.
"""
