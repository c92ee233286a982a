"""Tables: rows of cells go in, and matrices with their names come out.

`typed` makes a `table.Table` of typed or spreadsheet text, with the splitter in `cells`. The formats `pairs`,
`sized` and `blocks` read such a table, wherever its cells came from.
"""
