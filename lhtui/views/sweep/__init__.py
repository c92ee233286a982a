"""Showing the results of a sweep.

`findings` puts the statistics into words and tables. `charts` and `histograms` work out what each chart
shows. `report` draws the charts in a terminal, and `chart_files` draws them as SVG, PNG or PDF.
"""
