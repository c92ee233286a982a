"""LaTeX: a formula or a whole document goes in, and the cells of its tables come out. No macro is run.

`environments` finds the tables, `rows` splits one into cells, and `markup` makes plain text of a cell.
`surroundings` judges the text between the tables, and `document` joins all these into the format.
"""
