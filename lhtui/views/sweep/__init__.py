"""Showing the results of a sweep.

`findings` puts the statistics into words and tables. `charts`, `histograms` and `capping` work out what each
chart shows. `report` chooses the charts and draws them in a terminal, and `chart_files` as SVG, PNG or PDF.
"""
