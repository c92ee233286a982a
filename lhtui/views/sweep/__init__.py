"""Views of a sweep.

`charts` and `histograms` say what is shown, `report` draws it for a terminal and `pictures` for a file.
`findings` puts the statistics into words, in the `units` that suit the methods.
"""
