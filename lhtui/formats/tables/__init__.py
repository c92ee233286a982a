"""Tables: rows of cells go in, and matrices with their names come out.

`typed` splits typed or spreadsheet text into a `table.Table` of `cells`. The formats `profiles`, `pairs`,
`sized` and `blocks` read such a table, wherever its cells came from. Each other module settles one doubt:

- what a cell means: `numerals`, `commas`, `thousands` and `spaces`;
- where the payoffs stand: `gaps` and `listing`;
- what is no payoff: `headings`, `block_names`, `counting`, `totals` and `notes`.

Each format hands what it did not read to `unread_lines`, which says so if that could be payoffs.
"""
