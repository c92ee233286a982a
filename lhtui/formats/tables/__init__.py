"""Tables: rows of cells go in, and matrices with their names come out.

`typed` makes a `table.Table` of typed or spreadsheet text, with the splitter in `cells`. The formats
`profiles`, `pairs`, `sized` and `blocks` read such a table, wherever its cells came from. Each hands what it
did not read to `leftovers`, which says so if that could be payoffs.
"""
