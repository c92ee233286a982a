"""Sweeps: running methods on many games, and collecting statistics of their steps.

`options` are checked and combined into a `plan`, which pairs `sources` of games with solvers. The `runner`
solves them one `batch` at a time, on threads or on a `cluster`, and merges the counts into `results`.
`analysis` compares the results, and `paper` holds the published experiments. `saved` and `csv_rows` write a
sweep's files, `resume` opens them, and `api` is `lhtui.sweep`.
"""
